package org.dualcell.cli.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.Balance;
import org.dualcell.Estimate;
import org.dualcell.Level;
import org.dualcell.Result;
import org.dualcell.Snapshot;
import org.dualcell.Solution;
import org.dualcell.TargetValue;
import org.dualcell.Volumes;
import org.dualcell.cases.CaseFile;
import org.dualcell.cases.Sensitivities;

/**
 * The page for a run: the answer first, then warnings, pictures, the error's course, the times, the
 * balance and the case. Each section has a limit, which together keep the page under 5 MB.
 */
public final class Report {
  private static final int MOST_PICTURED_GOALS = 6;
  private static final int MOST_ROWS = 100;
  private static final int LONGEST_NAME = 100;
  private static final int LONGEST_MESSAGE = 600;
  private static final int LONGEST_CASE = 60_000;

  private final Html html = new Html();
  private final Result result;

  private final Optional<Solution> improved;

  private Report(Result result, Optional<Solution> improved) {
    this.improved = improved;
    this.result = result;
  }

  /**
   * The page for a case's result, whose status is given as the word to show. The improved solution
   * is sampled.
   */
  public static String of(
      CaseFile.Text input,
      Result result,
      Sensitivities sensitivities,
      Optional<Solution> improved,
      String status) {
    Report report = new Report(result, improved);
    head(report.html, input.name());
    report.answer(status);
    report.warnings();
    report.sensitivities(sensitivities);
    result.last().ifPresent(report::findings);
    report.source(input);
    return report.html.trusted("</main></body></html>\n").toString();
  }

