package org.dualcell.engine.scheme;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.engine.law.Probe;
import org.dualcell.engine.law.Roughness;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.problem.Probes;

/**
 * Where a nonlinear problem's solution can lie: between the laws' poles, and within the constants
 * that the maximum principle shows to be a sub- and a supersolution.
 *
 * @param poles the nearest values, below and above the start, at which a law may be infinite
 * @param invariant the range that the maximum principle allows
 * @param beyond how far beyond itself a barrier was tried
 */
record AdmissibleRange(Range poles, Range invariant, double beyond) {
  /** Poles are sought so many ranges of the start away. */
  private static final double REACH = 1e3;

  /** A barrier is tried this share of the data's range beyond itself, or nearer if a pole is. */
  private static final double BEYOND = 1e-5;

  /** They are found to this many halvings of that distance. */
  private static final int HALVINGS = 60;

  /** The search looks at so many pieces for each law and place. */
  private static final int PIECES = 400;

  /**
   * For a scheme whose boundary data lie in a range; a level within the range must be admissible.
   */
  static AdmissibleRange of(Scheme scheme, Range data, double level) {
    double reach = REACH * data.scale();
    double[] poles = {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY};
    for (Probe law : Probes.of(scheme.model)) {
      poles[0] = Math.max(poles[0], pole(law, level, level - reach));
      poles[1] = Math.min(poles[1], pole(law, level, level + reach));
    }
    // A singularity within the data's range is meant, as that of |u|^-0.5, and must be passed.
    Range between =
        new Range(
            poles[0] < data.least() ? poles[0] : Double.NEGATIVE_INFINITY,
            poles[1] > data.most() ? poles[1] : Double.POSITIVE_INFINITY);
    double beyond =
        DoubleStream.of(
                    BEYOND * reach / REACH,
                    data.least() - between.least(),
                    between.most() - data.most(),
                    between.least(),
                    between.most())
                .map(Math::abs)
                .min()
                .orElseThrow()
            / 4;
    // A rough law's window must not reach back across the barrier.
    Scheme narrow = scheme.of(scheme.model.with(scheme.model.roughness().narrowedTo(beyond)));
    return new AdmissibleRange(
        between,
        new Range(
            barrier(narrow, data.least(), -1, beyond), barrier(narrow, data.most(), 1, beyond)),
        beyond);
  }

  /** Where a model's laws are finite: a range that u has, and beyond it nearly to the next pole. */
  static Range finiteAround(Model model, Range reached) {
    double level = (reached.least() + reached.most()) / 2;
    double reach = REACH * reached.scale();
    double below = Double.NEGATIVE_INFINITY;
    double above = Double.POSITIVE_INFINITY;
    for (Probe law : Probes.of(model)) {
      below =
          Math.max(
              below,
              safe(pole(law, reached.least(), level - reach), Double.NEGATIVE_INFINITY, level));
      above =
          Math.min(
              above,
              safe(pole(law, reached.most(), level + reach), Double.POSITIVE_INFINITY, level));
    }
    return new Range(Math.min(below, reached.least()), Math.max(above, reached.most()));
  }

  /** The first value on the way at which a law may be infinite; infinity if there is none. */
  private static double pole(Probe law, double from, double to) {
    double reached = from;
    double step = to - from;
    for (int piece = 0; piece < PIECES && (to - reached) * step > 0; piece++) {
      if (law.enclose(reached, reached + step)
          .map(known -> Double.isFinite(known.high() - known.low()))
          .orElse(true)) {
        reached += step;
        step *= 2;
      } else if (Math.abs(step)
          <= Math.max(Math.scalb(Math.abs(to - from), -HALVINGS), 4 * Math.ulp(reached))) {
        return reached;
      } else {
        step /= 2;
      }
    }
    return Math.copySign(Double.POSITIVE_INFINITY, to - from);
  }

  /**
   * The data's end, or else 0, if no vertex of a constant just beyond it is driven further; else
   * infinity.
   */
  private static double barrier(Scheme scheme, double end, int side, double beyond) {
    if (scheme.model.mean.isPresent()) {
      return side * Double.POSITIVE_INFINITY;
    }
    for (double level : side * end < 0 ? new double[] {end, 0} : new double[] {end}) {
      double[] constant = new double[scheme.model.grid.vertexCount];
      Arrays.fill(constant, level + side * beyond);
      try {
        double[] gains = scheme.residual(constant);
        if (IntStream.range(0, gains.length)
            .allMatch(vertex -> scheme.model.given(vertex) || side * gains[vertex] <= 0)) {
          return level;
        }
      } catch (InputException undefined) {
        // A law that has no value there gives no barrier.
      }
    }
    return side * Double.POSITIVE_INFINITY;
  }

  /** Where a step from a value may end: halfway to a pole, and at a barrier if it starts inside. */
  double limit(double from, double to) {
    double low = from > invariant.least() ? invariant.least() : Double.NEGATIVE_INFINITY;
    double high = from < invariant.most() ? invariant.most() : Double.POSITIVE_INFINITY;
    if (from > poles.least() && from < poles.most()) {
      low = Math.max(low, (from + poles.least()) / 2);
      high = Math.min(high, (from + poles.most()) / 2);
    }
    return Math.max(low, Math.min(high, to));
  }

  /** A function after a share of a change, as far as each vertex may go. */
  double[] step(double[] u, double share, double[] change) {
    double[] next = new double[u.length];
    Arrays.setAll(next, vertex -> limit(u[vertex], u[vertex] + share * change[vertex]));
    return next;
  }

  /** A start moved into the range, as by a step from an admissible level. */
  double clamp(double value, double level) {
    return inside(value)
        ? value
        : limit(level, Math.max(invariant.least(), Math.min(invariant.most(), value)));
  }

  private boolean inside(double value) {
    return value >= invariant.least()
        && value <= invariant.most()
        && value > poles.least()
        && value < poles.most();
  }

  /**
   * Tells where the laws may be evaluated: halfway to a distant pole, and only up to the barrier
   * before a near one; with no barrier, nearly to the pole.
   */
  Roughness confine(Roughness known, double level) {
    return known
        .narrowedTo(beyond)
        .confinedTo(
            new Range(
                safe(poles.least(), invariant.least(), level),
                safe(poles.most(), invariant.most(), level)));
  }

  private static double safe(double pole, double barrier, double level) {
    if (Double.isInfinite(pole) || Double.isInfinite(barrier)) {
      return Double.isInfinite(pole) ? pole : pole + BEYOND * (level - pole);
    }
    double gap = pole - barrier;
    return gap == 0
        ? barrier
        : barrier + gap / 2 * Math.abs(gap) / (Math.abs(gap) + Math.abs(barrier - level));
  }

  /** By how much of its own range a function leaves the one that the maximum principle allows. */
  double excess(double[] u) {
    Range range = Range.of(u, u.length);
    return Math.max(0, Math.max(invariant.least() - range.least(), range.most() - invariant.most()))
        / Range.scaleOf(u);
  }
}
