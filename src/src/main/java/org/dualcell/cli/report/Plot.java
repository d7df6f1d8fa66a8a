package org.dualcell.cli.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.cli.picture.Scale;

/** Curves on linear axes, each with a band if it has one. */
final class Plot {

  /** About the number of ticks on an axis. */
  private static final int TICKS = 5;

  /** So few points are marked. */
  private static final int FEW = 40;

  /** More dots are thinned, as a curve is. */
  private static final int MANY = 1000;

  private final String title;
  private final String across;
  private final List<Curve> curves = new ArrayList<>();
  private final Map<Double, String> marks = new TreeMap<>();
  private double[] least = new double[0];

  /** A point, which may be off by so much to either side. */
  record Point(double x, double y, double error) {}

  private record Curve(String name, String colour, List<Point> points, boolean joined) {}

  Plot(String title, String across) {
    this.title = title;
    this.across = across;
  }

  /** Adds a curve whose points run from left to right, and returns this. */
  Plot add(String name, String colour, List<Point> points) {
    curves.add(new Curve(name, colour, points, true));
    return this;
  }

  /** Adds points that no line joins, each with its bar, and returns this. */
  Plot dots(String name, String colour, List<Point> points) {
    curves.add(new Curve(name, colour, points, false));
    return this;
  }

  /** Marks a place across with a name, and returns this. */
  Plot mark(double x, String name) {
    marks.merge(x, name, (first, second) -> first + ", " + second);
    return this;
  }

  /** Makes the upright axis span a scale at least, and returns this. */
  Plot spanning(Scale scale) {
    least = new double[] {scale.low(), scale.high()};
    return this;
  }

  void write(Html html) {
    Scale x = scale(point -> DoubleStream.of(point.x));
    Scale y =
        scale(point -> DoubleStream.of(point.y - point.error, point.y + point.error))
            .holding(DoubleStream.of(least));
    Chart chart = new Chart(html, x, y);
    chart.write(
        title,
        across,
        () -> {
          chart.grid(x.ticks(TICKS), y.ticks(TICKS), y.low() == y.high() ? 4 : 10);
          curves.forEach(
              curve ->
                  html.element("g", () -> draw(chart, curve), "style", "color:" + curve.colour));
          marks.forEach(chart::mark);
        },
        () ->
            curves.stream()
                .filter(curve -> !curve.name.isEmpty())
                .forEach(
                    curve -> html.element("span", curve.name, "style", "color:" + curve.colour)));
  }

  private Scale scale(Function<Point, DoubleStream> values) {
    return Scale.of(
        curves.stream()
            .flatMap(curve -> curve.points.stream())
            .flatMapToDouble(values)
            .filter(Double::isFinite)
            .toArray(),
        false);
  }

  private static void draw(Chart chart, Curve curve) {
    Html html = chart.html();
    List<Point> shown = thinned(curve.points, chart);
    if (!curve.joined) {
      for (Point point : curve.points.size() > MANY ? shown : curve.points) {
        chart.dot(point.x, point.y);
        String bar = points(List.of(point), -1, chart) + " " + points(List.of(point), 1, chart);
        html.element("polyline", "", "points", bar);
      }
      return;
    }
    boolean banded = shown.stream().anyMatch(point -> point.error > 0);
    if (banded) {
      List<Point> back = new ArrayList<>(shown);
      Collections.reverse(back);
      html.element(
          "polygon", "", "points", points(shown, 1, chart) + " " + points(back, -1, chart));
    }
    html.element("polyline", "", "points", points(shown, 0, chart));
    if (banded && shown.size() <= FEW) {
      shown.forEach(point -> chart.dot(point.x, point.y));
    }
  }

  /** The lowest and the highest point of each column of pixels. */
  private static List<Point> thinned(List<Point> points, Chart chart) {
    return points.stream()
        .collect(
            Collectors.groupingBy(
                point -> Math.round(chart.left(point.x)), TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .flatMap(
            column ->
                IntStream.of(
                        column.indexOf(
                            Collections.min(column, Comparator.comparingDouble(Point::y))),
                        column.indexOf(
                            Collections.max(column, Comparator.comparingDouble(Point::y))))
                    .sorted()
                    .distinct()
                    .mapToObj(column::get))
        .toList();
  }

  private static String points(List<Point> points, int side, Chart chart) {
    return points.stream()
        .map(point -> chart.point(point.x, point.y + side * point.error))
        .collect(Collectors.joining(" "));
  }
}
