package org.dualcell.cli.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.Estimate;
import org.dualcell.Level;
import org.dualcell.Volumes;

/** How the error was found: its parts, the mesh and the duals, its course, and the times. */
final class MethodSection {

  private final Html html;
  private final Stage stage;
  private final List<Level> levels;

  MethodSection(Html html, Stage stage, List<Level> levels) {
    this.html = html;
    this.stage = stage;
    this.levels = levels;
  }

  void write() {
    Level last = stage.level.level();
    int goals = stage.pictured();
    html.element("h2", "How the error was found", "id", "method");
    html.element(
        "p",
        "The equation was solved by finite volumes ("
            + (last.volumes() == Volumes.VORONOI ? "Voronoi" : "Donald")
            + "'s), and again by finite elements of degree "
            + last.degree()
            + ". Their residuals, weighted by each goal's dual solution, give its error, and tell"
            + " where to refine. The bars cover this numerical error, and not that of the model or"
            + " of its data.");
    if (goals < last.goals().size()) {
      html.aside("The first " + goals + " goals are treated here; the result files have all.");
    }
    for (Wording goal : Report.wordings(stage.level, stage.subject).subList(0, goals)) {
      if (goal.answered() && !goal.causes().isEmpty()) {
        html.aside(
            Report.typeset(
                Page.brief(goal.goal().name())
                    + " "
                    + goal.headline()
                    + ". "
                    + Page.cut(String.join(" ", goal.causes()), 4 * Page.LONGEST_MESSAGE)));
      }
    }
    Gallery.write(html, stage);
    html.element("h3", "Error against vertices");
    html.aside(
        "The sizes of the estimate and of its signed parts. The bound adds the estimate's"
            + " uncertainty.");
    List<Level> latest = levels.subList(Math.max(0, levels.size() - Page.MOST_ROWS), levels.size());
    html.element(
        "div",
        () -> IntStream.range(0, goals).forEach(goal -> new ErrorChart(html, latest, goal).write()),
        "class",
        "figures");
    IntStream.range(0, goals).forEach(goal -> levels(latest, goal));
    times();
  }

  private void levels(List<Level> shown, int index) {
    List<List<String>> rows = new ArrayList<>();
    for (Level level : shown) {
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
        .element("summary", "Levels of " + Page.brief(levels.get(0).goals().get(index).name()));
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
    levels.forEach(
        level ->
            level.phases().forEach((phase, seconds) -> phases.merge(phase, seconds, Double::sum)));
    double total = levels.stream().mapToDouble(Level::seconds).sum();
    html.element("h3", "Time per phase").trusted("<table id=\"times\">");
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
}
