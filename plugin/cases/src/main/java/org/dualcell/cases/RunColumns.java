package org.dualcell.cases;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.cases.datafile.Sheet;

/** Gives the columns of a table of runs to a case's parameters. */
final class RunColumns {
  private RunColumns() {}

  /** Each parameter's values, in the order of the columns. */
  static Map<String, double[]> read(Sheet sheet, Statement statement, Consumer<String> notes) {
    List<String> known =
        statement.parameters().keySet().stream()
            .flatMap(name -> Stream.of(name, name.substring(name.lastIndexOf('.') + 1)))
            .distinct()
            .toList();
    Map<String, double[]> columns = new LinkedHashMap<>();

    for (int column : sheet.columns()) {
      List<String> names = sheet.namesOf(column, known);
      if (names.isEmpty() && (sheet.isLabel(column) || !sheet.hasNumber(column))) {
        if (!sheet.isLabel(column)) {
          notes.accept(
              sheet.file()
                  + ": the column '"
                  + sheet.name(column)
                  + "' names no parameter, and was left out");
        }
        continue;
      }
      if (columns.put(parameter(sheet, column, names, statement), sheet.column(column)) != null) {
        throw new InputException(
            sheet.file() + ": '" + sheet.name(column) + "' is varied twice; keep one");
      }
    }
    if (columns.isEmpty()) {
      throw new InputException(
          sheet.file() + " has no column for a parameter; head one with its name");
    }
    return columns;
  }

  private static String parameter(
      Sheet sheet, int column, List<String> names, Statement statement) {
    try {
      if (names.size() > 1) {
        throw new InputException(
            "'" + sheet.name(column) + "' may mean " + String.join(" or ", names) + ".");
      }
      return statement.resolve(names.isEmpty() ? sheet.name(column) : names.get(0));
    } catch (InputException unknown) {
      throw new InputException(
          sheet.file()
              + ": "
              + unknown.getMessage()
              + " Head each column of numbers with a parameter's name.",
          unknown);
    }
  }
}
