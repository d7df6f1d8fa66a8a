package org.dualcell.adapters.draft;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;

/** Finds what is legal in a mesh but seldom meant: unmerged vertices, separate pieces and folds. */
final class MeshDefects {
  /** The remedy for cells that only touch. */
  static final String MERGE =
      "join them with --merge, or in a case with merge = true under [import]";

  private final MeshFile file;
  private final Mesh mesh;
  private final List<String> warnings = new ArrayList<>();

  private MeshDefects(MeshFile file) {
    this.file = file;
    this.mesh = file.mesh();
  }

  /** A warning for each kind of defect, with an example by the file's numbers. */
  static List<String> find(MeshFile file, Skin skin) {
    MeshDefects defects = new MeshDefects(file);
    defects.findUnmergedVertices(skin.twins(Overlaps.EXACT));
    defects.findPieces();
    defects.findFolds();
    return defects.warnings;
  }

  private void findUnmergedVertices(int[] twins) {
    int[] doubles =
        IntStream.range(0, twins.length).filter(vertex -> twins[vertex] != vertex).toArray();
    if (doubles.length > 0) {
      warnings.add(
          "coincident vertices are not merged ("
              + doubles.length
              + ", such as nodes "
              + file.vertexNumber(twins[doubles[0]])
              + " and "
              + file.vertexNumber(doubles[0])
              + "), so nothing flows between them; unless this is a slit, "
              + MERGE
              + " (in Gmsh: Coherence Mesh, or BooleanFragments)");
    }
  }

  private void findPieces() {
    int[] parent = IntStream.range(0, mesh.vertexCount()).toArray();
    int pieces = parent.length;
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      for (int corner = 1; corner <= mesh.dimension(); corner++) {
        pieces -=
            Coincidences.join(parent, mesh.vertex(cell, 0), mesh.vertex(cell, corner)) ? 1 : 0;
      }
    }
    if (pieces > 1) {
      int apart =
          IntStream.range(0, parent.length)
              .filter(vertex -> Coincidences.root(parent, vertex) != 0)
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
