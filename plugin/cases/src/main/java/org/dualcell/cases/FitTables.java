package org.dualcell.cases;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.dualcell.Tolerance;
import org.dualcell.cases.fit.FitParameter;

/** Reads the table {@code fit}: the parameters that are to be fitted. */
final class FitTables {

  private FitTables() {}

  static List<FitParameter> read(Statement statement) {
    Entry table =
        statement.root.require(
            "fit", "{ k = { from = 0.01, to = 100, spacing = \"log\" } } for each parameter");
    List<FitParameter> parameters = new ArrayList<>();
    statement.forEachParameter(
        table,
        (name, entry) -> {
          if (entry.shape() != Entry.Shape.TABLE) {
            throw entry.fault(
                "give a table such as { from = 0.01, to = 100 }, or {}; the start is the value in"
                    + " [parameters]");
          }
          parameters.add(parameter(name, entry, statement.values));
        });
    return parameters;
  }

  private static FitParameter parameter(String name, Entry table, Values values) {
    table.only("from", "to", "spacing", "prior", "deviation", "tolerance", "relative-tolerance");
    double from = table.get("from").map(values::number).orElse(Double.NEGATIVE_INFINITY);
    double to = table.get("to").map(values::number).orElse(Double.POSITIVE_INFINITY);
    boolean logarithmic =
        table
            .get("spacing")
            .map(entry -> entry.choice("linear", "log").equals("log"))
            .orElse(false);
    Optional<FitParameter.Prior> prior =
        table
            .get("prior")
            .or(() -> table.get("deviation"))
            .map(
                entry ->
                    new FitParameter.Prior(
                        values.number(table.require("prior", "1")),
                        values.positive(table.require("deviation", "0.5"))));
    Tolerance tolerance = values.tolerance(table).orElse(Tolerance.NONE);
    return table.blame(() -> new FitParameter(name, from, to, logarithmic, prior, tolerance));
  }
}