  static void head(Html html, String name) {
    html.trusted("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">");
    html.empty(
        "meta",
        "http-equiv",
        "Content-Security-Policy",
        "content",
        "default-src 'none'; img-src data:; style-src 'unsafe-inline'");
    html.empty("meta", "name", "viewport", "content", "width=device-width, initial-scale=1");
    html.element("title", name + " \u2013 Dualcell");
    html.trusted("<style>" + style() + Gallery.barStyle() + "</style></head>\n<body><main>");
    html.element("h1", name);
  }

  private static String style() {
    try (InputStream sheet =
        Objects.requireNonNull(Report.class.getResourceAsStream("report.css"))) {
      return new String(sheet.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
  }

  private void answer(String status) {
    html.trusted("<section id=\"answer\">");
    first(result.last().map(last -> last.level().goals()).orElse(List.of()), "goals")
        .forEach(this::answer);
    html.trusted("<p>").element("span", status, "class", "status " + status);
    result
        .last()
        .map(Snapshot::level)
        .ifPresent(
            level ->
                html.text(
                    String.format(
                        Locale.ROOT,
                        " on level %d, with %,d vertices, %,d cells and %s volumes.",
                        level.index(),
                        level.vertices(),
                        level.cells(),
                        level.volumes() == Volumes.VORONOI ? "Voronoi" : "Donald")));
    html.trusted("</p>");
    if (!result.message().isEmpty()) {
      html.element("p", cut(result.message(), LONGEST_MESSAGE), "class", "alert");
    }
    html.trusted("</section>\n");
  }

  private void answer(Estimate goal) {
    if (Digits.unreached(goal).isPresent()) {
      html.element("p", brief(goal.name()) + " " + Digits.unreached(goal).get(), "class", "alert");
      return;
    }
    html.element(
        "p",
        brief(goal.name()) + " = " + typeset(goal.answer(), goal.answerBound()),
        "class",
        "value");
    String tolerance =
        goal.tolerance() > CaseFile.UNREACHABLE
            ? " The tolerance of "
                + Digits.rounded(goal.tolerance(), 3)
                + (goal.converged() ? " is met." : " is not met.")
            : "";
    html.element(
        "p",
        (goal.target() == TargetValue.VALUE
                ? "Corrected by the estimated error of "
                    + Digits.rounded(goal.error(), 2)
                    + ", it is "
                    + typeset(goal.corrected(), goal.uncertainty())
                : "That is the finite volume value, "
                    + typeset(goal.value(), goal.bound())
                    + ", corrected by its estimated error of "
                    + Digits.rounded(goal.error(), 2))
            + "."
            + Digits.place(result, goal).map(place -> " It lies at " + place + ".").orElse("")
            + tolerance,
        "class",
        "aside");
    Digits.course(goal).forEach(line -> html.element("p", line, "class", "aside"));
    if (goal.geometry() != 0 || goal.shapeUncertainty() > 0) {
      html.element(
          "p",
          "Of that error, "
              + Digits.rounded(goal.geometry(), 2)
              + " is geometry: straight cells on curved parts."
              + (goal.shapeUncertainty() > 0
                  ? " What the mesh file leaves unknown of the shape adds "
                      + Digits.rounded(goal.shapeUncertainty(), 2)
                      + " to the uncertainty."
                  : ""),
          "class",
          "aside");
    }
    goal.fieldShares()
        .forEach(
            (name, share) ->
                html.element(
                    "p",
                    "Of that error, "
                        + Digits.rounded(share, 2)
                        + " comes from the field "
                        + brief(name)
                        + ".",
                    "class",
                    "aside"));
    goal.shares()
        .forEach(
            (name, share) ->
                html.element(
                    "p",
                    "Of that error, "
                        + Digits.rounded(share, 2)
                        + " comes from the upstream equation "
                        + brief(name)
                        + ".",
                    "class",
                    "aside"));
    html.element(
        "p", Digits.standing(goal), "class", goal.reliable() || goal.proved() ? "aside" : "alert");
  }

  private static String typeset(double value, double error) {
    return Digits.within(value, error).replace("+/-", "\u00b1");
  }

  private void warnings() {
    if (!result.warnings().isEmpty()) {
      html.element("h2", "Warnings");
      first(result.warnings(), "warnings")
          .forEach(warning -> html.element("p", cut(warning, LONGEST_MESSAGE), "class", "alert"));
    }
  }

  private void sensitivities(Sensitivities all) {
    for (int k = 0;
        !all.parameters().isEmpty() && k < Math.min(MOST_PICTURED_GOALS, all.derivatives().size());
        k++) {
      int goal = k;
      html.element(
          "h2",
          "Sensitivities of "
              + brief(result.last().orElseThrow().level().goals().get(goal).name()));
      html.table(
          List.of("parameter", "derivative", "change per 1%"),
          first(all.ranked(goal), "parameters").stream()
              .map(
                  name ->
                      List.of(
                          brief(name),
                          Digits.rounded(all.derivatives().get(goal).getOrDefault(name, 0.0), 6),
                          Digits.rounded(all.perPercent(goal, name), 3)))
              .toList());
    }
  }

  private void findings(Snapshot last) {
    int goals = Math.min(MOST_PICTURED_GOALS, last.analyses().size());
    last.history()
        .ifPresent(
            history -> {
              html.element("h2", "In time");
              Curves.inTime(html, last, history, goals);
            });
    html.element(
        "h2",
        last.history().isPresent()
            ? "Fields and mesh; at the end, unless a time is given"
            : "Fields and mesh");
    if (goals < last.analyses().size()) {
      html.element(
          "p",
          "The first " + goals + " goals are pictured; solution.vtu has all.",
          "class",
          "aside");
    }
    Gallery.write(html, last, improved, goals);
    html.element("h2", "Error against vertices");
    html.element(
        "p",
        "The sizes of the estimate and of its signed parts. The bound adds the estimate's"
            + " uncertainty.",
        "class",
        "aside");
    List<Level> levels = result.levels();
    List<Level> latest = levels.subList(Math.max(0, levels.size() - MOST_ROWS), levels.size());
    html.element(
        "div",
        () -> IntStream.range(0, goals).forEach(goal -> new ErrorChart(html, latest, goal).write()),
        "class",
        "figures");
    IntStream.range(0, goals).forEach(goal -> levels(latest, goal));
    times();
    if (last.fields().isEmpty()) {
      balance("Balance", last.balance());
    }
    last.fields().forEach((name, field) -> balance("Balance of " + brief(name), field.balance()));
  }

  private void levels(List<Level> levels, int index) {
    List<List<String>> rows = new ArrayList<>();
    for (Level level : levels) {
      Estimate goal = level.goals().get(index);
      List<String> row =
          new ArrayList<>(
              List.of(
                  Integer.toString(level.index()),
                  Integer.toString(level.vertices()),
                  Integer.toString(level.degree()),
                  Digits.rounded(goal.value(), 10),
                  Digits.rounded(goal.corrected(), 13)));
      DoubleStream.of(
              goal.error(),
              goal.discretization(),
              goal.nonconformity(),
              goal.geometry(),
              goal.model(),
              goal.upstream(),
              goal.uncertainty(),
              goal.bound())
          .forEach(part -> row.add(Digits.rounded(part, 3)));
      rows.add(row);
    }
    html.trusted("<details>")
        .element("summary", "Levels of " + brief(levels.get(0).goals().get(index).name()));
    html.table(
        List.of(
            "level",
            "vertices",
            "degree",
            "value",
            "corrected",
            "estimate",
            "discretization",
            "nonconformity",
            "of it, geometry",
            "model",
            "of it, upstream",
            "uncertainty",
            "bound"),
        rows);
    html.trusted("</details>");
  }

  private void times() {
    Map<String, Double> phases = new LinkedHashMap<>();
    result
        .levels()
        .forEach(
            level ->
                level
                    .phases()
                    .forEach((phase, seconds) -> phases.merge(phase, seconds, Double::sum)));
    double total = result.levels().stream().mapToDouble(Level::seconds).sum();
    html.element("h2", "Time per phase").trusted("<table id=\"times\">");
    phases.forEach((phase, seconds) -> time(phase, seconds, total));
    time("all levels", total, total);
    html.trusted("</table>\n");
  }

  private void time(String phase, double seconds, double total) {
    html.trusted("<tr>")
        .element("td", phase)
        .element("td", String.format(Locale.ROOT, "%.2f s", seconds));
    html.trusted("<td>")
        .element("div", "", "style", "width:" + Math.round(100 * seconds / total) + "%")
        .trusted("</td></tr>");
  }

  private void balance(String title, Balance balance) {
    html.element("h2", title);
    html.element(
        "p",
        "Diffusive inflow "
            + Digits.rounded(balance.flux(), 6)
            + " + sources "
            + Digits.rounded(balance.source(), 6)
            + " = reaction "
            + Digits.rounded(balance.reaction(), 6)
            + " + convection "
            + Digits.rounded(balance.convection(), 6)
            + (result.last().flatMap(Snapshot::history).isPresent()
                ? " + stored " + Digits.rounded(balance.stored(), 6) + ", over the whole period"
                : "")
            + ", up to "
            + Digits.rounded(Math.abs(balance.imbalance()), 1)
            + ". These are the scheme's figures; only goals have an error estimate.",
        "class",
        "aside");
    html.table(
        List.of("boundary part", "diffusive inflow", "carried out by the flow"),
        first(balance.boundaries(), "parts").stream()
            .map(
                part ->
                    List.of(
                        brief(part.part()),
                        Digits.rounded(part.flux(), 6),
                        Digits.rounded(part.carried(), 6)))
            .toList());
  }

  private void source(CaseFile.Text input) {
    html.element("h2", "The case").element("pre", cut(input.content(), LONGEST_CASE));
    if (!input.assignments().isEmpty()) {
      html.element("p", "Changed with --set:", "class", "aside");
      html.element("pre", cut(String.join("\n", input.assignments()), LONGEST_CASE / 10));
    }
  }

  /** The items that are shown; says so if there are more. */
  private <T> List<T> first(List<T> items, String kind) {
    if (items.size() > MOST_ROWS) {
      html.element(
          "p",
          "The first " + MOST_ROWS + " of " + items.size() + " " + kind + "; result.json has all.",
          "class",
          "aside");
    }
    return items.subList(0, Math.min(MOST_ROWS, items.size()));
  }

  static String brief(String name) {
    return cut(name, LONGEST_NAME);
  }

  private static String cut(String text, int longest) {
    return text.length() <= longest ? text : text.substring(0, longest) + " [cut short]";
  }
}
