package org.dualcell.benchmarks;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.dualcell.Equation;
import org.dualcell.Goal;
import org.dualcell.Integrand;
import org.dualcell.Level;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.Run;
import org.dualcell.Setting;
import org.dualcell.Solution;
import org.dualcell.Study;
import org.dualcell.Tolerance;

/** Times one level on a lattice, for f = 1 and u = 0 on the boundary, and prints a line of JSON. */
public final class OneLevel {
  private OneLevel() {}

  /**
   * Takes the dimension, the steps per side, the diffusion, the threads, and "solve" or "estimate".
   * Diffusion below 1 comes with a diagonal flow. A small untimed run comes first.
   */
  public static void main(String[] arguments) {
    int dimension = Integer.parseInt(arguments[0]);
    double diffusion = Double.parseDouble(arguments[2]);
    int threads = Integer.parseInt(arguments[3]);
    boolean estimating = arguments[4].equals("estimate");
    run(dimension, dimension == 2 ? 200 : 24, diffusion, threads, estimating);
    System.out.println(
        run(dimension, Integer.parseInt(arguments[1]), diffusion, threads, estimating));
  }

  private static String run(
      int dimension, int steps, double diffusion, int threads, boolean estimating) {
    Equation equation = Equation.create().source(1).diffusion(diffusion);
    Problem problem =
        Problem.of(
            diffusion < 1
                ? equation.velocity(Arrays.copyOf(new double[] {1, 0.6, 0.3}, dimension))
                : equation);
    long start = System.nanoTime();
    Mesh mesh = UnitLattice.of(dimension, steps).mesh();
    Run run =
        Study.of(mesh, problem)
            .goal("j", Goal.integral(Integrand.solution()), Tolerance.NONE)
            .with(Setting.THREADS, threads)
            .start();
    Solution solution = run.solve();
    double solved = (System.nanoTime() - start) / 1e9;
    Optional<Level> level =
        estimating ? Optional.of(run.estimate(solution).level()) : Optional.empty();
    double seconds = (System.nanoTime() - start) / 1e9;
    String phases =
        level.stream()
            .flatMap(known -> known.phases().entrySet().stream())
            .map(
                phase ->
                    String.format(Locale.ROOT, ", \"%s\": %.3f", phase.getKey(), phase.getValue()))
            .collect(Collectors.joining());
    return String.format(
        Locale.ROOT,
        "{\"vertices\": %d, \"seconds\": %.3f, \"solved\": %.3f, \"bits\": \"%x %x\"%s}",
        mesh.vertexCount(),
        seconds,
        solved,
        Arrays.hashCode(solution.values()),
        level.map(known -> Double.doubleToLongBits(known.goals().get(0).error())).orElse(0L),
        phases);
  }
}
