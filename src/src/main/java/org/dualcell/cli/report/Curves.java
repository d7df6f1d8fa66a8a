package org.dualcell.cli.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dualcell.Analysis;
import org.dualcell.Course;
import org.dualcell.Estimate;
import org.dualcell.History;
import org.dualcell.ImprovedSolution;
import org.dualcell.Indicators;
import org.dualcell.Mesh;
import org.dualcell.Snapshot;
import org.dualcell.Solution;
import org.dualcell.cli.picture.Sampling;

/** The plots of a level: its goals in time, and all that lies on a line. */
final class Curves {
  /** The frames of a line that one plot shows. */
  private static final int MOST_FRAMES = 12;

  private static final String STRONG = "#1f5fb0";
  private static final String FAINT = "#8b94a5";

  private Curves() {}

  /** Adds the course of each of the first goals. */
  static void inTime(Html html, Snapshot snapshot, History history, int goals) {
    html.element(
        "div",
        () ->
            IntStream.range(0, goals)
                .forEach(
                    goal -> {
                      Estimate estimate = snapshot.level().goals().get(goal);
                      Plot plot =
                          new Plot("The quantity of " + Report.brief(estimate.name()), "t")
                              .add(
                                  "finite volumes",
                                  FAINT,
                                  history.curves().get(goal).stream()
                                      .map(
                                          sample ->
                                              new Plot.Point(sample.time(), sample.value(), 0))
                                      .toList());
                      List<Course.Entry> series =
                          estimate.course().map(Course::series).orElse(List.of());
                      if (!series.isEmpty()) {
                        plot.add(
                            "corrected, with its band",
                            STRONG,
                            series.stream()
                                .map(
                                    entry ->
                                        new Plot.Point(
                                            entry.time(), entry.corrected(), entry.uncertainty()))
                                .toList());
                      }
                      plot.write(html);
                    }),
        "class",
        "figures");
  }

  /** Adds the fields of a line, its mesh, and the weights and indicators of the first goals. */
  static void onLine(Html html, Snapshot snapshot, Optional<Solution> improved, int goals) {
    Mesh mesh = snapshot.mesh();
    List<Plot> plots = new ArrayList<>();
    snapshot
        .history()
        .filter(history -> !history.frames().isEmpty())
        .ifPresent(
            history ->
                history
                    .frames()
                    .get(0)
                    .fields()
                    .keySet()
                    .forEach(name -> plots.add(frames(history, name))));
    if (snapshot.fields().isEmpty()) {
      plots.add(field("Solution u", snapshot.solution(), improved));
    }
    snapshot
        .fields()
        .forEach(
            (name, field) ->
                plots.add(
                    field(
                        "Field " + Report.brief(name),
                        field.solution(),
                        field.improved().map(Curves::sampled))));
    snapshot
        .upstream()
        .forEach(
            (name, field) ->
                plots.add(field("Upstream field " + Report.brief(name), field, Optional.empty())));
    plots.add(new Plot("Length of the cells", "x").add("", STRONG, byCell(mesh, mesh::measure)));
    for (int goal = 0; goal < goals; goal++) {
      Analysis analysis = snapshot.analyses().get(goal);
      String of =
          snapshot.analyses().size() == 1
              ? ""
              : " of " + Report.brief(snapshot.level().goals().get(goal).name());
      plots.add(
          field(
              "Dual weight" + of + ": how much a source at each place matters",
              analysis.weight(),
              Optional.empty()));
      plots.add(
          new Plot("Error indicators" + of + ", per cell", "x")
              .add(
                  "",
                  STRONG,
                  byCell(mesh, cell -> analysis.indicators().get(Indicators.Kind.ABSOLUTE, cell))));
    }
    html.element("div", () -> plots.forEach(plot -> plot.write(html)), "class", "figures");
  }

  private static Solution sampled(ImprovedSolution improved) {
    return Sampling.of(improved, improved.degree());
  }

  /** At most so many of a history's frames, evenly chosen, with the last. */
  static List<History.Frame> some(History history, int most) {
    int all = history.frames().size();
    int count = Math.min(all, most);
    return IntStream.rangeClosed(1, count)
        .mapToObj(k -> history.frames().get(k * all / count - 1))
        .toList();
  }

  private static Plot frames(History history, String name) {
    Plot plot = new Plot(Report.brief(name) + " at the saved times", "x");
    List<History.Frame> frames = some(history, MOST_FRAMES);
    for (int k = 0; k < frames.size(); k++) {
      History.Frame frame = frames.get(k);
      plot.add(
          "t = " + Digits.rounded(frame.time(), 4),
          "hsl(" + (240 - 230 * k / Math.max(1, frames.size() - 1)) + ",65%,42%)",
          along(
              Optional.ofNullable(frame.improved().get(name))
                  .map(Curves::sampled)
                  .orElse(Objects.requireNonNull(frame.fields().get(name)))));
    }
    return plot;
  }

  private static Plot field(String title, Solution solution, Optional<Solution> improved) {
    Plot plot =
        new Plot(title, "x")
            .add(
                improved.isPresent() ? "finite volumes" : "",
                improved.isPresent() ? FAINT : STRONG,
                along(solution));
    improved.ifPresent(better -> plot.add("improved", STRONG, along(better)));
    return plot;
  }

  private static IntStream fromLeft(Mesh mesh) {
    return IntStream.range(0, mesh.cellCount())
        .boxed()
        .sorted(Comparator.comparingDouble(cell -> mesh.coordinate(mesh.vertex(cell, 0), 0)))
        .mapToInt(cell -> cell);
  }

  /** Cell by cell, so that a jump at an interface shows. */
  private static List<Plot.Point> along(Solution solution) {
    Mesh mesh = solution.mesh();
    double[] values = solution.values();
    return fromLeft(mesh)
        .flatMap(cell -> IntStream.of(mesh.vertex(cell, 0), mesh.vertex(cell, 1)))
        .distinct()
        .mapToObj(vertex -> new Plot.Point(mesh.coordinate(vertex, 0), values[vertex], 0))
        .toList();
  }

  private static List<Plot.Point> byCell(Mesh mesh, IntToDoubleFunction values) {
    return fromLeft(mesh)
        .mapToObj(
            cell ->
                new Plot.Point(
                    mesh.coordinate(mesh.vertex(cell, 0), 0) + mesh.measure(cell) / 2,
                    values.applyAsDouble(cell),
                    0))
        .toList();
  }
}
