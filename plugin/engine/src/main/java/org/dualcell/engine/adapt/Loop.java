package org.dualcell.engine.adapt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.dualcell.Level;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.Result;
import org.dualcell.Setting;
import org.dualcell.Snapshot;
import org.dualcell.SolverException;
import org.dualcell.Study;
import org.dualcell.Tolerance;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.scheme.NearMiss;

/** Solve, estimate, mark and refine, until there is a reason to stop. */
final class Loop {

  /**
   * A mesh on which the solver fails is refined beyond its usual limit while that lowers what is
   * left of the residual by this factor; it falls like h^2.
   */
  private static final double NEARER = 0.5;

  /**
   * Marks only predict a mesh's size, so one is still tried that is predicted this far above the
   * limit.
   */
  private static final double OVERSHOOT = 1.2;

  private final Study study;
  private final AdaptiveRun run;
  private final String marking;
  private final List<Level> levels = new ArrayList<>();
  private final StoppingCriteria criteria;

  Loop(Study study, AdaptiveRun run, String marking) {
    this.study = study;
    this.run = run;
    this.marking = marking;
    criteria = new StoppingCriteria(study, levels);
  }

  Ending run() {
    try {
      while (true) {
        Snapshot snapshot = nextLevel();
        Level level = run.governing(snapshot.level());
        levels.add(level);
        Optional<Ending> ending =
            run.unanswered()
                .filter(cause -> level.converged())
                .map(Ending::limit)
                .or(() -> criteria.judge(level))
                .or(() -> refine(snapshot));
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
      return criteria.limit(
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
    double before = 1;
    while (true) {
      try {
        return run.estimate(run.solve());
      } catch (SolverException failure) {
        double miss = NearMiss.of(failure);

        int finest = study.get(Setting.MAX_VERTICES);
        if (!adaptive
            || 4L * run.mesh().vertexCount()
                > (miss < NEARER * before ? finest : Math.min(run.finestUnsolved(), finest))) {
          throw failure;
        }
        before = miss;
        run.refineUnsolved();
      }
    }
  }

  private Optional<Ending> refine(Snapshot snapshot) {
    Marks marks = run.mark();
    boolean changing =
        run.advancesInTime()
            || (study.get(Setting.SWITCH_MODEL)
                && marks.accurate().stream()
                    .flatMapToInt(Arrays::stream)
                    .anyMatch(snapshot.accurate().negate()));
    if (marks.cells().length == 0
        && marks.grading(snapshot.mesh()).isEmpty()
        && marks.layers(snapshot.mesh()).isEmpty()
        && !changing) {
      return Optional.of(
          criteria.limit(
              "the marking strategy '"
                  + marking
                  + "' marked no cell, though the tolerance was not reached"));
    }
    double growth = Vectors.sum(marks.pieces(snapshot.mesh())) / snapshot.level().cells();
    if (growth * snapshot.level().vertices() > OVERSHOOT * study.get(Setting.MAX_VERTICES)) {
      return tooLarge();
    }
    Mesh refined = run.refine(marks).mesh();
    if (Arrays.equals(refined.coordinates(), snapshot.mesh().coordinates()) && !changing) {
      return Optional.of(
          criteria.limit(
              "the marked cells are as small as their coordinates' precision allows; the goal may"
                  + " be infinite or undefined there. If not, loosen the tolerance, or move the"
                  + " mesh so that this place lies near the origin"));
    }
    return refined.vertexCount() <= study.get(Setting.MAX_VERTICES) ? Optional.empty() : tooLarge();
  }

  private Optional<Ending> tooLarge() {
    return Optional.of(
        criteria.limit(
            "the next mesh would have more vertices than adapt.max-vertices = "
                + study.get(Setting.MAX_VERTICES)
                + "; raise that, or loosen the tolerance"));
  }
}
