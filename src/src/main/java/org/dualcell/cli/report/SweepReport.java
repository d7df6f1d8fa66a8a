package org.dualcell.cli.report;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dualcell.cases.Presentation;
import org.dualcell.cli.picture.Scale;
import org.dualcell.cli.sweep.Statistics;
import org.dualcell.cli.sweep.Summary;

/** The page for a sweep: each goal's statistics, its histogram or curves, and what matters most. */
public final class SweepReport {
  private static final int MOST_GOALS = 6;
  private static final int MOST_PARAMETERS = 8;
  private static final int MOST_POINTS = 600;
  private static final int MOST_CURVES = 12;
  private static final int BINS = 24;

  /** The plot's box within a picture of 520 by 330. */
  private static final int LEFT = 80;

  private static final int RIGHT = 490;
  private static final int TOP = 10;
  private static final int BOTTOM = 290;

  /** Positive values that span more than this factor get a logarithmic axis. */
  private static final double WIDE = 50;

  private final Html html = new Html();
  private final Summary summary;

  private final Presentation presentation;

  private SweepReport(Presentation presentation, Summary summary) {
    this.presentation = presentation;
    this.summary = summary;
  }

  /** The page for a case's sweep. */
  public static String of(Presentation presentation, Summary summary) {
    SweepReport report = new SweepReport(presentation, summary);
    report.html.element("p", extent(summary) + ". sweep.csv has them all.", "class", "aside");
    summary
        .warnings()
        .forEach(warning -> report.html.element("p", warning + ".", "class", "alert"));
    summary.goals().stream()
        .filter(goal -> goal.values().length > 0)
        .limit(MOST_GOALS)
        .forEach(report::goal);
    return Page.of(presentation, report.html, Optional.empty());
  }

  /** How many runs there were, and how they count. */
  public static String extent(Summary summary) {
    return summary.runs()
        + (summary.method() == Summary.Method.GAUSS
            ? " runs at the nodes of Gauss rules; quantiles and pictures are of the polynomial"
                + " through them"
            : " runs, of which " + summary.failed() + " failed");
  }

  /** A goal's figures in words, a sentence each. */
  public static List<String> sentences(Summary summary, Statistics goal, String unit) {
    Map.Entry<String, Double> first = summary.importance(goal).entrySet().iterator().next();
    return List.of(
        "The mean is "
            + Digits.within(goal.mean(), goal.samplingError() + goal.discretizationError(), unit)
            + ": sampling "
            + Digits.rounded(goal.samplingError(), 2)
            + ", discretization "
            + Digits.rounded(goal.discretizationError(), 2)
            + ".",
        "The deviation is "
            + Digits.with(Digits.rounded(goal.deviation(), 3), unit)
            + ", and 90% of the values lie between "
            + Digits.rounded(goal.quantile(0.05), 4)
            + " and "
            + Digits.with(Digits.rounded(goal.quantile(0.95), 4), unit)
            + ".",
        first.getValue() > 0
            ? first.getKey()
                + " matters most: alone it explains "
                + Math.round(100 * first.getValue())
                + "% of the variance."
            : goal.values().length < 2
                ? "One run shows no parameter's effect."
                : "No parameter alone changes it by more than its error.");
  }

  private void goal(Statistics goal) {
    html.element("h2", Page.brief(goal.name()));
    sentences(summary, goal, Page.brief(presentation.unit(goal.name())))
        .forEach(sentence -> html.element("p", sentence));
    Map<String, Double> importance = summary.importance(goal);
    List<String> shown = importance.keySet().stream().limit(MOST_PARAMETERS).toList();
    html.table(
        List.of("parameter", "share of the variance"),
        shown.stream()
            .map(
                name ->
                    List.of(
                        Page.brief(name),
                        Math.round(100 * importance.getOrDefault(name, 0.0)) + "%"))
            .toList());
    html.element(
        "div",
        () -> {
          if (summary.random()) {
            histogram(goal);
          }
          shown.forEach(name -> against(goal, summary.names().indexOf(name)));
        },
        "class",
        "figures");
  }

