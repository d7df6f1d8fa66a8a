package org.dualcell.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Estimate;
import org.dualcell.Goal;
import org.dualcell.Indicators;
import org.dualcell.Level;
import org.dualcell.MeshFiles;
import org.dualcell.Problem;
import org.dualcell.Result;
import org.dualcell.Services;
import org.dualcell.Setting;
import org.dualcell.Snapshot;
import org.dualcell.SolverException;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Tolerance;
import org.dualcell.cases.CaseFile;

/** Runs seeded random problems with default settings, and compares each claim with the truth. */
public final class Sweep {
  private static final int MOST_VERTICES = 60_000;

  /** The same for the corrected value and in time, where cells cost more. */
  private static final int MOST_HIGH_VERTICES = 5_000;

  /** Its tolerances are tighter by a factor of up to this, and its root in 3D. */
  private static final double TIGHTER = 1e4;

  /** Every so many seeds give a {@link Slab}, and as many a loose tolerance. */
  private static final int EVERY = 5;

  /** A goal may be nearly 0, or exact on every mesh. */
  private static final double LEAST_TOLERANCE = 1e-8;

  /** The quadrature that gives the true values is this exact. */
  private static final double KNOWN_TO = 1e-9;

  /** In each thousand, the seeds above this give a {@link Device}. */
  private static final int DEVICES = 500;

  /** And those above this a {@link Duct}. */
  private static final int DUCTS = 600;

  /** And those above this a {@link Pitfall}. */
  private static final int PITFALLS = 650;

  /** And those above this a {@link RandomSystem}. */
  private static final int SYSTEMS = 800;

  /** A block of seeds ends here. */
  static final int PROBLEMS = 900;

  /** So many of its seeds are negated too, and then give a {@link RandomTransient}. */
  private static final int TRANSIENTS = 200;

