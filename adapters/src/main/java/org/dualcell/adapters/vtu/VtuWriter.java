package org.dualcell.adapters.vtu;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.dualcell.Mesh;
import org.dualcell.MeshField;
import org.dualcell.MeshFile;
import org.dualcell.Part;
import org.dualcell.adapters.bytes.NumberWriter;
import org.dualcell.adapters.draft.Members;

/**
 * Writes well-formed XML with base64 arrays. The grid holds the cells alone, with the lowest region
 * tag of each in the array {@code region}. Field data hold the parts in full: {@code region TAG
 * NAME} lists cells, and {@code boundary TAG NAME} the vertices of facets.
 */
final class VtuWriter {
  private final MeshFile file;
  private final Mesh mesh;
  private final OutputStream output;
  private final Consumer<String> notes;

  private interface Values {
    void writeTo(NumberWriter out) throws IOException;
  }

  private VtuWriter(MeshFile file, OutputStream output, Consumer<String> notes) {
    this.file = file;
    this.mesh = file.mesh();
    this.output = output;
    this.notes = notes;
  }

  static void write(MeshFile file, OutputStream output, Consumer<String> notes) throws IOException {
    new VtuWriter(file, output, notes).write();
  }

  private void write() throws IOException {
    text(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
            + "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"LittleEndian\""
            + " header_type=\"UInt64\">\n"
            + "<UnstructuredGrid>\n"
            + "<FieldData>\n");
    writeParts();
    text(
        "</FieldData>\n<Piece NumberOfPoints=\""
            + mesh.vertexCount()
            + "\" NumberOfCells=\""
            + mesh.cellCount()
            + "\">\n<Points>\n");
    array(
        "Float64",
        "Points",
        3,
        mesh.vertexCount(),
        8,
        out -> {
          for (int vertex = 0; vertex < mesh.vertexCount(); vertex++) {
            out.real(file.position(vertex, 0))
                .real(file.position(vertex, 1))
                .real(file.position(vertex, 2));
          }
        });
    text("</Points>\n<Cells>\n");
    writeCells();
    text("</Cells>\n<PointData" + activeScalars(file.vertexFields().values()) + ">\n");
    writeFields(file.vertexFields().values(), mesh.vertexCount());
    text("</PointData>\n<CellData>\n");
    if (!mesh.regions().isEmpty() && !file.cellFields().containsKey("region")) {
      int[] lowest = new int[mesh.cellCount()];
      Arrays.setAll(lowest, cell -> mesh.cellTags(cell).isEmpty() ? 0 : mesh.cellTags(cell).get(0));
      integers("region", 1, lowest);
    }
    writeFields(file.cellFields().values(), mesh.cellCount());
    text("</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
  }

  private void writeParts() throws IOException {
    Map<Integer, int[]> cells = members(mesh.cellCount(), mesh::cellTags);
    for (Part part : mesh.regions()) {
      integers(title("region", part), 1, cells.getOrDefault(part.tag(), new int[0]));
    }
    Map<Integer, int[]> facets = members(mesh.facetCount(), mesh::facetTags);
    int size = mesh.dimension();
    for (Part part : mesh.boundaries()) {
      int[] own = facets.getOrDefault(part.tag(), new int[0]);
      int[] vertices = new int[own.length * size];
      Arrays.setAll(vertices, k -> mesh.facetVertex(own[k / size], k % size));
      integers(title("boundary", part), size, vertices);
    }
  }

  private static String title(String kind, Part part) {
    return kind + " " + part.tag() + (part.name().isEmpty() ? "" : " " + part.name());
  }

  private static Map<Integer, int[]> members(int items, IntFunction<List<Integer>> tagsOf) {
    Members members = new Members();
    for (int item = 0; item < items; item++) {
      members.add(tagsOf.apply(item), item);
    }
    return members.byTag();
  }

  private void writeCells() throws IOException {
    int corners = mesh.dimension() + 1;
    integers("connectivity", 1, mesh.cells());
    int[] offsets = new int[mesh.cellCount()];
    Arrays.setAll(offsets, cell -> (cell + 1) * corners);
    integers("offsets", 1, offsets);
    byte[] types = new byte[mesh.cellCount()];
    Arrays.fill(types, (byte) (mesh.dimension() == 2 ? CellType.TRIANGLE : CellType.TETRAHEDRON));
    array("UInt8", "types", 1, types.length, 1, out -> out.raw(types));
  }

  private void writeFields(Collection<MeshField> fields, int items) throws IOException {
    for (MeshField field : fields) {
      array(
          "Float64",
          field.name(),
          field.components(),
          items,
          8,
          out -> {
            for (int item = 0; item < items; item++) {
              for (int component = 0; component < field.components(); component++) {
                out.real(field.value(item, component));
              }
            }
          });
    }
  }

  /** Makes viewers colour by the first scalar field. */
  private String activeScalars(Collection<MeshField> fields) {
    return fields.stream()
        .filter(field -> field.components() == 1)
        .findFirst()
        .map(field -> " Scalars=\"" + escaped(field.name()) + "\"")
        .orElse("");
  }

  private void integers(String name, int components, int[] values) throws IOException {
    array(
        "Int32",
        name,
        components,
        values.length / components,
        4,
        out -> {
          for (int value : values) {
            out.int32(value);
          }
        });
  }

  private void array(String type, String name, int components, int tuples, int size, Values values)
      throws IOException {
    text(
        "<DataArray type=\""
            + type
            + "\" Name=\""
            + escaped(name)
            + (components > 1 ? "\" NumberOfComponents=\"" + components : "")
            + "\" NumberOfTuples=\""
            + tuples
            + "\" format=\"binary\">");
    try (OutputStream encoded = Base64.getEncoder().wrap(new KeptOpen(output))) {
      NumberWriter out = NumberWriter.binary(encoded);
      values.writeTo(out.int64((long) tuples * components * size));
      out.flush();
    }
    text("</DataArray>\n");
  }

  private String escaped(String name) {
    StringBuilder text = new StringBuilder();
    for (int point : name.codePoints().toArray()) {
      if ("<>&\"'\t\n\r".indexOf(point) >= 0) {
        text.append("&#").append(point).append(';');
      } else if (point < ' '
          || point == 0xfffe
          || point == 0xffff
          || Character.getType(point) == Character.SURROGATE) {
        text.append('?');
        notes.accept("characters in names that XML cannot hold are now question marks");
      } else {
        text.appendCodePoint(point);
      }
    }
    return text.toString();
  }

  private void text(String text) throws IOException {
    output.write(text.getBytes(StandardCharsets.UTF_8));
  }

  /** Lets an encoder be closed, which writes its last bytes, while the file stays open. */
  private static final class KeptOpen extends FilterOutputStream {
    KeptOpen(OutputStream output) {
      super(output);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      out.write(bytes, offset, length);
    }

    @Override
    public void close() {}
  }
}
