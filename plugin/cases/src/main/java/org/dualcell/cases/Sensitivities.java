package org.dualcell.cases;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dualcell.Level;
import org.dualcell.Run;
import org.dualcell.Study;

/**
 * The derivatives of a case's corrected values by its parameters. They are central differences of
 * the Lagrangian at the last level's improved solution and duals, so no parameter needs a solve.
 *
 * @param parameters the value of each that has derivatives
 * @param derivatives by goal, and then by parameter
 * @param omissions why each of the others has none
 * @param uncertainties like the derivatives; infinite where no bound is known
 * @param shortfall why they miss their tolerance, if they do
 */
public record Sensitivities(
    Map<String, Double> parameters,
    List<Map<String, Double>> derivatives,
    Map<String, String> omissions,
    List<Map<String, Double>> uncertainties,
    Optional<String> shortfall) {
  /** For a case that asks for none. */
  public static final Sensitivities NONE = new Sensitivities(Map.of(), List.of(), Map.of());

  /** With no uncertainties. */
  public Sensitivities(
      Map<String, Double> parameters,
      List<Map<String, Double>> derivatives,
      Map<String, String> omissions) {
    this(parameters, derivatives, omissions, List.of(), Optional.empty());
  }

  /** Those that a case asks for, once its run has estimated its current mesh. */
  public static Sensitivities of(CaseFile input, Run run, Level last) {
    return of(input, input.study(), run, last);
  }

  /** The same for the study of that run, whose threads and cancellation serve any further ones. */
  public static Sensitivities of(CaseFile input, Study study, Run run, Level last) {
    return new SensitivityErrors(input, study).refined(run, last);
  }

  /** That of a derivative. */
  public double uncertainty(int goal, String name) {
    return uncertainties.isEmpty()
        ? Double.POSITIVE_INFINITY
        : uncertainties.get(goal).getOrDefault(name, Double.POSITIVE_INFINITY);
  }

  /** A goal's parameters, first those whose change by a like share matters most. */
  public List<String> ranked(int goal) {
    return parameters.keySet().stream()
        .sorted(Comparator.comparingDouble(name -> -Math.abs(perPercent(goal, name))))
        .toList();
  }

  /** How much a goal changes if a parameter grows by one percent. */
  public double perPercent(int goal, String name) {
    return derivatives.get(goal).getOrDefault(name, 0.0) * parameters.getOrDefault(name, 0.0) / 100;
  }
}
