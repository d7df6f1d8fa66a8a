package org.dualcell.engine.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.engine.linalg.Anderson;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.Solvable;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Tasks;

/**
 * The linearised equations of a slab, D M / length + K, or their transpose. Solving the stages in
 * turn with a {@link Splitting} preconditions them, and what that leaves involves only M.
 *
 * @param pencils by stage
 * @param masses by pair of stages; mostly the same in many places
 * @param scales by field, against which a solver's error counts; 0 for the solution's own size
 */
record SlabMatrix(
    Stepping stepping,
    List<Pencil> pencils,
    List<List<SparseMatrix>> masses,
    Splitting splitting,
    double length,
    double[] scales)
    implements Solvable {
  /** The splitting gains a digit in five iterations at worst. */
  private static final int MOST_ITERATIONS = 150;

  /** No iteration can confirm less in doubles. */
  private static final double TIGHTEST = 1e-13;

  /** The tolerance of a stage's solver, if it iterates, over that of the slab. */
  private static final double INNER = 0.1;

  /** The transpose, whose solutions have units of their own. */
  @SuppressWarnings("ReferenceEquality")
  SlabMatrix transposed() {
    int stages = pencils.size();
    List<Pencil> mirrored =
        stepping.equations.traits().invariant()
            ? Collections.nCopies(stages, pencils.get(0).transposed())
            : stepping.each(stage -> pencils.get(stage).transposed());
    return new SlabMatrix(
        stepping,
        mirrored,
        stepping.each(
            i ->
                IntStream.range(0, stages)
                    .mapToObj(
                        j -> {
                          SparseMatrix mass = masses.get(j).get(i);
                          return IntStream.range(0, stages)
                              .filter(own -> pencils.get(own).mass == mass)
                              .mapToObj(own -> mirrored.get(own).mass)
                              .findFirst()
                              .orElseGet(() -> mass.transpose(Tasks.SERIAL));
                        })
                    .toList()),
        splitting.transposed(),
        length,
        new double[scales.length]);
  }

  /** A load less this matrix times a vector, in all rows. */
  double[] residual(double[] load, double[] x) {
    List<double[]> loads = Vectors.split(load, pencils.size());
    List<double[]> stages = Vectors.split(x, pencils.size());
    double[][] derivative =
        splitting.backwards()
            ? Splitting.transposed(stepping.radau.derivative)
            : stepping.radau.derivative;
    return Vectors.join(
        stepping.each(
            stage -> {
              double[] residual =
                  pencils
                      .get(stage)
                      .stiffness
                      .residual(Tasks.SERIAL, loads.get(stage), stages.get(stage));
              Dense.subtract(residual, 1 / length, stored(stage, derivative[stage], stages));
              return residual;
            }));
  }

  /** The sum over the stages of a factor times their M in one row times their vector. */
  @SuppressWarnings("ReferenceEquality")
  private double[] stored(int row, double[] factors, List<double[]> stages) {
    List<SparseMatrix> own = masses.get(row);
    double[] sum = new double[stages.get(0).length];
    if (own.get(0) == own.get(own.size() - 1)) {
      own.get(0).multiply(stepping.unknowns.tasks(), Radau.combine(factors, stages), sum);
      return sum;
    }
    for (int stage = 0; stage < factors.length; stage++) {
      if (factors[stage] != 0) {
        own.get(stage)
            .multiplyAdd(stepping.unknowns.tasks(), sum, factors[stage], stages.get(stage), sum);
      }
    }
    return sum;
  }

  @Override
  public boolean illConditioned() {
    return false;
  }

  /** Finds x anew: to a share of itself, but no better than the precision asks. */
  @Override
  public void solve(double[] rightHandSide, double[] x, double tolerance) {
    int stages = pencils.size();
    List<Pencil.Shifted> solvers =
        IntStream.range(0, stages)
            .mapToObj(
                stage ->
                    pencils.get(stage).near(splitting.part()[stage][stage] / length, stages == 1))
            .toList();
    double inner = Math.max(TIGHTEST, INNER * Math.max(tolerance, stepping.precision));
    List<double[]> loads = mixed(splitting.into(), rightHandSide);
    double[] iterate = sweep(solvers, loads, new double[x.length], inner);
    if (stages > 1) {
      double[] sizes = stepping.equations.layout().largest(iterate);
      double[] weights =
          IntStream.range(0, sizes.length)
              .mapToDouble(field -> Math.max(sizes[field], scales[field]))
              .map(size -> size > Double.MIN_NORMAL ? 1 / size : 0)
              .toArray();
      Anderson acceleration = new Anderson(weights);
      iterate = acceleration.next(new double[x.length], iterate);
      double allowed =
          Math.max(
              Math.max(tolerance, TIGHTEST) * acceleration.left(),
              splitting.backwards() ? 0 : stepping.precision);
      for (int count = 0; acceleration.left() > allowed && count < MOST_ITERATIONS; count++) {
        iterate = acceleration.next(iterate, sweep(solvers, loads, iterate, inner));
      }
    }
    System.arraycopy(Vectors.join(mixed(splitting.back(), iterate)), 0, x, 0, x.length);
  }

  private List<double[]> mixed(double[][] matrix, double[] vector) {
    List<double[]> stages = Vectors.split(vector, matrix.length);
    return Arrays.stream(matrix).map(row -> Radau.combine(row, stages)).toList();
  }

  /** Solves each stage in turn, with all that the splitting leaves out taken from an iterate. */
  private double[] sweep(
      List<Pencil.Shifted> solvers, List<double[]> loads, double[] iterate, double tolerance) {
    int stages = pencils.size();
    List<double[]> old = Vectors.split(iterate, stages);
    List<double[]> next = new ArrayList<>(old);
    for (int turn = 0; turn < stages; turn++) {
      int stage = splitting.backwards() ? stages - 1 - turn : turn;
      double[] load = loads.get(stage).clone();
      if (stages > 1) {
        double[] factors = new double[stages];
        List<double[]> mixed = new ArrayList<>();
        for (int other = 0; other < stages; other++) {
          double part =
              other == stage ? solvers.get(stage).shift() * length : splitting.part()[stage][other];
          factors[other] = 1;
          mixed.add(
              Radau.combine(
                  new double[] {splitting.whole()[stage][other] - part, other == stage ? 0 : part},
                  List.of(old.get(other), next.get(other))));
        }
        Dense.subtract(load, 1 / length, stored(stage, factors, mixed));
      }
      double[] solved = old.get(stage).clone();
      solvers.get(stage).solver().solve(load, solved, tolerance);
      next.set(stage, solved);
    }
    return Vectors.join(next);
  }
}
