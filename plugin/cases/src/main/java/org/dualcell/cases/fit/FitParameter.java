package org.dualcell.cases.fit;

import java.util.Optional;
import org.dualcell.InputException;
import org.dualcell.Tolerance;

/**
 * A parameter that is to be fitted. Each method returns a changed copy.
 *
 * @param from its least value; may be infinite
 * @param to its greatest
 * @param logarithmic whether it is sought by factors, and so stays positive
 * @param tolerance for its uncertainty; with none, that is a tenth of its deviation
 */
public record FitParameter(
    String name,
    double from,
    double to,
    boolean logarithmic,
    Optional<Prior> prior,
    Tolerance tolerance) {

  /** What is known beforehand, as one more measurement in the parameter's own unit. */
  public record Prior(double value, double deviation) {}

  /** Checks the bounds and the prior. */
  public FitParameter {
    if (!(from < to) || (logarithmic && !(to > 0))) {
      throw new InputException(
          "fit." + name,
          "there is no room between " + from + " and " + to + "; give the lesser as from");
    }
    if (prior.stream()
        .anyMatch(own -> !(own.deviation > 0 && Double.isFinite(own.value + own.deviation)))) {
      throw new InputException("fit." + name, "give a finite prior, and a deviation above 0");
    }
  }

  /** One without bounds. */
  public static FitParameter named(String name) {
    return new FitParameter(
        name,
        Double.NEGATIVE_INFINITY,
        Double.POSITIVE_INFINITY,
        false,
        Optional.empty(),
        Tolerance.NONE);
  }

  /** Sets the bounds. */
  public FitParameter between(double least, double most) {
    return new FitParameter(name, least, most, logarithmic, prior, tolerance);
  }

  /** Has it sought on a logarithmic scale, which suits one that may be off by a large factor. */
  public FitParameter onLogScale() {
    return new FitParameter(name, from, to, true, prior, tolerance);
  }

  /** Sets the prior. */
  public FitParameter near(double value, double deviation) {
    return new FitParameter(
        name, from, to, logarithmic, Optional.of(new Prior(value, deviation)), tolerance);
  }

  /** Sets the tolerance. */
  public FitParameter within(Tolerance allowed) {
    return new FitParameter(name, from, to, logarithmic, prior, allowed);
  }
}
