package org.dualcell.cases;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.Estimate;
import org.dualcell.InputException;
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

  /**
   * The step, as a share of the parameter: its square and rounding over it both stay near 1e-10.
   */
  private static final double STEP = 1e-5;

  /** Differences to both sides that disagree by this share show a kink. */
  private static final double KINK = 0.02;

  /** Changes below this share of a goal's size are rounding. */
  private static final double ROUNDING = 1e-11;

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

  /** The derivatives alone. */
  static Sensitivities plain(CaseFile input, Run run, Level last) {
    Map<String, String> omissions = new LinkedHashMap<>();
    Map<String, Double> values = new LinkedHashMap<>();
    List<Study> variants = new ArrayList<>();
    for (String name : input.sensitive()) {
      double value = Objects.requireNonNull(input.parameters().get(name));
      try {
        List<CaseFile> both =
            DoubleStream.of(step(value), -step(value))
                .mapToObj(step -> input.with(Map.of(name, value + step)))
                .toList();
        Optional<String> obstacle =
            both.stream().flatMap(other -> input.obstacle(other).stream()).findFirst();
        obstacle.ifPresent(cause -> omissions.put(name, cause));
        if (obstacle.isEmpty()) {
          values.put(name, value);
          both.forEach(other -> variants.add(other.study()));
        }
      } catch (InputException refusal) {
        omissions.put(name, "the case has no meaning beside its value: " + refusal.getMessage());
      }
    }
    List<double[]> changes = variants.isEmpty() ? List.of() : run.responses(variants);
    List<Map<String, Double>> derivatives =
        last.goals().stream().<Map<String, Double>>map(goal -> new LinkedHashMap<>()).toList();
    int next = 0;
    for (String name : List.copyOf(values.keySet())) {
      double[] up = changes.get(next++);
      double[] down = changes.get(next++);
      double step = step(Objects.requireNonNull(values.get(name)));
      if (IntStream.range(0, up.length)
          .allMatch(goal -> smooth(up[goal], down[goal], last.goals().get(goal)))) {
        IntStream.range(0, up.length)
            .forEach(goal -> derivatives.get(goal).put(name, (up[goal] - down[goal]) / (2 * step)));
      } else {
        omissions.put(
            name, "it has no derivative here: a goal has a kink, a jump or no value beside it");
        values.remove(name);
      }
    }
    return new Sensitivities(values, derivatives, omissions);
  }

  private static double step(double value) {
    return STEP * (value == 0 ? STEP * 100 : Math.abs(value));
  }

  private static boolean smooth(double up, double down, Estimate goal) {
    // Where the derivative is 0, the two differences are of the second order.
    double negligible = (ROUNDING + 10 * STEP * STEP) * (Math.abs(goal.corrected()) + goal.bound());
    return Math.abs(up + down) <= KINK * Math.abs(up - down) + negligible;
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
