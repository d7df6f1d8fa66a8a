package org.dualcell.engine.law;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;

/**
 * The integral of a law over u at one place: its Kirchhoff transform. The range is cut into pieces
 * on each of which Gauss's rule is exact to many digits, so no jump or peak is missed.
 */
final class KirchhoffTable {
  /** Gauss's and Lobatto's rules must agree to this share on a piece. */
  private static final double TOLERANCE = 1e-9;

  /** Or to this share of the law's greatest value, times the range. */
  private static final double NEGLIGIBLE = 1e-16;

  private static final int MOST_HALVINGS = 52;

  /** A law that oscillates without end gets no more. */
  private static final int MOST_PIECES = 20_000;

  /** Samples show a feature if they span this share of the height that its enclosure allows. */
  private static final double SEEN = 0.25;

  /** So few pieces are added up one by one, since a difference of sums would lose small ones. */
  private static final int FEW = 8;

  private static final double GAUSS = Math.sqrt(0.15);
  private static final double LOBATTO = Math.sqrt(0.05);

  private final Section law;
  private final double sampled;
  private final double[] ends;
  private final double[] atEnds;
  private final double[] parts;
  private final double[] sums;
  private int pieces;

  /**
   * Tabulates a law between two values.
   *
   * @param sampled the greatest width of a piece if the law has no enclosures
   * @param thorough whether to go on asking for enclosures where a feature has been seen
   */
  KirchhoffTable(Section law, double from, double to, double sampled, boolean thorough) {
    this.law = law;

    this.sampled = sampled;
    DoubleStream.Builder found = DoubleStream.builder().add(from);
    cut(from, to, 0, false, thorough, found);
    ends = found.build().toArray();
    atEnds = Arrays.stream(ends).map(this::value).toArray();
    parts = new double[pieces];
    sums = new double[ends.length];
    for (int piece = 0; piece < pieces; piece++) {
      parts[piece] = gauss(ends[piece], ends[piece + 1]);
      sums[piece + 1] = sums[piece] + (Double.isFinite(parts[piece]) ? parts[piece] : 0);
    }
  }

  private double value(double u) {
    return law.at(u);
  }

  private double gauss(double low, double high) {
    double width = high - low;
    double middle = (low + high) / 2;
    return width
        * (5 * value(middle - GAUSS * width)
            + 8 * value(middle)
            + 5 * value(middle + GAUSS * width))
        / 18;
  }

  private void cut(
      double low,
      double high,
      int depth,
      boolean seen,
      boolean thorough,
      DoubleStream.Builder found) {
    double width = high - low;
    double middle = (low + high) / 2;
    double first = value(low);
    double last = value(high);
    double gauss = gauss(low, high) / width;
    double lobatto =
        (first + last + 5 * (value(middle - LOBATTO * width) + value(middle + LOBATTO * width)))
            / 12;
    double allowed =
        Math.max(TOLERANCE, Math.scalb(NEGLIGIBLE, depth)) * Math.abs(gauss)
            + (Double.isFinite(last - first)
                ? Math.abs(last - first) * 16 * Math.ulp(middle) / width
                : 0);
    boolean undefined = Double.isNaN(first) && Double.isNaN(last) && Double.isNaN(gauss);
    boolean visible =
        (seen && !thorough)
            || law.enclose(low, high)
                .map(
                    known ->
                        known.rough() <= allowed || Math.abs(last - first) >= SEEN * known.rough())
                .orElse(width <= sampled);
    if (undefined
        || depth == MOST_HALVINGS
        || middle == low
        || middle == high
        || pieces >= MOST_PIECES
        || (visible && Math.abs(gauss - lobatto) <= allowed)) {
      found.add(high);
      pieces++;
    } else {
      cut(low, middle, depth + 1, visible, thorough, found);
      cut(middle, high, depth + 1, visible, thorough, found);
    }
  }

  /** Whether the law has the same value at another place. */
  boolean holdsAt(Section other, double u) {
    return other.at(u) == value(u);
  }

  boolean covers(double from, double to) {
    return from >= ends[0] && to <= ends[pieces];
  }

  /** The integral between two ascending values that the table covers. */
  double integral(double from, double to) {
    int first = piece(from);
    int last = piece(to);
    if (first == last) {
      return gauss(from, to);
    }
    double between =
        last - first > FEW
            ? sums[last] - sums[first + 1]
            : Arrays.stream(parts, first + 1, last).sum();
    return gauss(from, ends[first + 1]) + between + (to > ends[last] ? gauss(ends[last], to) : 0);
  }

  /** By how much the law varies between two ascending values that the table covers. */
  double spread(double from, double to) {
    DoubleSummaryStatistics values = new DoubleSummaryStatistics();
    for (int end = piece(from) + 1, last = piece(to); end <= last; end++) {
      values.accept(Double.isFinite(atEnds[end]) ? atEnds[end] : 0);
    }
    return values.getCount() < 2 ? 0 : values.getMax() - values.getMin();
  }

  private int piece(double u) {
    int found = Arrays.binarySearch(ends, u);
    return Math.min(pieces - 1, found >= 0 ? found : -found - 2);
  }
}
