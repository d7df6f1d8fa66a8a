package org.dualcell.engine.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.dualcell.SolverException;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.spi.Tasks;
import org.jspecify.annotations.Nullable;

/**
 * Solves the equations of several fields together, by generalised conjugate residuals. Solving each
 * field roughly in turn preconditions them, and a complete factorisation where that is cheap or the
 * coupling too strong. No measure in it depends on a field's unit.
 */
public final class BlockSystem implements Solvable {
  /** One or two cycles of a field's own solver; the outer iteration does the rest. */
  private static final double ROUGH = 0.2;

  /** The few unknowns that border a field must be nearly right, as they move all others. */
  private static final double BORDERED = 1e-6;

  /** So few unknowns of a low degree are factorised faster than they are iterated on. */
  private static final int SMALL = 6_000;

  /** Those of a high degree up to so many, at so many multiplications for each entry and field. */
  private static final int MODERATE = 300_000;

  private static final double EFFORT = 1000;

  /** Weak couplings need a few iterations for each digit; more cost what factors do. */
  private static final int ITERATIONS = 40;

  /** Nothing follows the last resort, so it gets long. */
  private static final int LAST_ITERATIONS = 1000;

  /** Each direction keeps two vectors of all fields, so memory limits them. */
  private static final int DIRECTIONS = 30;

  /** A residual cannot fall further below its load in doubles. */
  private static final double ROUNDING = 1e-15;

  private record Attempt(Supplier<UnaryOperator<double[]>> maker, int limit) {}

  public final BlockOperator operator;
  private final boolean backwards;
  private final Tasks tasks;
  private final int fields;
  private final List<Attempt> attempts = new ArrayList<>();
  private @Nullable UnaryOperator<double[]> preconditioner;

  /** An adjoint takes its fields in turn backwards. */
  public BlockSystem(BlockOperator operator, boolean backwards) {
    this.operator = operator;
    this.backwards = backwards;
    tasks = operator.tasks();
    fields = operator.fields();
    boolean high = operator.diagonal().get(0).degree > 2;
    if (fields * operator.size() <= (high ? MODERATE : SMALL)) {
      attempts.add(
          new Attempt(
              () -> factors(high ? fields * EFFORT : Double.POSITIVE_INFINITY), ITERATIONS));
    }
    attempts.add(new Attempt(() -> this::inTurn, ITERATIONS));
    attempts.add(new Attempt(() -> factors(Double.POSITIVE_INFINITY), ITERATIONS));
    if (fields * operator.size() > SMALL) {
      attempts.add(new Attempt(() -> this::inTurn, LAST_ITERATIONS));
    }
  }

  @Override
  public boolean illConditioned() {
    return operator.diagonal().stream().anyMatch(ConstrainedSystem::illConditioned);
  }

  /** About the solution for a residual, at the cost of one iteration. */
  public double[] approximate(double[] load) {
    double[] residual = operator.residual(load, new double[load.length]);
    return preconditioner == null ? inTurn(residual) : preconditioner.apply(residual);
  }

  /** Block Gauss-Seidel, from 0. */
  double[] inTurn(double[] residual) {
    List<double[]> loads = Vectors.split(residual, fields);
    List<double[]> found = new ArrayList<>(Collections.nCopies(fields, new double[0]));
    for (int turn = 0; turn < fields; turn++) {
      int field = backwards ? fields - 1 - turn : turn;
      ConstrainedSystem own = operator.diagonal().get(field);
      double[] change = new double[operator.size()];
      operator.drive(field, found, loads.get(field));
      own.solve(loads.get(field), change, own.bordered() ? BORDERED : ROUGH);
      found.set(field, change);
    }
    return Vectors.join(found);
  }

  /** They hold no border, so a turn after them takes what that leaves. */
  private UnaryOperator<double[]> factors(double effort) {
    double[] units = operator.units();
    SparseLu factors = SparseLu.of(operator.interleaved(units), effort);
    int size = operator.size();
    return residual -> {
      double[] load = new double[residual.length];
      Arrays.setAll(
          load,
          k ->
              operator.diagonal().get(k % fields).fixed[k / fields]
                  ? 0
                  : residual[k % fields * size + k / fields]);
      double[] solved = new double[load.length];
      factors.apply(load, solved);
      Arrays.setAll(load, k -> units[k / size] * solved[k % size * fields + k / size]);
      if (operator.diagonal().stream().noneMatch(ConstrainedSystem::bordered)) {
        return load;
      }
      List<double[]> parts = Vectors.split(load, fields);
      for (int field = 0; field < fields; field++) {
        operator.diagonal().get(field).constraints.center(parts.get(field), 0);
      }
      double[] change = Vectors.join(parts);
      Vectors.combine(tasks, 1, change, 1, inTurn(operator.residual(residual, change)));
      return change;
    };
  }

