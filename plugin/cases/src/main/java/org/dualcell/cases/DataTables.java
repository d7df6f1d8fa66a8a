package org.dualcell.cases;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Data;
import org.dualcell.Field;
import org.dualcell.Input;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.MeshField;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.dualcell.Spelling;
import org.dualcell.cases.datafile.AsciiGrid;
import org.dualcell.cases.datafile.GeoTiff;
import org.dualcell.cases.datafile.PixelGrid;
import org.dualcell.cases.datafile.Sheet;

/** Reads the tables {@code data} and {@code table}, and gives formulas their names. */
final class DataTables {

  private static final String[][] HEADINGS = {
    {"x", "easting", "east"}, {"y", "northing", "north"}, {"z"}
  };

  private final Sources sources;
  private final MeshFile own;
  private final Path ownPath;
  private final Values values;

  private DataTables(Sources sources, MeshFile own, Path ownPath, Values values) {
    this.ownPath = ownPath;
    this.sources = sources;
    this.own = own;
    this.values = values;
  }

  static void read(Entry root, Sources sources, MeshFile mesh, Path meshPath, Values values) {
    DataTables tables = new DataTables(sources, mesh, meshPath, values);
    root.tableAt("data")
        .forEach((name, table) -> tables.data(name, table.only("file", "field", "interpolation")));
    root.tableAt("table")
        .forEach(
            (name, table) -> tables.table(name, table.only("file", "argument", "field", "points")));
  }

  private void data(String name, Entry table) {
    Optional<String> field = table.get("field").map(Entry::text);
    Optional<Data.Interpolation> between =
        table
            .get("interpolation")
            .map(entry -> SettingTables.constant(entry, Data.Interpolation.values()));
    Optional<Path> file = table.get("file").map(sources::path);
    List<Field> components =
        table.blame(
            () ->
                file.isEmpty()
                    ? ofMesh("the mesh", own, field, name, between)
                    : ofFile(file.get(), field, name, between));
    table.blame(() -> values.defineData(name, components));
  }

  private List<Field> ofFile(
      Path file, Optional<String> field, String name, Optional<Data.Interpolation> between) {
    String label = "the data '" + name + "' (" + file + ")";
    String ending =
        file.toString()
            .toLowerCase(Locale.ROOT)
            .replaceFirst("\\.gz$", "")
            .replaceFirst(".*\\.", "");
    Data.Interpolation forRaster = between.orElse(Data.Interpolation.NEAREST);
    return sources.kept(
        List.of(file, field, name, between, own.mesh().measure()),
        () ->
            switch (ending) {
              case "tif", "tiff" ->
                  raster(label, GeoTiff.read(file, field, sources::drawOn), forRaster);
              case "asc", "grd" -> raster(label, AsciiGrid.read(file, sources::drawOn), forRaster);
              case "csv", "tsv", "txt", "xyz", "dat", "xls", "xlsx", "ods" ->
                  Sources.startsWith(file, "ncols")
                      ? raster(label, AsciiGrid.read(file, sources::drawOn), forRaster)
                      : List.of(
                          points(
                              label,
                              Sheet.read(file),
                              field,
                              between.orElse(Data.Interpolation.LINEAR)));
              default -> ofMesh(file.toString(), otherMesh(file), field, name, between);
            });
  }

  /** The case's own mesh file has one unit of length, wherever it is named. */
  private MeshFile otherMesh(Path file) {
    MeshFile content = MeshFiles.read(file, sources.services(), sources.reading(false, ""));
    double scale = own.mesh().scale();
    return scale != 1 && Sources.same(file, ownPath) ? content.scaled(scale) : content;
  }

  private List<Field> raster(String label, PixelGrid whole, Data.Interpolation between) {
    PixelGrid grid = whole.around(own.mesh());
    return List.of(Data.raster(label, grid.pixels(), grid.values(), between));
  }

  private Field points(
      String label, Sheet sheet, Optional<String> field, Data.Interpolation between) {
    List<Integer> left = new ArrayList<>(sheet.numericColumns());
    int most = Math.min(own.mesh().dimension(), left.size() - 1);
    List<double[]> axes = new ArrayList<>();
    for (int axis = 0; axis < Math.max(2, most); axis++) {
      OptionalInt column =
          sheet.named() || left.isEmpty()
              ? sheet.find(HEADINGS[axis])
              : OptionalInt.of(left.get(0));
      if (column.isEmpty() && axis < 2) {
        throw new InputException(
            label
                + " has no column "
                + HEADINGS[axis][0]
                + "; head the coordinates x and y, in the mesh's units");
      }
      if (column.isPresent() && (axis < 2 || field.filter("z"::equalsIgnoreCase).isEmpty())) {
        left.remove(Integer.valueOf(column.getAsInt()));
        axes.add(sheet.column(column.getAsInt()));
      }
    }
    double[] measured = sheet.column(sheet.choose(field, left));
    double[] coordinates = new double[axes.size() * measured.length];
    Arrays.setAll(coordinates, k -> axes.get(k % axes.size())[k / axes.size()]);
    return Data.points(label, axes.size(), coordinates, measured, between);
  }