  private static Scale scale(double[] values, boolean mayBeLogarithmic) {
    DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
    double margin =
        range.getMax() > range.getMin()
            ? 0
            : Math.max(Math.abs(range.getMax()) / 2, Double.MIN_NORMAL);
    return new Scale(
        range.getMin() - margin,
        range.getMax() + margin,
        mayBeLogarithmic && range.getMin() > 0 && range.getMax() > WIDE * range.getMin());
  }

  private void histogram(Statistics goal) {
    Scale across = scale(goal.values(), false);
    double[] counts = new double[BINS];
    Arrays.stream(goal.values())
        .forEach(value -> counts[Math.min(BINS - 1, (int) (BINS * across.share(value)))]++);
    Scale up = new Scale(0, Arrays.stream(counts).max().orElseThrow(), false);
    figure(
        "The distribution of " + Page.brief(goal.name()),
        across,
        up,
        () -> {
          for (int bin = 0; bin < BINS; bin++) {
            html.element(
                "rect",
                "",
                "x",
                LEFT + (RIGHT - LEFT) * bin / BINS,
                "y",
                y(up, counts[bin]),
                "width",
                (RIGHT - LEFT) / BINS - 1,
                "height",
                BOTTOM - y(up, counts[bin]),
                "fill",
                "currentColor");
          }
        });
  }

  /** The runs as points, joined where few combinations of the other parameters recur. */
  private void against(Statistics goal, int parameter) {
    double[] xs = summary.points().get(parameter);
    Scale across = scale(xs, true);
    Scale up = scale(goal.values(), true);
    int stride = xs.length / MOST_POINTS + 1;
    Collection<List<Integer>> curves =
        IntStream.range(0, xs.length)
            .filter(run -> run % stride == 0)
            .boxed()
            .sorted(Comparator.comparingDouble(run -> xs[run]))
            .collect(
                Collectors.groupingBy(
                    run ->
                        IntStream.range(0, summary.names().size())
                            .filter(k -> k != parameter)
                            .mapToObj(k -> summary.points().get(k)[run])
                            .toList(),
                    LinkedHashMap::new,
                    Collectors.toList()))
            .values();
    figure(
        Page.brief(goal.name()) + " against " + Page.brief(summary.names().get(parameter)),
        across,
        up,
        () -> {
          for (List<Integer> curve : curves) {
            if (curves.size() <= MOST_CURVES) {
              html.element(
                  "polyline",
                  "",
                  "points",
                  curve.stream()
                      .map(run -> x(across, xs[run]) + "," + y(up, goal.values()[run]))
                      .collect(Collectors.joining(" ")));
            }
            curve.forEach(
                run ->
                    html.element(
                        "circle",
                        "",
                        "cx",
                        x(across, xs[run]),
                        "cy",
                        y(up, goal.values()[run]),
                        "r",
                        2.5));
          }
        });
  }

  private void figure(String title, Scale across, Scale up, Runnable content) {
    html.trusted("<figure>").element("figcaption", title);
    html.element(
        "svg",
        () -> {
          for (double share : new double[] {0, 0.25, 0.5, 0.75, 1}) {
            long x = x(across, across.at(share));
            long y = y(up, up.at(share));
            html.element(
                "path",
                "",
                "d",
                "M" + x + " " + TOP + "V" + BOTTOM + "M" + LEFT + " " + y + "H" + RIGHT,
                "fill",
                "none");
            html.element(
                "text",
                Digits.rounded(across.at(share), 4),
                "x",
                x,
                "y",
                BOTTOM + 18,
                "text-anchor",
                "middle");
            html.element(
                "text",
                Digits.rounded(up.at(share), 5),
                "x",
                LEFT - 6,
                "y",
                y + 4,
                "text-anchor",
                "end");
          }
          html.element("g", content, "class", "discretization");
        },
        "class",
        "chart",
        "viewBox",
        "0 0 520 320",
        "role",
        "img",
        "aria-label",
        title);
    html.trusted("</figure>\n");
  }

  private static long x(Scale scale, double value) {
    return Math.round(LEFT + (RIGHT - LEFT) * scale.share(value));
  }

  private static long y(Scale scale, double value) {
    return Math.round(BOTTOM - (BOTTOM - TOP) * scale.share(value));
  }
}
