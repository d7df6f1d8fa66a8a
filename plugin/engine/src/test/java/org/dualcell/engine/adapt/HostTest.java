package org.dualcell.engine.adapt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.dualcell.Equation;
import org.dualcell.Estimate;
import org.dualcell.Estimator;
import org.dualcell.Field;
import org.dualcell.Goal;
import org.dualcell.Integrand;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.ProviderException;
import org.dualcell.Result;
import org.dualcell.Run;
import org.dualcell.Services;
import org.dualcell.Setting;
import org.dualcell.Snapshot;
import org.dualcell.Solution;
import org.dualcell.SolverException;
import org.dualcell.Study;
import org.dualcell.Tolerance;
import org.dualcell.engine.Boxes;
import org.dualcell.engine.Exact;
import org.dualcell.spi.LinearSolver;
import org.dualcell.spi.MarkingRequest;
import org.dualcell.spi.MarkingStrategy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a host application and a plug-in's author rely on. */
class HostTest {
  private static final Study STUDY =
      Study.of(Boxes.shaken(2, 8, 0.1, 1), Problem.of(Equation.create().source(1)))
          .goal("j", Goal.integral(Integrand.solution()), Tolerance.absolute(1e-4));

  private static double[] solution(Result result) {
    return result.last().orElseThrow().solution().values();
  }

  @Test
  void stepByStepIsTheWholeLoop() {
    Run run = STUDY.start();
    Snapshot snapshot = run.estimate(run.solve());
    while (!snapshot.level().converged()) {
      run.refine(run.mark());
      snapshot = run.estimate(run.solve());
    }
    assertThat(snapshot.solution().values()).isEqualTo(solution(STUDY.solve()));
  }

  @Test
  void aMeshTooCoarseToShowAnyErrorIsMarkedWhole() {
    Mesh triangle = Mesh.of(2, new double[] {0, 0, 1, 0, 0, 1}, new int[] {0, 1, 2});
    Run run =
        Study.of(triangle, STUDY.problem())
            .goal("j", Goal.point(0.3, 0.3), Tolerance.absolute(1e-3))
            .start();
    assertThat(run.estimate(run.solve()).level().converged()).isFalse();
    assertThat(run.mark().cells()).containsExactly(0);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 200})
  void threadsChangeNoBit(double speed) {
    Study large =
        Exact.study(
            Boxes.shaken(2, 110, 0.1, 2),
            Problem.of(Equation.create().velocity(speed, 0).source((x, y, z) -> Math.exp(x * y))));
    Result serial = large.with(Setting.THREADS, 1).solve();
    Result threaded = large.with(Setting.THREADS, 3).solve();
    assertThat(solution(threaded)).isEqualTo(solution(serial));
    assertThat(threaded.goal("j")).isEqualTo(serial.goal("j"));
  }

  @Test
  void runsShareOneBusyExecutorWithoutWaitingForIt() throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(2);
    try {
      Study study = STUDY.with(Setting.EXECUTOR, pool).with(Setting.THREADS, 4);
      double[] alone = solution(STUDY.solve());
      for (Future<Result> result : pool.<Result>invokeAll(Collections.nCopies(3, study::solve))) {
        assertThat(solution(result.get())).isEqualTo(alone);
      }
    } finally {
      pool.shutdown();
    }
  }

  @Test
  void cancellingKeepsTheLastFinishedLevel() {
    List<Integer> heard = new ArrayList<>();
    Result result =
        STUDY
            .with(Setting.LISTENER, snapshot -> heard.add(snapshot.level().index()))
            .with(Setting.CANCELLED, () -> heard.size() == 2)
            .solve();
    assertThat(result.status()).isEqualTo(Result.Status.CANCELLED);
    assertThat(heard).containsExactly(0, 1);
    assertThat(result.last().orElseThrow().level().index()).isEqualTo(1);
  }

  @Test
  void aClassLoaderWithoutTheEngineGetsTheRemedy() {
    assertThatThrownBy(
            STUDY.with(Setting.SERVICES, Services.load(ClassLoader.getPlatformClassLoader()))
                ::solve)
        .hasMessageContainingAll("finite-volume", "dualcell-engine");
  }

  /**
   * The interpolant of u satisfies no scheme, and a shifted one not even the boundary condition.
   */
  @ParameterizedTest
  @CsvSource({"0,QUADRATIC,0.01", "0.01,QUADRATIC,0.01", "0.01,RECOVERY,0.1"})
  void anyFunctionsErrorIsEstimated(double shift, Estimator method, double slack) {
    Field u = Exact.bump(2);
    Run run =
        Exact.study(
                Boxes.shaken(2, 24, 0.1, 3),
                Problem.of(Exact.solvedBy(Equation.create().diffusion(1), u, 2)))
            .with(Setting.ESTIMATOR, method)
            .start();
    Estimate estimate =
        run.estimate(
                Solution.of(
                    run.mesh(), Boxes.sample(run.mesh(), (x, y, z) -> u.at(x, y, z) + shift)))
            .level()
            .goals()
            .get(0);
    assertThat(estimate.error() / (4 / Math.PI / Math.PI - estimate.value()))
        .isCloseTo(1, within(slack));
  }

  @Test
  void aStrategyCanChooseTheCellsForTheAccurateModel() {
    Problem problem = STUDY.problem().simplified(Equation.create().diffusion(2));
    Run run =
        Exact.study(STUDY.mesh(), problem)
            .with(Setting.SWITCH_MODEL, true)
            .using(MarkingStrategy.class, request -> Marks.of().withAccurate(3, 5))
            .start();
    assertThat(run.estimate(run.solve()).level().accurateCells()).isZero();
    run.refine(run.mark());
    assertThat(run.estimate(run.solve()).level().accurateCells()).isEqualTo(2);
  }

  private record Faulty(String id, Supplier<Marks> reply) implements MarkingStrategy {
    @Override
    public Marks mark(MarkingRequest request) {
      return reply.get();
    }
  }

  private static void blames(Supplier<Marks> reply, String fault) {
    assertThatThrownBy(STUDY.using(MarkingStrategy.class, new Faulty("mine", reply))::solve)
        .isInstanceOf(ProviderException.class)
        .hasMessageContainingAll("'mine'", "Faulty", fault);
  }

  @Test
  void aFaultyStrategyIsNamed() {
    blames(() -> Marks.of(128), "cells 0 to 127");
    blames(() -> Marks.of(0).withAccurate(-1), "cell -1");
    blames(() -> null, "returned null");
    blames(
        () -> {
          throw new IllegalStateException("broken");
        },
        "broken");
    assertThat(STUDY.using(MarkingStrategy.class, new Faulty("idle", Marks::of)).solve().message())
        .contains("'idle' marked no cell");
  }

  @Test
  void aSolverThatFailsEndsTheRunWithItsReason() {
    Result result =
        STUDY
            .using(
                LinearSolver.class,
                system ->
                    (rightHandSide, x, tolerance) -> {
                      throw new SolverException("no luck");
                    })
            .solve();
    assertThat(result.status()).isEqualTo(Result.Status.FAILED);
    assertThat(result.message()).contains("no luck");
  }
}
