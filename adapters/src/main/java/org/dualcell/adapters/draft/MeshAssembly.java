package org.dualcell.adapters.draft;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;

/** Builds the mesh of a draft. Vertices keep the order of the nodes, without those in no cell. */
final class MeshAssembly {
  private final MeshDraft draft;
  private final int dimension;
  private final long[] nodeNumbers;
  private final double[] nodePositions;

  /** For each node, its vertex or -1. */
  private final int[] vertexOf;

  private MeshAssembly(MeshDraft draft) {
    this.draft = draft;
    dimension = draft.elements.get(3).isEmpty() ? 2 : 3;
    nodeNumbers = draft.nodeNumbers.build().toArray();
    nodePositions = draft.positions.build().toArray();
    vertexOf = new int[nodeNumbers.length];
  }

  static MeshFile assemble(MeshDraft draft) {
    return new MeshAssembly(draft).assemble();
  }

  private MeshFile assemble() {
    if (draft.elements.get(dimension).isEmpty()) {
      throw new InputException(
          (draft.elements.get(1).isEmpty()
                  ? "there are no cells"
                  : "there are only line elements, no triangles or tetrahedra")
              + "; mesh the surface or volume and save it too (in Gmsh: add a Physical Surface or"
              + " Physical Volume, or set Mesh.SaveAll = 1)");
    }
    checkRepeatedNodes();
    DraftCells cells = new DraftCells(draft, dimension, nodePositions);
    int[] used = numberVertices(cells.corners);
    long[] vertexNumbers = Arrays.stream(used).mapToLong(node -> nodeNumbers[node]).toArray();
    double[] positions = new double[3 * used.length];
    Arrays.setAll(positions, k -> nodePositions[3 * used[k / 3] + k % 3]);
    Flattening plane = dimension == 3 ? Flattening.NONE : Flattening.of(positions, draft::note);
    double[] coordinates = plane.apply(positions);

    Mesh.Builder builder =
        Mesh.builder(dimension, coordinates, cells.corners)
            .naming(cell -> "element " + cells.numbers[cell]);
    cells
        .groups()
        .forEach((tag, members) -> builder.region(tag, takeName(dimension, tag), members));
    Elements facets = draft.elements.get(dimension - 1).build();
    facetGroups(facets)
        .forEach((tag, members) -> builder.boundary(tag, takeName(dimension - 1, tag), members));
    noteLostGroups();
    Mesh mesh =
        draft.evidence.attachTo(
            builder.build(stray -> draft.warn(stray + " and were left out")),
            new ShapeEvidence.Nodes(
                used,
                node -> plane.apply(Arrays.copyOfRange(nodePositions, 3 * node, 3 * node + 3))),
            facets,
            draft::warn);

    MeshFile file =
        withFields(
            MeshFile.of(mesh).withNumbers(vertexNumbers, cells.numbers),
            vertexNumbers,
            cells.numbers);
    if (dimension == 2
        && IntStream.range(0, used.length).anyMatch(vertex -> positions[3 * vertex + 2] != 0)) {
      file = file.withPositions(positions);
    }
    draft.warnings.addAll(MeshDefects.find(file));
    return (draft.periodic ? file.withPeriodicSides() : file)
        .withRemarks(List.copyOf(draft.notes), draft.warnings);
  }

  private void checkRepeatedNodes() {
    for (int node = 0; node < nodeNumbers.length; node++) {
      int first = draft.nodes.find(nodeNumbers[node]);
      if (first != node
          && Vector3.at(nodePositions, first).minus(Vector3.at(nodePositions, node)).length() > 0) {
        throw new InputException(
            "node "
                + nodeNumbers[node]
                + " is defined twice, at different places; give each node its own number");
      }
    }
  }

  /** Turns the corners from nodes into vertices, and returns the node of each vertex. */
  private int[] numberVertices(int[] corners) {
    Arrays.fill(vertexOf, -1);
    for (int node : corners) {
      vertexOf[node] = 0;
    }
    int[] used = IntStream.range(0, vertexOf.length).filter(node -> vertexOf[node] == 0).toArray();
    for (int vertex = 0; vertex < used.length; vertex++) {
      vertexOf[used[vertex]] = vertex;
    }
    if (used.length < vertexOf.length) {
      Arrays.setAll(corners, k -> vertexOf[corners[k]]);
      draft.note(
          "nodes that are no corner of a cell were left out: " + (vertexOf.length - used.length));
    }
    return used;
  }

  /** The vertices of the facets of each group. */
  private Map<Integer, int[]> facetGroups(Elements facets) {
    Members groups = new Members();
    for (int facet = 0; facet < facets.count(); facet++) {
      for (int node : facets.simplices(facet)) {
        groups.add(facets.groups(facet), vertexOf[node]);
      }
    }
    return groups.byTag();
  }

  private String takeName(int groupDimension, int tag) {
    return Objects.requireNonNullElse(draft.names.get(groupDimension).remove(tag), "");
  }

  private void noteLostGroups() {
    Set<String> lost = new LinkedHashSet<>();
    for (int low = 0; low < dimension - 1; low++) {
      for (Elements.Kind kind : draft.elements.get(low).build().kinds()) {
        for (int tag : kind.groups()) {
          draft.names.get(low).putIfAbsent(tag, Integer.toString(tag));
        }
      }
    }
    draft.names.forEach(names -> lost.addAll(names.values()));
    if (!lost.isEmpty()) {
      draft.note(
          "groups that hold neither cells nor facets were left out: "
              + lost.stream().limit(10).collect(Collectors.joining(", "))
              + (lost.size() > 10 ? ", ..." : ""));
    }
  }

  private MeshFile withFields(MeshFile bare, long[] vertexNumbers, long[] cellNumbers) {
    MeshFile file = bare;
    for (boolean onNodes : new boolean[] {true, false}) {
      for (Map.Entry<String, DraftField> field :
          (onNodes ? draft.nodeFields : draft.elementFields).entrySet()) {
        String name = field.getKey();
        int components = field.getValue().components();
        Optional<double[]> values =
            field.getValue().valuesOf(onNodes ? vertexNumbers : cellNumbers);
        if (values.isEmpty()) {
          draft.note("field '" + name + "' does not cover the mesh and was left out");
        } else {
          file =
              onNodes
                  ? file.withVertexField(name, components, values.get())
                  : file.withCellField(name, components, values.get());
        }
      }
    }
    return file;
  }
}
