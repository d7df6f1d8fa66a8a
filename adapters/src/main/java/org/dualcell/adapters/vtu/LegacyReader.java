package org.dualcell.adapters.vtu;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.MeshFile;
import org.dualcell.adapters.bytes.Tokenizer;
import org.dualcell.adapters.draft.MeshDraft;
import org.dualcell.spi.MeshReadRequest;

/** Reads a legacy VTK file of any version: unstructured, polygonal or structured. */
final class LegacyReader {
  /** The lists of polygonal data in the order of their cells, and the types of those. */
  private static final List<String> LISTS =
      List.of("CELLS", "VERTICES", "LINES", "POLYGONS", "TRIANGLE_STRIPS");

  private static final int[] TYPES = {0, 2, CellType.POLYLINE, CellType.POLYGON, CellType.STRIP};

  private final Tokenizer text;
  private final LegacyArrays input;
  private final VtkGrid grid;
  private final Map<String, double[]> geometry = new HashMap<>();
  private final Map<Integer, VtkGrid.Cells> lists = new TreeMap<>();
  private final List<VtkGrid.Array> pointData = new ArrayList<>();
  private final List<VtkGrid.Array> cellData = new ArrayList<>();
  private Consumer<VtkGrid.Array> section;
  private int tuples;

  private LegacyReader(MeshReadRequest request) throws IOException {
    text = Tokenizer.of(request.input(), request.name());
    grid = new VtkGrid(request);
    if (!text.hasWord() || !text.restOfLine().toLowerCase(Locale.ROOT).contains("vtk datafile")) {
      throw text.fault("a legacy VTK file starts with '# vtk DataFile Version'; export it again");
    }
    text.skipLine();
    text.skipLine();
    input = new LegacyArrays(text, text.word().equalsIgnoreCase("BINARY"));
    section = array -> grid.add(array, text::fault);
  }

  static MeshFile read(MeshReadRequest request) throws IOException {
    LegacyReader reader = new LegacyReader(request);
    while (reader.text.hasWord()) {
      reader.read(reader.input.keyword());
    }
    return reader.finish(message -> new InputException(request.name() + ": " + message));
  }

  private void read(String keyword) throws IOException {
    switch (keyword) {
      case "DATASET" -> text.word();
      case "METADATA" -> input.skipMetadata();
      case "POINTS", "X_COORDINATES", "Y_COORDINATES", "Z_COORDINATES" -> {
        int count = text.count();
        geometry.put(
            keyword,
            input
                .array(keyword, input.keyword(), keyword.equals("POINTS") ? 3 : 1, count)
                .values());
      }
      case "DIMENSIONS", "ORIGIN", "SPACING", "ASPECT_RATIO" ->
          geometry.put(
              keyword.replace("ASPECT_RATIO", "SPACING"),
              new double[] {text.real(), text.real(), text.real()});
      case "CELLS", "VERTICES", "LINES", "POLYGONS", "TRIANGLE_STRIPS" ->
          readCells(LISTS.indexOf(keyword));
      case "CELL_TYPES" -> geometry.put(keyword, input.values("INT", text.count()));
      case "POINT_DATA", "CELL_DATA" -> {
        tuples = text.count();
        section = (keyword.equals("POINT_DATA") ? pointData : cellData)::add;
      }
      case "FIELD" -> readField();
      case "SCALARS" -> readScalars();
      case "VECTORS", "NORMALS" -> take(input.array(input.name(), input.keyword(), 3, tuples));
      case "TENSORS" -> take(input.array(input.name(), input.keyword(), 9, tuples));
      case "TENSORS6" -> take(input.array(input.name(), input.keyword(), 6, tuples));
      case "GLOBAL_IDS", "PEDIGREE_IDS", "EDGE_FLAGS" ->
          take(input.array(input.name(), input.keyword(), 1, tuples));
      case "COLOR_SCALARS" -> take(input.array(input.name(), input.colour(), text.count(), tuples));
      case "TEXTURE_COORDINATES" -> {
        String name = input.name();
        int components = text.count();
        take(input.array(name, input.keyword(), components, tuples));
      }
      case "LOOKUP_TABLE" -> input.array(input.name(), input.colour(), 4, text.count());
      default ->
          throw text.fault(
              "expected a keyword such as POINTS or CELL_DATA; the file is damaged, or a count"
                  + " before this is too low, so export it again");
    }
  }

