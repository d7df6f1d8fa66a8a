package org.dualcell.adapters.vtu;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.adapters.bytes.NumberWriter;
import org.dualcell.spi.MeshFormat;
import org.dualcell.spi.MeshReadRequest;
import org.dualcell.spi.MeshWriteRequest;

/** Reads VTK's legacy files, and writes version 4.2 with the same arrays as a VTU file has. */
public final class LegacyFormat implements MeshFormat {
  /** The provider, as {@link java.util.ServiceLoader} makes it. */
  public LegacyFormat() {}

  @Override
  public String id() {
    return "vtk";
  }

  @Override
  public List<String> extensions() {
    return List.of("vtk");
  }

  @Override
  public List<String> variants() {
    return List.of("binary");
  }

  @Override
  public boolean recognizes(String start) {
    return start.startsWith("# vtk DataFile");
  }

  @Override
  public MeshFile read(MeshReadRequest request) throws IOException {
    return LegacyReader.read(request);
  }

  @Override
  public List<String> write(MeshWriteRequest request) throws IOException {
    request.write(output -> write(request.content(), output, !request.variant().isEmpty()));
    return List.of();
  }

  private static void write(MeshFile file, OutputStream output, boolean binary) throws IOException {
    Mesh mesh = file.mesh();
    NumberWriter out = binary ? NumberWriter.bigEndian(output) : NumberWriter.text(output);
    out.line(
        "# vtk DataFile Version 4.2\nDualcell\n"
            + (binary ? "BINARY" : "ASCII")
            + "\nDATASET UNSTRUCTURED_GRID\nPOINTS "
            + mesh.vertexCount()
            + " double");
    for (int vertex = 0; vertex < mesh.vertexCount(); vertex++) {
      out.real(file.position(vertex, 0))
          .real(file.position(vertex, 1))
          .real(file.position(vertex, 2))
          .endRow();
    }
    int corners = mesh.dimension() + 1;
    out.line("\nCELLS " + mesh.cellCount() + " " + mesh.cellCount() * (corners + 1L));
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      out.int32(corners);
      for (int corner = 0; corner < corners; corner++) {
        out.int32(mesh.vertex(cell, corner));
      }
      out.endRow();
    }
    out.line("\nCELL_TYPES " + mesh.cellCount());
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      out.int32(corners == 3 ? CellType.TRIANGLE : CellType.TETRAHEDRON).endRow();
    }
    out.line("");
    write(out, "", VtkGrid.fieldData(mesh));
    write(out, "CELL_DATA " + mesh.cellCount() + "\n", VtkGrid.cellData(file));
    write(out, "POINT_DATA " + mesh.vertexCount() + "\n", VtkGrid.arrays(file.vertexFields()));
  }

  private static void write(NumberWriter out, String heading, List<VtkGrid.Array> arrays)
      throws IOException {
    if (!arrays.isEmpty()) {
      out.line(heading + "FIELD FieldData " + arrays.size());
    }
    for (VtkGrid.Array array : arrays) {
      out.line(
          (array.name().isEmpty()
                  ? "unnamed"
                  : URLEncoder.encode(array.name(), StandardCharsets.UTF_8).replace("+", "%20"))
              + " "
              + array.components()
              + " "
              + array.values().length / array.components()
              + (array.whole() ? " int" : " double"));
      for (double value : array.values()) {
        (array.whole() ? out.int32((int) value) : out.real(value)).endRow();
      }
      out.line("");
    }
  }
}
