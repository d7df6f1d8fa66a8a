package org.dualcell.cli.report;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.Estimate;
import org.dualcell.Level;
import org.dualcell.TargetValue;
import org.dualcell.cases.CaseFile;
import org.dualcell.cli.picture.Scale;

/** One goal's error against the vertices, by part, on logarithmic axes. */
final class ErrorChart {

  /**
   * A part that is smaller than the bound by more than this factor is rounding, and is left out.
   */
  private static final double FAINTEST = 1e-6;

  private record Curve(String name, ToDoubleFunction<Estimate> part) {}

  /** The style sheet gives each name its colour. */
  private static final List<Curve> CURVES =
      List.of(
          new Curve(
              "tolerance", goal -> goal.tolerance() > CaseFile.UNREACHABLE ? goal.tolerance() : 0),
          new Curve("bound", Estimate::bound),
          new Curve(
              "uncertainty", goal -> goal.target() == TargetValue.VALUE ? 0 : goal.uncertainty()),
          new Curve("estimate", Estimate::error),
          new Curve("discretization", Estimate::discretization),
          new Curve("nonconformity", Estimate::nonconformity),
          new Curve("geometry", Estimate::geometry),
          new Curve("model", Estimate::model));

  private final Html html;
  private final List<Level> levels;
  private final int goal;
  private final Chart chart;

  ErrorChart(Html html, List<Level> levels, int goal) {
    this.html = html;
    this.levels = levels;
    this.goal = goal;
    chart =
        new Chart(
            html,
            decades(levels.stream().mapToDouble(ErrorChart::work)),
            decades(
                CURVES.stream()
                    .flatMapToDouble(
                        curve -> shown(curve).stream().mapToDouble(level -> size(curve, level)))));
  }

  private static Scale decades(DoubleStream values) {
    DoubleSummaryStatistics range = values.map(Math::log10).summaryStatistics();
    return range.getCount() == 0
        ? new Scale(0.1, 1, true)
        : new Scale(
            Math.pow(10, Math.floor(range.getMin())),
            Math.pow(10, Math.floor(range.getMax()) + 1),
            true);
  }

  private double size(Curve curve, Level level) {
    return Math.abs(curve.part.applyAsDouble(level.goals().get(goal)));
  }

  private List<Level> shown(Curve curve) {
    return levels.stream()
        .filter(level -> Double.isFinite(size(curve, level)))
        .filter(
            level ->
                size(curve, level)
                    > Math.max(Double.MIN_NORMAL, FAINTEST * level.goals().get(goal).answerBound()))
        .toList();
  }

  void write() {
    String title = "Error of " + Page.brief(levels.get(0).goals().get(goal).name());
    List<Curve> curves = CURVES.stream().filter(curve -> !shown(curve).isEmpty()).toList();
    chart.write(
        title,
        levels.get(0).steps() > 0 ? "vertices times steps" : "vertices",
        () -> {
          chart.grid(ticks(chart.x()), ticks(chart.y()), 1);
          curves.forEach(curve -> html.element("g", () -> draw(curve), "class", curve.name));
        },
        () -> curves.forEach(curve -> html.element("span", curve.name, "class", curve.name)));
  }

  private static double[] ticks(Scale scale) {
    int decades = (int) Math.round(Math.log10(scale.high()) - Math.log10(scale.low()));
    return IntStream.iterate(0, decade -> decade <= decades, decade -> decade + 1 + decades / 12)
        .mapToDouble(decade -> scale.low() * Math.pow(10, decade))
        .toArray();
  }

  private void draw(Curve curve) {
    List<Level> points = shown(curve);
    html.element(
        "polyline",
        "",
        "points",
        points.stream()
            .map(level -> chart.point(work(level), size(curve, level)))
            .collect(Collectors.joining(" ")));
    for (Level level : points) {
      chart.dot(work(level), size(curve, level));
    }
  }

  private static double work(Level level) {
    return (double) level.vertices() * Math.max(1, level.steps());
  }
}
