package org.dualcell.cli.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.cli.picture.Palette;
import org.dualcell.cli.picture.Places;
import org.dualcell.cli.picture.View;

/** Draws over the picture of a view: arrows, marks, the lines of conditions, and the axes. */
record Overlay(Figure figure, View view) {

  /** The distance between arrows, in heights of a letter. */
  private static final double SPACING = 2.1;

  /** This share of the arrows is shorter than the longest, so that a few strong ones hide none. */
  private static final double SHORTER = 0.9;

  /** An arrow of a smaller share of the longest is left out. */
  private static final double FAINTEST = 0.12;

  /** The arrows of a flux; their lengths go as its root. */
  List<View.Arrow> arrows(double[] flux) {
    return view.arrows(flux, (int) (SPACING * figure.type()));
  }

  /** The flux from which on arrows have their full length. */
  static double fullLength(List<View.Arrow> arrows) {
    return arrows.stream()
        .mapToDouble(View.Arrow::length)
        .sorted()
        .skip((long) (SHORTER * arrows.size()))
        .findFirst()
        .orElse(0);
  }

  /** Draws some arrows, and says what they mean. */
  void draw(List<View.Arrow> arrows, double full) {
    StringBuilder path = new StringBuilder();
    for (View.Arrow arrow : arrows) {
      double share = Math.sqrt(Math.min(1, arrow.length() / full));
      if (share > FAINTEST) {
        double dx = 0.8 * SPACING * figure.type() * share * arrow.right();
        double dy = 0.8 * SPACING * figure.type() * share * arrow.down();
        path.append(step("M", arrow.x() - dx / 2, arrow.y() - dy / 2))
            .append(step("l", dx, dy))
            .append(step("m", -0.3 * dx + 0.15 * dy, -0.3 * dy - 0.15 * dx))
            .append(step("l", 0.3 * dx - 0.15 * dy, 0.3 * dy + 0.15 * dx))
            .append(step("l", -0.3 * dx - 0.15 * dy, -0.3 * dy + 0.15 * dx));
      }
    }
    if (!path.isEmpty()) {
      figure.draw(
          html -> {
            html.element("path", "", "class", "halo", "d", path);
            html.element("path", "", "class", "arrows", "d", path);
          });
      figure.remark(
          "Arrows show the diffusive flux; the longest stand for "
              + Digits.rounded(full, 2)
              + " or more");
    }
  }

  private static String step(String command, double x, double y) {
    return command + Math.round(10 * x) / 10f + " " + Math.round(10 * y) / 10f;
  }

  /** Marks some goals' places. One that lies behind the surface, or off the cut, is hollow. */
  void goals(Stage stage, List<GoalPlace> places, Predicate<double[]> away) {
    List<double[]> labels = new ArrayList<>();
    for (GoalPlace place : places) {
      List<double[]> points = place.points().stream().map(view::project).toList();
      boolean hollow = away.test(place.middle());
      double[] first = points.get(0);
      double[] last = points.get(points.size() - 1);
      String line = step("M", first[0], first[1]) + step("L", last[0], last[1]);
      double[] label = free(first, labels);
      figure.draw(
          html ->
              html.element(
                  "g",
                  () -> {
                    if (points.size() > 1) {
                      html.element("path", "", "class", "halo", "d", line);
                      html.element("path", "", "d", line);
                    }
                    dot(html, first, place.exact() ? "circle" : "diamond");
                    name(html, label, stage.goalName(place.goal()));
                  },
                  "class",
                  hollow ? "goal hollow" : "goal"));
    }
  }

  /** Where a label goes: above a point, or further along if another is there. */
  private double[] free(double[] point, List<double[]> taken) {
    int type = figure.type();
    int away = point[1] < 2.5 * type ? 1 : -1;
    double[] label = {point[0], point[1] + (away < 0 ? -0.7 : 1.4) * type};
    while (taken.stream()
        .anyMatch(
            other ->
                Math.abs(other[0] - label[0]) < 5 * type && Math.abs(other[1] - label[1]) < type)) {
      label[1] += away * 1.1 * type;
    }
    taken.add(label);
    return label;
  }

