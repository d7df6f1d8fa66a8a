package org.dualcell.engine.adapt;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dualcell.Estimate;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Tolerance;
import org.dualcell.engine.bound.DriftBound;
import org.dualcell.engine.bound.Uncertainty;
import org.dualcell.engine.bound.UncertaintyPart;
import org.dualcell.engine.estimate.LocalisedError;
import org.dualcell.engine.linalg.Vectors;

/**
 * Completes one goal's uncertainty by what earlier levels show, and judges whether its estimate can
 * be relied on.
 */
final class Reliability {
  /**
   * With an exact dual the residuals' product is 0, but quadrature and curved cells miss up to this
   * share of the indicators.
   */
  private static final double FLOOR = 2e-4;

  /** An estimate is sharp if its uncertainty is at most this share of it. */
  private static final double SHARP = 0.25;

  /**
   * An estimate below this share of its uncertainty says that the value is as good as the corrected
   * one.
   */
  private static final double NEGLIGIBLE = 0.1;

  /**
   * A resumed run waits at most so many levels for its residuals to fall; an exact one's never do.
   */
  private static final int LEVELS_TO_DRIFT = 2;

  /** So many levels in a row within the tolerance are no accident of cancellation. */
  private static final int CONFIRMING_LEVELS = 4;

  private final DriftBound drift = new DriftBound();
  private final Study.Target target;
  private final TargetValue aim;
  private boolean resumed;

  /** The last level that has missed the tolerance. */
  private int missed = -1;

  Reliability(Study.Target target, TargetValue aim) {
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
    double indicators = Vectors.sum(localised.absolute());
    boolean forValue = aim == TargetValue.VALUE;
    double products = localised.uncertainty().products();
    // With an exact dual they are rounding, which neither falls nor hides a singularity.
    drift.record(
        level,
        corrected,
        products > localised.uncertainty().get(UncertaintyPart.ROUNDING) ? products : 0);
    Uncertainty parts =
        localised.uncertainty().atLeast(drift.remaining(), forValue ? FLOOR * indicators : 0);
    double uncertainty = parts.total();
    double reducible =
        uncertainty - parts.get(UncertaintyPart.SHAPE) - parts.get(UncertaintyPart.ROUNDING);
    double tolerance =
        target.tolerance().equals(Tolerance.NONE)
            ? 0
            : Math.max(
                Double.MIN_NORMAL,
                target.tolerance().at(Math.max(0, Math.abs(corrected) - uncertainty)));
    boolean met = (forValue ? Math.abs(error) : 0) + uncertainty <= tolerance;
    missed = met ? missed : level;
    boolean metByCancellation =
        forValue
            && cheap
            && level - missed < CONFIRMING_LEVELS
            && met
            && indicators > tolerance
            && reducible > SHARP * Math.abs(error)
            && Math.abs(error) > NEGLIGIBLE * reducible;
    boolean driftUnknown = resumed && level < LEVELS_TO_DRIFT && !drift.known();
    return new Estimate(
        target.name(),
        localised.value(),
        Vectors.sum(localised.discretization()),
        Vectors.sum(localised.nonconformity()),
        Vectors.sum(localised.model()),
        uncertainty,
        credible
            && !driftUnknown
            && !metByCancellation
            && (met || uncertainty <= Math.abs(error) / 2),
        tolerance,
        Vectors.sum(localised.geometry()),
        parts.get(UncertaintyPart.SHAPE),
        aim,
        shares,
        parts.byName());
  }

  /** One part of an estimate's uncertainty. */
  static double part(Estimate estimate, UncertaintyPart part) {
    return estimate.uncertaintyParts().getOrDefault(part.key(), 0.0);
  }
}
