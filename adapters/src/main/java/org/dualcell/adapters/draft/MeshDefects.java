package org.dualcell.adapters.draft;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;

/** Finds what is legal in a mesh but seldom meant: unmerged vertices, separate pieces and folds. */
final class MeshDefects {
  /** Vertices coincide if they are nearer than this share of the boundary edges at one of them. */
  private static final double NEAR = 1e-6;

  /** A unit direction across which the vertices of no usual mesh line up. */
  private static final Vector3 SWEEP = new Vector3(1, Math.sqrt(2), Math.PI / 4).unit();

  private final MeshFile file;
  private final Mesh mesh;
  private final List<String> warnings = new ArrayList<>();

  private MeshDefects(MeshFile file) {
    this.file = file;
    this.mesh = file.mesh();
  }

  /** A warning for each kind of defect, with an example by the file's numbers. */
  static List<String> find(MeshFile file) {
    MeshDefects defects = new MeshDefects(file);
    defects.findUnmergedVertices();
    defects.findPieces();
    defects.findFolds();
    return defects.warnings;
  }

  private record Rim(int vertex, Vector3 offset, double depth, double reach) {}

  private void findUnmergedVertices() {
    List<Rim> rim = boundaryVertices();
    rim.sort(Comparator.comparingDouble(Rim::depth));
    int count = 0;
    String example = "";
    for (int k = 0; k < rim.size(); k++) {
      Rim own = rim.get(k);
      for (int next = k + 1;
          next < rim.size() && rim.get(next).depth - own.depth <= own.reach;
          next++) {
        Rim other = rim.get(next);
        if (other.offset.minus(own.offset).length() <= Math.min(own.reach, other.reach)) {
          if (count++ == 0) {
            example = file.vertexNumber(own.vertex) + " and " + file.vertexNumber(other.vertex);
          }
          break;
        }
      }
    }
    if (count > 0) {
      warnings.add(
          "coincident vertices are not merged ("
              + count
              + ", such as nodes "
              + example
              + "), so nothing flows between them; unless this is a slit, merge them (in Gmsh:"
              + " Coherence Mesh, or BooleanFragments)");
    }
  }

  private List<Rim> boundaryVertices() {
    double[] shortest = new double[mesh.vertexCount()];
    for (int facet = 0; facet < mesh.boundaryFacetCount(); facet++) {
      for (int k = 0; k < mesh.dimension(); k++) {
        int vertex = mesh.facetVertex(facet, k);
        double length =
            point(vertex)
                .minus(point(mesh.facetVertex(facet, (k + 1) % mesh.dimension())))
                .length();
        shortest[vertex] = shortest[vertex] == 0 ? length : Math.min(shortest[vertex], length);
      }
    }
    List<Rim> rim = new ArrayList<>();
    for (int vertex = 0; vertex < shortest.length; vertex++) {
      if (shortest[vertex] > 0) {
        Vector3 offset = point(vertex).minus(point(0));
        rim.add(new Rim(vertex, offset, offset.dot(SWEEP), NEAR * shortest[vertex]));
      }
    }
    return rim;
  }

  private Vector3 point(int vertex) {
    return new Vector3(
        mesh.coordinate(vertex, 0),
        mesh.coordinate(vertex, 1),
        mesh.dimension() == 3 ? mesh.coordinate(vertex, 2) : 0);
  }

  private void findPieces() {
    int[] parent = IntStream.range(0, mesh.vertexCount()).toArray();
    int pieces = parent.length;
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      for (int corner = 1; corner <= mesh.dimension(); corner++) {
        int one = root(parent, mesh.vertex(cell, 0));
        int other = root(parent, mesh.vertex(cell, corner));
        parent[Math.max(one, other)] = Math.min(one, other);
        pieces -= one == other ? 0 : 1;
      }
    }
    if (pieces > 1) {
      int apart =
          IntStream.range(0, parent.length)
              .filter(vertex -> root(parent, vertex) != 0)
              .findFirst()
              .orElseThrow();
      warnings.add(
          "the mesh has "
              + pieces
              + " disconnected parts (no path joins nodes "
              + file.vertexNumber(0)
              + " and "
              + file.vertexNumber(apart)
              + "); each needs boundary conditions of its own");
    }
  }

  private static int root(int[] parent, int start) {
    int vertex = start;
    while (parent[vertex] != vertex) {
      parent[vertex] = parent[parent[vertex]];
      vertex = parent[vertex];
    }
    return vertex;
  }

  /** Neighbours lie on opposite sides of their facet if they give it opposite orientations. */
  private void findFolds() {
    int[] turns = new int[mesh.cellCount()];
    int corners = mesh.dimension() + 1;
    // Bit k of a cell's entry is the orientation of its facet k.
    Arrays.setAll(turns, this::facetOrientations);
    for (int cell = 0; cell < turns.length; cell++) {
      for (int corner = 0; corner < corners; corner++) {
        int other = mesh.neighbor(cell, corner);
        for (int back = 0; other > cell && back < corners; back++) {
          if (mesh.neighbor(other, back) == cell
              && (((turns[cell] >> corner) ^ (turns[other] >> back)) & 1) == 0) {
            warnings.add(
                "the mesh is folded: elements "
                    + file.cellNumber(cell)
                    + " and "
                    + file.cellNumber(other)
                    + " overlap; untangle it or mesh again");
            return;
          }
        }
      }
    }
  }

  private int facetOrientations(int cell) {
    int bits = 0b1010;
    for (int first = 0; first < mesh.dimension(); first++) {
      for (int second = first + 1; second <= mesh.dimension(); second++) {
        // A pair out of order turns every facet that holds both.
        bits ^=
            mesh.vertex(cell, first) > mesh.vertex(cell, second)
                ? ~((1 << first) | (1 << second))
                : 0;
      }
    }
    return bits;
  }
}
