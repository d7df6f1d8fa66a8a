package org.dualcell.cases.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.util.MathArrays;

/**
 * A fit's residuals to first order around a point, by the singular values of their Jacobian with
 * its columns scaled alike. What those cannot tell from noise is not determined.
 */
final class Linearisation {

  /** A singular value below this may be the truncation of the differences. */
  private static final double TRUNCATION = 5 * Inversion.STEP;

  /** The share of the computed values below which a parameter's whole effect may be noise. */
  static final double NOISE = 1e-7;

  /** A share of a direction below this is no part of it. */
  private static final double FAINT = 0.01;

  final Inversion.Point point;
  final double[] units;

  /** By parameter, the derivatives of the residuals. */
  final double[][] columns;

  /** The pseudo-inverse: by parameter, how much each residual moves it. */
  final double[][] inverse;

  /** The parameters at which the Jacobian was taken. */
  private final double[] anchor;

  private final double size;
  private final double[] scales;

  /** The directions that are not determined, of length 1 in the scaled parameters. */
  private final List<double[]> open = new ArrayList<>();

  /** The size is that of the computed values, weighted as the residuals are. */
  Linearisation(Inversion.Point point, double[][] columns, double[] units, double size) {
    this(point, columns, units, size, point.values());
  }

  private Linearisation(
      Inversion.Point point, double[][] columns, double[] units, double size, double[] anchor) {
    this.anchor = anchor;
    this.point = point;
    this.columns = columns;
    this.units = units;
    this.size = size;
    int count = columns.length;
    int rows = point.residuals().length;
    scales = new double[count];
    double[] noises = new double[count];
    RealMatrix scaled = MatrixUtils.createRealMatrix(Math.max(rows, count), count);
    for (int k = 0; k < count; k++) {
      double length = MathArrays.safeNorm(columns[k]);
      boolean heard = length * units[k] > NOISE * size;
      scales[k] = heard ? length : 1 / units[k];
      noises[k] = heard ? NOISE * size / (length * units[k]) : 0;
      for (int row = 0; heard && row < rows; row++) {
        scaled.setEntry(row, k, columns[k][row] / length);
      }
    }
    SingularValueDecomposition parts = new SingularValueDecomposition(scaled);
    inverse = new double[count][rows];
    for (int mode = 0; mode < count; mode++) {
      double[] direction = parts.getV().getColumn(mode);
      double[] pattern = parts.getU().getColumn(mode);
      double strength = parts.getSingularValues()[mode];
      if (strength <= TRUNCATION + MathArrays.safeNorm(MathArrays.ebeMultiply(direction, noises))) {
        open.add(direction);
        continue;
      }
      for (int k = 0; k < count; k++) {
        for (int row = 0; row < rows; row++) {
          inverse[k][row] += direction[k] * pattern[row] / (strength * scales[k]);
        }
      }
    }
  }

  /** The same with some parameters held where they are. */
  Linearisation holding(BitSet held) {
    double[][] free = columns.clone();
    held.stream().forEach(k -> free[k] = new double[free[k].length]);
    return held.isEmpty() ? this : new Linearisation(point, free, units, size, anchor);
  }

  /** The same Jacobian for a point nearby. */
  Linearisation at(Inversion.Point other) {
    return new Linearisation(other, columns, units, size, anchor);
  }

  /** By what share the Jacobian may be off: for its differences, and for being taken elsewhere. */
  double staleness() {
    return Inversion.STEP
        + MathArrays.safeNorm(
            MathArrays.ebeDivide(MathArrays.ebeSubtract(point.values(), anchor), units));
  }

  /** How far that may move a parameter, through the residuals that no step removes. */
  double doubt(int parameter) {
    return staleness() * MathArrays.safeNorm(left()) * Math.sqrt(covariance(parameter, parameter));
  }

  /** The number of directions that are determined. */
  int rank() {
    return columns.length - open.size();
  }

  /** The change of the parameters that best removes some residuals: Gauss and Newton's step. */
  double[] step(double[] residuals) {
    return Stream.of(inverse).mapToDouble(row -> -dot(row, residuals)).toArray();
  }

  double[] step() {
    return step(point.residuals());
  }

  /** The residuals that are left after that step. */
  double[] left() {
    double[] left = point.residuals();
    double[] step = step();
    for (int k = 0; k < step.length; k++) {
      left = MathArrays.ebeAdd(left, MathArrays.scale(step[k], columns[k]));
    }
    return left;
  }

  /**
   * The Jacobian for an optimiser: blind to the open directions, and with a row more for each
   * parameter, of which some keep it from moving along those.
   */
  RealMatrix damped() {
    int rows = point.residuals().length;
    RealMatrix own = MatrixUtils.createRealMatrix(columns).transpose();
    RealMatrix damped = MatrixUtils.createRealMatrix(rows + columns.length, columns.length);
    for (int mode = 0; mode < open.size(); mode++) {
      double[] row = MathArrays.ebeMultiply(open.get(mode), scales);
      RealVector effect =
          own.operate(new ArrayRealVector(MathArrays.ebeDivide(open.get(mode), scales)));
      own = own.subtract(effect.outerProduct(new ArrayRealVector(row)));
      damped.setRow(rows + mode, row);
    }
    damped.setSubMatrix(own.getData(), 0, 0);
    return damped;
  }

  /** Of two parameters, for residuals of deviation 1, within the determined directions. */
  double covariance(int one, int other) {
    return dot(inverse[one], inverse[other]);
  }

  /**
   * That of a number with these derivatives by the parameters; infinite if it is not determined.
   */
  double deviation(double[] gradient) {
    double[] scaled = MathArrays.ebeDivide(gradient, scales);
    double length = MathArrays.safeNorm(MathArrays.ebeMultiply(gradient, units));
    for (double[] direction : open) {
      double span = MathArrays.safeNorm(relative(direction));
      if (Math.abs(dot(direction, scaled)) > FAINT * FAINT * length * span) {
        return Double.POSITIVE_INFINITY;
      }
    }
    return MathArrays.safeNorm(MatrixUtils.createRealMatrix(inverse).preMultiply(gradient));
  }

  /** That of a parameter. */
  double deviation(int parameter) {
    double[] gradient = new double[columns.length];
    gradient[parameter] = 1;
    return deviation(gradient);
  }

  private double[] relative(double[] direction) {
    return MathArrays.ebeDivide(MathArrays.ebeDivide(direction, scales), units);
  }

  /** The changes that the residuals do not see, in the parameters' units, each with a lead of 1. */
  List<double[]> unseen() {
    List<double[]> changes = new ArrayList<>(open.stream().map(this::relative).toList());
    // Elimination parts the changes that have no parameter in common.
    for (int mode = 0; mode < changes.size(); mode++) {
      double[] own = changes.get(mode);
      int lead =
          IntStream.range(0, own.length)
              .reduce((a, b) -> Math.abs(own[b]) > (1 + FAINT) * Math.abs(own[a]) ? b : a)
              .orElseThrow();
      double[] led = MathArrays.scale(1 / own[lead], own);
      changes.replaceAll(
          other -> MathArrays.ebeSubtract(other, MathArrays.scale(other[lead], led)));
      changes.set(mode, led);
    }
    return changes.stream()
        .map(own -> Arrays.stream(own).map(share -> Math.abs(share) < FAINT ? 0 : share).toArray())
        .toList();
  }

  static double dot(double[] one, double[] other) {
    return MathArrays.linearCombination(one, other);
  }
}