  private List<Field> ofMesh(
      String source,
      MeshFile file,
      Optional<String> wanted,
      String name,
      Optional<Data.Interpolation> between) {
    List<String> known =
        Stream.concat(file.cellFields().keySet().stream(), file.vertexFields().keySet().stream())
            .distinct()
            .toList();
    String chosen = Spelling.among(wanted.orElse(known.size() == 1 ? known.get(0) : name), known);
    boolean onCells =
        file.cellFields().containsKey(chosen)
            && (!file.vertexFields().containsKey(chosen)
                || between.orElse(Data.Interpolation.NEAREST) == Data.Interpolation.NEAREST);
    MeshField field = (onCells ? file.cellFields() : file.vertexFields()).get(chosen);
    if (field == null) {
      throw new InputException(
          source
              + ": "
              + Spelling.unknown("field", chosen, known)
              + " Choose one with field, or another file with file.");
    }
    if (file.mesh().dimension() > own.mesh().dimension()) {
      throw new InputException(source + " is 3D, and the case's mesh 2D; give a 2D mesh of data");
    }
    String label = "the field '" + chosen + "' of " + source;
    return IntStream.range(0, field.components())
        .mapToObj(component -> component(label, file, field, component, onCells, between))
        .toList();
  }

  private Field component(
      String label,
      MeshFile file,
      MeshField field,
      int component,
      boolean onCells,
      Optional<Data.Interpolation> between) {
    Mesh mesh = file.mesh();
    double[] numbers = new double[onCells ? mesh.cellCount() : mesh.vertexCount()];
    Arrays.setAll(numbers, item -> field.value(item, component));
    boolean linear = between.map(Data.Interpolation.LINEAR::equals).orElse(!onCells);
    if (file.equals(own) && linear != onCells) {
      return Field.of(
          onCells ? new Input.OnCells(field, component) : new Input.OnVertices(field, component));
    }
    if (onCells) {
      return linear
          ? Data.onVertices(label, mesh, averaged(mesh, numbers))
          : Data.onCells(label, mesh, numbers);
    }
    return linear
        ? Data.onVertices(label, mesh, numbers)
        : Data.points(
            label, mesh.dimension(), mesh.coordinates(), numbers, Data.Interpolation.NEAREST);
  }

  /** At each vertex, the mean over its cells. */
  private static double[] averaged(Mesh mesh, double[] onCells) {
    double[] sums = new double[mesh.vertexCount()];
    double[] measures = new double[sums.length];
    for (int cell = 0; cell < onCells.length; cell++) {
      for (int corner = 0; corner <= mesh.dimension(); corner++) {
        sums[mesh.vertex(cell, corner)] += mesh.measure(cell) * onCells[cell];
        measures[mesh.vertex(cell, corner)] += mesh.measure(cell);
      }
    }
    Arrays.setAll(sums, vertex -> sums[vertex] / measures[vertex]);
    return sums;
  }

  private void table(String name, Entry table) {
    if (table.get("file").isPresent() == table.get("points").isPresent()) {
      throw table.fault("give either file = \"steel.csv\" or points = [[0, 54], [800, 27]]");
    }
    Optional<Path> file = table.get("file").map(sources::path);
    double[][] columns =
        file.isPresent() ? columns(file.get(), table) : columns(table.require("points", ""));
    String label = "the table '" + name + "'" + file.map(path -> " (" + path + ")").orElse("");
    table.blame(
        () -> values.defineTable(name, Data.table(label, columns[0], columns[1]), columns[0]));
  }

  private double[][] columns(Entry points) {
    for (Entry row : points.items()) {
      if (row.shape() != Entry.Shape.LIST || row.items().size() != 2) {
        throw row.fault("give an argument and its value, as in [800, 27], with decimal points");
      }
    }
    return IntStream.range(0, 2)
        .mapToObj(
            column ->
                points.items().stream()
                    .mapToDouble(row -> values.number(row.items().get(column)))
                    .toArray())
        .toArray(double[][]::new);
  }

  private double[][] columns(Path file, Entry table) {
    Optional<String> argument = table.get("argument").map(Entry::text);
    Optional<String> field = table.get("field").map(Entry::text);
    return table.blame(
        () -> {
          Sheet sheet = sources.kept(file, () -> Sheet.read(file));
          List<Integer> left = new ArrayList<>(sheet.numericColumns());
          Integer first = argument.isEmpty() ? left.get(0) : sheet.choose(argument, left);
          left.remove(first);
          double[] arguments = sheet.column(first);
          for (int row = 1; row < arguments.length; row++) {
            if ((arguments[row] - arguments[row - 1])
                    * (arguments[arguments.length - 1] - arguments[0])
                <= 0) {
              throw sheet.fault(
                  row,
                  "'"
                      + sheet.name(first)
                      + "' "
                      + (arguments[row] == arguments[row - 1]
                          ? "repeats the row above; give each value once"
                          : "is out of order here; sort the rows"));
            }
          }
          return new double[][] {arguments, sheet.column(sheet.choose(field, left))};
        });
  }
}
