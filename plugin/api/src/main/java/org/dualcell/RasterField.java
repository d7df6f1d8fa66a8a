package org.dualcell;

import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** A raster as a function. Places are reckoned in pixels from its north-western corner. */
final class RasterField implements Field {
  /**
   * A cell that spans more pixels would be cut into needles, so it is refined before it is fitted.
   */
  private static final double MOST_SPANNED = 1.2;

  /**
   * A fitted mesh has about six cells for each pixel; beyond so many, loose tolerances cost less
   * without.
   */
  private static final int MOST_FITTED = 70_000;

  /** The domain may reach so many pixels beyond the data, as rounded headers make it. */
  private static final double REACH = 1e-3;

  /** A simplex may cross a pixel's edge by this share unseen, as rounding makes a fitted one do. */
  private static final double ROUNDING = 1e-11;

  private final String name;
  private final Data.Pixels pixels;
  private final int columns;
  private final int rows;
  private final boolean linear;
  private final double[] values;
  private final BitSet missing = new BitSet();
  private final Pyramid pyramid;
  private final List<Field> lines;

  RasterField(String name, Data.Pixels pixels, double[] given, boolean linear) {
    this.name = name;
    this.pixels = pixels;
    this.linear = linear;
    columns = pixels.columns();
    rows = given.length / columns;
    values = given.clone();
    for (int k = 0; k < values.length; k++) {
      if (!Double.isFinite(values[k])) {
        missing.set(k);
        values[k] = fromNeighbours(given, k % columns, k / columns);
      }
    }
    pyramid = new Pyramid(values, columns);
    lines = values.length > MOST_FITTED ? List.of() : List.of(new Lines(0), new Lines(1));
  }

  /** A pixel without data stands in for its neighbours on their edge, and in interpolation. */
  private double fromNeighbours(double[] given, int column, int row) {
    double sum = 0;
    int count = 0;
    for (int j = Math.max(0, row - 1); j <= Math.min(rows - 1, row + 1); j++) {
      for (int i = Math.max(0, column - 1); i <= Math.min(columns - 1, column + 1); i++) {
        sum += Double.isFinite(given[j * columns + i]) ? given[j * columns + i] : 0;
        count += Double.isFinite(given[j * columns + i]) ? 1 : 0;
      }
    }
    return count == 0 ? Double.NaN : sum / count;
  }

  private double across(double x) {
    return (x - pixels.west()) / pixels.width();
  }

  private double down(double y) {
    return (pixels.north() - y) / pixels.height();
  }

  private static int index(double place, int count) {
    return Math.max(0, Math.min(count - 1, (int) place));
  }

  @Override
  public double at(double x, double y, double z) {
    return linear
        ? bilinear(across(x) - 0.5, down(y) - 0.5)
        : values[index(down(y), rows) * columns + index(across(x), columns)];
  }

  /** At a place reckoned from the first pixel's centre. */
  private double bilinear(double s, double t) {
    int left = index(s, columns);
    int top = index(t, rows);
    int right = Math.min(columns - 1, left + 1);
    int bottom = Math.min(rows - 1, top + 1);
    double a = Math.max(0, s - left);
    double upper = mix(values[top * columns + left], values[top * columns + right], a);
    double lower = mix(values[bottom * columns + left], values[bottom * columns + right], a);
    return mix(upper, lower, Math.max(0, t - top));
  }

  private static double mix(double first, double second, double share) {
    return first + share * (second - first);
  }

