package org.dualcell.engine.shape;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A smooth curve through points: between two, the polynomial in arc length through the nearest few.
 * Polynomials of lower degree through fewer of them show how well the points fix the curve.
 */
final class LocalInterpolant {
  /** The points of each polynomial. More would follow a spline's knots no better. */
  private static final int STENCIL = 8;

  /** Each pass takes the arc lengths from the last one's curve, and gains about two orders. */
  private static final int PASSES = 3;

  /**
   * The deviation as a multiple of the differences, which at a spline's knots are about the error.
   * At an end of the curve it is twice that.
   */
  private static final double SAFETY = 2;

  /**
   * By number of points, the least deviation as a share of the greatest sag: so few may agree by
   * symmetry. The last also holds at either end of any curve, where nothing beyond checks the fit.
   * With these, 1 in 100 random Bézier curves of 2 to 8 edges has its area outside the doubt.
   */
  private static final double[] LEAST_SHARE = {0, 0, 0, 1, 0.4, 0.25, 0.25, 0.1};

  /** From the chord, Newton's method reaches rounding in fewer. */
  private static final int NEWTON_STEPS = 8;

  private final List<Point> points;
  private final boolean closed;
  private final int steps;
  private double[] lengths;

  /** Interpolates points; if they are closed, the last is the first. */
  LocalInterpolant(List<Point> points, boolean closed) {
    this.points = points;
    this.closed = closed;
    steps = points.size() - 1;
    lengths = new double[steps];
    Arrays.setAll(lengths, step -> points.get(step).distance(points.get(step + 1)));
    for (int pass = 0; pass < PASSES; pass++) {
      lengths =
          IntStream.range(0, steps).mapToDouble(step -> piece(step, STENCIL, 0).length()).toArray();
    }
  }

  /** The least deviation of a curve through so many points, as a share of its sag. */
  static double leastShare(int points) {
    return points < LEAST_SHARE.length ? LEAST_SHARE[points] : 0;
  }

  /**
   * The same for any shape that leaves a chord by a sag. If it turns by a radian there, its
   * features are as small as its edges; the share falls with the cube of that turn.
   */
  static double leastShare(double sag, double chord) {
    return Math.min(1, Math.pow(8 * sag / chord, 3));
  }

  /** The curve between the points before and after a step. */
  Manifold manifold(int step) {
    double sag =
        around(step)
            .mapToDouble(near -> sag(near) * Math.pow(lengths[step] / lengths[near], 2))
            .max()
            .orElse(0);
    boolean end = !closed && (step == 0 || step == steps - 1);
    double share =
        leastShare(end ? Math.min(points.size(), LEAST_SHARE.length - 1) : points.size());
    return new Manifold(
        piece(step, STENCIL, 0)::project,
        Math.max(
            (end ? 2 : 1) * disagreement(step),
            Math.max(share, leastShare(sag, lengths[step])) * sag),
        Manifold.Basis.RECONSTRUCTED);
  }

  /** A step and its neighbours. */
  private IntStream around(int step) {
    return IntStream.rangeClosed(step - 1, step + 1)
        .filter(near -> closed || (near >= 0 && near < steps))
        .map(near -> Math.floorMod(near, steps));
  }

  /**
   * How far the fits of a step differ. One difference may vanish by chance, so those beside it
   * count too.
   */
  double disagreement(int step) {
    return SAFETY
        * around(step)
            .mapToDouble(near -> (near == step ? 1 : 0.5) * difference(near))
            .max()
            .orElse(0);
  }

  /** How far the curve leaves the chord of a step. */
  double sag(int step) {
    Point middle = points.get(step).towards(points.get(step + 1), 0.5);
    return piece(step, STENCIL, 0).project(middle).distance(middle);
  }

  /** How far the polynomials that lack the first or the last point lie from that of a step. */
  private double difference(int step) {
    int size = Math.min(STENCIL, points.size());
    double most = 0;
    for (int shift = 0; size > 3 && shift < 2; shift++) {
      Piece rival = piece(step, size - 1, shift);
      for (double share : new double[] {0.25, 0.5, 0.75}) {
        Point point = piece(step, STENCIL, 0).at(share);
        most = Math.max(most, rival.project(point).distance(point));
      }
    }
    return most;
  }

  private Piece piece(int step, int wanted, int shift) {
    int size = Math.min(wanted, points.size());
    int centred = step - (size - 1) / 2 + shift;
    int first = closed ? centred : Math.max(0, Math.min(centred, points.size() - size));
    double[] knots = new double[size];
    Point[] differences = new Point[size];
    for (int k = 0; k < size; k++) {
      knots[k] =
          k == 0 ? 0 : knots[k - 1] + lengths[Math.floorMod(first + k - 1, steps)] / lengths[step];
      differences[k] =
          points.get(closed ? Math.floorMod(first + k, steps) : first + k).minus(points.get(step));
    }
    double start = knots[step - first];
    Arrays.setAll(knots, k -> knots[k] - start);
    for (int order = 1; order < size; order++) {
      for (int k = size - 1; k >= order; k--) {
        differences[k] =
            differences[k].minus(differences[k - 1]).times(1 / (knots[k] - knots[k - order]));
      }
    }
    return new Piece(points.get(step), knots, differences);
  }

  /** A polynomial in Newton's form, whose parameter runs from 0 to 1 along its step. */
  private record Piece(Point origin, double[] knots, Point[] differences) {
    /** The offset from the origin, and the derivative. */
    private Point[] jet(double parameter) {
      Point value = Point.ZERO;
      Point slope = Point.ZERO;
      for (int k = knots.length - 1; k >= 0; k--) {
        slope = value.plus(parameter - knots[k], slope);
        value = differences[k].plus(parameter - knots[k], value);
      }
      return new Point[] {value, slope};
    }

    Point at(double parameter) {
      return origin.plus(jet(parameter)[0]);
    }

    double length() {
      double offset = Math.sqrt(0.15); // of Gauss's three points
      return (5 * jet(0.5 - offset)[1].length()
              + 8 * jet(0.5)[1].length()
              + 5 * jet(0.5 + offset)[1].length())
          / 18;
    }

    Point project(Point point) {
      Point offset = point.minus(origin);
      double parameter = 0.5;
      for (int step = 0; step < NEWTON_STEPS; step++) {
        Point[] jet = jet(parameter);
        parameter += offset.minus(jet[0]).dot(jet[1]) / jet[1].dot(jet[1]);
        parameter = Math.max(-0.5, Math.min(1.5, parameter));
      }
      return at(parameter);
    }
  }
}
