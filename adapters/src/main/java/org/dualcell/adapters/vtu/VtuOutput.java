package org.dualcell.adapters.vtu;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.function.Consumer;
import org.dualcell.adapters.bytes.NumberWriter;

/** The XML of an unstructured grid with one piece, and its arrays in base64. */
final class VtuOutput {
  private final OutputStream output;
  private final Consumer<String> notes;

  interface Values {
    void writeTo(NumberWriter out) throws IOException;
  }

  interface Table {
    double value(int tuple, int component);
  }

  VtuOutput(OutputStream output, Consumer<String> notes) {
    this.output = output;
    this.notes = notes;
  }

  void startGrid() throws IOException {
    text(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
            + "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"LittleEndian\""
            + " header_type=\"UInt64\">\n"
            + "<UnstructuredGrid>\n");
  }

  void startPiece(int points, int cells, Table positions) throws IOException {
    text("<Piece NumberOfPoints=\"" + points + "\" NumberOfCells=\"" + cells + "\">\n<Points>\n");
    reals("Points", 3, points, positions);
    text("</Points>\n");
  }

  void cells(int[] connectivity, int[] offsets, int type) throws IOException {
    text("<Cells>\n");
    integers("connectivity", 1, connectivity);
    integers("offsets", 1, offsets);
    byte[] types = new byte[offsets.length];
    Arrays.fill(types, (byte) type);
    array("UInt8", "types", 1, types.length, 1, out -> out.raw(types));
    text("</Cells>\n");
  }

  void endGrid() throws IOException {
    text("</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
  }

  void reals(String name, int components, int tuples, Table table) throws IOException {
    array(
        "Float64",
        name,
        components,
        tuples,
        8,
        out -> {
          for (int tuple = 0; tuple < tuples; tuple++) {
            for (int component = 0; component < components; component++) {
              out.real(table.value(tuple, component));
            }
          }
        });
  }

  void reals(String name, int components, double[] values) throws IOException {
    array("Float64", name, components, values.length / components, 8, out -> out.all(values));
  }

  void integers(String name, int components, int[] values) throws IOException {
    array("Int32", name, components, values.length / components, 4, out -> out.all(values));
  }

  void array(String type, String name, int components, int tuples, int size, Values values)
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

  String escaped(String name) {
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

  void text(String text) throws IOException {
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
