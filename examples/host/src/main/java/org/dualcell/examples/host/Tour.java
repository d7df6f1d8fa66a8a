package org.dualcell.examples.host;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import org.dualcell.Equation;
import org.dualcell.Goal;
import org.dualcell.Integrand;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.Quantity;
import org.dualcell.Result;
import org.dualcell.Run;
import org.dualcell.Services;
import org.dualcell.Setting;
import org.dualcell.Solution;
import org.dualcell.Study;
import org.dualcell.Tolerance;
import org.dualcell.spi.Projection;

/** What else a host can do, one method each. */
public final class Tour {
  private Tour() {}

  public static void main(String[] args) {
    double[] square = {0, 0, 1, 0, 1, 1, 0, 1, 0.5, 0.5};
    Mesh mesh = Mesh.of(2, square, new int[] {0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4});
    Study study =
        Study.of(mesh, Problem.of(Equation.create().source(1)))
            .goal("mean", Goal.mean(Integrand.solution()), Tolerance.relative(0.05));
    stepByStep(study);
    listenAndCancel(study);
    severalAtOnce(study);
    ownShape(study);
    ownGoal(study);
  }

  private static void stepByStep(Study study) {
    Run run = study.start();
    Solution solution = run.solve();
    for (int level = 0; level < 30 && !run.estimate(solution).level().converged(); level++) {
      run.refine(run.mark());
      solution = run.solve();
    }
    double value = solution.valueAt(0.25, 0.25);
    double[] gradient = solution.gradientAt(0.25, 0.25);
    System.out.println("u " + value + ", gradient " + Arrays.toString(gradient));
  }

  private static void listenAndCancel(Study study) {
    AtomicBoolean stop = new AtomicBoolean();
    Result result =
        study
            .with(Setting.LISTENER, snapshot -> stop.set(snapshot.level().index() >= 1))
            .with(Setting.CANCELLED, stop::get)
            .solve();
    System.out.println(result.status() + " after " + result.levels().size() + " levels");
  }

  private static void severalAtOnce(Study study) {
    ExecutorService pool = Executors.newFixedThreadPool(2);
    try {
      Study hosted =
          study
              .with(Setting.SERVICES, Services.load(Tour.class.getClassLoader()))
              .with(Setting.EXECUTOR, pool)
              .with(Setting.THREADS, 2);
      CompletableFuture<Result> first = CompletableFuture.supplyAsync(hosted::solve, pool);
      Result second = hosted.with(Setting.MARKING, "uniform").solve();
      System.out.println("together " + first.join().status() + " " + second.status());
    } finally {
      pool.shutdown();
    }
  }

  private static void ownShape(Study study) {
    Projection circle =
        point -> {
          double scale = Math.sqrt(0.5) / Math.hypot(point[0] - 0.5, point[1] - 0.5);
          return new double[] {0.5 + scale * (point[0] - 0.5), 0.5 + scale * (point[1] - 0.5)};
        };
    Result result = study.with(Setting.EXACT_SHAPES, Map.of(Problem.DEFAULT, circle)).solve();
    System.out.printf(Locale.ROOT, "disc %.4f%n", result.goal("mean").corrected());
  }

  private static void ownGoal(Study study) {
    Quantity square = Goal.integral((x, y, z, u, ux, uy, uz) -> u * u);
    Goal norm = Goal.of(values -> Math.sqrt(values[0]), square);
    Result result = study.goal("norm", norm, Tolerance.relative(0.05)).solve();
    System.out.println("norm " + result.goal("norm").value());
  }
}
