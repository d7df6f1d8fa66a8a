package org.dualcell.engine.adapt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.dualcell.Estimate;
import org.dualcell.Level;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.Result;
import org.dualcell.Setting;
import org.dualcell.Snapshot;
import org.dualcell.SolverException;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Tolerance;
import org.dualcell.engine.linalg.Vectors;

/** Solve, estimate, mark and refine, until there is a reason to stop. */
final class Loop {
  /** A goal whose bound has not halved while the mesh grew by this factor will not converge. */
  private static final double STAGNATION = 100;

  /** The share of the tolerance that the unknown shape may take; the rest must be within reach. */
  private static final double SHAPE_SHARE = 0.95;

  /** A mesh on which the solver fails is refined up to so many vertices. */
  private static final int FINEST_UNSOLVED = 12_000;

  /** A corrected value is as good as it gets within this factor of what rounding leaves. */
  private static final double ROUNDED = 10;

  private final Study study;
  private final AdaptiveRun run;
  private final String marking;
  private final List<Level> levels = new ArrayList<>();

  Loop(Study study, AdaptiveRun run, String marking) {
    this.study = study;
    this.run = run;
    this.marking = marking;
  }

  Ending run() {
    try {
      while (true) {
        Snapshot snapshot = nextLevel();
        levels.add(snapshot.level());
        Optional<Ending> ending = judge(snapshot.level()).or(() -> refine(snapshot));
        if (ending.isPresent()) {
          return ending.get();
        }
      }
    } catch (SolverException failure) {
      return new Ending(
          Result.Status.FAILED,
          "on the mesh of " + run.mesh().vertexCount() + " vertices, " + failure.getMessage());
    } catch (CancellationException cancelled) {
      return new Ending(Result.Status.CANCELLED, "the run was cancelled");
    } catch (OutOfMemoryError exhausted) {
      return Ending.limit(
          "memory ran short beyond "
              + (levels.isEmpty()
                  ? run.mesh().vertexCount()
                  : levels.get(levels.size() - 1).vertices())
              + " vertices; give Java a larger heap than "
              + Runtime.getRuntime().maxMemory() / (1 << 20)
              + " MB (-Xmx, as in JAVA_OPTS=-Xmx8g), or loosen the tolerance");
    }
  }

  /**
   * A coarse mesh may have no solution where the equation has one, as near a fold; so it is
   * refined.
   */
  private Snapshot nextLevel() {
    boolean adaptive =
        study.targets().stream().anyMatch(target -> !target.tolerance().equals(Tolerance.NONE));
    while (true) {
      try {
        return run.estimate(run.solve());
      } catch (SolverException failure) {
        if (!adaptive
            || 4L * run.mesh().vertexCount()
                > Math.min(FINEST_UNSOLVED, study.get(Setting.MAX_VERTICES))) {
          throw failure;
        }
        run.refineUnsolved();
      }
    }
  }

  private Optional<Ending> judge(Level level) {
    if (level.converged()) {
      boolean asked = level.goals().stream().anyMatch(goal -> goal.tolerance() > 0);
      return Optional.of(new Ending(asked ? Result.Status.CONVERGED : Result.Status.SOLVED, ""));
    }
    for (int index = 0; index < level.goals().size(); index++) {
      Estimate goal = level.goals().get(index);
      double meshError =
          Math.abs(goal.discretization() + goal.nonconformity() + goal.upstream())
              + goal.uncertainty();
      double model = goal.model() - goal.upstream();
      boolean known =
          Math.abs(model) - goal.uncertainty() / 2 > goal.tolerance()
              && meshError < 2 * Math.abs(model);
      boolean forValue = goal.target() == TargetValue.VALUE;
      if (forValue && !goal.converged() && !study.get(Setting.SWITCH_MODEL) && known) {
        return Optional.of(
            Ending.limit(
                String.format(
                    Locale.ROOT,
                    "the model error of '%s', %.2e, alone exceeds the tolerance %.2e, and no mesh"
                        + " can lessen it; set adapt.model = true, or improve the simplified model",
                    goal.name(),
                    model,
                    goal.tolerance())));
      }
      double allowed =
          study
              .targets()
              .get(index)
              .tolerance()
              .at(Math.abs(goal.corrected()) + goal.uncertainty());
      if (!goal.converged()
          && allowed > Double.MIN_NORMAL
          && run.rounding(index)
              > (forValue ? allowed : Math.max(allowed / 2, goal.uncertainty() / ROUNDED))) {
        return Optional.of(
            Ending.limit(
                String.format(
                    Locale.ROOT,
                    "rounding alone leaves '%s' uncertain by %.1e, against the tolerance %.1e;"
                        + " loosen the tolerance, or measure u from a level near its values there",
                    goal.name(),
                    run.rounding(index),
                    allowed)));
      }
      if (!goal.converged() && shapeIsTooUncertain(index, level)) {
        return Optional.of(
            Ending.limit(
                String.format(
                    Locale.ROOT,
                    "the mesh file does not fix the curved geometry well enough: that alone leaves"
                        + " '%s' uncertain by %.2e, against the tolerance %.2e, and refining cannot"
                        + " lessen it. Mesh the curved parts more finely or with elements of second"
                        + " order, give their formulas under [geometry.exact], or loosen the"
                        + " tolerance; geometry.shape = \"polygon\" takes the facets as they are",
                    goal.name(),
                    goal.shapeUncertainty(),
                    goal.tolerance())));
      }
      if (!goal.converged() && stagnates(index, level)) {
        return Optional.of(
            Ending.limit(
                "the error of '"
                    + goal.name()
                    + "' no longer falls as the mesh is refined; the goal may be infinite or"
                    + " undefined, as is u at a well, a derivative at a re-entrant corner or a flux"
                    + " beside a jump in the boundary values, or the tolerance may be below what"
                    + " rounding allows"));
      }
    }
    return level.index() + 1 < study.get(Setting.MAX_LEVELS)
        ? Optional.empty()
        : Optional.of(
            Ending.limit(
                "the tolerance was not reached in "
                    + (level.index() + 1)
                    + " levels; raise adapt.max-levels, or loosen the tolerance"));
  }