  /** Given entries that read the fields follow them. */
  @Override
  public void solve(double[] rightHandSide, double[] x, double tolerance) {
    String cause = "";
    for (; !attempts.isEmpty(); attempts.remove(0), preconditioner = null) {
      try {
        preconditioner = preconditioner == null ? attempts.get(0).maker.get() : preconditioner;
        double[] trial = x.clone();
        if (new Iteration(rightHandSide, trial)
            .converges(preconditioner, attempts.get(0).limit, tolerance)) {
          System.arraycopy(operator.ties().apply(trial), 0, x, 0, x.length);
          return;
        }
      } catch (SolverException refusal) {
        cause = ": " + refusal.getMessage();
      }
    }
    throw new SolverException(
        "the coupled equations of " + x.length + " unknowns are singular, or nearly so" + cause);
  }

  private final class Iteration {
    private final double[] x;
    private final double[] residual;
    private final List<double[]> directions = new ArrayList<>();

    /** What each direction takes from the residual; orthonormal. */
    private final List<double[]> images = new ArrayList<>();

    /** By unknown; 0 in a field that has had no load yet. */
    private final double[] weights;

    private final boolean[] weighed = new boolean[fields];

    Iteration(double[] load, double[] x) {
      this.x = x;
      residual = operator.residual(load, x);
      weights = new double[x.length];
    }

    boolean converges(UnaryOperator<double[]> preconditioner, int limit, double tolerance) {
      for (int step = 0; step < limit; step++) {
        double[] direction = preconditioner.apply(residual);
        if (!Double.isFinite(Vectors.sum(direction))) {
          return false;
        }

        if (small(direction, tolerance)) {
          Vectors.combine(tasks, 1, x, 1, direction);
          return true;
        }
        if (weigh(direction) || directions.size() == DIRECTIONS) {
          directions.clear();
          images.clear();
        }
        advance(direction);
        if (product(residual, residual) <= ROUNDING * ROUNDING && !unweighed()) {
          return true;
        }
      }
      return false;
    }

    private boolean small(double[] change, double tolerance) {
      for (int from = 0, to = operator.size(); from < x.length; from = to, to += operator.size()) {
        if (Vectors.largest(change, from, to) > tolerance * Vectors.largest(x, from, to)) {
          return false;
        }
      }
      return true;
    }

    /** Measures each field by the first load that it gets, and returns whether any is new. */
    private boolean weigh(double[] direction) {
      boolean changed = false;
      int size = operator.size();
      for (int field = 0; field < fields; field++) {
        if (!weighed[field]) {
          double[] driven = new double[size];
          operator.drive(field, Vectors.split(direction, fields), driven);
          double[] own = operator.rowWeights(field);
          double squares = 0;
          for (int k = 0; k < size; k++) {
            squares +=
                Math.pow(own[k] * (Math.abs(driven[k]) + Math.abs(residual[field * size + k])), 2);
          }
          weighed[field] = squares > 0;
          changed |= weighed[field];
          for (int k = 0; weighed[field] && k < size; k++) {
            weights[field * size + k] = own[k] / Math.sqrt(squares);
          }
        }
      }
      return changed;
    }

    /** Whether a field has a residual that the norm does not see yet. */
    private boolean unweighed() {
      int size = operator.size();
      return IntStream.range(0, fields)
          .anyMatch(
              field ->
                  !weighed[field]
                      && Vectors.largest(residual, field * size, (field + 1) * size) > 0);
    }

    private void advance(double[] direction) {
      double[] image = operator.residual(new double[x.length], direction);
      for (int k = 0; k < images.size(); k++) {
        double along = product(image, images.get(k));
        Vectors.combine(tasks, 1, image, -along, images.get(k));
        Vectors.combine(tasks, 1, direction, -along, directions.get(k));
      }
      double length = Math.sqrt(product(image, image));
      if (length > 0) {
        Vectors.combine(tasks, 1 / length, image, 0, image);
        Vectors.combine(tasks, 1 / length, direction, 0, direction);
        double share = -product(residual, image);
        Vectors.combine(tasks, 1, x, share, direction);
        Vectors.combine(tasks, 1, residual, share, image);
        images.add(image);
        directions.add(direction);
      }
    }

    private double product(double[] one, double[] other) {
      return Blocks.sum(
          tasks,
          one.length,
          (from, to) -> {
            double sum = 0;
            for (int k = from; k < to; k++) {
              sum += weights[k] * one[k] * (weights[k] * other[k]);
            }
            return sum;
          });
    }
  }
}
