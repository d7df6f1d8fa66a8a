package org.dualcell.engine.linalg;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.Supplier;
import org.dualcell.spi.LinearSolver;
import org.dualcell.spi.LinearSystem;
import org.dualcell.spi.Tasks;
import org.jspecify.annotations.Nullable;

/**
 * The default solver. Algebraic multigrid serves where diffusion dominates, incomplete factors in
 * the flow's order where convection does, and a complete factorisation where both stall.
 */
public final class AutoSolver implements LinearSolver {
  private static final int SMALL = 200;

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
    int vertices = system.vertices();
    List<Ladder.Rung> rungs = new ArrayList<>();
    if (matrix.rows > SMALL) {
      Downwind flow = new Downwind(matrix, vertices);
      double convective = system.symmetric() ? 0 : flow.convectiveShare();
      if (convective < 0.01) {
        Optional<Preconditioner> known =
            system
                .earlier()
                .flatMap(
                    earlier -> earlier instanceof Ladder ladder ? ladder.cycle() : Optional.empty())
                .filter(cycle -> vertices < matrix.rows && cycle.resembles(matrix))
                .map(cycle -> cycle);
        rungs.add(
            new Ladder.Rung(
                "multigrid",
                system.symmetric(),
                150,
                () ->
                    Multigrid.of(
                        matrix,
                        vertices,
                        known.orElseGet(() -> Multigrid.of(matrix.leading(vertices), tasks)),
                        tasks)));
      }
      Factors factors = new Factors(matrix, flow, tasks);
      if (convective > 0.5) {
        rungs.add(new Ladder.Rung("incomplete LU", false, 30, factors::get));
      }
      rungs.add(
          new Ladder.Rung(
              "incomplete LU with multigrid",
              false,
              120,
              () -> combined(matrix, flow, factors.take(), tasks)));
    }
    rungs.add(DirectSolver.rung(matrix, tasks));
    if (matrix.rows > SMALL) {
      rungs.add(
          new Ladder.Rung(
              "fuller incomplete LU",
              false,
              1000,
              () ->
                  new IncompleteLu(
                      matrix, new Downwind(matrix, vertices).order(), 1e-4, 6, tasks)));
    }
    return new Ladder(matrix, tasks, rungs);
  }

  /** A multigrid correction on the upwinded vertices, then the factors on what it leaves. */
  private static Preconditioner combined(
      SparseMatrix matrix, Downwind flow, Preconditioner factors, Tasks tasks) {
    SparseMatrix block = flow.upwinded(tasks).leading(flow.vertices());
    Preconditioner multigrid = Multigrid.of(block, tasks);
    double[] right = new double[block.rows];
    double[] correction = new double[block.rows];
    double[] padded = new double[matrix.rows];
    double[] residual = new double[matrix.rows];
    return (b, x) -> {
      System.arraycopy(b, 0, right, 0, right.length);
      multigrid.apply(right, correction);
      System.arraycopy(correction, 0, padded, 0, correction.length);
      matrix.multiplyAdd(tasks, b, -1, padded, residual);
      factors.apply(residual, x);
      Vectors.combine(tasks, 1, x, 1, correction);
    };
  }

  /** Incomplete factors that two rungs share, made when first needed. */
  private static final class Factors {
    private final Supplier<Preconditioner> source;
    private @Nullable Preconditioner made;

    Factors(SparseMatrix matrix, Downwind flow, Tasks tasks) {
      source = () -> new IncompleteLu(matrix, flow.order(), 0.015, 1.5, tasks);
    }

    Preconditioner get() {
      if (made == null) {
        made = source.get();
      }
      return made;
    }

    /** Hands them over for the last time, so that their memory goes with the rung. */
    Preconditioner take() {
      Preconditioner last = get();
      made = null;
      return last;
    }
  }
}