  private void dot(Html html, double[] at, String shape) {
    double r = figure.type() / 3.0;
    html.element(
        "path",
        "",
        "class",
        "dot",
        "d",
        step("M", at[0] - r, at[1])
            + (shape.equals("circle")
                ? step("a", r, r)
                    + step(" 0 1 0 ", 2 * r, 0)
                    + step("a", r, r)
                    + step(" 0 1 0 ", -2 * r, 0)
                : step("l", r, -r) + step("l", r, r) + step("l", -r, r))
            + "z");
  }

  private void name(Html html, double[] at, String text) {
    double share = at[0] / figure.width();
    html.element(
        "text",
        text,
        "x",
        Math.round(at[0]),
        "y",
        Math.round(at[1]),
        "text-anchor",
        share < 0.15 ? "start" : share > 0.85 ? "end" : "middle");
  }

  /**
   * Draws a disc at each place, whose area goes as the size of a value, and says what they mean.
   */
  void discs(List<double[]> places, double[] values) {
    double most = Arrays.stream(values).map(Math::abs).reduce(Double.MIN_NORMAL, Math::max);
    figure.draw(
        html -> {
          for (int k = 0; k < values.length; k++) {
            double[] at = view.project(places.get(k));
            html.element(
                "circle",
                "",
                "class",
                values[k] > 0 ? "above" : "below",
                "cx",
                Math.round(at[0]),
                "cy",
                Math.round(at[1]),
                "r",
                Math.round(1 + 0.8 * figure.type() * Math.sqrt(Math.abs(values[k]) / most)));
          }
        });
    figure.remark(
        "Red is computed too high, and blue too low. Each place has its greatest residual, over any"
            + " deviation; the largest disc stands for "
            + Digits.rounded(most, 2));
  }

  /** Marks wells. */
  void wells(List<double[]> places) {
    figure.draw(
        html ->
            html.element(
                "g",
                () -> places.forEach(place -> dot(html, view.project(place), "circle")),
                "class",
                "well"));
  }

  /** Draws each boundary facet of a 2D mesh in the colour of its condition. */
  void conditions(Mesh mesh, IntUnaryOperator colours) {
    List<StringBuilder> paths = new ArrayList<>();
    for (int facet = 0; facet < mesh.boundaryFacetCount(); facet++) {
      int colour = colours.applyAsInt(facet);
      while (paths.size() <= colour) {
        paths.add(new StringBuilder());
      }
      String from = pixel(mesh, mesh.facetVertex(facet, 0));
      String to = pixel(mesh, mesh.facetVertex(facet, 1));
      // Facets within a pixel add nothing, unless they are all that a condition has.
      if (!from.equals(to) || paths.get(colour).isEmpty()) {
        paths.get(colour).append('M').append(from).append('L').append(to);
      }
    }
    figure.draw(
        html ->
            IntStream.range(0, paths.size())
                .forEach(
                    colour ->
                        html.element(
                            "path",
                            "",
                            "class",
                            colour == 0 ? "wall" : "condition",
                            "stroke",
                            Figure.colour(Palette.CONDITIONS.colour(colour)),
                            "d",
                            paths.get(colour))));
  }

  private String pixel(Mesh mesh, int vertex) {
    double[] place = view.project(Places.ofVertex(mesh, vertex));
    return Math.round(place[0]) + " " + Math.round(place[1]);
  }

  /** Draws the directions of the axes in the lower left corner. */
  void axes() {
    int type = figure.type();
    double[] origin = {2.2 * type, figure.height() - 2.2 * type};
    figure.draw(
        html -> {
          for (int axis = 0; axis < 3; axis++) {
            double[] unit = new double[3];
            unit[axis] = 1;
            double[] seen = view.turn(unit);
            double reach = 1.6 * type / Math.sqrt(Places.dot(seen, seen));
            html.element(
                "path",
                "",
                "class",
                "axis",
                "d",
                step("M", origin[0], origin[1]) + step("l", reach * seen[0], reach * seen[1]));
            html.element(
                "text",
                "xyz".substring(axis, axis + 1),
                "class",
                "axis",
                "x",
                Math.round(origin[0] + 1.4 * reach * seen[0]),
                "y",
                Math.round(origin[1] + 1.4 * reach * seen[1] + type / 4.0));
          }
        });
  }
}
