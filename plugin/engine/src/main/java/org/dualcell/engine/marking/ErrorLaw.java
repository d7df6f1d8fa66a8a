package org.dualcell.engine.marking;

import java.util.Arrays;

/**
 * How a cell's error answers to cuts and to a change of degree, and which cuts are worth making.
 *
 * <p>The error has a share s_i along each principal axis. Cutting the cell into t_i slices along
 * each, at the degree p' in place of p, leaves
 *
 * <pre>error  exp(-2 d (p' - p))  sum of s_i t_i^-q,     q = 2 p' tanh(d / 2)</pre>
 *
 * <p>where d is the decay of its spectrum. Both factors follow from Bernstein's ellipse for a
 * function with a pole near the cell; q is 2 p' if that is far, and small in a layer that the cell
 * does not resolve. The error is least for the number of cells if each piece has the same, a
 * <em>level</em>, times 1 / q.
 *
 * @param degree p
 * @param next p'
 * @param order q for all cells; 0 if their decays tell it
 * @param trust what multiplies those decays, or else the logarithm of the gain at that order, as
 *     far as they have come true
 */
public record ErrorLaw(int dimension, int degree, int next, double order, double trust, Cuts cuts) {
  /** Which cuts may be made. */
  public enum Cuts {
    /** Equally many along each axis. */
    ISOTROPIC,
    /** More along the axes that hold more error. */
    DIRECTED,
    /** The same, and cells are merged along axes that hold next to none. */
    DIRECTED_AND_MERGED
  }

  /** More pieces would be wasted near a singularity, where the law fails. */
  static final double MOST_PIECES = 64;

  /** An axis is known only so well that more slices would lie askew. */
  static final double MOST_SLICES = 4;

  /** The fewest that make a refiner halve an edge which lies nearly along the axis. */
  private static final double LEAST_SLICES = 1.7;

  /** A cell grows by at most this factor along an axis. */
  private static final double MOST_MERGED = 2;

  /** It grows only as far as leaves its error below the level by this factor. */
  private static final double MARGIN = 4;

  /** The law of indicators that fall like a power of the cells' diameter. */
  public static ErrorLaw ofOrder(int dimension, double order) {
    return new ErrorLaw(dimension, 1, 1, order, 1, Cuts.ISOTROPIC);
  }

  /** This law for another step. */
  public ErrorLaw with(int nextDegree, Cuts otherCuts) {
    return new ErrorLaw(dimension, degree, nextDegree, order, trust, otherCuts);
  }

  /** This law with another trust. */
  public ErrorLaw trusting(double other) {
    return new ErrorLaw(dimension, degree, next, order, other, cuts);
  }

  /**
   * The logarithm of the factor by which one degree more lowers the errors of u+ and of z. A decay
   * below 1 is mostly that of a jump or a pole within the cell, and gains less than it says.
   */
  private double gain(double decay, double trusted) {
    return trusted * decay * decay / (1 + decay);
  }

  /** q. */
  double order(double decay) {
    double resolved = order > 0 ? 0 : Math.tanh(gain(decay, trust));
    return order > 0 ? order : 1 + (2 * next - 1) * resolved * resolved;
  }

  /** What comes true of a factor by which the cuts should lower all error. */
  public double achieved(double factor) {
    return order > 0 ? Math.pow(factor, trust) : factor;
  }

  /** The factor to ask for, so that another comes true. */
  public double asked(double factor) {
    return order > 0 ? Math.pow(factor, 1 / trust) : factor;
  }

  /**
   * What the change of degree leaves of an error. A lower one loses all that it might, and in 3D
   * only cuts fall short of the decays.
   */
  double kept(double decay) {
    return next == degree
        ? 1
        : Math.exp(
            2
                * (degree - next)
                * (next < degree
                    ? Math.max(1, decay)
                    : gain(decay, dimension == 3 ? Math.max(trust, 1) : trust)));
  }

  /** The pieces of one shape that bring a cell to a level; 1 if that is nearer than 2. */
  double pieces(double error, double q, double level) {
    double ratio = error * q / level;
    double pieces = ratio > 1 ? Math.pow(ratio, dimension / (q + dimension)) : 1;
    return pieces < Math.sqrt(2) ? 1 : Math.max(2, Math.min(MOST_PIECES, pieces));
  }

  /**
   * Finds the t_i that bring a cell to a level.
   *
   * @param error after the change of degree
   * @param shares descending
   */
  void slice(double error, double q, double[] shares, double level, double[] slices) {
    if (cuts == Cuts.ISOTROPIC) {
      Arrays.fill(slices, Math.pow(pieces(error, q, level), 1.0 / dimension));
      return;
    }
    double excess = Math.log(error * q / level);
    // The axes keep the ratios that equal errors give them, and those below one slice cost nothing.
    double first = Double.POSITIVE_INFINITY;
    for (int axis = 0; axis < dimension; axis++) {
      slices[axis] = Math.log(shares[axis] / shares[0]) / q;
      excess -= slices[axis];
      first = Math.min(first, excess / (q + axis + 1));
    }
    boolean cut = first > Math.log(LEAST_SLICES) / 2;
    first = Math.max(Math.log(LEAST_SLICES), Math.min(Math.log(MOST_SLICES), first));
    double fewest = cuts == Cuts.DIRECTED_AND_MERGED ? 1 / MOST_MERGED : 1;
    for (int axis = 0; axis < dimension; axis++) {
      slices[axis] =
          Math.max(
              fewest,
              cut
                  ? Math.exp(first + slices[axis])
                  : Math.min(
                      1,
                      Math.pow(MARGIN * error * shares[axis] / level, 1.0 / (next + dimension))));
    }
  }

  /** Whether one axis would get the most slices before the next gets any. */
  boolean slices(double q, double[] shares) {
    return shares[0] > shares[1] * Math.pow(MOST_SLICES, q);
  }

  /** What some slices leave of an error, if merging adds none that counts. */
  static double left(double q, double[] shares, double[] slices) {
    double sum = 0;
    for (int axis = 0; axis < slices.length; axis++) {
      sum += slices[axis] > 1 ? shares[axis] * Math.pow(slices[axis], -q) : shares[axis];
    }
    return sum;
  }

  static double pieces(double[] slices) {
    double product = 1;
    for (double count : slices) {
      product *= count;
    }
    return product;
  }
}
