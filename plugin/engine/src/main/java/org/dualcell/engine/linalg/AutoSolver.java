package org.dualcell.engine.linalg;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import org.dualcell.spi.LinearSolver;
import org.dualcell.spi.LinearSystem;
import org.dualcell.spi.Tasks;

/**
 * The default solver. Algebraic multigrid serves where diffusion dominates, incomplete factors in
 * the flow's order where convection does, and a complete factorisation where both stall.
 */
public final class AutoSolver implements LinearSolver {
  private static final int SMALL = 200;

  /** Multigrid alone is tried if convection dominates in less than this share of the rows. */
  private static final double DIFFUSIVE = 0.01;

  /** Factors alone are tried if it does in more than this share. */
  private static final double CONVECTIVE = 0.5;

  /**
 * Above degree 2, a complete factorisation comes first while it takes no more multiplications per
 * entry than multigrid, incomplete factors or both would. So the cost stays linear.
 */
 private static final double CYCLES_EFFORT = 600;

 private static final double FACTORS_EFFORT = 100; private static final double MIXED_EFFORT = 1500;

 private static final int FACTOR_ITERATIONS = 30;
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
      return new Ladder(matrix, tasks, List.of(DirectSolver.rung(system, Double.POSITIVE_INFINITY)));
    }
    Optional<Preconditioner> earlier =
        system
            .earlier()
            .flatMap(known -> known instanceof Ladder ladder ? ladder.current() : Optional.empty());
    Downwind flow = new Downwind(matrix, system.vertices(), tasks);
    double convective = system.symmetric() ? 0 : flow.convectiveShare();
    List<Ladder.Rung> rungs = new ArrayList<>();
    if (system.degree() > 2) { rungs.add(DirectSolver.rung(system, convective < DIFFUSIVE ? CYCLES_EFFORT : convective > CONVECTIVE ? FACTORS_EFFORT : MIXED_EFFORT)); } if (convective < DIFFUSIVE) {
      rungs.add(multigrid(system, earlier));
    } else if (earlier.orElse(null) instanceof FlowCycle cycle) {
      boolean withMultigrid = cycle.hasMultigrid();
      cycle
          .lentTo(matrix)
          .ifPresent(
              lent ->
                  rungs.add(
                      new Ladder.Rung(
                          "an earlier incomplete LU",
                          false,
                          withMultigrid ? CYCLE_ITERATIONS : FACTOR_ITERATIONS,
                          failed -> withMultigrid ? lent.withMultigrid(flow) : lent)));
    }
    boolean alone = convective > CONVECTIVE;
    if (alone) {
      rungs.add(
          new Ladder.Rung(
              "incomplete LU",
              false,
              FACTOR_ITERATIONS,
              failed -> FlowCycle.of(matrix, flow, tasks)));
    }
    rungs.add(
        new Ladder.Rung(
            "incomplete LU with multigrid",
            false,
            CYCLE_ITERATIONS,
            failed ->
                (alone && failed instanceof FlowCycle own ? own : FlowCycle.of(matrix, flow, tasks))
                    .withMultigrid(flow)));
    rungs.add(DirectSolver.rung(system, Double.POSITIVE_INFINITY));
    rungs.add(
        new Ladder.Rung(
            "fuller incomplete LU",
            false,
            1000,
            failed -> new IncompleteLu(matrix, flow.order(), 1e-4, 6, tasks)));
    return new Ladder(matrix, tasks, rungs);
  }

  /**
   * A symmetric quadratic system takes over the cycle of a linear one that resembles its vertices.
   */
  private static Ladder.Rung multigrid(LinearSystem system, Optional<Preconditioner> earlier) {
    SparseMatrix matrix = SparseMatrix.of(system);
    Tasks tasks = system.tasks();
    int vertices = system.vertices();
    Optional<Preconditioner> known =
        earlier.filter(
            cycle ->
                system.symmetric()
                    && vertices < matrix.rows
                    && cycle instanceof Multigrid linear
                    && linear.resembles(matrix));
    return new Ladder.Rung(
        "multigrid",
        system.symmetric(),
        150,
        failed -> { Preconditioner linear = known.orElseGet(() -> Multigrid.of(matrix.leading(vertices, tasks), tasks));
 return system.degree() > 2 ? new PatchCycle(matrix, vertices, linear, tasks) : Multigrid.of(matrix, vertices, linear, tasks); }); }
}
