package org.dualcell.cli.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Balance;
import org.dualcell.cases.Presentation;

/** What enters and leaves each field: first for the solution that the answers come from. */
final class BalanceSection {

  /** What is this small beside the greatest term is rounding, or a solver's error. */
  private static final double NOTHING = 1e-9;

  private record Column(String name, Balance balance) {}

  private BalanceSection() {}

  static void write(Html html, Stage stage) {
    if (stage.level.fields().isEmpty()) {
      write(html, stage, "Balance", stage.level.balance());
    }
    stage.level.fields().entrySet().stream()
        .limit(Page.MOST_ROWS / 10)
        .forEach(
            own ->
                write(
                    html,
                    stage,
                    "Balance of " + Page.brief(own.getKey()),
                    own.getValue().balance()));
  }

  private static void write(Html html, Stage stage, String title, Balance balance) {
    boolean timed = stage.level.history().isPresent();
    List<Column> columns = new ArrayList<>();
    columns.add(
        new Column(stage.corrected() ? "finite volumes, for comparison" : "solution", balance));
    balance
        .improved()
        .ifPresent(
            own ->
                columns.add(
                    stage.corrected() ? 0 : 1,
                    new Column(
                        stage.corrected() ? "improved solution" : "improved, for comparison",
                        own)));
    html.element("h2", title);
    html.aside(
        "What enters is positive"
            + (timed ? ", and each term is integrated over the period" : "")
            + ". Parts may overlap. Only the goals have error bars.");
    if (stage.corrected() && balance.improved().isEmpty()) {
      html.element(
          "p",
          "The run was stopped, so there are only the finite volume figures, which may be far off.",
          "class",
          "alert");
    }
    List<List<String>> rows = new ArrayList<>();
    List<String> interfaces =
        stage.presentation.model().stream()
            .filter(table -> table.kind() == Presentation.Kind.INTERFACE)
            .map(Presentation.Table::name)
            .toList();
    List<Integer> parts =
        Page.first(html, IntStream.range(0, balance.boundaries().size()).boxed().toList(), "parts");
    for (int part : parts) {
      String name = Page.brief(balance.boundaries().get(part).part());
      boolean inner = interfaces.contains(balance.boundaries().get(part).part());
      rows.add(
          row(
              (inner ? "supplied by " : "through ") + name,
              columns,
              own -> own.boundaries().get(part).flux()));
      addUnlessZero(
          rows,
          "with the flow through " + name,
          columns,
          own -> -own.boundaries().get(part).carried());
    }
    String whole = interfaces.isEmpty() ? "the whole boundary" : "all boundaries and interfaces";
    rows.add(row("through " + whole, columns, Balance::flux));
    addUnlessZero(rows, "from sources", columns, Balance::source);
    addUnlessZero(rows, "by reaction", columns, own -> -own.reaction());
    addUnlessZero(rows, "with the flow in all", columns, own -> -own.convection());
    addUnlessZero(rows, "out of storage", columns, own -> -own.stored());
    rows.add(row("unaccounted for", columns, Balance::imbalance));
    html.table(Stream.concat(Stream.of(""), columns.stream().map(Column::name)).toList(), rows);
  }

  private static void addUnlessZero(
      List<List<String>> rows, String name, List<Column> columns, ToDoubleFunction<Balance> term) {
    List<String> row = row(name, columns, term);
    if (!row.stream().skip(1).allMatch("0"::equals)) {
      rows.add(row);
    }
  }

  private static List<String> row(
      String name, List<Column> columns, ToDoubleFunction<Balance> term) {
    return Stream.concat(
            Stream.of(name),
            columns.stream()
                .map(Column::balance)
                .map(
                    own -> {
                      double value = term.applyAsDouble(own);
                      return Digits.rounded(
                          Math.abs(value) > NOTHING * greatest(own) ? value : 0, 5);
                    }))
        .toList();
  }

  private static double greatest(Balance balance) {
    return balance.boundaries().stream()
        .mapToDouble(part -> Math.abs(part.flux()) + Math.abs(part.carried()))
        .reduce(Math.abs(balance.source()) + Math.abs(balance.stored()), Math::max);
  }
}
