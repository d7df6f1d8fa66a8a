package org.dualcell.cli.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.cli.picture.Scale;

/** Curves on linear axes, each with a band if it has one. */
final class Plot {
  private static final int WIDTH = 520;
  private static final int HEIGHT = 330;
  private static final int LEFT = 66;
  private static final int RIGHT = WIDTH - 24;
  private static final int TOP = 10;
  private static final int BOTTOM = HEIGHT - 40;

  /** About the number of ticks on an axis. */
  private static final int TICKS = 5;

  /** So few points are marked. */
  private static final int FEW = 40;

  private final String title;
  private final String across;
  private final List<Curve> curves = new ArrayList<>();

  /** A point, which may be off by so much to either side. */
  record Point(double x, double y, double error) {}

  private record Curve(String name, String colour, List<Point> points, boolean banded) {}

  Plot(String title, String across) {
    this.title = title;
    this.across = across;
  }

  /** Adds a curve whose points run from left to right, and returns this. */
  Plot add(String name, String colour, List<Point> points) {
    curves.add(new Curve(name, colour, points, points.stream().anyMatch(point -> point.error > 0)));
    return this;
  }

  void write(Html html) {
    Scale x = scale(point -> DoubleStream.of(point.x));
    Scale y = scale(point -> DoubleStream.of(point.y - point.error, point.y + point.error));
    html.trusted("<figure>").element("figcaption", title);
    html.element(
        "svg",
        () -> {
          axes(html, x, y);
          curves.forEach(
              curve ->
                  html.element(
                      "g", () -> draw(html, curve, x, y), "style", "color:" + curve.colour));
        },
        "viewBox",
        "0 0 " + WIDTH + " " + HEIGHT,
        "role",
        "img",
        "aria-label",
        title);
    html.element(
        "div",
        () ->
            curves.stream()
                .filter(curve -> !curve.name.isEmpty())
                .forEach(
                    curve -> html.element("span", curve.name, "style", "color:" + curve.colour)),
        "class",
        "legend");
    html.trusted("</figure>\n");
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

  private void axes(Html html, Scale x, Scale y) {
    for (double tick : ticks(x)) {
      html.element("path", "", "d", "M" + left(x, tick) + " " + TOP + "V" + BOTTOM);
      html.element(
          "text",
          Digits.rounded(tick, 10),
          "x",
          left(x, tick),
          "y",
          BOTTOM + 16,
          "text-anchor",
          "middle");
    }
    for (double tick : ticks(y)) {
      html.element("path", "", "d", "M" + LEFT + " " + top(y, tick) + "H" + RIGHT);
      html.element(
          "text",
          Digits.rounded(tick, y.low() == y.high() ? 4 : 10),
          "x",
          LEFT - 6,
          "y",
          top(y, tick) + 4,
          "text-anchor",
          "end");
    }
    html.element("text", across, "x", (LEFT + RIGHT) / 2, "y", HEIGHT - 6, "text-anchor", "middle");
  }

  /** Multiples of 1, 2 or 5 times a power of ten. */
  private static double[] ticks(Scale scale) {
    double rough = (scale.high() - scale.low()) / TICKS;
    if (!(rough > Double.MIN_NORMAL)) {
      return new double[] {scale.high()};
    }
    double decade = Math.pow(10, Math.floor(Math.log10(rough)));
    double step =
        decade
            * (rough < 1.5 * decade ? 1 : rough < 3.5 * decade ? 2 : rough < 7.5 * decade ? 5 : 10);
    return DoubleStream.iterate(
            Math.ceil(scale.low() / step),
            count -> count * step <= scale.high() + 1e-9 * step,
            count -> count + 1)
        .limit(3 * TICKS)
        .map(count -> count * step)
        .toArray();
  }

  private static void draw(Html html, Curve curve, Scale x, Scale y) {
    List<Point> shown = thinned(curve.points, x);
    if (curve.banded) {
      List<Point> back = new ArrayList<>(shown);
      Collections.reverse(back);
      html.element("polygon", "", "points", points(shown, 1, x, y) + " " + points(back, -1, x, y));
    }
    html.element("polyline", "", "points", points(shown, 0, x, y));
    if (curve.banded && shown.size() <= FEW) {
      shown.forEach(
          point ->
              html.element("circle", "", "cx", left(x, point.x), "cy", top(y, point.y), "r", 3));
    }
  }

  /** The lowest and the highest point of each column of pixels. */
  private static List<Point> thinned(List<Point> points, Scale x) {
    return points.stream()
        .collect(
            Collectors.groupingBy(
                point -> Math.round(left(x, point.x)), TreeMap::new, Collectors.toList()))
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

  private static String points(List<Point> points, int side, Scale x, Scale y) {
    return points.stream()
        .map(point -> left(x, point.x) + "," + top(y, point.y + side * point.error))
        .collect(Collectors.joining(" "));
  }

  private static float left(Scale scale, double value) {
    return Math.round(10 * (LEFT + (RIGHT - LEFT) * scale.share(value))) / 10f;
  }

  private static float top(Scale scale, double value) {
    return Math.round(10 * (BOTTOM - (BOTTOM - TOP) * scale.share(value))) / 10f;
  }
}
