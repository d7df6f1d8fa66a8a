package org.dualcell.engine.physics;

import org.dualcell.Coefficient;

/**
 * A law averaged over a range of u: the difference of its Kirchhoff transform, over that of u. The
 * average is continuous in both ends even where the law jumps. Each thread has its own.
 */
final class KirchhoffMean implements Coefficient {
  /** A window in which the law is linear to this share holds no jump. */
  private static final double LINEAR = 1e-5;

  private final Coefficient law;
  private final RoughLaws rough;
  private double from;
  private double to;

  KirchhoffMean(Coefficient law, RoughLaws rough) {
    this.law = law;
    this.rough = rough;
  }

  /** Sets the range, which then stands in for any u. */
  void over(double first, double second) {
    from = Math.min(first, second);
    to = Math.max(first, second);
  }

  @Override
  public double at(double x, double y, double z, double u) {
    if (to - from <= 2 * rough.window()) {
      double first = law.at(x, y, z, from);
      double last = law.at(x, y, z, to);
      if (from == to
          || Math.abs(first + last - 2 * law.at(x, y, z, (from + to) / 2))
              <= LINEAR * Math.max(Math.abs(first), Math.abs(last))) {
        return Double.isFinite(first + last) ? (first + last) / 2 : law.at(x, y, z, u);
      }
    }
    KirchhoffTable table =
        rough
            .table(law)
            .filter(known -> known.covers(from, to) && known.holdsAt(x, y, z, (from + to) / 2))
            .orElseGet(
                () ->
                    new KirchhoffTable(
                        law, new double[] {x, y, z}, from, to, rough.spacing(from, to), false));
    double mean = table.integral(from, to) / (to - from);
    return Double.isFinite(mean) ? mean : law.at(x, y, z, u);
  }
}
