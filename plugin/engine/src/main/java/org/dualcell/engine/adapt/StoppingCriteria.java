package org.dualcell.engine.adapt;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dualcell.Estimate;
import org.dualcell.Level;
import org.dualcell.Result;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.engine.bound.UncertaintyPart;

/** Says whether a run ends with a level: because its goals are met, or cannot be. */
final class StoppingCriteria {
  /** A goal whose bound has not halved while the mesh grew by this factor will not converge. */
  private static final double STAGNATION = 100;

  /** The share of the tolerance that the unknown shape may take; the rest must be within reach. */
  private static final double SHAPE_SHARE = 0.95;

  /** On smaller meshes the error need not fall yet, so they do not count towards stagnation. */
  private static final int ASYMPTOTIC = 1000;

  /** Up to so many steps in time, the error need not fall by their number. */
  private static final double USUAL_STEPS = 20;

  private final Study study;
  private final List<Level> levels;

  /** Takes the list to which the loop adds its levels. */
  StoppingCriteria(Study study, List<Level> levels) {
    this.study = study;
    this.levels = levels;
  }

  Optional<Ending> judge(Level level) {
    if (level.converged()) {
      boolean asked = level.goals().stream().anyMatch(goal -> goal.tolerance() > 0);
      return Optional.of(new Ending(asked ? Result.Status.CONVERGED : Result.Status.SOLVED, ""));
    }
    return IntStream.range(0, level.goals().size())
        .filter(index -> !level.goals().get(index).converged())
        .boxed()
        .flatMap(
            index ->
                pole(level.goals().get(index))
                    .or(() -> modelError(level.goals().get(index)))
                    .or(() -> roundingError(index, level))
                    .or(() -> shapeError(index, level))
                    .or(() -> stagnation(index, level).map(this::withLargestPart))
                    .stream())
        .findFirst()
        .or(
            () ->
                Optional.of(
                        "the tolerance was not reached in "
                            + (level.index() + 1)
                            + " levels; raise adapt.max-levels, or loosen the tolerance")
                    .filter(message -> level.index() + 1 >= study.get(Setting.MAX_LEVELS))
                    .map(this::withLargestPart))
        .map(Ending::limit);
  }

  /** The ending at a limit that is not the uncertainty's own. */
  Ending limit(String message) {
    return Ending.limit(withLargestPart(message));
  }

  /** Adds what keeps the goal that is furthest from its tolerance there. */
  private String withLargestPart(String message) {
    if (levels.isEmpty()) {
      return message;
    }
    Estimate goal =
        Collections.max(
            levels.get(levels.size() - 1).goals(), Comparator.comparingDouble(Demand::excess));
    if (!goal.reliable() && goal.answerBound() <= goal.tolerance()) {
      return message
          + ". '"
          + goal.name()
          + "' seems to be within its tolerance, but without a proof a finer level must confirm"
          + " that";
    }
    UncertaintyPart largest =
        Collections.max(
            List.of(UncertaintyPart.values()),
            Comparator.comparingDouble(part -> Reliability.part(goal, part)));
    String error =
        goal.target() == TargetValue.VALUE
            ? String.format(Locale.ROOT, "an estimated error of %.1e and ", Math.abs(goal.error()))
            : "";
    return String.format(
        Locale.ROOT,
        "%s. '%s' has %san uncertainty of %.1e, whose largest part is '%s', %.1e: %s",
        message,
        goal.name(),
        error,
        goal.uncertainty(),
        largest.key(),
        Reliability.part(goal, largest),
        largest.meaning);
  }

  private static Optional<String> pole(Estimate goal) {
    return cause(
        Reliability.part(goal, UncertaintyPart.POLE) > 0,
        "'%s' is infinite, as u is at a well (the part 'pole'); ask for a point beside the well or"
            + " for a region without it, or mesh its bore",
        goal.name());
  }

