package org.dualcell.engine.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.IntStream;
import org.dualcell.spi.LinearSolver;
import org.dualcell.spi.LinearSystem;
import org.dualcell.spi.Tasks;

/**
 * The default solver. Algebraic multigrid serves where diffusion dominates, incomplete factors in
 * the flow's order where convection does, and a complete factorisation where both stall.
 */
public final class AutoSolver implements LinearSolver {

  /** Several times what a working cycle needs. */
  private static final int MULTIGRID_ITERATIONS = 600;

  /** Nothing follows the last resort, so it gets long. */
  private static final int LAST_ITERATIONS = 1000;

  /** So few rows are factorised faster than any preconditioner is built. */
  private static final int SMALL = 200;

  /** Multigrid alone is tried if convection dominates in less than this share of the rows. */
  private static final double DIFFUSIVE = 0.01;

  /** Factors alone are tried if it does in more than this share. */
  private static final double CONVECTIVE = 0.5;

  /**
   * Above degree 2, a complete factorisation comes first while it takes no more multiplications per
   * entry than multigrid, incomplete factors or both would. So the cost stays linear.
   */
  private static final double CYCLES_EFFORT = 1000;

  private static final double FACTORS_EFFORT = 200;
  private static final double MIXED_EFFORT = 3000;

  /** An iteration takes as long as so many of them. */
  private static final double ITERATION_EFFORT = 20;

  /** Long rows fill fast, so in 3D sparser factors and more iterations take a third of the time. */
  private static final IncompleteLu.Sparsity USUAL = new IncompleteLu.Sparsity(0.015, 1.5, 0);

  private static final IncompleteLu.Sparsity QUADRATIC_3D =
      new IncompleteLu.Sparsity(0.06, 1.2, 0.1);
  private static final IncompleteLu.Sparsity HIGHER_3D = new IncompleteLu.Sparsity(0.07, 1, 0.2);

  /** For the last resort. */
  private static final IncompleteLu.Sparsity FULLER = new IncompleteLu.Sparsity(1e-4, 6, 0);

  /** Good factors converge within so many; else the next preconditioner is cheaper. */
  private static final int FACTOR_ITERATIONS = 30;

  /** Long rows get sparser factors, which need more. */
  private static final int CYCLE_ITERATIONS = 120;

  /** The constructor that {@link ServiceLoader} calls. */
  public AutoSolver() {}

  @Override
  public String id() {
    return "auto";
  }

  @Override
  public Prepared prepare(LinearSystem system) {
    SparseMatrix matrix = SparseMatrix.of(system);
    Tasks tasks = system.tasks();
    if (matrix.rows <= SMALL) {
      return new PreconditionerFallback(matrix, tasks, List.of(DirectSolver.attempt(system)));
    }
    Optional<PreconditionerFallback> before =
        system
            .earlier()
            .filter(PreconditionerFallback.class::isInstance)
            .map(PreconditionerFallback.class::cast);
    PreconditionerFallback solver =
        new PreconditionerFallback(
            matrix,
            tasks,
            attempts(system, matrix, before.flatMap(PreconditionerFallback::current)));
    if (!system.symmetric()) {
      solver.allowForTraps(system.vertices(), before);
    } else if (Trapping.gains(matrix, system.vertices())) {
      // The distance from resonance differs much between degrees.
      solver.allowForTraps(system.vertices(), before.filter(known -> known.rows() == matrix.rows));
    }
    return solver;
  }