  private void take(VtkGrid.Array array) {
    if (array.values().length > 0) {
      section.accept(array);
    }
  }

  private void readScalars() throws IOException {
    String name = input.name();
    String type = input.keyword();
    int components = text.hasWordInLine() ? text.count() : 1;
    if (!input.keyword().equals("LOOKUP_TABLE")) {
      throw text.fault("SCALARS must be followed by the line 'LOOKUP_TABLE default'; add it");
    }
    take(input.array(name, type, components, tuples));
  }

  private void readField() throws IOException {
    text.word();
    for (int left = text.count(); left > 0; left--) {
      String name = input.name();
      if (name.equals("METADATA") && !text.hasWordInLine()) {
        input.skipMetadata();
        name = input.name();
      }
      if (!name.equals("NULL_ARRAY")) {
        int components = text.count();
        int own = text.count();
        take(input.array(name, input.keyword(), components, own));
      }
    }
  }

  /** Version 5 has offsets. Before it, each cell starts with its number of points. */
  private void readCells(int list) throws IOException {
    int count = text.count();
    int size = text.count();
    double[] ends;
    double[] points;
    if (text.nextLineStartsWith("OFFSETS")) {
      text.word();
      double[] offsets = input.values(input.keyword(), count);
      ends = Arrays.copyOfRange(offsets, Math.min(1, offsets.length), offsets.length);
      text.expect("CONNECTIVITY");
      points = input.values(input.keyword(), size);
    } else {
      points = input.values("INT", size);
      ends = new double[Math.min(count, size)];
      int at = 0;
      for (int cell = 0; cell < count; cell++) {
        if (at == size || !(points[at] >= 0 && points[at] < size - at)) {
          throw text.fault(
              "the list of cells is shorter than its counts say; export the file again");
        }
        int own = (int) points[at];
        System.arraycopy(points, at + 1, points, at - cell, own);
        at += own + 1;
        ends[cell] = at - cell - 1;
      }
      if (at < size) {
        throw text.fault("the list of cells is longer than its count says; export the file again");
      }
      points = Arrays.copyOf(points, size - count);
    }
    double[] types = new double[ends.length];
    Arrays.fill(types, TYPES[list]);
    lists.put(list, new VtkGrid.Cells(points, ends, types));
  }

  private MeshFile finish(MeshDraft.Place place) {
    double[] positions = geometry.getOrDefault("POINTS", new double[0]);
    VtkGrid.Cells cells = lists.values().stream().reduce(LegacyReader::joined).orElse(null);
    if (geometry.containsKey("DIMENSIONS")) {
      long confirmed =
          Stream.concat(pointData.stream(), cellData.stream())
              .mapToLong(array -> array.values().length)
              .sum();
      StructuredGrid lattice = new StructuredGrid(geometry, positions.length + confirmed, place);
      positions = geometry.containsKey("POINTS") ? positions : lattice.positions();
      cells = lattice.cells();
    } else if (cells != null && lists.containsKey(0)) {
      cells =
          new VtkGrid.Cells(
              cells.connectivity(),
              cells.ends(),
              geometry.getOrDefault("CELL_TYPES", new double[0]));
    }
    if (cells == null || cells.types().length != cells.ends().length) {
      throw place.fault("the file lacks its cells, or a type for each; export it again");
    }
    check(pointData, positions.length / 3, place);
    check(cellData, cells.ends().length, place);
    grid.piece(positions, cells, pointData, cellData, place);
    return grid.finish();
  }

  private static void check(List<VtkGrid.Array> arrays, int tuples, MeshDraft.Place place) {
    for (VtkGrid.Array array : arrays) {
      if (array.values().length != (long) tuples * array.components()) {
        throw place.fault(
            "the array '"
                + array.name()
                + "' does not have the "
                + tuples
                + " entries of the grid; export the file again");
      }
    }
  }

  private static VtkGrid.Cells joined(VtkGrid.Cells first, VtkGrid.Cells second) {
    return new VtkGrid.Cells(
        DoubleStream.concat(
                Arrays.stream(first.connectivity()), Arrays.stream(second.connectivity()))
            .toArray(),
        DoubleStream.concat(
                Arrays.stream(first.ends()),
                Arrays.stream(second.ends()).map(end -> end + first.connectivity().length))
            .toArray(),
        DoubleStream.concat(Arrays.stream(first.types()), Arrays.stream(second.types())).toArray());
  }
}
