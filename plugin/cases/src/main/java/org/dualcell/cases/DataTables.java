package org.dualcell.cases;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Data;
import org.dualcell.Field;
import org.dualcell.Input;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.MeshField;
import org.dualcell.MeshFile;
import org.dualcell.Spelling;
import org.dualcell.cases.datafile.PointSheet;
import org.dualcell.cases.datafile.Sheet;
import org.dualcell.cases.datafile.TableFormat;

/** Reads the tables under {@code data}, and gives formulas their names. */
final class DataTables {
  private static final List<String> POINTS =
      List.of("csv", "tsv", "txt", "xyz", "dat", "xls", "xlsx", "ods", "geojson", "json");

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
        .forEach(
            (name, table) ->
                tables.data(
                    name,
                    table.only(SheetTable.keysAnd("file", "field", "interpolation", "missing"))));
  }

  private void data(String name, Entry table) {
    Optional<String> field = table.get("field").map(Entry::text);
    Optional<Data.Interpolation> between =
        table
            .get("interpolation")
            .map(entry -> SettingTables.constant(entry, Data.Interpolation.values()));
    Optional<Path> file = table.get("file").map(sources::path);
    Optional<Object> held = file.flatMap(sources::held).map(Held::content);
    if (held.orElse("") instanceof Field given) {
      table.only("file").blame(() -> values.defineData(name, List.of(given)));
      return;
    }
    boolean raster =
        held.isPresent()
            ? held.get() instanceof InMemory.Raster
            : file.filter(
                    path -> sources.kept(List.of(path, "raster"), () -> RasterTable.isRaster(path)))
                .isPresent();
    boolean points =
        held.isPresent()
            ? held.get() instanceof InMemory.Columns
            : !raster && file.filter(path -> POINTS.contains(Sources.ending(path))).isPresent();
    if (!points) {
      SheetTable.requireNone(table);
    }
    if (!raster && table.get("missing").isPresent()) {
      throw table.faultAt("missing", "it fills rasters only; remove it");
    }
    String label = "the data '" + name + "' (" + file.map(Path::toString).orElse("") + ")";
    Object choices;
    Supplier<List<Field>> reader;
    if (raster) {
      RasterTable stated =
          new RasterTable(
              file.get(),
              field,
              RasterTable.missing(table, values),
              between.orElse(Data.Interpolation.NEAREST));
      choices = stated;
      reader = () -> List.of(stated.field(label, own.mesh(), sources));
    } else if (points) {
      TableFormat format = SheetTable.format(table);
      choices = format;
      reader =
          () ->
              List.of(
                  points(
                      label,
                      SheetTable.points(file.get(), format, own.mesh().dimension(), sources),
                      field,
                      name,
                      between));
    } else {
      choices = "mesh";
      reader =
          () ->
              ofMesh(
                  file.map(Path::toString).orElse("the mesh"),
                  file.map(this::otherMesh).orElse(own),
                  field,
                  name,
                  between);
    }
    List<Object> key = List.of(file, field, name, between, choices, own.mesh().measure());
    table.blame(
        () -> values.defineData(name, file.isEmpty() ? reader.get() : sources.kept(key, reader)));
  }

  /** The case's own mesh file has one unit of length, wherever it is named. */
  private MeshFile otherMesh(Path file) {
    MeshFile content = sources.mesh(file, sources.reading(false, ""));
    double scale = own.mesh().scale();
    return scale != 1 && sources.same(file, ownPath) ? content.scaled(scale) : content;
  }

  private Field points(
      String label,
      Sheet sheet,
      Optional<String> field,
      String name,
      Optional<Data.Interpolation> between) {
    PointSheet points = PointSheet.of(sheet, own.mesh().dimension(), field, name, "field");
    return Data.points(
        label,
        points.axes().size(),
        points.coordinates(),
        sheet.column(points.values()),
        between.orElse(Data.Interpolation.LINEAR));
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
}
