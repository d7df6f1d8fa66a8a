package org.dualcell.cli.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.dualcell.Balance;
import org.dualcell.Course;
import org.dualcell.Estimate;
import org.dualcell.Level;
import org.dualcell.Nonconformity;
import org.dualcell.Profile;
import org.dualcell.Result;
import org.dualcell.Snapshot;
import org.dualcell.cases.CaseFile;
import org.dualcell.cases.Presentation;
import org.dualcell.cases.Sensitivities;

/** The text of result.json. Other programs read it, so fields may be added but never changed. */
final class ResultJson {
  /** The number of terms of a {@link Nonconformity}. */
  static final int TERMS = 4;

  private static final int FORMAT = 1;

  private ResultJson() {}

  static String of(
      Result result, Presentation presentation, Sensitivities sensitivities, List<String> files) {
    List<Level> levels = result.levels();
    Json json =
        new Json()
            .with("format", FORMAT)
            .with("status", status(result.status()))
            .with("message", result.message())
            .with("title", presentation.title());
    result.last().ifPresent(last -> json.with("volumes", word(last.level().volumes())));
    return json.with("warnings", result.warnings())
            .with("files", files)
            .with(
                "levels",
                levels.stream()
                    .map(
                        level ->
                            level(
                                level,
                                presentation,
                                sensitivities,
                                result
                                    .last()
                                    .filter(last -> last.level().index() == level.index())))
                    .toList())
            .text()
        + "\n";
  }

  static String status(Result.Status status) {
    return word(status == Result.Status.CANCELLED ? Result.Status.LIMIT : status);
  }

  private static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  private static Json level(
      Level level,
      Presentation presentation,
      Sensitivities sensitivities,
      Optional<Snapshot> snapshot) {
    Json phases = new Json();
    level.phases().forEach(phases::with);
    List<Json> goals =
        level.goals().stream()
            .map(
                goal ->
                    withCourse(
                        goal(goal).withAny("unit", presentation.unit(goal.name())),
                        goal,
                        snapshot.isPresent()))
            .toList();
    Json json =
        new Json()
            .with("vertices", level.vertices())
            .with("cells", level.cells())
            .with("seconds", level.seconds())
            .with("min", level.min())
            .with("max", level.max())
            .with("accurateCells", level.accurateCells())
            .with("volumes", word(level.volumes()))
            .with("degree", level.degree())
            .with("unknowns", level.unknowns())
            .with("steps", level.steps())
            .with("phases", phases)
            .with("goals", goals);
    if (snapshot.isPresent()) {
      json.with("balance", balance(snapshot.get().balance()));
      Json fields = new Json();
      snapshot
          .get()
          .fields()
          .forEach(
              (name, field) -> {
                DoubleSummaryStatistics range =
                    Arrays.stream(field.solution().values()).summaryStatistics();
                fields.with(
                    name,
                    new Json()
                        .with("min", range.getMin())
                        .with("max", range.getMax())
                        .with("balance", balance(field.balance())));
              });
      if (!snapshot.get().fields().isEmpty()) {
        json.with("fields", fields);
      }
      for (int k = 0; k < goals.size(); k++) {
        Json goal = goals.get(k);
        if (k < sensitivities.derivatives().size()) {
          Json derivatives = new Json();
          sensitivities.derivatives().get(k).forEach(derivatives::with);
          Json uncertainties = new Json();
          for (String name : sensitivities.derivatives().get(k).keySet()) {
            uncertainties.with(name, sensitivities.uncertainty(k, name));
          }
          goal.with("sensitivityUncertainties", uncertainties).with("sensitivities", derivatives);
        }
        List<Double> place = snapshot.get().analyses().get(k).place();
        if (!place.isEmpty()) {
          goal.with("place", place);
        }
        snapshot
            .get()
            .analyses()
            .get(k)
            .nonconformity()
            .ifPresent(terms -> addDetails(goal, terms));
      }
    }
    return json;
  }

  private static Json goal(Estimate goal) {
    Json shares = new Json();
    goal.shares().forEach(shares::with);
    goal.fieldShares().forEach(shares::with);
    Json parts = new Json();
    goal.uncertaintyParts().forEach(parts::with);
    return new Json()
        .with("name", goal.name())
        .with("value", goal.value())
        .with("estimate", goal.error())
        .with("corrected", goal.corrected())
        .with("discretization", goal.discretization())
        .with("nonconformity", goal.nonconformity())
        .with("model", goal.model())
        .with("geometry", goal.geometry())
        .with("upstream", goal.upstream())
        .with("shares", shares)
        .with("uncertainty", goal.uncertainty())
        .with("uncertaintyParts", parts)
        .with("proved", goal.proved())
        .with("lower", goal.lower())
        .with("upper", goal.upper())
        .with("shapeUncertainty", goal.shapeUncertainty())
        .with("bound", goal.bound())
        .with("target", word(goal.target()))
        .with("reliable", goal.reliable())
        .with("met", goal.converged())
        .with("tolerance", goal.tolerance() == CaseFile.UNREACHABLE ? 0 : goal.tolerance());
  }

  /** Only the last level lists a series, which may be long. */
  private static Json withCourse(Json json, Estimate goal, boolean last) {
    if (last && !goal.profile().isEmpty()) {
      json.with("series", goal.profile().stream().map(ResultJson::entry).toList());
    }
    goal.course()
        .ifPresent(
            course -> {
              json.with("temporal", course.temporal());
              course.time().ifPresent(time -> json.with("time", time));
              course
                  .nearest()
                  .ifPresent(
                      nearest -> json.with("reached", false).with("nearest", entry(nearest)));
              if (last && !course.series().isEmpty()) {
                json.with("series", course.series().stream().map(ResultJson::entry).toList());
              }
            });
    return json;
  }

  private static Json entry(Course.Entry entry) {
    return new Json()
        .with("time", entry.time())
        .with("value", entry.value())
        .with("corrected", entry.corrected())
        .with("uncertainty", entry.uncertainty());
  }

  private static Json entry(Profile.Entry entry) {
    return new Json()
        .with("place", entry.place())
        .with("value", entry.value())
        .with("corrected", entry.corrected())
        .with("uncertainty", entry.uncertainty());
  }

  private static void addDetails(Json goal, Nonconformity terms) {
    for (int term = 0; term < TERMS; term++) {
      goal.with("delta_" + term, terms.delta(term)).with("eta_" + term, terms.eta(term));
    }
  }

  /** The improved solution's fluxes stand beside the scheme's, and its whole balance after them. */
  private static Json balance(Balance balance) {
    List<Json> parts = new ArrayList<>();
    for (Balance.Through part : balance.boundaries()) {
      Json json = new Json().with("part", part.part()).with("flux", part.flux());
      balance
          .improved()
          .ifPresent(own -> json.with("corrected", own.boundaries().get(parts.size()).flux()));
      parts.add(json.with("carried", part.carried()));
    }
    Json json =
        new Json()
            .with("boundaries", parts)
            .with("flux", balance.flux())
            .with("source", balance.source())
            .with("reaction", balance.reaction())
            .with("convection", balance.convection())
            .with("stored", balance.stored())
            .with("imbalance", balance.imbalance());
    balance
        .improved()
        .ifPresent(own -> json.with("corrected", own.flux()).with("improved", balance(own)));
    return json;
  }
}
