package org.dualcell.engine.adapt;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dualcell.Estimate;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Tolerance;
import org.dualcell.engine.estimate.LocalisedError;
import org.dualcell.engine.linalg.Vectors;

/**
 * Turns one goal's localised error into an estimate with its uncertainty.
 *
 * <p>The safeguard of one level misses only what a very strong singularity hides from every
 * polynomial. That shows in the corrected value, which would be the same on all levels if it were
 * exact: its drifts to come form a geometric series, and count if their sum is the greater.
 */
final class UncertaintyEstimator {
  /**
   * At a re-entrant corner the safeguard is about equal to the error; this is the margin beyond.
   */
  private static final double SAFETY = 2;

  /**
   * With an exact dual the safeguard is 0, but quadrature and curved cells miss up to this share of
   * the indicators.
   */
  private static final double FLOOR = 2e-4;

  /** Levels are compared only if the safeguard has fallen by this factor between them. */
  private static final double CONTRAST = 1.5;

  /** An estimate is sharp if its uncertainty is at most this share of it. */
  private static final double SHARP = 0.25;

  /**
   * An estimate below this share of its uncertainty says that the value is as good as the corrected
   * one.
   */
  private static final double FAINT = 0.1;

  /**
   * A level is recent until the safeguard has fallen by this factor; the first levels say little.
   */
  private static final double RECENT = 16;

  /**
   * A resumed run waits at most so many levels for its safeguard to fall; an exact one never does.
   */
  private static final int LEVELS_TO_DRIFT = 2;

  /** So many levels in a row within the tolerance are no luck. */
  private static final int BEYOND_LUCK = 4;

  private record Entry(double corrected, double safeguard) {}

  private final List<Entry> history = new ArrayList<>();
  private final Study.Target target;

  private final TargetValue aim;
  private boolean resumed;

  /** The last level that has missed the tolerance. */
  private int missed = -1;

  UncertaintyEstimator(Study.Target target, TargetValue aim) {
    this.aim = aim;
    this.target = target;
  }

  /**
   * Says that earlier levels are unknown. Their drift may have kept the run going, so it is
   * measured anew.
   */
  void resume() {
    resumed = true;
  }

  /**
   * The estimate of a level, which replaces any earlier one of that level.
   *
   * @param credible false if the mesh is too coarse, or the solution too wild, for an estimate
   * @param cheap whether another level would cost next to nothing. Then an estimate that meets the
   *     tolerance only because its terms cancel must be sharp.
   * @param upstream the names of the upstream equations
   */
  Estimate judge(
      int level, LocalisedError localised, boolean credible, boolean cheap, List<String> upstream) {
    Map<String, Double> shares = new LinkedHashMap<>();
    upstream.forEach(name -> shares.put(name, localised.upstream()[shares.size()]));
    double error = localised.error();
    double corrected = localised.value() + error;
    LocalisedError.Doubts doubts = localised.doubts();
    while (history.size() > level) {
      history.remove(history.size() - 1);
    }
    history.add(new Entry(corrected, doubts.safeguard()));
    boolean forValue = aim == TargetValue.VALUE;
    double reducible =
        SAFETY
                * Math.max(
                    Math.max(doubts.safeguard(), remainingDrift()),
                    forValue ? FLOOR * Vectors.sum(localised.absolute()) : 0)
            + doubts.unresolved();
    double uncertainty = reducible + doubts.shape() + doubts.rounding();
    double tolerance =
        target.tolerance().equals(Tolerance.NONE)
            ? 0
            : Math.max(
                Double.MIN_NORMAL,
                target.tolerance().at(Math.max(0, Math.abs(corrected) - uncertainty)));
    boolean met = (forValue ? Math.abs(error) : 0) + uncertainty <= tolerance;
    missed = met ? missed : level;
    boolean lucky =
        forValue
            && cheap
            && level - missed < BEYOND_LUCK
            && met
            && Vectors.sum(localised.absolute()) > tolerance
            && reducible > SHARP * Math.abs(error)
            && Math.abs(error) > FAINT * reducible;
    boolean driftUnknown =
        resumed
            && level < LEVELS_TO_DRIFT
            && history.stream().noneMatch(entry -> entry.safeguard > CONTRAST * doubts.safeguard());
    return new Estimate(
        target.name(),
        localised.value(),
        Vectors.sum(localised.discretization()),
        Vectors.sum(localised.nonconformity()),
        Vectors.sum(localised.model()),
        uncertainty,
        credible && !driftUnknown && !lucky && (met || uncertainty <= Math.abs(error) / 2),
        tolerance,
        Vectors.sum(localised.geometry()),
        doubts.shape(),
        aim,
        shares);
  }

  /**
   * The drifts to come, if they go on in proportion to the safeguard's fall, at the worst
   * proportion that recent levels have shown; 0 while none is known.
   */
  private double remainingDrift() {
    Entry last = history.get(history.size() - 1);
    double worst = 0;
    for (int level = history.size() - 2; level >= 0; level--) {
      Entry earlier = history.get(level);
      if (earlier.safeguard > CONTRAST * last.safeguard
          && (worst == 0 || earlier.safeguard < RECENT * last.safeguard)) {
        worst =
            Math.max(
                worst,
                Math.abs(last.corrected - earlier.corrected)
                    * last.safeguard
                    / (earlier.safeguard - last.safeguard));
      }
    }
    return worst;
  }
}