  /** Whether the unknown shape leaves no room in the tolerance, by a figure that has settled. */
  private boolean shapeIsTooUncertain(int index, Level level) {
    Estimate goal = level.goals().get(index);
    double doubt = goal.shapeUncertainty();
    double before =
        levels.size() < 2 ? 0 : levels.get(levels.size() - 2).goals().get(index).shapeUncertainty();
    // A few more levels are cheap, and make the corrected value as good as the shape allows.
    return goal.tolerance() > Double.MIN_NORMAL
        && doubt - 2 * Math.abs(doubt - before) > SHAPE_SHARE * goal.tolerance()
        && (goal.uncertainty() < 2 * doubt || size(level) >= Pace.SMALL);
  }

  private boolean stagnates(int goal, Level now) {
    for (int index = levels.size() - 1; index >= 0; index--) {
      Level earlier = levels.get(index);
      if (earlier.goals().get(goal).answerBound() > 2 * now.goals().get(goal).answerBound()) {
        return false;
      }
      if (size(earlier) >= 1000 && size(earlier) * STAGNATION <= size(now)) {
        return true;
      }
    }
    return false;
  }

  /** The vertices that would give as many unknowns at degree 2. */
  private double size(Level level) {
    return level.vertices() * Math.pow(level.degree() / 2.0, study.mesh().dimension());
  }

  private Optional<Ending> refine(Snapshot snapshot) {
    Marks marks = run.mark();
    boolean switching =
        study.get(Setting.SWITCH_MODEL)
            && marks.accurate().stream()
                .flatMapToInt(Arrays::stream)
                .anyMatch(snapshot.accurate().negate());
    if (marks.cells().length == 0 && marks.grading(snapshot.mesh()).isEmpty() && !switching) {
      return Optional.of(
          Ending.limit(
              "the marking strategy '"
                  + marking
                  + "' marked no cell, though the tolerance was not reached"));
    }
    double growth = Vectors.sum(marks.pieces(snapshot.mesh())) / snapshot.level().cells();
    if (growth * snapshot.level().vertices() > 1.2 * study.get(Setting.MAX_VERTICES)) {
      return tooLarge();
    }
    Mesh refined = run.refine(marks).mesh();
    if (refined.cellCount() == snapshot.level().cells() && !switching) {
      return Optional.of(
          Ending.limit(
              "the marked cells are as small as their coordinates' precision allows; the goal may"
                  + " be infinite or undefined there. If not, loosen the tolerance, or move the"
                  + " mesh so that this place lies near the origin"));
    }
    return refined.vertexCount() <= study.get(Setting.MAX_VERTICES) ? Optional.empty() : tooLarge();
  }

  private Optional<Ending> tooLarge() {
    return Optional.of(
        Ending.limit(
            "the next mesh would have more vertices than adapt.max-vertices = "
                + study.get(Setting.MAX_VERTICES)
                + "; raise that, or loosen the tolerance"));
  }
}
