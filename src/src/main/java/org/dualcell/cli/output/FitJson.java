package org.dualcell.cli.output;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Course;
import org.dualcell.Estimate;
import org.dualcell.cases.CaseFile;
import org.dualcell.cases.Presentation;
import org.dualcell.cases.fit.FitResult;
import org.dualcell.cases.fit.Observation;

/** The text of fit.json. */
final class FitJson {

  private static final int FORMAT = 1;

  private FitJson() {}

  /** For a case's fit, with the files that it has written. */
  static String of(FitResult fit, CaseFile input, List<String> files) {
    return new Json()
            .with("format", FORMAT)
            .with("status", ResultJson.status(fit.status()))
            .with("message", fit.message())
            .with("title", input.presentation().title())
            .with("warnings", warnings(fit, input))
            .with("files", files)
            .with("parameters", fit.parameters().stream().map(FitJson::parameter).toList())
            .with("correlation", fit.correlation())
            .with("misfit", fit.misfit())
            .with(
                "goals",
                fit.goals().stream().map(goal -> goal(goal, input.presentation())).toList())
            .with("residuals", fit.residuals().stream().map(FitJson::residual).toList())
            .text()
        + "\n";
  }

  /** Those of the case's files, and then the fit's. */
  static List<String> warnings(FitResult fit, CaseFile input) {
    return Stream.concat(input.warnings().stream(), fit.warnings().stream()).toList();
  }

  private static Json parameter(FitResult.Fitted own) {
    return new Json()
        .with("name", own.name())
        .with("value", own.value())
        .with("deviation", own.deviation())
        .with("uncertainty", own.uncertainty())
        .with("tolerance", own.tolerance())
        .with("onBound", own.onBound());
  }

  /** A fit has no finite volume values, so its value is the corrected one. */
  private static Json with(Json json, FitResult.Figure figure) {
    return json.with("value", figure.value())
        .with("corrected", figure.value())
        .with("deviation", figure.deviation())
        .with("uncertainty", figure.uncertainty());
  }

  private static Json goal(FitResult.Prediction goal, Presentation presentation) {
    Estimate estimate = goal.estimate();
    Json json =
        with(
                new Json()
                    .with("name", estimate.name())
                    .withAny("unit", presentation.unit(estimate.name())),
                goal.figure())
            .with("reliable", estimate.reliable());
    estimate.course().flatMap(Course::nearest).ifPresent(nearest -> json.with("reached", false));
    List<Json> series =
        Stream.concat(
                estimate.profile().stream().map(own -> new Json().with("place", own.place())),
                estimate.course().stream()
                    .flatMap(course -> course.series().stream())
                    .map(own -> new Json().with("time", own.time())))
            .toList();
    IntStream.range(0, series.size()).forEach(k -> with(series.get(k), goal.entries().get(k)));
    return series.isEmpty() ? json : json.with("series", series);
  }

  private static Json residual(FitResult.Residual own) {
    Observation observation = own.observation();
    Json json = new Json().with("name", observation.name());
    if (!observation.place().isEmpty()) {
      json.with("place", observation.place());
    }
    observation.time().ifPresent(time -> json.with("time", time));
    return json.with("measured", observation.measured())
        .with("computed", own.computed())
        .with("residual", own.value())
        .with("deviation", observation.deviation());
  }
}
