package org.dualcell.engine.adapt;

import java.util.ArrayList;
import java.util.List;
import org.dualcell.Estimate;
import org.dualcell.Estimator;
import org.dualcell.Study;
import org.dualcell.Tolerance;
import org.dualcell.engine.estimate.Account;
import org.dualcell.engine.linalg.Vectors;

/**
 * Judges one goal's estimate by what successive levels reveal.
 *
 * <p>The corrected value would be the same on every level if the estimate were exact. Its drift
 * therefore shows what the weights miss, and what they still miss is the sum of the drifts to come:
 * a geometric series, if the drift shrinks as the indicators do. Near a strong singularity it
 * shrinks more slowly, which shows in the drifts themselves and in the largest indicator. Since the
 * indicators' sum, unlike the estimate, cannot vanish by cancellation, a share of it is always
 * added.
 */
final class Trust {
  /** Levels are compared only if the indicators' sum has fallen by this factor between them. */
  private static final double CONTRAST = 1.5;

  private static final double SAFETY = 1.5;

  /**
   * What may be missed, as a multiple of the indicators' sum, when no, one or two drifts are known.
   */
  private static final double[] LEAST_SHARE = {1, 0.5, 0.01};

  /** With no drift known, the tolerance must exceed the uncertainty by this factor. */
  private static final double UNCONFIRMED = 30;

  /** An estimate is sharp if its uncertainty is at most this share of it. */
  private static final double SHARP = 0.25;

  private static final double SLOWEST_DECAY = 0.95;

  /** Roundings of the value that no estimate can see. */
  private static final double ROUNDING = 1e-14;

  private record Entry(double corrected, double error, double sum, double largest) {}

  private final List<Entry> history = new ArrayList<>();
  private final Study.Target target;

  /** The share of the model's indicators by which their sum may be wrong. */
  private final double modelShare;

  Trust(Study.Target target, Estimator method) {
    this.target = target;
    modelShare = method == Estimator.QUADRATIC ? 0.02 : 0.5;
  }

  /**
   * The estimate of a level, which replaces any earlier one of that level.
   *
   * @param resolved false if the mesh is too coarse for its estimate to mean anything
   * @param cheap whether another level would cost next to nothing. Then an estimate that meets the
   *     tolerance only because its terms cancel must be sharp.
   */
  Estimate judge(int level, Account account, boolean resolved, boolean cheap) {
    double error = account.error();
    double corrected = account.value() + error;
    while (history.size() > level) {
      history.remove(history.size() - 1);
    }
    history.add(
        new Entry(
            corrected,
            error,
            Vectors.sum(account.absolute()),
            Vectors.largest(account.absolute())));
    int now = history.size() - 1;
    int before = baseline(now);
    int earlier = before < 0 ? -1 : baseline(before);
    double missed = LEAST_SHARE[before < 0 ? 0 : earlier < 0 ? 1 : 2] * history.get(now).sum;
    if (before >= 0) {
      missed =
          Math.max(
              missed, SAFETY * Math.max(remainingDrift(now, before, earlier), steadyShare(now)));
    }
    double uncertainty =
        missed
            + account.doubt()
            + account.shapeDoubt()
            + modelShare * Vectors.sumOfSizes(account.model())
            + ROUNDING * Math.abs(corrected);
    double tolerance =
        target.tolerance().equals(Tolerance.NONE)
            ? 0
            : Math.max(
                Double.MIN_NORMAL,
                target.tolerance().at(Math.max(0, Math.abs(corrected) - uncertainty)));
    boolean lucky =
        cheap
            && Math.abs(error) + uncertainty <= tolerance
            && history.get(now).sum > tolerance
            && uncertainty - account.shapeDoubt() > SHARP * Math.abs(error);
    boolean reliable =
        resolved
            && !lucky
            && (Math.abs(error) + uncertainty + (before < 0 ? UNCONFIRMED * missed : 0) <= tolerance
                || uncertainty <= Math.abs(error) / 2);
    return new Estimate(
        target.name(),
        account.value(),
        Vectors.sum(account.discretization()),
        Vectors.sum(account.nonconformity()),
        Vectors.sum(account.model()),
        uncertainty,
        reliable,
        tolerance,
        Vectors.sum(account.geometry()),
        account.shapeDoubt());
  }

  /** The latest level before this one whose indicators were clearly larger, or -1. */
  private int baseline(int level) {
    int earlier = level - 1;
    while (earlier >= 0 && history.get(earlier).sum <= CONTRAST * history.get(level).sum) {
      earlier--;
    }
    return earlier;
  }

  /**
   * What is missed if the weights go on missing the same share of the error as since it was last
   * twice as large. So they do in a layer that is far thinner than the cells.
   */
  private double steadyShare(int now) {
    Entry last = history.get(now);
    for (int level = now - 1; level >= 0; level--) {
      Entry earlier = history.get(level);
      double ratio = earlier.error / last.error;
      if (!(ratio > 0)) {
        return 0;
      }
      if (ratio >= 2) {
        return Math.abs(last.corrected - earlier.corrected) / (ratio - 1);
      }
    }
    return 0;
  }

  private double remainingDrift(int now, int before, int earlier) {
    Entry last = history.get(now);
    Entry previous = history.get(before);
    double drift = last.corrected - previous.corrected;
    double decay = last.sum / previous.sum;
    if (earlier < 0) {
      return 2 * Math.abs(drift) * decay / (1 - decay);
    }
    Entry first = history.get(earlier);
    double previousDrift = previous.corrected - first.corrected;
    double singularDecay = Math.min(drift / previousDrift, last.largest / previous.largest);
    decay = singularDecay > decay ? Math.min(singularDecay, SLOWEST_DECAY) : decay;
    // One drift may be small by chance, so the one before counts too, lessened as a higher order
    // would.
    double shrinkage = Math.sqrt(last.sum / first.sum);
    return Math.max(
        Math.abs(drift) * decay / (1 - decay),
        shrinkage * Math.abs(previousDrift) * last.sum / (first.sum - previous.sum));
  }
}
