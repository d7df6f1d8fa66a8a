package org.dualcell.engine.law;

import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.Set;
import org.dualcell.Enclosure;
import org.dualcell.engine.linalg.Range;

/**
 * What is known of the terms that jump, peak or have a kink in u, within the range that u has
 * reached. The scheme averages them along u, and the estimator takes their derivatives over a
 * cell's range. {@link RoughnessSurvey} finds it.
 *
 * @param rough the subjects of those terms
 * @param tables the Kirchhoff transforms of their entries that seem to depend on u alone
 * @param reached the range of the function that was last surveyed
 * @param widest the greatest {@link #window}
 * @param safe a range that holds the solution and no pole
 */
public record Roughness(
    Set<String> rough,
    Map<BoundFunction, KirchhoffTable> tables,
    Range reached,
    double widest,
    Range safe) {
  /** Before any survey. */
  public static final Roughness UNKNOWN =
      new Roughness(
          Set.of(),
          Map.of(),
          new Range(0, 0),
          Double.POSITIVE_INFINITY,
          new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));

  /** A law without enclosures is sampled so often over the range. */
  static final int SAMPLES = 4096;

  /** A source's jump is spread over this share of the range, so that the scheme has a solution. */
  private static final double WINDOW = 1e-6;

  /** A window in which a law is linear to this share holds no jump. */
  private static final double LINEAR = 1e-5;

  /** The share of the window that counts as nearby; it must be small, or it would blur a jump. */
  private static final double NEARBY = 1e-3;

  /** Whether a term has been found rough. */
  public boolean has(Term term) {
    return term.readsValue && rough.contains(term.subject);
  }

  /** Whether any has. */
  public boolean any() {
    return !rough.isEmpty();
  }

  /** This with a range that holds the solution and no pole. */
  public Roughness confinedTo(Range finite) {
    return new Roughness(rough, tables, reached, widest, finite);
  }

  /** This with the {@link #window} below a width, if that is positive. */
  public Roughness narrowedTo(double width) {
    return new Roughness(rough, tables, reached, width > 0 ? width : widest, safe);
  }

  /** This with a {@link #window} that no later survey widens. */
  public Roughness settled() {
    return narrowedTo(window());
  }

  /** The nearest value to u at which the laws may be evaluated. */
  public double confined(double u) {
    return safe.clamp(u);
  }

  /** The range of u, up to its value, over which a rough source or boundary law is averaged. */
  double window() {
    return Math.min(widest, WINDOW * reached.scale());
  }

  /** How far apart in u a law without enclosures is looked at, by seven samples each. */
  double spacing() {
    return 7 * reached.scale() / SAMPLES;
  }

  /** As {@link Enclosure#rough} on a simplex, or NaN; exact for a tabulated term of u alone. */
  public double height(Term term, PointState[] corners) {
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    for (PointState corner : corners) {
      range.accept(corner.argument);
    }
    KirchhoffTable table =
        term.size() == 1 && !term.varies && !term.readsGradient
            ? tables.get(term.entries[0])
            : null;
    double spread =
        table != null && table.covers(range.getMin(), range.getMax())
            ? table.spread(range.getMin(), range.getMax())
            : Double.POSITIVE_INFINITY;
    return spread == 0
        ? 0
        : term.enclose(corners)
            .map(known -> Math.min(spread, known.rough()))
            .orElse(Double.isFinite(spread) ? spread : Double.NaN);
  }

  /**
   * A function's mean over a state's span: the difference of its Kirchhoff transform, over that of
   * u. It is continuous in both ends even where the function jumps.
   */
  double mean(BoundFunction function, PointState state) {
    double mean =
        mean(
            function,
            function.section(state),
            Math.min(state.spanStart, state.spanEnd),
            Math.max(state.spanStart, state.spanEnd));
    return Double.isFinite(mean) ? mean : function.at(state);
  }

  private double mean(BoundFunction function, Section law, double from, double to) {
    if (to - from <= 2 * window()) {
      double first = law.at(from);
      double last = law.at(to);
      if (from == to
          || Math.abs(first + last - 2 * law.at((from + to) / 2))
              <= LINEAR * Math.max(Math.abs(first), Math.abs(last))) {
        return (first + last) / 2;
      }
    }
    KirchhoffTable table = tables.get(function);
    if (table == null || !table.covers(from, to) || !table.holdsAt(law, (from + to) / 2)) {
      // A trial step far beyond the range seen so far is not searched for features.
      boolean near =
          from >= reached.least() - reached.scale() && to <= reached.most() + reached.scale();
      table = new KirchhoffTable(law, from, to, near ? spacing() : to - from, false);
    }
    return table.integral(from, to) / (to - from);
  }

  /** The derivative of that mean by one end of the span, or for {@link PointState#U} by both. */
  double meanRate(BoundFunction function, PointState state, int by) {
    double width = state.spanEnd - state.spanStart;
    Section law = function.section(state);
    double mean = by == PointState.U ? 0 : mean(function, state);
    double rate =
        ((by == PointState.SPAN_START ? mean : atEnd(function, law, state.spanEnd))
                - (by == PointState.SPAN_END ? mean : atEnd(function, law, state.spanStart)))
            / width;
    // Ahead of a front u underflows, and a rate over such a width would overflow in a matrix.
    return Double.isFinite(rate) && width * width > Double.MIN_NORMAL ? rate : 0;
  }

  /**
   * Where a law vanishes or is infinite, as a power of u is at 0, its mean nearby keeps Newton's
   * matrix regular.
   */
  private double atEnd(BoundFunction function, Section law, double u) {
    double value = law.at(u);
    if (value != 0 && Double.isFinite(value)) {
      return value;
    }
    double near = Math.max(NEARBY * window(), 4 * Math.ulp(u));
    double mean = mean(function, law, u - near, u + near);
    return Double.isFinite(mean) ? mean : value;
  }
}
