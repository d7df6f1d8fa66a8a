package org.dualcell.benchmarks;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.dualcell.Estimate;
import org.dualcell.Goal;
import org.dualcell.Indicators;
import org.dualcell.Level;
import org.dualcell.MeshFiles;
import org.dualcell.Problem;
import org.dualcell.Result;
import org.dualcell.Setting;
import org.dualcell.Snapshot;
import org.dualcell.Study;
import org.dualcell.Tolerance;

/** Runs seeded random problems with default settings, and compares each claim with the truth. */
public final class Sweep {
  private static final int MOST_VERTICES = 60_000;

  /** Every so many seeds give a {@link Slab}, and as many a loose tolerance. */
  private static final int EVERY = 5;

  /** A goal may be nearly 0, or exact on every mesh. */
  private static final double LEAST_TOLERANCE = 1e-8;

  /** The quadrature that gives the true values is this exact. */
  private static final double KNOWN_TO = 1e-9;

  private final Path root;

  /**
   * One run.
   *
   * @param problem its features
   * @param result how it ended
   * @param error the true error on the last level
   * @param goal the estimate there
   */
  record Trial(String problem, Result result, double error, Estimate goal) {
    boolean converged() {
      return result.status() == Result.Status.CONVERGED;
    }

    boolean overclaimed() {
      return converged() && Math.abs(error) > goal.tolerance();
    }

    /** On the reliable levels, the greatest error of the corrected value over its uncertainty. */
    double missed() {
      double truth = goal.value() + error;
      return result.levels().stream()
          .map(level -> level.goals().get(0))
          .filter(Estimate::reliable)
          .mapToDouble(
              claim -> Math.abs(truth - claim.corrected()) / (claim.uncertainty() + KNOWN_TO))
          .max()
          .orElse(0);
    }

    /** The last uncertainty over the true error of the corrected value. */
    double caution() {
      return goal.uncertainty() / Math.abs(error - goal.error());
    }

    double effectivity() {
      return goal.error() / error;
    }
  }

  /** Reads the first meshes from the project's testdata. */
  Sweep(Path root) {
    this.root = root;
  }

  /**
   * Runs one problem. Its tolerance is either loose, 1% to 25%, or a random share of the error on
   * the first mesh, taken without cancellation; {@code depth} is about the most by which the mesh
   * should then have to grow.
   */
  Trial run(long seed, double depth) {
    double loose = 0.01 * Math.pow(25, new SplittableRandom(-seed).nextDouble());
    if (seed % EVERY == 0) {
      Slab slab = Slab.of(seed);
      return trial(
          slab.name(),
          study("cases/square", slab.problem()),
          Goal.flux("west"),
          slab.flux(),
          loose * Math.abs(slab.flux()));
    }
    Manufactured known = new Manufactured(seed);
    Study study = study(known.domain.mesh(), known.problem);
    if (seed % EVERY == 1) {
      return trial(known + " loose", study, known.goal, known.exact, loose * Math.abs(known.exact));
    }
    Snapshot pilot = study.goal("j", known.goal, Tolerance.NONE).solve().last().orElseThrow();
    double growth = Math.pow(depth, new SplittableRandom(seed).nextDouble(0.3, 1));
    double scale =
        Arrays.stream(pilot.analyses().get(0).indicators().perCell(Indicators.Kind.DISCRETIZATION))
                    .map(Math::abs)
                    .sum()
                / 2
            + Math.abs(pilot.level().goals().get(0).nonconformity());
    double tolerance = scale / Math.pow(growth, (known.upwinded ? 1.0 : 2.0) / known.dimension);
    return trial(known.toString(), study, known.goal, known.exact, tolerance);
  }

  private Study study(String mesh, Problem problem) {
    return Study.of(MeshFiles.read(root.resolve("testdata/" + mesh + ".msh")).mesh(), problem)
        .with(Setting.MAX_VERTICES, MOST_VERTICES);
  }

  private static Trial trial(String name, Study study, Goal goal, double truth, double tolerance) {
    Result result =
        study.goal("j", goal, Tolerance.absolute(Math.max(tolerance, LEAST_TOLERANCE))).solve();
    return new Trial(name, result, truth - result.goal("j").value(), result.goal("j"));
  }

  static double quantile(DoubleStream values, double share) {
    double[] sorted = values.sorted().toArray();
    return sorted[(int) (share * (sorted.length - 1) + 0.5)];
  }

  /**
   * Takes the project's root, then the first seed and the number of problems; 1 and 500 by default.
   */
  public static void main(String[] arguments) {
    Sweep sweep = new Sweep(Path.of(arguments[0]));
    int first = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 1;
    List<Trial> trials = new ArrayList<>();
    for (int seed = first;
        seed < first + (arguments.length > 2 ? Integer.parseInt(arguments[2]) : 500);
        seed++) {
      Trial trial = sweep.run(seed, 60);
      trials.add(trial);
      List<Level> levels = trial.result.levels();
      System.out.printf(
          Locale.ROOT,
          "%4d %-9s %6d vertices %4.1f s  error/tolerance %5.2f  effectivity %6.3f "
              + " missed/uncertainty %5.2f  %s%n",
          seed,
          trial.overclaimed() || trial.missed() > 1 ? "WRONG" : trial.result.status(),
          levels.get(levels.size() - 1).vertices(),
          levels.stream().mapToDouble(Level::seconds).sum(),
          Math.abs(trial.error) / trial.goal.tolerance(),
          trial.effectivity(),
          trial.missed(),
          trial.problem);
    }
    long wrong = trials.stream().filter(Trial::overclaimed).count();
    long missed = trials.stream().filter(trial -> trial.missed() > 1).count();
    System.out.printf(
        Locale.ROOT,
        "%d problems, %d converged, %d of them above the tolerance; %d with a reliable level beyond"
            + " its uncertainty%n",
        trials.size(),
        trials.stream().filter(Trial::converged).count(),
        wrong,
        missed);
    for (double share : new double[] {0.05, 0.5, 0.95}) {
      System.out.printf(
          Locale.ROOT,
          "quantile %.2f: effectivity %.4f, error/tolerance when converged %.2f, uncertainty/error"
              + " %.1f%n",
          share,
          quantile(trials.stream().mapToDouble(Trial::effectivity), share),
          quantile(
              trials.stream()
                  .filter(Trial::converged)
                  .mapToDouble(trial -> Math.abs(trial.error) / trial.goal.tolerance()),
              share),
          quantile(trials.stream().mapToDouble(Trial::caution), share));
    }
    System.exit(wrong + missed == 0 ? 0 : 1);
  }
}
