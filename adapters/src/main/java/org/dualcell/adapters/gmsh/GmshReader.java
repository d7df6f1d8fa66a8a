package org.dualcell.adapters.gmsh;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.dualcell.InputException;
import org.dualcell.MeshFile;
import org.dualcell.adapters.bytes.Tokenizer;
import org.dualcell.adapters.draft.DraftField;
import org.dualcell.adapters.draft.MeshDraft;
import org.dualcell.spi.MeshReadRequest;
import org.jspecify.annotations.Nullable;

/** Walks the sections of an MSH file, and reads those that all versions share. */
final class GmshReader {
  private final Tokenizer text;
  private final MeshDraft draft = new MeshDraft();
  private final Map<String, Long> steps = new HashMap<>();
  private GmshInput input;
  private int fieldsToCome;
  private @Nullable Layout layout;

  /** The sections that differ between versions. */
  interface Layout {
    /** Reads the body of a section; false, having read nothing, if the section is unknown. */
    boolean read(String section) throws IOException;
  }

  private GmshReader(Tokenizer text) {
    this.text = text;
    this.input = new GmshInput(text, draft, false, true);
  }

  static MeshFile read(MeshReadRequest request) throws IOException {
    GmshReader reader = new GmshReader(Tokenizer.of(request.input(), request.name()));
    reader.readSections();
    if (reader.fieldsToCome > 0) {
      reader.draft.warn(
          request.name()
              + " was written with "
              + reader.fieldsToCome
              + " more fields than it has, so it seems to be cut short; copy or write it again");
    }
    if (reader.layout == null) {
      throw new InputException(
          request.name()
              + " is not a Gmsh file: it has no $MeshFormat"
              + (request.start().stripLeading().startsWith("(")
                  ? ", and looks like an ANSYS Fluent mesh"
                  : "")
              + "; export the mesh as Gmsh MSH or as VTU");
    }
    return reader.draft.finish(request.name(), request.options());
  }

  private void readSections() throws IOException {
    while (text.hasWord()) {
      if (!text.nextStartsWith('$')) {
        text.skipLine();
        continue;
      }
      String section = text.word().substring(1);
      boolean ancient = section.equals("NOD") || section.equals("ELM");
      if (ancient && layout == null) {
        layout = new Version2Layout(input);
      }
      String end = (ancient ? "$END" : "$End") + section;
      if (read(section)) {
        text.expect(end);
      } else {
        text.skipPast(end);
      }
    }
  }

  private boolean read(String section) throws IOException {
    switch (section) {
      case "MeshFormat" -> readFormat();
      case "PhysicalNames" -> readNames();
      case GmshWriter.SHAPE_SECTION -> readShape();
      case GmshWriter.FIELDS_SECTION -> fieldsToCome = input.textCount();
      case "NodeData" -> readData(section, draft.nodeFields());
      case "ElementData" -> readData(section, draft.elementFields());
      case "Periodic" -> {
        draft.periodic();
        return false;
      }
      case "ElementNodeData" -> {
        draft.note("the $" + section + " section was left out");
        return false;
      }
      default -> {
        return layout != null && layout.read(section);
      }
    }
    return true;
  }

  private void readFormat() throws IOException {
    double version = text.real();
    boolean binary = text.integer() != 0;
    long size = text.integer();
    boolean legacy = version >= 1 && version < 3;
    if (!legacy && version != 4 && version != 4.1) {
      throw text.fault(
          "MSH version " + version + " is not supported; save the mesh as version 4.1 or 2.2");
    }
    if (binary && size != 8 && (legacy || size != 4)) {
      throw text.fault(
          "binary numbers of " + size + " bytes are not supported; save the mesh as text");
    }
    input = new GmshInput(text, draft, binary, size == 8);
    layout = legacy ? new Version2Layout(input) : new Version4Layout(input, version > 4);
    input.startData();
    if (binary) {
      text.detectByteOrder();
    }
  }

  private void readShape() throws IOException {
    DoubleStream.Builder numbers = DoubleStream.builder();
    for (int left = input.textCount(); left > 0; left--) {
      numbers.add(text.real());
    }
    draft.storedShape(numbers.build().toArray());
  }

  private void readNames() throws IOException {
    for (int left = input.textCount(); left > 0; left--) {
      long first = text.integer();
      if (text.nextStartsWith('"')) {
        // Version 2.0 gives no dimension.
        String name = input.name();
        for (int dimension = 1; dimension <= 3; dimension++) {
          draft.name(dimension, (int) first, name);
        }
      } else {
        draft.name(input.dimension(first), Math.abs((int) text.integer()), input.name());
      }
    }
  }

  private void readData(String section, Map<String, DraftField> fields) throws IOException {
    fieldsToCome--;
    String name = section;
    for (int k = 0, strings = input.textCount(); k < strings; k++) {
      String string = input.name();
      name = k == 0 ? string : name;
    }
    for (int left = input.textCount(); left > 0; left--) {
      text.real();
    }
    int integers = input.textCount();
    long step = text.integer();
    int components = input.textCount();
    int entries = input.textCount();
    if (integers < 3 || components == 0) {
      throw text.fault(
          "field '"
              + name
              + "' needs a time step, a number of components above 0, and a number of entries");
    }
    for (int left = integers - 3; left > 0; left--) {
      text.integer();
    }
    // Sections of one name and step are the partitions of one field.
    Long earlier = steps.put(section + name, step);
    DraftField field = fields.get(name);
    if (field == null || field.components() != components || !Objects.equals(earlier, step)) {
      field = new DraftField(components);
      if (fields.put(name, field) != null) {
        draft.note("field '" + name + "' has several time steps; the last was kept");
      }
    }
    input.startData();
    for (int entry = 0; entry < entries; entry++) {
      field.entry(input.number(false));
      for (int component = 0; component < components; component++) {
        field.value(input.real());
      }
    }
  }
}
