package org.dualcell.spi;

import java.util.Map;
import java.util.OptionalDouble;
import org.dualcell.Indicators;
import org.dualcell.InputException;
import org.dualcell.Mesh;

/**
 * What a marking strategy is told.
 *
 * @param indicators the estimate by cell; the absolute ones are of the error of the run's {@link
 *     org.dualcell.TargetValue}. With several goals, the sum over those that have not converged,
 *     scaled to the units of the one that is furthest from its tolerance.
 * @param level the number of the level, from 0
 * @param tolerance that goal's tolerance; 0 if none was asked
 * @param reduction advice: the factor, between 0 and 1, by which the sum of the absolute indicators
 *     should shrink on the next level, so as to meet the tolerance in few levels without
 *     overshooting
 * @param options the case's numbers, texts and booleans for the strategy
 * @param order advice: the sum of the indicators in a place falls like this power of the cells'
 *     diameter
 */
public record MarkingRequest(
    Indicators indicators,
    int level,
    double tolerance,
    double reduction,
    Map<String, Object> options,
    double order) {
  /** A request for indicators of order 2. */
  public MarkingRequest(
      Indicators indicators,
      int level,
      double tolerance,
      double reduction,
      Map<String, Object> options) {
    this(indicators, level, tolerance, reduction, options, 2);
  }

  /** Copies the options. */
  public MarkingRequest {
    options = Map.copyOf(options);
  }

  /** The mesh to mark. */
  public Mesh mesh() {
    return indicators.mesh();
  }

  /**
   * A numeric option, if it was given.
   *
   * @throws InputException if it is not a number
   */
  public OptionalDouble number(String option) {
    Object value = options.get(option);
    if (value == null) {
      return OptionalDouble.empty();
    }
    if (value instanceof Number number) {
      return OptionalDouble.of(number.doubleValue());
    }
    throw new InputException(
        "adapt.options." + option,
        "the option '" + option + "' must be a number, not '" + value + "'");
  }
}
