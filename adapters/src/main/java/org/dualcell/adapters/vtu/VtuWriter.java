package org.dualcell.adapters.vtu;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.dualcell.Mesh;
import org.dualcell.MeshField;
import org.dualcell.MeshFile;

/**
 * Writes well-formed XML with base64 arrays. The grid holds the cells alone, and field data the
 * parts.
 */
final class VtuWriter {

  private final MeshFile file;
  private final Mesh mesh;
  private final VtuOutput output;

  private VtuWriter(MeshFile file, VtuOutput output) {
    this.file = file;
    this.mesh = file.mesh();
    this.output = output;
  }

  static void write(MeshFile file, VtuOutput output) throws IOException {
    new VtuWriter(file, output).write();
  }

  private void write() throws IOException {
    output.startGrid();
    output.text("<FieldData>\n");
    write(VtkGrid.fieldData(mesh));
    output.text("</FieldData>\n");
    output.startPiece(mesh.vertexCount(), mesh.cellCount(), file::position);
    writeCells();
    output.text("<PointData" + activeScalars(file.vertexFields().values()) + ">\n");
    write(VtkGrid.arrays(file.vertexFields()));
    output.text("</PointData>\n<CellData>\n");
    write(VtkGrid.cellData(file));
    output.text("</CellData>\n");
    output.endGrid();
  }

  private void writeCells() throws IOException {
    int corners = mesh.dimension() + 1;
    int[] offsets = new int[mesh.cellCount()];
    Arrays.setAll(offsets, cell -> (cell + 1) * corners);
    output.cells(mesh.cells(), offsets, CellType.simplex(mesh.dimension()));
  }

  private void write(List<VtkGrid.Array> arrays) throws IOException {
    for (VtkGrid.Array array : arrays) {
      if (array.whole()) {
        int[] values = new int[array.values().length];
        Arrays.setAll(values, k -> (int) array.values()[k]);
        output.integers(array.name(), array.components(), values);
      } else {
        output.reals(array.name(), array.components(), array.values());
      }
    }
  }

  /** Makes viewers colour by the first scalar field. */
  private String activeScalars(Collection<MeshField> fields) {
    return fields.stream()
        .filter(field -> field.components() == 1)
        .findFirst()
        .map(field -> " Scalars=\"" + output.escaped(field.name()) + "\"")
        .orElse("");
  }
}
