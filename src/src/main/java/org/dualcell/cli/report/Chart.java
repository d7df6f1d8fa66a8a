package org.dualcell.cli.report;

import org.dualcell.cli.picture.Scale;

/**
 * The frame of a chart: its caption, its grid and its legend.
 *
 * @param x the scale from left to right
 * @param y that from the bottom to the top
 */
record Chart(Html html, Scale x, Scale y) {
  private static final int WIDTH = 520;
  private static final int HEIGHT = 330;
  private static final int LEFT = 66;
  private static final int RIGHT = WIDTH - 24;
  private static final int TOP = 10;
  private static final int BOTTOM = HEIGHT - 40;

  /** Writes it around a drawing, with the name of what runs across. */
  void write(String title, String across, Runnable drawing, Runnable legend) {
    html.trusted("<figure>").element("figcaption", title);
    html.element(
        "svg",
        () -> {
          drawing.run();
          html.element(
              "text", across, "x", (LEFT + RIGHT) / 2, "y", HEIGHT - 6, "text-anchor", "middle");
        },
        "class",
        "chart",
        "viewBox",
        "0 0 " + WIDTH + " " + HEIGHT,
        "role",
        "img",
        "aria-label",
        title);
    html.element("div", legend, "class", "legend");
    html.trusted("</figure>\n");
  }

  /** Draws the grid's lines, and labels them to so many digits. */
  void grid(double[] across, double[] up, int digits) {
    for (double tick : across) {
      html.element("path", "", "d", "M" + left(tick) + " " + TOP + "V" + BOTTOM);
      html.element(
          "text",
          Digits.rounded(tick, digits),
          "x",
          left(tick),
          "y",
          BOTTOM + 16,
          "text-anchor",
          "middle");
    }
    for (double tick : up) {
      html.element("path", "", "d", "M" + LEFT + " " + top(tick) + "H" + RIGHT);
      html.element(
          "text",
          Digits.rounded(tick, digits),
          "x",
          LEFT - 6,
          "y",
          top(tick) + 4,
          "text-anchor",
          "end");
    }
  }

  /** Marks a place across with a line and a name. */
  void mark(double across, String name) {
    boolean late = x.share(across) > 0.7;
    html.element("path", "", "class", "place", "d", "M" + left(across) + " " + TOP + "V" + BOTTOM);
    html.element(
        "text",
        name,
        "x",
        left(across) + (late ? -4 : 4),
        "y",
        TOP + 12,
        "text-anchor",
        late ? "end" : "start");
  }

  /** Marks a point. */
  void dot(double across, double up) {
    html.element("circle", "", "cx", left(across), "cy", top(up), "r", 3);
  }

  /** A point, as a polyline lists it. */
  String point(double across, double up) {
    return left(across) + "," + top(up);
  }

  /** In pixels. */
  float left(double value) {
    return Math.round(10 * (LEFT + (RIGHT - LEFT) * x.share(value))) / 10f;
  }

  private float top(double value) {
    return Math.round(10 * (BOTTOM - (BOTTOM - TOP) * y.share(value))) / 10f;
  }
}
