package org.dualcell.engine.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.engine.linalg.Anderson;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.Solvable;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.linalg.Sylvester;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Tasks;

/**
 * The linearised equations of a slab, D M / length + K, or their transpose. If all stages have the
 * same matrices, they are a {@link Sylvester} equation. Otherwise solving them in turn
 * preconditions them, after van der Houwen and de Swart.
 *
 * @param pencils by stage
 * @param masses by pair of stages; mostly the same in many places
 * @param backwards whether it is the transpose
 * @param scales by field, against which a solver's error counts; 0 for the solution's own size
 */
record SlabMatrix(
    Stepping stepping,
    List<Pencil> pencils,
    List<List<SparseMatrix>> masses,
    boolean backwards,
    double length,
    double[] scales)
    implements Solvable {
  /** Solving in turn gains a digit in five iterations at worst. */
  private static final int MOST_ITERATIONS = 150;

  /** No iteration can confirm less in doubles. */
  private static final double TIGHTEST = 1e-13;

  /** The tolerance of a stage's solver, if it iterates, over that of the slab. */
  private static final double INNER = 0.1;

  /** An error may lie in few unknowns, so it is not averaged over more than these. */
  private static final int MOST_SHARING = 1000;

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
        !backwards,
        length,
        new double[scales.length]);
  }

  /** A load less this matrix times a vector, in all rows. */
  double[] residual(double[] load, double[] x) {
    List<double[]> loads = Vectors.split(load, pencils.size());
    List<double[]> stages = Vectors.split(x, pencils.size());

    return Vectors.join(
        stepping.each(
            stage -> {
              double[] residual =
                  pencils
                      .get(stage)
                      .stiffness
                      .residual(Tasks.SERIAL, loads.get(stage), stages.get(stage));
              Dense.subtract(
                  residual,
                  1 / length,
                  stored(stage, row(stepping.radau.derivative, stage), stages));
              return residual;
            }));
  }

  private double[] row(double[][] matrix, int index) {
    return backwards
        ? Arrays.stream(matrix).mapToDouble(row -> row[index]).toArray()
        : matrix[index];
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
    List<double[]> loads = Vectors.split(rightHandSide, pencils.size());
    double[] found =
        loads.size() == 1
            ? solve(
                pencils.get(0).near(stepping.radau.typicalRate() / length, true),
                loads.get(0),
                tolerance)
            : stepping.equations.traits().invariant()
                ? together(loads, tolerance)
                : inTurn(loads, tolerance);
    System.arraycopy(found, 0, x, 0, x.length);
  }

  private double[] solve(Pencil.Shifted stage, double[] load, double tolerance) {
    double[] solved = new double[load.length];
    stage
        .solver()
        .solve(load, solved, Math.max(TIGHTEST, INNER * Math.max(tolerance, stepping.precision)));
    return solved;
  }

  /** By field, what makes its errors comparable, given about the solution. */
  private double[] weights(double[] solution) {
    double[] sizes = stepping.equations.layout().largest(solution);
    return IntStream.range(0, sizes.length)
        .mapToDouble(field -> Math.max(sizes[field], scales[field]))
        .map(size -> size > Double.MIN_NORMAL ? 1 / size : 1)
        .toArray();
  }

  /** The root mean square error that may be left of a solution of some size. */
  private double allowed(double size, double tolerance) {
    return Math.max(Math.max(tolerance, TIGHTEST) * size, backwards ? 0 : stepping.precision);
  }

  /** With P = shift M + K, it is x + P^-1 M (D / length - shift) x = P^-1 load. */
  private double[] together(List<double[]> loads, double tolerance) {
    int stages = loads.size();
    Pencil.Shifted shifted = pencils.get(0).near(stepping.radau.typicalRate() / length, false);
    List<double[]> directions = new ArrayList<>();
    boolean[] given = stepping.unknowns.given();
    List<double[]> shares =
        loads.stream()
            .map(
                load -> {
                  Arrays.setAll(load, k -> given[k] ? 0 : load[k]);
                  return Sylvester.expand(directions, load, stages);
                })
            .toList();
    if (directions.isEmpty()) {
      return new double[stages * given.length];
    }
    List<double[]> responses =
        directions.stream().map(direction -> solve(shifted, direction, tolerance)).toList();
    double[] first =
        Vectors.join(
            shares.stream()
                .map(own -> Radau.combine(Arrays.copyOf(own, responses.size()), responses))
                .toList());
    double[] weights = weights(first);
    double[] units = Arrays.stream(weights).map(weight -> 1 / weight).toArray();
    double[] weighted = scaled(first, weights);
    double[][] mixing =
        IntStream.range(0, stages)
            .mapToObj(
                i -> {
                  double[] row = row(stepping.radau.derivative, i);
                  return IntStream.range(0, stages)
                      .mapToDouble(j -> row[j] / length - (i == j ? shifted.shift() : 0))
                      .toArray();
                })
            .toArray(double[][]::new);
    double count = Math.sqrt(Math.min(first.length, MOST_SHARING));
    return scaled(
        Vectors.join(
            Sylvester.solve(
                direction -> {
                  double[] load = new double[direction.length];
                  pencils
                      .get(0)
                      .mass
                      .multiply(stepping.unknowns.tasks(), scaled(direction, units), load);
                  return scaled(solve(shifted, load, tolerance), weights);
                },
                mixing,
                Vectors.split(weighted, stages),
                count * allowed(Vectors.norm(Tasks.SERIAL, weighted) / count, tolerance))),
        units);
  }

  private static double[] scaled(double[] vector, double[] byField) {
    double[] scaled = new double[vector.length];
    for (int field = 0; field < byField.length; field++) {
      for (int k = field; k < scaled.length; k += byField.length) {
        scaled[k] = byField[field] * vector[k];
      }
    }
    return scaled;
  }

  private double[] inTurn(List<double[]> loads, double tolerance) {
    List<Pencil.Shifted> solvers =
        stepping.each(
            stage ->
                pencils.get(stage).near(stepping.radau.triangular[stage][stage] / length, true));
    double[] zero = new double[loads.size() * loads.get(0).length];
    double[] first = sweep(solvers, loads, zero, tolerance);
    Anderson acceleration = new Anderson(weights(first));
    double[] iterate = acceleration.next(zero, first);
    double allowed = allowed(acceleration.left(), tolerance);
    for (int count = 0; acceleration.left() > allowed && count < MOST_ITERATIONS; count++) {
      iterate = acceleration.next(iterate, sweep(solvers, loads, iterate, tolerance));
    }
    return iterate;
  }

  /**
   * Solves each stage in turn, with all that the triangular factor leaves out taken from an
   * iterate.
   */
  private double[] sweep(
      List<Pencil.Shifted> solvers, List<double[]> loads, double[] iterate, double tolerance) {
    int stages = pencils.size();
    List<double[]> old = Vectors.split(iterate, stages);
    List<double[]> next = new ArrayList<>(old);
    double[] ones = DoubleStream.generate(() -> 1).limit(stages).toArray();
    for (int turn = 0; turn < stages; turn++) {
      int stage = backwards ? stages - 1 - turn : turn;
      double[] whole = row(stepping.radau.derivative, stage);
      double[] part = row(stepping.radau.triangular, stage);
      double[] load = loads.get(stage).clone();
      Dense.subtract(
          load,
          1 / length,
          stored(
              stage,
              ones,
              IntStream.range(0, stages)
                  .mapToObj(
                      other ->
                          Radau.combine(
                              new double[] {
                                whole[other] - part[other], other == stage ? 0 : part[other]
                              },
                              List.of(old.get(other), next.get(other))))
                  .toList()));
      next.set(stage, solve(solvers.get(stage), load, tolerance));
    }
    return Vectors.join(next);
  }
}
