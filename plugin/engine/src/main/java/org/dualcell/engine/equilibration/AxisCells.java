package org.dualcell.engine.equilibration;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dualcell.engine.fem.DubinerBasis;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.problem.Axis;
import org.dualcell.engine.quadrature.GradedRule;

/**
 * What the cells of a solid of revolution need near its axis, where the energy's weight 2 pi r
 * vanishes and its inverse has a pole. For any other cell these methods change nothing.
 */
final class AxisCells {
  /** One Gauss rule follows 1 / r while r varies by no more than this factor. */
  private static final double RATIO = 2;

  /** Slabs end at this share of a cell that touches the axis; the rest holds as much of a norm. */
  private static final double INNERMOST = 1e-3;

  private AxisCells() {}

  private static double circumference(Simplex simplex, int corner) {
    return simplex.grid.circumference(simplex.vertex[corner]);
  }

  private static double greatestCircumference(Simplex simplex) {
    return Math.max(
        circumference(simplex, 0), Math.max(circumference(simplex, 1), circumference(simplex, 2)));
  }

  static double leastCircumference(Simplex simplex) {
    return Math.min(
        circumference(simplex, 0), Math.min(circumference(simplex, 1), circumference(simplex, 2)));
  }

  /** A bit for each corner whose radius is at most a share of the greatest. */
  private static int near(Simplex simplex, double share) {
    int corners = 0;
    for (int corner = 0; simplex.grid.revolved() && corner < 3; corner++) {
      corners |=
          circumference(simplex, corner) <= share * greatestCircumference(simplex)
              ? 1 << corner
              : 0;
    }
    return corners;
  }

  /** Whether the side opposite a corner touches the axis, or for -1 the cell. */
  static boolean touches(Simplex simplex, int opposite) {
    return (near(simplex, Axis.ROUNDING) & ~(opposite < 0 ? 0 : 1 << opposite)) != 0;
  }

  /** A rule on slabs that thin towards the axis, if the cell needs those. */
  static Rule graded(Simplex simplex, Rule rule) {
    int face = near(simplex, 1 / RATIO);
    if (face == 0) {
      return rule;
    }
    double least =
        touches(simplex, -1)
            ? INNERMOST
            : leastCircumference(simplex) / greatestCircumference(simplex);
    return GradedRule.towards(2, face, least, RATIO, rule);
  }

  /**
   * The weight that Poincaré's inequality may assume for the unweighted mean of v^2. With l the
   * coordinate of the outermost corner p, the divergence theorem for v^2 l (p - x) bounds that mean
   * by 3 + 2 pi times the constant for the weight l, which is Payne and Weinberger's, as l is
   * concave.
   */
  static double weight(Simplex simplex) {
    return simplex.grid.revolved()
        ? Math.max(leastCircumference(simplex), greatestCircumference(simplex) / (3 + 2 * Math.PI))
        : 1;
  }

  /**
   * The mean of |v| on a side over the energy's root and the cell's diameter, for a cell that
   * touches the axis. It follows from the divergence theorem on the triangle between that side and
   * the centroid, on which 1 / r is integrable.
   */
  static double trace(Simplex simplex, int opposite) {
    double far =
        Math.max(
            circumference(simplex, (opposite + 1) % 3), circumference(simplex, (opposite + 2) % 3));
    double least = Math.min(far, simplex.grid.meanCircumference(simplex.cell));
    double inverse =
        touches(simplex, opposite) ? 2 / least : 1 / Math.min(least, nearEnd(simplex, opposite));
    return Math.sqrt(3 / weight(simplex)) / Math.PI + Math.sqrt(3 * inverse) / 2;
  }

  private static double nearEnd(Simplex simplex, int opposite) {
    return Math.min(
        circumference(simplex, (opposite + 1) % 3), circumference(simplex, (opposite + 2) % 3));
  }

  /**
   * A flux along the axis would have no finite energy. It is taken out by the curl of Zienkiewicz's
   * rational bubble, which changes neither the divergence nor any outflow.
   *
   * @param coefficients those of -sigma
   * @param field H + sigma at the points of the samples
   */
  static void regularise(
      CellSamples samples, BdmBasis basis, double[] coefficients, double[] field) {
    int onAxis = near(samples.simplex, Axis.ROUNDING);
    if (Integer.bitCount(onAxis) != 2) {
      return;
    }
    int[] ranked = samples.ranked;
    int apex = IntStream.range(0, 3).filter(rank -> (onAxis >> ranked[rank] & 1) == 0).sum();
    DubinerBasis polynomials = new DubinerBasis(2, basis.degree);
    // The curl of the apex's coordinate runs along the axis, and has a component of size 1.
    int component = apex == 1 ? 1 : 0;
    double sign = apex == 2 ? 1 : -1;
    ToDoubleFunction<double[]> stream =
        lambda -> {
          double off = lambda[ranked[apex]];
          double a = lambda[ranked[(apex + 1) % 3]];
          double b = lambda[ranked[(apex + 2) % 3]];
          double[] foot = lambda.clone();
          Arrays.setAll(foot, corner -> corner == ranked[apex] ? 0 : lambda[corner] + off / 2);
          double[] values = polynomials.at(foot, 0, ranked);
          double along =
              IntStream.range(0, values.length)
                  .mapToDouble(k -> coefficients[component * values.length + k] * values[k])
                  .sum();
          return sign * along * off * a * b / ((off + a) * (off + b));
        };
    for (int point = 0; point < samples.rule.size(); point++) {
      double[] lambda = Arrays.copyOfRange(samples.rule.points(), 4 * point, 4 * point + 3);
      field[3 * point] += derivative(stream, lambda, ranked[0], ranked[2]);
      field[3 * point + 1] -= derivative(stream, lambda, ranked[0], ranked[1]);
    }
  }

  /** Along the edge from one corner to another. */
  private static double derivative(
      ToDoubleFunction<double[]> function, double[] lambda, int from, int to) {
    double step = PointState.STEP * Math.min(lambda[0], Math.min(lambda[1], lambda[2]));
    double[] ahead = lambda.clone();
    double[] behind = lambda.clone();
    ahead[to] += step;
    ahead[from] -= step;
    behind[to] -= step;
    behind[from] += step;
    return (function.applyAsDouble(ahead) - function.applyAsDouble(behind)) / (2 * step);
  }
}