  private Optional<String> modelError(Estimate goal) {
    double meshError =
        Math.abs(goal.discretization() + goal.nonconformity() + goal.upstream())
            + goal.uncertainty();
    double model = goal.model() - goal.upstream();
    boolean known =
        Math.abs(model) - goal.uncertainty() / 2 > goal.tolerance()
            && meshError < 2 * Math.abs(model);
    return cause(
        goal.target() == TargetValue.VALUE && !study.get(Setting.SWITCH_MODEL) && known,
        "the model error of '%s', %.2e, alone exceeds the tolerance %.2e, and no mesh can lessen"
            + " it; set adapt.model = true, or improve the simplified model",
        goal.name(),
        model,
        goal.tolerance());
  }

  private Optional<String> roundingError(int index, Level level) {
    Estimate goal = level.goals().get(index);
    double allowed =
        Math.max(
            goal.tolerance(),
            study
                .targets()
                .get(index)
                .tolerance()
                .at(Math.abs(goal.corrected()) + goal.uncertainty()));
    double left = Reliability.part(goal, UncertaintyPart.ROUNDING);
    return cause(
        allowed > Double.MIN_NORMAL
            && left
                > (goal.target() == TargetValue.VALUE
                    ? allowed
                    : Math.max(allowed / 2, goal.uncertainty() / Reliability.ROUNDED)),
        "rounding alone leaves '%s' uncertain by %.1e (the part 'rounding'), against the tolerance"
            + " %.1e; loosen the tolerance, or measure u from a level near its values there",
        goal.name(),
        left,
        allowed);
  }

  private Optional<String> shapeError(int index, Level level) {
    Estimate goal = level.goals().get(index);
    return cause(
        shapeIsTooUncertain(index, level),
        "the mesh file does not fix the curved geometry well enough: that alone leaves '%s'"
            + " uncertain by %.2e (the part 'shape'), against the tolerance %.2e, and refining"
            + " cannot lessen it. Mesh"
            + " the curved parts more finely or with elements of second order, give their formulas"
            + " under [geometry.exact], or loosen the tolerance; geometry.shape = \"polygon\" takes"
            + " the facets as they are",
        goal.name(),
        goal.shapeUncertainty(),
        goal.tolerance());
  }

  private Optional<String> stagnation(int index, Level level) {
    return cause(
        stagnates(index, level),
        "the error of '%s' no longer falls as the mesh is refined; the goal may be infinite or"
            + " undefined, as is u at a well, a derivative at a re-entrant corner or a flux beside"
            + " a jump in the boundary values, or the tolerance may be below what rounding allows",
        level.goals().get(index).name());
  }

  @SuppressWarnings("AnnotateFormatMethod") // the annotation would be the engine's only dependency
  private static Optional<String> cause(boolean holds, String format, Object... figures) {
    return holds ? Optional.of(String.format(Locale.ROOT, format, figures)) : Optional.empty();
  }

  /** Whether the unknown shape leaves no room in the tolerance, by a figure that has settled. */
  private boolean shapeIsTooUncertain(int index, Level level) {
    Estimate goal = level.goals().get(index);
    double unknown = goal.shapeUncertainty();
    double before =
        levels.size() < 2 ? 0 : levels.get(levels.size() - 2).goals().get(index).shapeUncertainty();
    // A few more levels are cheap, and make the corrected value as good as the shape allows.
    return goal.tolerance() > Double.MIN_NORMAL
        && unknown - 2 * Math.abs(unknown - before) > SHAPE_SHARE * goal.tolerance()
        && (goal.uncertainty() < 2 * unknown || size(level) >= Demand.SMALL);
  }

  private boolean stagnates(int goal, Level now) {
    for (int index = levels.size() - 1; index >= 0; index--) {
      Level earlier = levels.get(index);
      if (earlier.goals().get(goal).answerBound() > 2 * now.goals().get(goal).answerBound()) {
        return false;
      }
      if (size(earlier) >= ASYMPTOTIC && size(earlier) * STAGNATION <= size(now)) {
        return true;
      }
    }
    return false;
  }

  /** The vertices that would give as many unknowns at degree 2. */
  private double size(Level level) {
    return level.vertices()
        * Math.pow(level.degree() / 2.0, study.mesh().dimension())
        * Math.max(1, level.steps() / USUAL_STEPS);
  }
}
