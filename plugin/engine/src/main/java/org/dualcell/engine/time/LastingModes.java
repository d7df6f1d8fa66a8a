package org.dualcell.engine.time;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.SolverException;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.Operator;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Tasks;
import org.jspecify.annotations.Nullable;

/**
 * Finds slabs that are too long for a mode which grows or oscillates. The improved solution, its
 * twin and the dual all damp such a mode as if it were stiff, so no estimate would miss it.
 *
 * <p>What a slab cannot follow goes into its jump. That is passed through steps of the trapezoidal
 * rule of all lengths, with the scheme's linearised equations. Together they remove each mode that
 * decays, however fast, and keep or raise all others. Transport is left to {@link Losses}.
 */
final class LastingModes {

  /**
   * What lasts may be this share of a field's change; that leaves an oscillation about four slabs a
   * cycle.
   */
  private static final double BEARABLE = 0.05;

  /** Modes whose rate times the slab's length is below about this are followed anyway. */
  private static final double SLOW = 3;

  /** Rates that differ by more doublings come from units, or from next to no storage. */
  private static final int MOST_DOUBLINGS = 50;

  private final Twins twins;
  private final Weighing.Scheme scheme;
  private @Nullable Pencil invariant;

  LastingModes(Twins twins, Weighing.Scheme scheme) {
    this.twins = twins;
    this.scheme = scheme;
  }

  /** Whether a slab has swallowed one. */
  boolean lostIn(Slab slab) {
    Unknowns vertices = scheme.unknowns();
    List<double[]> stages = slab.states().stream().map(state -> vertices.head(state.u())).toList();
    double[] before = vertices.head(slab.improved().before().u());
    stages.forEach(stage -> Dense.subtract(stage, 1, before));
    boolean[] given = vertices.given();
    stages.forEach(stage -> Arrays.setAll(stage, k -> given[k] ? 0 : stage[k]));
    try {
      return lasts(new State(slab.end().time(), slab.improved().before().u()), stages, slab)
          || (!twins.elements.traits().linear() && lasts(slab.end(), stages, slab));
    } catch (SolverException singular) {
      // A mode grows at just the rate of one step.
      return true;
    }
  }

  /** For the equations at a state, and the changes by each stage. */
  private boolean lasts(State state, List<double[]> changes, Slab slab) {
    Pencil pencil = pencil(state);
    double[] masses = new double[pencil.mass.rows];
    Arrays.setAll(masses, row -> Math.abs(pencil.mass.values[pencil.mass.find(row, row)]));
    double[] mode = Radau.combine(twins.improved.radau.shares(0), changes);
    int slow = Math.getExponent(SLOW / slab.improved().length());
    int fast =
        Math.min(
            slow + MOST_DOUBLINGS, Math.max(slow, Math.getExponent(fastest(pencil, masses)) + 2));
    for (int power = fast; power >= slow; power--) {
      Vectors.combine(Tasks.SERIAL, -1, mode, 2, implicitStep(pencil, power, mode));
    }
    for (int pass = 0; pass < 2; pass++) {
      Dense.subtract(mode, 1, implicitStep(pencil, slow + 1, mode));
    }
    double[] scales = slab.improved().scales(slab.u());
    double[] ones = new double[masses.length];
    Arrays.fill(ones, 1);
    return IntStream.range(0, scales.length)
        .anyMatch(
            field ->
                !(norm(mode, masses, field)
                    <= BEARABLE
                            * changes.stream()
                                .mapToDouble(change -> norm(change, masses, field))
                                .max()
                                .orElseThrow()
                        + twins.precision * scales[field] * norm(ones, masses, field)));
  }

  /** No mode has a greater rate. */
  private static double fastest(Pencil pencil, double[] masses) {
    SparseMatrix matrix = pencil.stiffness.matrix();
    return IntStream.range(0, masses.length)
        .filter(row -> masses[row] > 0)
        .mapToDouble(
            row ->
                Arrays.stream(matrix.values, matrix.start[row], matrix.start[row + 1])
                        .map(Math::abs)
                        .sum()
                    / masses[row])
        .max()
        .orElse(0);
  }

  /** Euler's, of the length 2^-power. */
  private static double[] implicitStep(Pencil pencil, int power, double[] from) {
    double shift = Math.scalb(1.0, power);
    double[] load = new double[from.length];
    pencil.mass.multiply(Tasks.SERIAL, Radau.combine(new double[] {shift}, List.of(from)), load);
    double[] to = new double[from.length];
    pencil.near(shift, true).solver().solve(load, to, BEARABLE * BEARABLE * BEARABLE);
    return to;
  }

  private double norm(double[] vector, double[] masses, int field) {
    double square = 0;
    for (int k = field; k < vector.length; k += twins.elements.layout().fields) {
      square += masses[k] * vector[k] * vector[k];
    }
    return Math.sqrt(square);
  }

  private Pencil pencil(State state) {
    if (invariant != null) {
      return invariant;
    }
    State linear = twins.elements.atVertices(state);
    Operator stiffness = scheme.equations().stiffness(linear);
    Pencil made =
        new Pencil(
            scheme.equations().capacity(linear, linear),
            new Operator(withoutTransport(stiffness.matrix()), stiffness.updates()),
            scheme.unknowns());
    invariant = scheme.equations().traits().invariant() ? made : null;
    return made;
  }

  /** Of a field that has a flow, only the symmetric part counts. */
  private SparseMatrix withoutTransport(SparseMatrix matrix) {
    int fields = twins.elements.layout().fields;
    SparseMatrix still = matrix.zeros();
    for (int row = 0; row < matrix.rows; row++) {
      boolean flowing = twins.elements.model(row % fields).convective;
      for (int k = matrix.start[row]; k < matrix.start[row + 1]; k++) {
        still.values[k] =
            flowing && matrix.columns[k] % fields == row % fields
                ? (matrix.values[k] + matrix.mirrored(row, k)) / 2
                : matrix.values[k];
      }
    }
    return still;
  }
}
