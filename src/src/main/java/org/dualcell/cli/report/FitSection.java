package org.dualcell.cli.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Course;
import org.dualcell.Profile;
import org.dualcell.cases.fit.FitResult;
import org.dualcell.cli.picture.Palette;
import org.dualcell.cli.picture.View;

/** What a fit adds to a report: measured against computed, residuals, correlations and bands. */
final class FitSection {

  /** So many places get their course in time, so many residuals a row, and so many a mark. */
  private static final int MOST_COURSES = 8;

  private static final int MOST_LISTED = 20;
  private static final int MOST_MARKED = 2000;
  private static final int MOST_CORRELATED = 12;
  private static final int MAP_PIXELS = 800;

  private final Html html;
  private final FitResult fit;

  FitSection(Html html, FitResult fit) {
    this.html = html;
    this.fit = fit;
  }

  /** A residual over any deviation. */
  private static double weighted(FitResult.Residual own) {
    return own.value() / (own.observation().deviation() > 0 ? own.observation().deviation() : 1);
  }

  void observations() {
    if (fit.residuals().isEmpty()) {
      return;
    }
    html.element("h2", "Measured and computed");
    html.aside(FitWording.misfit(fit) + " A residual is the computed value less the measured one.");
    List<Plot> plots = new ArrayList<>();
    if (fit.residuals().size() > 1) {
      plots.add(against());
    }
    byPlace().entrySet().stream()
        .filter(
            own ->
                own.getValue().stream().filter(one -> one.observation().time().isPresent()).count()
                    > 1)
        .limit(MOST_COURSES)
        .forEach(own -> plots.add(course(own.getKey(), own.getValue())));
    html.element("div", () -> plots.forEach(plot -> plot.write(html)), "class", "figures");
    if (fit.residuals().size() > MOST_LISTED) {
      html.aside("These are the " + MOST_LISTED + " greatest residuals; fit.json has all.");
    }
    html.table(
        List.of("observation", "measured", "computed", "residual", "deviation"),
        fit.residuals().stream()
            .sorted(Comparator.comparingDouble(own -> -Math.abs(weighted(own))))
            .limit(MOST_LISTED)
            .map(
                own ->
                    List.of(
                        Page.brief(own.observation().name()),
                        Digits.rounded(own.observation().measured(), 7),
                        Digits.rounded(own.computed(), 7),
                        Digits.rounded(own.value(), 2),
                        Digits.rounded(own.observation().deviation(), 2)))
            .toList());
  }

  private Plot against() {
    List<Plot.Point> points =
        fit.residuals().stream()
            .map(
                own ->
                    new Plot.Point(
                        own.computed(),
                        own.observation().measured(),
                        own.observation().deviation()))
            .sorted(Comparator.comparingDouble(Plot.Point::x))
            .toList();
    return new Plot("Measured against computed", "computed")
        .add(
            "where they agree",
            Curves.FAINT,
            Stream.of(points.get(0), points.get(points.size() - 1))
                .map(end -> new Plot.Point(end.x(), end.x(), 0))
                .toList())
        .dots("measured, with its deviation", Curves.DOTS, points);
  }

  private Map<List<Double>, List<FitResult.Residual>> byPlace() {
    return fit.residuals().stream()
        .filter(own -> !own.observation().place().isEmpty())
        .collect(
            Collectors.groupingBy(
                own -> own.observation().place(), LinkedHashMap::new, Collectors.toList()));
  }

  private static Plot course(List<Double> place, List<FitResult.Residual> all) {
    List<FitResult.Residual> timed =
        all.stream()
            .filter(own -> own.observation().time().isPresent())
            .sorted(Comparator.comparingDouble(FitSection::time))
            .toList();
    return new Plot("At " + Digits.place(place), "t")
        .add(
            "computed",
            Curves.STRONG,
            timed.stream().map(own -> new Plot.Point(time(own), own.computed(), 0)).toList())
        .dots(
            "measured",
            Curves.DOTS,
            timed.stream()
                .map(
                    own ->
                        new Plot.Point(
                            time(own), own.observation().measured(), own.observation().deviation()))
                .toList());
  }

