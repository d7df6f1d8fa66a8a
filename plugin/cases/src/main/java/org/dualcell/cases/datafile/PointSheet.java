package org.dualcell.cases.datafile;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.PointLayer;

/**
 * The columns of a table that place points and give them a value.
 *
 * @param axes the columns of x, y and any z
 */
public record PointSheet(Sheet sheet, List<Integer> axes, int values) {
  static final String[][] HEADINGS = {
    {"x", "easting", "east", "eastings", "x_coord", "xcoord", "point_x", "utm_x", "rechtswert"},
    {"y", "northing", "north", "northings", "y_coord", "ycoord", "point_y", "utm_y", "hochwert"},
    {"z"}
  };

  /**
   * Finds the columns.
   *
   * @param wanted the values' column, if the case names it
   * @param usual the heading that is taken otherwise, if there are several
   * @param key the key that names the column
   */
  public static PointSheet of(
      Sheet sheet, int dimension, Optional<String> wanted, String usual, String key) {
    if (dimension == 1) {
      throw new InputException(
          "a line takes no file of points; give values along it as a [table.NAME], for NAME(x) in"
              + " formulas, and each well as a [[well]]");
    }
    Optional<Integer> chosen = wanted.map(sheet::require);
    List<Integer> axes = sheet.named() ? byHeading(sheet, dimension) : byOrder(sheet, dimension);
    List<Integer> left = new ArrayList<>(sheet.measured());
    left.removeAll(axes);
    if (chosen.isEmpty()) {
      chosen =
          sheet.find(usual).stream()
              .boxed()
              .filter(column -> !axes.subList(0, 2).contains(column))
              .findFirst();
    }
    // A third coordinate with nothing beside it is the value of a surface.
    if (axes.size() == 3 && chosen.map(axes.get(2)::equals).orElse(left.isEmpty())) {
      return new PointSheet(sheet, axes.subList(0, 2), axes.get(2));
    }
    return new PointSheet(sheet, axes, chosen.orElseGet(() -> sheet.only(left, key)));
  }

  private static List<Integer> byHeading(Sheet sheet, int dimension) {
    List<Integer> axes = new ArrayList<>();
    for (int axis = 0; axis < dimension; axis++) {
      OptionalInt column = sheet.find(HEADINGS[axis]);
      if (column.isEmpty() && axis < 2) {
        throw new InputException(
            sheet.file()
                + " has no column "
                + HEADINGS[axis][0]
                + "; head the coordinates x and y, in the mesh's units. If its first line is a"
                + " title, give header = 0");
      }
      column.ifPresent(axes::add);
    }
    return axes;
  }

  private static List<Integer> byOrder(Sheet sheet, int dimension) {
    sheet.requireNoTitleWith(Stream.of(HEADINGS).limit(2).flatMap(Stream::of).toList());
    List<Integer> columns = sheet.measured();
    if (columns.size() < 3
        || (columns.size() > 3 && sheet.size() > 2 && sheet.counts(columns.get(0)))) {
      throw new InputException(
          sheet.file()
              + (columns.size() < 3
                  ? " has fewer than three columns of numbers"
                  : " starts with a column that may be x, or number the rows")
              + "; give it a header, such as x,y,value");
    }
    return columns.subList(0, dimension);
  }

  /** The points of a layer as a table, with a column for each property. */
  public static Sheet sheetOf(Path file, PointLayer layer, int dimension) {
    boolean solid =
        dimension == 3 && layer.points().stream().allMatch(point -> point.position().size() == 3);
    List<String> axes = List.of("x", "y", "z").subList(0, solid ? 3 : 2);
    List<String> coordinates = Stream.of(HEADINGS).limit(axes.size()).flatMap(Stream::of).toList();
    List<String> properties =
        layer.points().stream()
            .flatMap(point -> point.properties().keySet().stream())
            .distinct()
            .filter(name -> coordinates.stream().noneMatch(Units.bare(name)::equalsIgnoreCase))
            .toList();
    List<Row> rows = new ArrayList<>();
    for (PointLayer.Feature point : layer.points()) {
      Stream<String> cells =
          Stream.concat(
              point.position().stream().limit(axes.size()).map(String::valueOf),
              properties.stream().map(name -> point.properties().getOrDefault(name, "").strip()));
      rows.add(Row.of(point.line(), cells.toList(), true));
    }
    if (rows.isEmpty()) {
      throw new InputException(file + " has no points; name a layer that has");
    }
    return Sheet.of(file, Stream.concat(axes.stream(), properties.stream()).toList(), rows);
  }

  /** The coordinates, point by point. */
  public double[] coordinates() {
    List<double[]> columns = axes.stream().map(sheet::column).toList();
    double[] coordinates = new double[axes.size() * sheet.size()];
    Arrays.setAll(coordinates, k -> columns.get(k % axes.size())[k / axes.size()]);
    return coordinates;
  }

  /** The same columns of some rows. */
  public PointSheet only(IntStream rows) {
    return new PointSheet(sheet.only(rows), axes, values);
  }
}