  private static List<PreconditionerFallback.Attempt> attempts(
      LinearSystem system, SparseMatrix matrix, Optional<Preconditioner> earlier) {
    Tasks tasks = system.tasks();
    Downwind flow = new Downwind(matrix, system.vertices(), tasks);
    double convective = system.symmetric() ? 0 : flow.convectiveShare();
    // Only in 3D are there more unknowns than the square of the degree for each vertex.
    boolean crowded = matrix.rows > system.degree() * system.degree() * system.vertices();
    IncompleteLu.Sparsity sparsity =
        !crowded ? USUAL : system.degree() == 2 ? QUADRATIC_3D : HIGHER_3D;
    int factorIterations = crowded ? CYCLE_ITERATIONS : FACTOR_ITERATIONS;
    List<PreconditionerFallback.Attempt> attempts = new ArrayList<>();
    if (convective < DIFFUSIVE) {
      attempts.add(multigrid(system, matrix, earlier));
    } else if (earlier.orElse(null) instanceof FlowCycle cycle) {
      boolean withMultigrid = cycle.hasMultigrid();
      cycle
          .lentTo(matrix)
          .ifPresent(
              lent ->
                  attempts.add(
                      new PreconditionerFallback.Attempt(
                          "an earlier incomplete LU",
                          false,
                          withMultigrid ? CYCLE_ITERATIONS : factorIterations,
                          failed -> withMultigrid ? lent.withMultigrid(flow) : lent)));
    }
    boolean alone = convective > CONVECTIVE;
    if (!alone && convective >= DIFFUSIVE && system.degree() > 2) {
      attempts.add(
          new PreconditionerFallback.Attempt(
              "multigrid along the flow",
              false,
              CYCLE_ITERATIONS,
              failed ->
                  new PatchCycle(
                      matrix, flow.vertexOrder(), Multigrid.of(flow.upwinded(), tasks), tasks)));
    }
    if (alone) {
      attempts.add(
          new PreconditionerFallback.Attempt(
              "incomplete LU",
              false,
              factorIterations,
              failed -> FlowCycle.of(matrix, flow, sparsity, tasks)));
    }
    attempts.add(
        new PreconditionerFallback.Attempt(
            "incomplete LU with multigrid",
            false,
            CYCLE_ITERATIONS,
            failed ->
                (alone && failed instanceof FlowCycle own
                        ? own
                        : FlowCycle.of(matrix, flow, sparsity, tasks))
                    .withMultigrid(flow)));
    attempts.add(DirectSolver.attempt(system));
    attempts.add(
        new PreconditionerFallback.Attempt(
            "fuller incomplete LU",
            false,
            LAST_ITERATIONS,
            failed -> new IncompleteLu(matrix, flow.order(), system.vertices(), FULLER, tasks)));
    if (system.degree() > 2) {
      boolean factorsServe = alone && !crowded;
      addFactors(
          attempts,
          system,
          convective < DIFFUSIVE ? CYCLES_EFFORT : factorsServe ? FACTORS_EFFORT : MIXED_EFFORT);
    }
    if (earlier.orElse(null) instanceof SparseLu known
        && known.multiplications > CYCLES_EFFORT * matrix.values.length
        && Arrays.equals(known.matrix.start, matrix.start)) {
      attempts.add(
          0,
          new PreconditionerFallback.Attempt(
              "an earlier sparse LU",
              false,
              FACTOR_ITERATIONS,
              failed -> known.lentTo(matrix, system.vertices())));
    }
    return attempts;
  }

  /**
   * Puts a complete factorisation first if it takes at most some effort. Else it comes second, and
   * the first attempt gives up once it seems to take longer, as it does on flat cells.
   */
  private static void addFactors(
      List<PreconditionerFallback.Attempt> attempts, LinearSystem system, double usual) {
    Elimination.within(system, ITERATION_EFFORT * MULTIGRID_ITERATIONS)
        .ifPresent(
            plan -> {
              double effort = plan.multiplications / system.values().length;
              if (effort > usual) {
                attempts.set(0, attempts.get(0).within((int) (effort / ITERATION_EFFORT)));
              }
              attempts.add(effort > usual ? 1 : 0, DirectSolver.attempt(system, () -> plan));
            });
  }

  /**
   * A symmetric quadratic system takes over the cycle of a linear one that resembles its vertices.
   */
  private static PreconditionerFallback.Attempt multigrid(
      LinearSystem system, SparseMatrix matrix, Optional<Preconditioner> earlier) {
    Tasks tasks = system.tasks();
    int vertices = system.vertices();
    Optional<Preconditioner> known =
        earlier.filter(
            cycle ->
                system.symmetric()
                    && vertices < matrix.rows
                    && cycle instanceof Multigrid linear
                    && linear.resembles(matrix));
    return new PreconditionerFallback.Attempt(
        "multigrid",
        system.symmetric(),
        MULTIGRID_ITERATIONS,
        failed -> {
          Preconditioner linear =
              known.orElseGet(() -> Multigrid.of(matrix.leading(vertices, tasks), tasks));
          return system.degree() > 2
              ? new PatchCycle(matrix, IntStream.range(0, vertices).toArray(), linear, tasks)
              : Multigrid.of(matrix, vertices, linear, tasks);
        });
  }
}
