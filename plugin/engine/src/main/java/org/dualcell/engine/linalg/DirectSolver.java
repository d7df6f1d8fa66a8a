package org.dualcell.engine.linalg;

import java.util.List;
import java.util.ServiceLoader;
import java.util.function.Supplier;
import org.dualcell.spi.LinearSolver;
import org.dualcell.spi.LinearSystem;

/** Always factorises: slower than {@link AutoSolver} on large meshes, but blind to conditioning. */
public final class DirectSolver implements LinearSolver {

  /** Factors without pivoting are nearly exact, so few iterations mend them or none will. */
  private static final int REFINEMENTS = 30;

  /** The constructor that {@link ServiceLoader} calls. */
  public DirectSolver() {}

  @Override
  public String id() {
    return "direct";
  }

  @Override
  public Prepared prepare(LinearSystem system) {
    SparseMatrix matrix = SparseMatrix.of(system);
    return new PreconditionerFallback(matrix, system.tasks(), List.of(attempt(system)));
  }

  static PreconditionerFallback.Attempt attempt(LinearSystem system) {
    return attempt(system, () -> Elimination.of(system, Double.POSITIVE_INFINITY));
  }

  static PreconditionerFallback.Attempt attempt(LinearSystem system, Supplier<Elimination> plan) {
    return new PreconditionerFallback.Attempt(
        "sparse LU",
        false,
        REFINEMENTS,
        failed -> new SparseLu(plan.get(), SparseMatrix.of(system), system.tasks()),
        true);
  }
}
