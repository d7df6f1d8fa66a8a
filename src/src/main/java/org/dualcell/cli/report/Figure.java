package org.dualcell.cli.report;

import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.dualcell.cli.picture.Bands;
import org.dualcell.cli.picture.Picture;
import org.dualcell.cli.picture.Scale;

/** A picture with its title, what is drawn over it, its colour bar and its remarks. */
final class Figure {

  /** The labels of a colour bar keep this share of its length from those of its ends. */
  private static final double LABEL = 0.16;

  private final String title;
  private final Picture picture;
  private final List<String> remarks = new ArrayList<>();
  private final List<Consumer<Html>> overlays = new ArrayList<>();
  private Optional<Bands> bands = Optional.empty();

  Figure(String title, Picture picture) {
    this.title = title;
    this.picture = picture;
  }

  /** The size of letters over it, in its pixels. */
  int type() {
    int longer = Math.max(picture.width(), picture.height());
    return Math.round(10 + longer / 130f);
  }

  int width() {
    return picture.width();
  }

  int height() {
    return picture.height();
  }

  /** Gives it a colour bar for values in some range, and returns this. */
  Figure bar(Bands colours, Scale range) {
    bands = Optional.of(colours);
    Scale scale = colours.scale();
    return !scale.logarithmic() && (range.low() < scale.low() || range.high() > scale.high())
        ? remark(
            "A narrow peak is off the scale: all values lie between "
                + Digits.rounded(range.low(), 3)
                + " and "
                + Digits.rounded(range.high(), 3))
        : this;
  }

  /** Adds a sentence without its full stop, and returns this. */
  Figure remark(String text) {
    remarks.add(text + ".");
    return this;
  }

  /** Adds SVG elements in the picture's pixels. */
  void draw(Consumer<Html> overlay) {
    overlays.add(overlay);
  }

  void write(Html html, Object... attributes) {
    html.element(
        "figure",
        () -> {
          html.element("figcaption", title);
          html.element(
              "div",
              () -> layers(html),
              "class",
              "picture",
              "style",
              "--aspect:" + (float) picture.width() / picture.height());
          bands.ifPresent(own -> bar(html, own));
          html.aside(String.join(" ", remarks));
        },
        attributes);
    html.trusted("\n");
  }

  private void layers(Html html) {
    html.trusted(
        "<img src=\"data:image/png;base64," + Base64.getEncoder().encodeToString(picture.png()));
    html.trusted("\" width=\"" + picture.width() + "\" height=\"" + picture.height() + "\" alt=\"")
        .text(title)
        .trusted("\">");
    html.element(
        "svg",
        () -> overlays.forEach(overlay -> overlay.accept(html)),
        "viewBox",
        "0 0 " + picture.width() + " " + picture.height(),
        "font-size",
        type());
  }

  /** As SVG, which is printed even where backgrounds are not. */
  static void bar(Html html, Bands bands) {
    Scale scale = bands.scale();
    html.element(
        "svg",
        () -> {
          for (int band = 0; band < bands.count(); band++) {
            html.element(
                "rect",
                "",
                "x",
                percent(bands.start(band)),
                "width",
                percent(1 - bands.start(band)),
                "height",
                12,
                "fill",
                colour(bands.colour(band)));
          }
          if (scale.low() == scale.high()) {
            label(html, 0.5, Digits.rounded(scale.high(), 6) + " everywhere");
            return;
          }
          double size = Math.max(Math.abs(scale.low()), Math.abs(scale.high()));
          int digits =
              scale.logarithmic()
                  ? 2
                  : 3 + (int) Math.max(0, Math.log10(10 * size / (scale.high() - scale.low())));
          label(html, 0, end(scale.low(), scale, digits));
          for (double value : labelled(scale)) {
            double share = scale.share(value);
            if (share > LABEL && share < 1 - LABEL) {
              label(html, share, Digits.rounded(value, digits));
            }
          }
          label(html, 1, end(scale.high(), scale, digits));
        },
        "class",
        "bar",
        "role",
        "img",
        "aria-label",
        "colours from "
            + Digits.rounded(scale.low(), 6)
            + " to "
            + Digits.rounded(scale.high(), 6));
  }

  private static double[] labelled(Scale scale) {
    return scale.logarithmic()
        ? DoubleStream.of(0.25, 0.5, 0.75).map(scale::at).toArray()
        : scale.ticks(4);
  }

  /** An end of a scale; what is next to nothing beside its length is 0. */
  private static String end(double value, Scale scale, int digits) {
    boolean nothing = !scale.logarithmic() && Math.abs(value) < 1e-4 * (scale.high() - scale.low());
    return Digits.rounded(nothing ? 0 : value, digits);
  }

  private static void label(Html html, double share, String text) {
    html.element("line", "", "x1", percent(share), "x2", percent(share), "y1", 12, "y2", 16);
    html.element(
        "text",
        text,
        "x",
        percent(share),
        "y",
        29,
        "text-anchor",
        share == 0 ? "start" : share == 1 ? "end" : "middle");
  }

  private static String percent(double share) {
    return Math.round(1e4 * share) / 100f + "%";
  }

  static String colour(int rgb) {
    return "#" + HexFormat.of().toHexDigits(rgb, 6);
  }
}
