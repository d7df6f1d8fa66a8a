package org.dualcell.cases.fit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dualcell.Estimate;
import org.dualcell.InputException;
import org.dualcell.Result;
import org.dualcell.Spelling;

/**
 * How a fit ended. A deviation comes from the noise of the data, to first order, and an uncertainty
 * bounds what the discretization adds. Either is infinite where it is not known.
 *
 * @param status {@code CONVERGED} only if the data determine each parameter, and all tolerances are
 *     met
 * @param message the cause and the remedy, unless it converged
 * @param correlation of the parameters, in their order; NaN for one that is not determined
 * @param misfit the root of the mean square of the residuals, each over any deviation
 * @param goals the study's, at the fitted parameters
 * @param last the run that has given those, or at least the solution; none if the fit was cut short
 */
public record FitResult(
    Result.Status status,
    String message,
    List<Fitted> parameters,
    List<List<Double>> correlation,
    List<Residual> residuals,
    double misfit,
    List<Prediction> goals,
    Optional<Result> last,
    List<String> warnings) {

  /** One parameter. */
  public record Fitted(
      String name,
      double value,
      double deviation,
      double uncertainty,
      double tolerance,
      boolean onBound) {}

  /** An observation, and what the fitted model gives for it. */
  public record Residual(Observation observation, double computed) {
    /** The computed value less the measured one. */
    public double value() {
      return computed - observation.measured();
    }
  }

  /** A number that follows from the parameters. Its uncertainty includes theirs. */
  public record Figure(double value, double deviation, double uncertainty) {}

  /**
   * One goal.
   *
   * @param estimate at the fitted parameters, as if they were exact
   * @param entries its one figure, or that of each of its times or places
   */
  public record Prediction(Estimate estimate, List<Figure> entries) {
    /** The goal's own figure, which is the last. */
    public Figure figure() {
      return entries.get(entries.size() - 1);
    }
  }

  /** The fitted values, by name. */
  public Map<String, Double> values() {
    Map<String, Double> values = new LinkedHashMap<>();
    parameters.forEach(parameter -> values.put(parameter.name, parameter.value));
    return values;
  }

  /**
   * The parameter of a name.
   *
   * @throws InputException if none has it
   */
  public Fitted parameter(String name) {
    return parameters.stream()
        .filter(parameter -> parameter.name.equals(name))
        .findFirst()
        .orElseThrow(
            () -> new InputException(Spelling.unknown("parameter", name, values().keySet())));
  }
}
