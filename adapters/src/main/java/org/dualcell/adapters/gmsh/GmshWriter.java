package org.dualcell.adapters.gmsh;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.dualcell.Mesh;
import org.dualcell.MeshField;
import org.dualcell.MeshFile;
import org.dualcell.adapters.bytes.NumberWriter;
import org.dualcell.adapters.draft.StoredShape;

/**
 * Writes the sections of MSH 2.2 and 4.1 that both share. Nodes and elements count from 1 in the
 * order of the mesh, cells before facets, so that reading restores that order.
 */
abstract sealed class GmshWriter permits Version2Writer, Version4Writer {
  /** A section that other readers skip. It is text in binary files too. */
  static final String SHAPE_SECTION = "DualcellShape";

  /**
   * A section before the mesh that counts the fields after it, so that a cut between sections
   * shows.
   */
  static final String FIELDS_SECTION = "DualcellFields";

  final MeshFile file;
  final Mesh mesh;
  final NumberWriter out;
  final boolean binary;
  final List<Layer> layers;
  private final Consumer<String> notes;

  GmshWriter(MeshFile file, OutputStream output, boolean binary, Consumer<String> notes) {
    this.file = file;
    this.mesh = file.mesh();
    this.out = binary ? NumberWriter.binary(output) : NumberWriter.text(output);
    this.binary = binary;
    this.notes = notes;
    this.layers = List.of(new Layer(mesh, true, notes), new Layer(mesh, false, notes));
  }

  static void write(
      MeshFile file, OutputStream output, boolean legacy, boolean binary, Consumer<String> notes)
      throws IOException {
    GmshWriter writer =
        legacy
            ? new Version2Writer(file, output, binary, notes)
            : new Version4Writer(file, output, binary, notes);
    writer.writeFile(legacy ? "2.2" : "4.1");
  }

  /** Writes all from the entities to the elements. */
  abstract void writeMesh() throws IOException;

  /** How often an item of a layer is written. */
  abstract int copies(Layer layer, int item);

  final int elementCount(Layer layer) {
    int count = 0;
    for (int item = 0; item < layer.items.length; item++) {
      count += copies(layer, item);
    }
    return count;
  }

  final int elementCount() {
    return elementCount(layers.get(0)) + elementCount(layers.get(1));
  }

  final void writePosition(int vertex) throws IOException {
    out.real(file.position(vertex, 0))
        .real(file.position(vertex, 1))
        .real(file.position(vertex, 2))
        .endRow();
  }

  final void endData(String section) throws IOException {
    out.line((binary ? "\n$End" : "$End") + section);
  }

  private void writeFile(String version) throws IOException {
    out.line("$MeshFormat\n" + version + (binary ? " 1 8" : " 0 8"));
    if (binary) {
      out.int32(1);
    }
    endData("MeshFormat");
    writeNames();
    writeShape();
    int fields = file.vertexFields().size() + file.cellFields().size();
    if (fields > 0) {
      out.line("$" + FIELDS_SECTION + "\n" + fields + "\n$End" + FIELDS_SECTION);
    }
    writeMesh();
    for (MeshField field : file.vertexFields().values()) {
      writeVertexField(field);
    }
    for (MeshField field : file.cellFields().values()) {
      writeCellField(field);
    }
  }

  /**
   * Written even if nothing is known, since it also says that the entities are no CAD model's. It
   * precedes the mesh, so that a file that is cut short cannot lose it unnoticed.
   */
  private void writeShape() throws IOException {
    double[] numbers = StoredShape.encode(mesh);
    StringBuilder text = new StringBuilder("$" + SHAPE_SECTION + "\n" + numbers.length);
    for (int k = 0; k < numbers.length; k++) {
      text.append(k % 12 == 0 ? '\n' : ' ');
      text.append(
          numbers[k] == (int) numbers[k]
              ? Integer.toString((int) numbers[k])
              : Double.toString(numbers[k]));
    }
    out.line(text + "\n$End" + SHAPE_SECTION);
  }

  private void writeNames() throws IOException {
    List<String> lines = new ArrayList<>();
    for (Layer layer : List.of(layers.get(1), layers.get(0))) {
      layer.names.forEach(
          (tag, name) -> lines.add(layer.dimension + " " + tag + " " + quoted(name)));
    }
    if (!lines.isEmpty()) {
      out.line(
          "$PhysicalNames\n"
              + lines.size()
              + "\n"
              + String.join("\n", lines)
              + "\n$EndPhysicalNames");
    }
  }

  private void writeVertexField(MeshField field) throws IOException {
    startField("NodeData", field, mesh.vertexCount());
    for (int vertex = 0; vertex < mesh.vertexCount(); vertex++) {
      writeEntry(vertex + 1, field, vertex);
    }
    endData("NodeData");
  }

  /** Facets get zeros, since meshio needs an entry for every element. */
  private void writeCellField(MeshField field) throws IOException {
    int elements = elementCount();
    startField("ElementData", field, elements);
    int number = 0;
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      for (int copy = copies(layers.get(0), cell); copy > 0; copy--) {
        writeEntry(++number, field, cell);
      }
    }
    while (number < elements) {
      writeEntry(++number, field, -1);
    }
    endData("ElementData");
  }

  private void startField(String section, MeshField field, int entries) throws IOException {
    out.line(
        "$"
            + section
            + "\n1\n"
            + quoted(field.name())
            + "\n1\n0\n3\n0\n"
            + field.components()
            + "\n"
            + entries);
  }

  private void writeEntry(int number, MeshField field, int item) throws IOException {
    out.int32(number);
    for (int component = 0; component < field.components(); component++) {
      out.real(item < 0 ? 0 : field.value(item, component));
    }
    out.endRow();
  }

  /** MSH has no escapes, so a name loses what would end it or its line. */
  private String quoted(String name) {
    String safe = name.replace('"', '\'').replaceAll("\\p{Cc}", " ").replaceAll("\\\\$", "/");
    if (!safe.equals(name)) {
      notes.accept(
          "a name holds characters that MSH cannot, and is now \""
              + safe
              + "\"; a case for this file needs that name, or the tag");
    }
    return '"' + safe + '"';
  }
}
