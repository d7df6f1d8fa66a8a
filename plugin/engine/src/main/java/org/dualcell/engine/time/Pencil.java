package org.dualcell.engine.time;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.dualcell.engine.linalg.Operator;
import org.dualcell.engine.linalg.Solvable;
import org.dualcell.engine.linalg.SparseMatrix;
import org.jspecify.annotations.Nullable;

/** The matrices shift M + K of one stage, and solvers for those that have been asked for. */
final class Pencil {
  /** A shift this near to a known one slows the iteration less than new factors would cost. */
  private static final double NEAR = 2.1;

  /** About the bytes of factors for each entry of their matrix. */
  private static final double BYTES = 60;

  /** The solvers of one pencil take at most this share of the heap; a run has four. */
  private static final double SHARE = 0.08;

  /** Graded slabs have no more lengths. */
  private static final int MOST = 64;

  final SparseMatrix mass;
  final Operator stiffness;

  /** The diagonal of K. */
  final double[] conductances;

  private final Unknowns unknowns;
  private final Map<Double, Shifted> solvers = new LinkedHashMap<>(16, 1, true);
  private @Nullable Pencil transposed;

  /** A solver, and the shift that it is for. */
  record Shifted(double shift, Solvable solver) {}

  /** The two have one pattern. */
  Pencil(SparseMatrix mass, Operator stiffness, Unknowns unknowns) {
    this.mass = mass;
    this.stiffness = stiffness;
    this.unknowns = unknowns;
    SparseMatrix matrix = stiffness.matrix();
    conductances = new double[matrix.start.length - 1];
    Arrays.setAll(conductances, row -> Math.abs(matrix.values[matrix.find(row, row)]));
  }

  /** A solver for about a shift, or if asked for just that. */
  Shifted near(double shift, boolean exact) {
    double ratio = exact ? 1 + 1e-12 : NEAR;
    Shifted found =
        solvers.computeIfAbsent(
            solvers.keySet().stream()
                .filter(known -> known <= ratio * shift && shift <= ratio * known)
                .min(Comparator.comparingDouble(known -> Math.abs(known - shift)))
                .orElse(shift),
            own ->
                new Shifted(
                    own,
                    unknowns.prepare(
                        new Operator(stiffness.matrix().plus(own, mass), stiffness.updates()))));
    if (solvers.size()
        > Math.max(
            1,
            Math.min(
                MOST,
                SHARE
                    * (double) Runtime.getRuntime().maxMemory()
                    / (BYTES * mass.values.length)))) {
      solvers.remove(solvers.keySet().iterator().next());
    }
    return found;
  }

  Pencil transposed() {
    if (transposed == null) {
      transposed =
          unknowns.symmetric()
              ? this
              : new Pencil(
                  mass.transpose(unknowns.tasks()),
                  stiffness.transpose(unknowns.tasks()),
                  unknowns);
    }
    return transposed;
  }
}
