package org.dualcell.adapters.medit;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dualcell.InputException;
import org.dualcell.MeshFile;
import org.dualcell.adapters.draft.DraftField;
import org.dualcell.adapters.draft.ElementShape;
import org.dualcell.adapters.draft.MeshDraft;
import org.dualcell.spi.MeshReadRequest;

/**
 * Reads a Medit mesh, and the solution file beside it. Elements are numbered in the file's order.
 */
final class MeditReader {
  private static final int MOST_FIELDS = 1000;

  private final MeshDraft draft = new MeshDraft();

  /** For each shape, the number of its first element or vertex, and how many there are. */
  private final Map<ElementShape, long[]> tables = new HashMap<>();

  private long elements;

  private MeditReader() {}

  static MeshFile read(MeshReadRequest request) throws IOException {
    MeditReader reader = new MeditReader();
    if (request.extension().startsWith("sol")) {
      Path mesh =
          request
              .sibling("mesh")
              .or(() -> request.sibling("meshb"))
              .orElseThrow(
                  () ->
                      new InputException(
                          request.name()
                              + " has no .mesh or .meshb file beside it; put its mesh there, with"
                              + " the same stem"));
      reader.read(mesh);
      reader.read(new MeditInput(request));
    } else {
      reader.read(new MeditInput(request));
      String own = request.extension().endsWith("b") ? "solb" : "sol";
      Optional<Path> solution =
          request.sibling(own).or(() -> request.sibling(own.equals("sol") ? "solb" : "sol"));
      if (solution.isPresent()) {
        reader.read(solution.get());
      }
    }
    return reader.draft.finish(request.name(), request.options());
  }

  private void read(Path file) throws IOException {
    try (MeshReadRequest source = MeshReadRequest.open(file)) {
      read(new MeditInput(source));
    }
  }

  private void read(MeditInput input) throws IOException {
    for (Keyword keyword = input.keyword(draft);
        keyword != Keyword.END;
        keyword = input.keyword(draft)) {
      int count = input.count();
      if (keyword.nodes < 0) {
        readValues(input, keyword, count);
      } else if (keyword == Keyword.VERTICES) {
        tables.put(ElementShape.POINT, new long[] {1, count});
        for (int node = 0; node < count; node++) {
          draft.node(
              node + 1L,
              input.real(),
              input.real(),
              input.dimension() == 3 ? input.real() : 0,
              input);
          input.integer();
        }
      } else {
        readElements(input, keyword, count);
      }
    }
  }

  private void readElements(MeditInput input, Keyword keyword, int count) throws IOException {
    tables.put(keyword.shape, new long[] {elements + 1, count});
    long[] nodes = new long[keyword.nodes];
    for (int left = count; left > 0; left--) {
      for (int k = 0; k < nodes.length; k++) {
        nodes[k] = input.integer();
      }
      draft.element(
          keyword.shape,
          nodes.length,
          ++elements,
          draft.tagged(keyword.shape, (int) input.integer()),
          nodes,
          input);
    }
  }

  private void readValues(MeditInput input, Keyword keyword, int count) throws IOException {
    long[] table = tables.getOrDefault(keyword.shape, new long[2]);
    if (table[1] != count) {
      draft.warn(
          input.place()
              + ": these "
              + count
              + " values belong to another mesh, and were left out; remove or replace the file");
      input.skipTable();
      return;
    }
    int solutions = input.small();
    if (solutions < 1 || solutions > MOST_FIELDS) {
      throw input.fault("a table holds 1 to " + MOST_FIELDS + " solutions; export the file again");
    }
    List<DraftField> fields = new ArrayList<>();
    for (int k = 1; k <= solutions; k++) {
      int type = input.small();
      int components = MeditFormat.components(type, input.dimension());
      if (components == 0) {
        throw input.fault("the type " + type + " of a solution is unknown; it must be 1 to 4");
      }
      DraftField field =
          (keyword.shape == ElementShape.POINT ? draft.nodeFields() : draft.elementFields())
              .computeIfAbsent("solution" + k, unused -> new DraftField(components));
      fields.add(field.components() == components ? field : new DraftField(components));
    }
    for (int item = 0; item < count; item++) {
      for (DraftField field : fields) {
        field.entry(table[0] + item);
        for (int component = 0; component < field.components(); component++) {
          field.value(input.real());
        }
      }
    }
  }
}