  private final Path root;
  private final TargetValue target;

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
      return converged() && share() > 1;
    }

    /** The true error of the answer, over the tolerance. */
    double share() {
      return Math.abs(goal.value() + error - goal.answer()) / goal.tolerance();
    }

    /**
     * On the levels that are reliable or proved, the greatest distance of the truth from the middle
     * of the bar, over half its width.
     */
    double missed() {
      double truth = goal.value() + error;
      return result.levels().stream()
          .map(level -> level.goals().get(0))
          .filter(claim -> claim.reliable() || claim.proved())
          .mapToDouble(
              claim ->
                  Math.abs(2 * truth - claim.lower() - claim.upper())
                      / (claim.upper() - claim.lower() + 2 * KNOWN_TO))
          .max()
          .orElse(0);
    }

    /**
     * The parts without each of which the truth would lie outside some reliable level's
     * uncertainty.
     */
    Stream<String> needed() {
      double truth = goal.value() + error;
      return result.levels().stream()
          .map(level -> level.goals().get(0))
          .filter(Estimate::reliable)
          .flatMap(
              claim ->
                  claim.uncertaintyParts().entrySet().stream()
                      .filter(
                          part ->
                              Math.abs(truth - claim.corrected())
                                  > claim.uncertainty() - part.getValue() + KNOWN_TO)
                      .map(Map.Entry::getKey))
          .distinct();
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
  Sweep(Path root, TargetValue target) {
    this.target = target;
    this.root = root;
  }

  /**
   * Runs one problem. Its tolerance is either loose, 1% to 25%, or a random share of the error on
   * the first mesh, taken without cancellation; {@code depth} is about the most by which the mesh
   * should then have to grow.
   */
  Trial run(long seed, double depth) {
    double loose = 0.01 * Math.pow(25, new SplittableRandom(-seed).nextDouble());
    if (seed < 0 || seed % 1000 > PITFALLS) {
      return pitfall(seed, loose, depth);
    }
    if (seed % 1000 > DEVICES) {
      Device device = seed % 1000 > DUCTS ? Duct.of(seed) : Device.of(seed);
      // Rasters take loose tolerances only, and 3D ones that are less tight.
      double tighter =
          device.name().startsWith("raster")
              ? 1
              : Math.pow(
                  target == TargetValue.VALUE ? depth : TIGHTER,
                  new SplittableRandom(~seed).nextDouble()
                      / (device.mesh().endsWith("cube") ? 4 : 1));
      return trial(
          device.name(),
          study(device.mesh(), device.problem()).with(Setting.AXIS, device.axis()),
          device.goal(),
          device.exact(),
          loose * Math.abs(device.exact()) / tighter);
    }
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
    double tighter =
        target == TargetValue.VALUE
            ? 1
            : Math.pow(TIGHTER, new SplittableRandom(~seed).nextDouble() / (known.dimension - 1));
    double tolerance = scale / Math.pow(growth, (known.upwinded ? 1.0 : 2.0) / known.dimension);
    return trial(known.toString(), study, known.goal, known.exact, tolerance / tighter);
  }

  /** Its case stays in benchmarks/target/pitfalls, named after the seed. */
  private Trial pitfall(long seed, double loose, double depth) {
    Pitfall pitfall =
        seed < 0
            ? RandomTransient.of(seed)
            : seed % 1000 > SYSTEMS ? RandomSystem.of(seed) : Pitfall.of(seed);
    double tighter =
        pitfall.smooth()
            ? Math.pow(
                target == TargetValue.VALUE ? depth : TIGHTER,
                new SplittableRandom(~seed).nextDouble() / (pitfall.mesh().equals("cube") ? 4 : 1))
            : 1;
    Path file = root.resolve("benchmarks/target/pitfalls/" + seed + ".toml");
    try {
      Files.createDirectories(file.getParent());
      Files.writeString(file, pitfall.text(root, loose * Math.abs(pitfall.exact()) / tighter));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    Study study = limited(CaseFile.read(file, List.of(), Services.load()).study());
    Result result =
        (seed < 0 ? study.with(Setting.MAX_VERTICES, MOST_HIGH_VERTICES) : study).solve();
    return new Trial(
        pitfall.name(), result, pitfall.exact() - result.goal("goal").value(), result.goal("goal"));
  }

  private Study study(String mesh, Problem problem) {
    return limited(
        Study.of(MeshFiles.read(root.resolve("testdata/" + mesh + ".msh")).mesh(), problem));
  }

  private Study limited(Study study) {
    return study
        .with(Setting.TARGET, target)
        .with(
            Setting.MAX_VERTICES, target == TargetValue.VALUE ? MOST_VERTICES : MOST_HIGH_VERTICES);
  }

  private static Trial trial(String name, Study study, Goal goal, double truth, double tolerance) {
    Result result =
        study.goal("j", goal, Tolerance.absolute(Math.max(tolerance, LEAST_TOLERANCE))).solve();
    return new Trial(name, result, truth - result.goal("j").value(), result.goal("j"));
  }

  /** The first seed of a block that has shaped nothing. */
  static int freshBlock() {
    return 1000 * new SplittableRandom().nextInt(100, 1_000_000) + 1;
  }

  static double quantile(DoubleStream values, double share) {
    double[] sorted = values.sorted().toArray();
    return sorted.length == 0 ? Double.NaN : sorted[(int) (share * (sorted.length - 1) + 0.5)];
  }

  /**
   * Takes the project's root and the target, then the first seed and the number of problems, and a
   * step between their seeds. By default it draws a block of seeds that no run has seen.
   */
  public static void main(String[] arguments) {
    Sweep sweep =
        new Sweep(
            Path.of(arguments[0]), TargetValue.valueOf(arguments[1].toUpperCase(Locale.ROOT)));
    int first = arguments.length > 2 ? Integer.parseInt(arguments[2]) : freshBlock();
    int count = arguments.length > 3 ? Integer.parseInt(arguments[3]) : PROBLEMS;
    int step = arguments.length > 4 ? Integer.parseInt(arguments[4]) : 1;
    List<Trial> trials = new ArrayList<>();
    int unsolved = 0;
    IntStream seeds =
        IntStream.concat(
            IntStream.range(0, count).map(k -> first + step * k),
            IntStream.range(0, arguments.length > 3 ? 0 : TRANSIENTS).map(k -> -first - k));
    for (int seed : seeds.toArray()) {
      Trial trial;
      try {
        trial = sweep.run(seed, 60);
      } catch (SolverException noLevel) {
        unsolved++;
        System.out.printf(Locale.ROOT, "%4d FAILED    %s%n", seed, noLevel.getMessage());
        continue;
      }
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
          trial.share(),
          trial.effectivity(),
          trial.missed(),
          (trial.goal.proved() ? "proved: " : "") + trial.problem);
    }
    long wrong = trials.stream().filter(Trial::overclaimed).count();
    long missed = trials.stream().filter(trial -> trial.missed() > 1).count();
    System.out.printf(
        Locale.ROOT,
        "%d problems, %d converged, %d of them above the tolerance; %d with a reliable level beyond"
            + " its uncertainty, the worst at %.3f of it; %d vertices in all%n",
        trials.size() + unsolved,
        trials.stream().filter(Trial::converged).count(),
        wrong,
        missed,
        trials.stream().mapToDouble(Trial::missed).max().orElse(0),
        trials.stream()
            .flatMap(trial -> trial.result.levels().stream())
            .mapToLong(Level::vertices)
            .sum());
    System.out.println(
        "problems that need each part: "
            + trials.stream()
                .flatMap(Trial::needed)
                .collect(Collectors.groupingBy(part -> part, TreeMap::new, Collectors.counting())));
    for (double share : new double[] {0.05, 0.5, 0.95}) {
      System.out.printf(
          Locale.ROOT,
          "quantile %.2f: effectivity %.4f, error/tolerance when converged %.2f, uncertainty/error"
              + " %.1f%n",
          share,
          quantile(
              trials.stream()
                  .filter(trial -> Math.abs(trial.error) > KNOWN_TO)
                  .mapToDouble(Trial::effectivity),
              share),
          quantile(trials.stream().filter(Trial::converged).mapToDouble(Trial::share), share),
          quantile(
              trials.stream()
                  .filter(trial -> Math.abs(trial.error - trial.goal.error()) > KNOWN_TO)
                  .mapToDouble(Trial::caution),
              share));
    }
    System.exit(wrong + missed == 0 ? 0 : 1);
  }
}