  private static double time(FitResult.Residual own) {
    return own.observation().time().orElseThrow();
  }

  /** Shows the greatest residual of each place. */
  void map(Stage stage) {
    List<double[]> places =
        byPlace().keySet().stream().limit(MOST_MARKED).map(GoalPlace::padded).toList();
    double[] sizes =
        byPlace().values().stream()
            .limit(MOST_MARKED)
            .mapToDouble(
                own ->
                    weighted(
                        Collections.max(
                            own, Comparator.comparingDouble(one -> Math.abs(weighted(one))))))
            .toArray();
    if (sizes.length < 2) {
      return;
    }
    String title = "Residuals on the map";
    if (stage.mesh.dimension() == 1) {
      new Plot(title, "x")
          .dots(
              "",
              Curves.DOTS,
              IntStream.range(0, sizes.length)
                  .mapToObj(k -> new Plot.Point(places.get(k)[0], sizes[k], 0))
                  .toList())
          .write(html);
      return;
    }
    View view = View.whole(stage.mesh, stage.standpoint, MAP_PIXELS);
    List<List<Integer>> regions = new ArrayList<>();
    int[] colours = new int[stage.mesh.cellCount()];
    for (int cell = 0; cell < colours.length; cell++) {
      List<Integer> tags = stage.mesh.cellTags(cell);
      if (!regions.contains(tags)) {
        regions.add(tags);
      }
      colours[cell] = regions.indexOf(tags);
    }
    Figure figure = new Figure(title, view.ofCells(cell -> colours[cell], Palette.MATERIALS));
    new Overlay(figure.remark(view.caption()), view).discs(places, sizes);
    figure.write(html);
  }

  void correlations() {
    int count = Math.min(MOST_CORRELATED, fit.correlation().size());
    if (count < 2) {
      return;
    }
    List<String> names =
        fit.parameters().stream().limit(count).map(own -> Page.brief(own.name())).toList();
    html.element("h2", "Correlations");
    html.aside("Near 1 or -1, the data see little more than a combination of the two parameters.");
    html.table(
        Stream.concat(Stream.of(""), names.stream()).toList(),
        IntStream.range(0, count)
            .mapToObj(
                row ->
                    Stream.concat(
                            Stream.of(names.get(row)),
                            fit.correlation().get(row).stream()
                                .limit(count)
                                .map(
                                    own ->
                                        own.isNaN()
                                            ? "\u2013"
                                            : String.format(Locale.ROOT, "%.3f", own)))
                        .toList())
            .toList());
  }

  /** Those of series and profiles. */
  void predictions(Stage stage) {
    Curves.section(
        html,
        "Predictions",
        IntStream.range(0, Math.min(stage.pictured(), fit.goals().size()))
            .filter(goal -> fit.goals().get(goal).entries().size() > 1)
            .mapToObj(goal -> band(stage.labelled(goal), fit.goals().get(goal)))
            .toList());
  }

  private static Plot band(String title, FitResult.Prediction goal) {
    List<Profile.Entry> profile = goal.estimate().profile();
    double[] across =
        profile.isEmpty()
            ? goal.estimate().course().orElseThrow().series().stream()
                .mapToDouble(Course.Entry::time)
                .toArray()
            : Curves.distances(profile);
    boolean known =
        goal.entries().stream()
            .allMatch(own -> Double.isFinite(own.deviation() + own.uncertainty()));
    List<Plot.Point> points = new ArrayList<>();
    for (FitResult.Figure own : goal.entries()) {
      points.add(
          new Plot.Point(
              across[points.size()],
              own.value(),
              known ? 2 * own.deviation() + own.uncertainty() : 0));
    }
    return new Plot(title, profile.isEmpty() ? "t" : "distance")
        .add(
            known
                ? "with a band of two deviations and the uncertainty"
                : "not determined by the data",
            Curves.STRONG,
            points);
  }
}
