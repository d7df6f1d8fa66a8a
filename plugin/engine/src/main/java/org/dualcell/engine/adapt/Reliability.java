package org.dualcell.engine.adapt;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dualcell.Estimate;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Tolerance;
import org.dualcell.engine.bound.DriftBound;
import org.dualcell.engine.bound.Uncertainty;
import org.dualcell.engine.bound.UncertaintyPart;
import org.dualcell.engine.estimate.LocalisedError;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.EquationGraph;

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

  /** A goal is 0 once it is known to be below this share of the tolerance that its terms have. */
  private static final double ZERO = 1e-3;

  /** A corrected value is as good as it gets within this factor of what rounding leaves. */
  static final double ROUNDED = 10;

  /**
   * An estimate is sharp if its uncertainty is at most this share of it, and negligible below the
   * square of this share of that.
   */
  private static final double SHARP = 0.25;

  /** So many levels in a row within the tolerance are no accident of cancellation. */
  private static final int CONFIRMING_LEVELS = 4;

  private final DriftBound drift = new DriftBound();
  private final String name;
  private final TargetValue aim;

  /** The last level that has missed the tolerance. */
  private int missed = -1;

  /** The size of the last value whose bar has excluded 0; a wider bar cannot overrule that. */
  private double toldFromZero = Double.POSITIVE_INFINITY;

  Reliability(String name, TargetValue aim) {
    this.aim = aim;
    this.name = name;
  }

  /**
   * What else is known of a level.
   *
   * @param credible false if the mesh is too coarse, or the solution too wild, for an estimate
   * @param solved false if the solution is a host's, which has no other level to confirm it
   * @param cheap whether another level would cost next to nothing. Then a value that meets the
   *     tolerance only because its errors cancel needs a sharp estimate.
   */
  record Occasion(boolean credible, boolean solved, boolean cheap) {}

  /**
   * The estimate of a level, which replaces any earlier one of that level.
   *
   * @param equations all of the study's
   */
  Estimate judge(
      int level,
      LocalisedError localised,
      Occasion occasion,
      List<EquationGraph.Node> equations,
      Tolerance asked) {
    Map<String, Double> shares = new LinkedHashMap<>();
    Map<String, Double> fieldShares = new LinkedHashMap<>();
    for (int place = 0; place < equations.size(); place++) {
      EquationGraph.Node node = equations.get(place);
      if (!node.name().isEmpty()) {
        (node.upstream() ? shares : fieldShares).put(node.name(), localised.shares()[place]);
      }
    }
    double error = localised.error();
    double corrected = localised.value() + error;
    double indicators = Vectors.sum(localised.absolute());
    boolean forValue = aim == TargetValue.VALUE;
    Optional<Range> proved = localised.proved();
    Uncertainty own = localised.uncertainty();
    drift.record(level, corrected, own);
    Uncertainty parts =
        own.atLeast(proved.isPresent() ? 0 : drift.remaining(), forValue ? FLOOR * indicators : 0);
    double tolerance = tolerance(asked, corrected, parts, localised.magnitude());
    // What has no bound is given a size that makes the next level a large step.
    parts = parts.openAtLeast(ROUNDED * tolerance);
    double uncertainty = parts.total();
    boolean met = (forValue ? Math.abs(error) : 0) + uncertainty <= tolerance;
    boolean trusted =
        proved.isPresent()
            || (occasion.credible
                && parts.bounded()
                && (!met || !occasion.solved || drift.confirmed()));
    missed = met ? missed : level;
    toldFromZero = Math.abs(corrected) > uncertainty ? Math.abs(corrected) : toldFromZero;
    double reducible =
        uncertainty - parts.get(UncertaintyPart.SHAPE) - parts.get(UncertaintyPart.ROUNDING);
    boolean lucky =
        forValue
            && occasion.cheap
            && level - missed < CONFIRMING_LEVELS
            && met
            && indicators > tolerance
            && reducible > SHARP * Math.abs(error)
            && Math.abs(error) > SHARP * SHARP * reducible;
    double beside = uncertainty - parts.get(UncertaintyPart.PROOF);
    return new Estimate(
        name,
        localised.value(),
        Vectors.sum(localised.discretization()),
        Vectors.sum(localised.nonconformity()),
        Vectors.sum(localised.model()),
        uncertainty,
        trusted && !lucky && (met || uncertainty <= Math.abs(error) / 2),
        tolerance,
        Vectors.sum(localised.geometry()),
        parts.get(UncertaintyPart.SHAPE),
        aim,
        shares,
        parts.byName(),
        proved.map(
            range ->
                new Estimate.Interval(
                    Math.max(corrected - uncertainty, range.least() - beside),
                    Math.min(corrected + uncertainty, range.most() + beside))),
        fieldShares);
  }

  /**
   * The error that is allowed. No share of a goal that is 0 can be reached, so once it is known to
   * be next to nothing beside its terms, a relative tolerance refers to those, or to their
   * rounding.
   */
  private double tolerance(Tolerance asked, double corrected, Uncertainty parts, double magnitude) {
    if (asked.equals(Tolerance.NONE)) {
      return 0;
    }
    double uncertainty = parts.total();
    double rounding = ROUNDED * parts.get(UncertaintyPart.ROUNDING);
    boolean zero =
        uncertainty < toldFromZero
            && asked.at(0) == 0
            && Math.abs(corrected) <= uncertainty
            && uncertainty <= Math.max(ZERO * asked.at(magnitude), rounding);
    return Math.max(
        Double.MIN_NORMAL,
        zero
            ? Math.max(asked.at(magnitude), ROUNDED * rounding)
            : asked.at(Math.max(0, Math.abs(corrected) - uncertainty)));
  }

  /** One part of an estimate's uncertainty. */
  static double part(Estimate estimate, UncertaintyPart part) {
    return estimate.uncertaintyParts().getOrDefault(part.key(), 0.0);
  }

  /** Whether an estimate's tolerance is that of a goal which is 0. */
  static boolean takenForZero(Study.Target target, Estimate estimate) {
    return estimate.tolerance()
        > Math.max(Double.MIN_NORMAL, target.tolerance().at(Math.abs(estimate.corrected())));
  }
}
