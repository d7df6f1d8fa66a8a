package org.dualcell.adapters.vtu;

import java.io.IOException;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.MeshField;
import org.dualcell.MeshFile;
import org.dualcell.adapters.dual.DualMesh;

/**
 * Writes control volumes as polygons or hexahedra. Each has its vertex's number, the measure of the
 * whole volume, and the values of the vertex fields.
 */
final class DualWriter {
  private DualWriter() {}

  static void write(MeshFile file, DualMesh dual, VtuOutput output, Consumer<String> notes)
      throws IOException {
    Mesh mesh = file.mesh();
    int pieces = dual.pieceCount();
    output.startGrid();
    output.startPiece(dual.pointCount(), pieces, dual::position);
    int[] offsets = new int[pieces];
    for (int piece = 0, end = 0; piece < pieces; piece++) {
      end += dual.corners(piece).length;
      offsets[piece] = end;
    }
    output.cells(
        IntStream.range(0, pieces).flatMap(piece -> Arrays.stream(dual.corners(piece))).toArray(),
        offsets,
        mesh.dimension() == 2 ? CellType.POLYGON : CellType.HEXAHEDRON);
    output.text("<CellData Scalars=\"measure\">\n");
    output.array(
        "Int64",
        "vertex",
        1,
        pieces,
        8,
        out -> {
          for (int piece = 0; piece < pieces; piece++) {
            out.int64(file.vertexNumber(dual.owner(piece)));
          }
        });
    output.reals("measure", 1, pieces, (piece, unused) -> dual.measure(dual.owner(piece)));
    for (MeshField field : file.vertexFields().values()) {
      if (field.name().equals("vertex") || field.name().equals("measure")) {
        notes.accept("field '" + field.name() + "' was left out, as the dual uses that name");
      } else {
        output.reals(
            field.name(),
            field.components(),
            pieces,
            (piece, component) -> field.value(dual.owner(piece), component));
      }
    }
    output.text("</CellData>\n");
    output.endGrid();
    if (!mesh.regions().isEmpty() || !mesh.boundaries().isEmpty() || !file.cellFields().isEmpty()) {
      notes.accept("the dual holds no regions, boundary parts or cell fields");
    }
  }
}