  @Override
  public Optional<Enclosure> enclose(double[][] corners) {
    Box box = Box.around(corners, 2);
    double slack =
        ROUNDING
            + 8 * Math.ulp(box.high()[0]) / pixels.width()
            + 8 * Math.ulp(box.high()[1]) / pixels.height();
    double shift = linear ? 0.5 : 0;
    double west = across(box.low()[0]) - shift + slack;
    double east = Math.max(west, across(box.high()[0]) - shift - slack);
    double north = down(box.high()[1]) - shift + slack;
    double south = Math.max(north, down(box.low()[1]) - shift - slack);
    double kinks =
        Math.max(Math.floor(east) - Math.floor(west), Math.floor(south) - Math.floor(north));
    if (linear && kinks <= 1) {
      DoubleSummaryStatistics range = new DoubleSummaryStatistics();
      for (double s : new double[] {west, Math.max(west, Math.floor(east)), east}) {
        for (double t : new double[] {north, Math.max(north, Math.floor(south)), south}) {
          range.accept(bilinear(s, t));
        }
      }
      return Optional.of(new Enclosure(range.getMin(), range.getMax(), 0, kinks == 0));
    }
    double[] range =
        pyramid.range(
            index(west, columns),
            index(east + 2 * shift, columns),
            index(north, rows),
            index(south + 2 * shift, rows));
    return Optional.of(
        range[0] <= range[1]
            ? Enclosure.rough(range[0], range[1])
            : Enclosure.rough(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
  }

  @Override
  public boolean measured() {
    return true;
  }

  @Override
  public List<Field> switches() {
    return linear ? List.of() : lines;
  }

  @Override
  public List<Field> kinks() {
    return linear ? lines : List.of();
  }

  @Override
  public Optional<String> objection(double[][] corners) {
    double[][] places = new double[corners.length][];
    for (int k = 0; k < places.length; k++) {
      places[k] = new double[] {across(corners[k][0]), down(corners[k][1])};
      if (Math.min(places[k][0], places[k][1]) < -REACH
          || Math.max(places[k][0] - columns, places[k][1] - rows) > REACH) {
        return Optional.of(
            name
                + " does not reach "
                + Box.words(corners[k][0], corners[k][1])
                + ": it spans "
                + Box.words(pixels.west(), pixels.north() - rows * pixels.height())
                + " to "
                + Box.words(pixels.west() + columns * pixels.width(), pixels.north())
                + ". Give data that cover the mesh, in its units and coordinate system");
      }
    }
    return missing.isEmpty() ? Optional.empty() : gap(places);
  }

  /** Scans each row of pixels between the ends of the simplex there. */
  private Optional<String> gap(double[][] places) {
    Box box = Box.around(places, 2);
    for (int row = index(box.low()[1] + REACH, rows);
        row < rows && row + REACH < box.high()[1];
        row++) {
      DoubleSummaryStatistics ends = new DoubleSummaryStatistics();
      for (double[] from : places) {
        for (double[] to : places) {
          double t = Math.max(row + REACH, Math.min(row + 1 - REACH, from[1]));
          double share = t == from[1] ? 0 : (t - from[1]) / (to[1] - from[1]);
          if (share >= 0 && share <= 1) {
            ends.accept(mix(from[0], to[0], share));
          }
        }
      }
      int column =
          missing.nextSetBit(row * columns + index(ends.getMin() + REACH, columns)) - row * columns;
      if (column >= 0 && column < columns && column + REACH < ends.getMax()) {
        return Optional.of(
            name
                + " has no data in the pixel at "
                + Box.words(
                    pixels.west() + (column + 0.5) * pixels.width(),
                    pixels.north() - (row + 0.5) * pixels.height())
                + ", which the mesh overlaps; fill it, as the key missing does, or leave that place"
                + " out of the mesh");
      }
    }
    return Optional.empty();
  }

  /**
   * A zigzag that changes sign on each line of one direction along which the raster is not smooth.
   */
  private final class Lines implements Field {
    private final int axis;

    Lines(int axis) {
      this.axis = axis;
    }

    @Override
    public boolean measured() {
      return true;
    }

    private double place(double coordinate) {
      return (axis == 0 ? across(coordinate) : down(coordinate)) - (linear ? 0.5 : 0);
    }

    private double zigzag(double place) {
      double line = Math.rint(place);
      return line % 2 == 0 ? place - line : line - place;
    }

    @Override
    public double at(double x, double y, double z) {
      return zigzag(place(axis == 0 ? x : y));
    }

    @Override
    public Optional<Enclosure> enclose(double[][] corners) {
      Box box = Box.around(corners, 2);
      double from = Math.min(place(box.low()[axis]), place(box.high()[axis]));
      double to = Math.max(place(box.low()[axis]), place(box.high()[axis]));
      double peak = Math.rint(from) + 0.5;
      DoubleSummaryStatistics range =
          DoubleStream.of(from, Math.min(to, peak), Math.min(to, peak + 1), to)
              .map(this::zigzag)
              .summaryStatistics();
      return Optional.of(
          new Enclosure(range.getMin(), range.getMax(), 0, to - from <= MOST_SPANNED));
    }
  }
}
