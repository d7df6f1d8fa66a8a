package org.dualcell.cli.report;

import java.util.List;
import java.util.stream.Stream;
import org.dualcell.Course;
import org.dualcell.cases.Presentation;
import org.dualcell.cases.fit.FitResult;

/**
 * What the terminal and the report say of a fitted parameter or a prediction.
 *
 * @param headline its name and value, with its deviation; or with its uncertainty if that is more
 * @param remark a sentence or two on both
 */
public record FitWording(String headline, String remark) {

  /** Those of all parameters, and then of all predictions. */
  public static List<FitWording> of(FitResult fit, Presentation presentation) {
    return Stream.concat(
            fit.parameters().stream()
                .map(
                    own ->
                        of(
                            own.name(),
                            "",
                            new FitResult.Figure(own.value(), own.deviation(), own.uncertainty()),
                            own.onBound() ? " It lies on its bound." : "")),
            fit.goals().stream().map(goal -> of(goal, presentation.unit(goal.estimate().name()))))
        .toList();
  }

  private static FitWording of(FitResult.Prediction goal, String unit) {
    String name = goal.estimate().name();
    return goal.estimate().course().flatMap(Course::nearest).isPresent()
        ? new FitWording(Page.brief(name) + " is not reached", "It is a prediction.")
        : of(
            name,
            unit,
            goal.figure(),
            " It is a prediction"
                + (goal.entries().size() > 1 ? ", the last of " + goal.entries().size() : "")
                + (goal.estimate().reliable() ? "." : ", and its estimate is not yet reliable."));
  }

  private static FitWording of(String name, String label, FitResult.Figure own, String more) {
    String unit = Page.brief(label);
    double error = Math.max(own.deviation(), own.uncertainty());
    if (!Double.isFinite(error)) {
      return new FitWording(
          Page.brief(name)
              + " = "
              + Digits.with(Digits.rounded(own.value(), 5), unit)
              + " (no bar)",
          (Double.isFinite(own.deviation())
                  ? "The fit has stopped before its error was known."
                  : "The data have not determined it, so other values may fit as well.")
              + more);
    }
    String noise = "The data's noise gives it a deviation of " + Digits.error(own.deviation());
    String mesh = " an uncertainty of " + Digits.error(own.uncertainty()) + ".";
    return new FitWording(
        Page.brief(name) + " = " + Digits.within(own.value(), error, unit),
        (own.deviation() == 0 ? "The discretization leaves" : noise + ", and the discretization")
            + mesh
            + more);
  }

  /** How well the observations are met, in a sentence. */
  public static String misfit(FitResult fit) {
    boolean weighted = fit.residuals().stream().anyMatch(own -> own.observation().deviation() > 0);
    int count = fit.residuals().size();
    return (count == 1
            ? "The residual is "
            : "The " + count + " residuals have a root mean square of ")
        + Digits.rounded(fit.misfit(), 3)
        + (weighted ? " deviations." : ".");
  }
}
