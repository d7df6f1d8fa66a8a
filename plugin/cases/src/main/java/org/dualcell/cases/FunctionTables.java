package org.dualcell.cases;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dualcell.Data;
import org.dualcell.InputException;
import org.dualcell.cases.datafile.Sheet;
import org.dualcell.cases.datafile.TableFormat;

/** Reads the tables under {@code table}, and gives formulas their functions. */
final class FunctionTables {
  private FunctionTables() {}

  static void read(Entry root, Sources sources, Values values) {
    root.tableAt("table")
        .forEach(
            (name, table) ->
                define(
                    name,
                    table.only(SheetTable.keysAnd("file", "argument", "field", "points")),
                    sources,
                    values));
  }

  private static void define(String name, Entry table, Sources sources, Values values) {
    if (table.get("file").isPresent() == table.get("points").isPresent()) {
      throw table.fault("give either file = \"steel.csv\" or points = [[0, 54], [800, 27]]");
    }
    Optional<Path> file = table.get("file").map(sources::path);
    double[][] columns =
        file.isPresent() ? ofFile(name, file.get(), table, sources) : ofPoints(table, values);
    String label = "the table '" + name + "'" + file.map(path -> " (" + path + ")").orElse("");
    table.blame(
        () -> values.defineTable(name, Data.table(label, columns[0], columns[1]), columns[0]));
  }

  private static double[][] ofPoints(Entry table, Values values) {
    SheetTable.requireNone(table);
    List<Entry> rows = table.require("points", "").items();
    for (Entry row : rows) {
      if (row.shape() != Entry.Shape.LIST || row.items().size() != 2) {
        throw row.fault("give an argument and its value, as in [800, 27], with decimal points");
      }
    }
    return IntStream.range(0, 2)
        .mapToObj(
            column ->
                rows.stream().mapToDouble(row -> values.number(row.items().get(column))).toArray())
        .toArray(double[][]::new);
  }

  private static double[][] ofFile(String name, Path file, Entry table, Sources sources) {
    Optional<String> argument = table.get("argument").map(Entry::text);
    Optional<String> field = table.get("field").map(Entry::text);
    TableFormat format = SheetTable.format(table);
    return table.blame(
        () -> {
          Sheet sheet = SheetTable.read(file, format, 2, sources);
          Optional<Integer> stated = argument.map(sheet::require);
          Optional<Integer> chosen =
              field
                  .map(sheet::require)
                  .or(
                      () ->
                          sheet.columns().stream()
                              .filter(
                                  column ->
                                      sheet.name(column).equals(name)
                                          && !stated.equals(Optional.of(column)))
                              .findFirst());
          int first = stated.orElseGet(() -> usualArgument(sheet, chosen));
          List<Integer> left = new ArrayList<>(sheet.measured());
          left.remove(Integer.valueOf(first));
          return new double[][] {
            ordered(sheet, first), sheet.column(chosen.orElseGet(() -> sheet.only(left, "field")))
          };
        });
  }

  /** The first column, unless that holds the values, or has no heading and may be an index. */
  private static int usualArgument(Sheet sheet, Optional<Integer> field) {
    List<Integer> measured = sheet.measured();
    List<Integer> left =
        measured.stream().filter(column -> !field.equals(Optional.of(column))).toList();
    if (left.isEmpty()) {
      throw new InputException(
          sheet.file() + " has no column of arguments; add one, or name it with argument");
    }
    boolean leads =
        left.get(0).equals(measured.get(0)) && (sheet.named(left.get(0)) || !sheet.named());
    return leads || measured.size() == 2 ? left.get(0) : sheet.only(left, "argument");
  }

  private static double[] ordered(Sheet sheet, int column) {
    double[] arguments = sheet.column(column);
    double span = arguments[arguments.length - 1] - arguments[0];
    for (int row = 1; row < arguments.length; row++) {
      if ((arguments[row] - arguments[row - 1]) * span <= 0) {
        throw sheet.fault(
            row,
            "'"
                + sheet.name(column)
                + "' "
                + (arguments[row] == arguments[row - 1]
                    ? "repeats the row above; give each value once"
                    : "is out of order here; sort the rows"));
      }
    }
    return arguments;
  }
}
