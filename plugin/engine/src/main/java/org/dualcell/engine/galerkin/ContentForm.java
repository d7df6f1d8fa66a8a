package org.dualcell.engine.galerkin;

import java.util.Arrays;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Storage;
import org.dualcell.engine.law.Term;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.SparseMatrix;

/**
 * The integrals of one field's content against the test functions of an instant.
 *
 * @param tested the instant, whose storage counts, and along whose flow the test functions are
 *     stabilised if asked
 */
public record ContentForm(CouplingMatrix.Solved tested, boolean stabilised) {
  /** The products of as many points as this are taken at once. */
  private static final int BATCH = 96;

  /** (H(to) - H(from), v) for each test function v. */
  public double[] change(CouplingMatrix.Solved from, CouplingMatrix.Solved to) {
    return change(from, to, false);
  }

  /** The same from the initial value itself to the function that stands for it. */
  public double[] excessOverInitial() {
    return change(tested, tested, true);
  }

  private double[] change(CouplingMatrix.Solved from, CouplingMatrix.Solved to, boolean initial) {
    Space space = tested.form().space;
    double[] change = new double[space.size];
    tested
        .form()
        .model
        .grid
        .assemble(
            (first, end) -> {
              Sweep sweep = new Sweep();
              Sample early = new Sample(from);
              Sample late = new Sample(to);
              double[] local = new double[space.perCell];
              for (int cell = first; cell < end; cell++) {
                Rule rule = sweep.load(cell, early, late);
                Arrays.fill(local, 0);
                for (int point = 0; sweep.stores && point < rule.size(); point++) {
                  double weight = sweep.moveTo(rule, point, late);
                  early.moveTo(rule, point, initial);
                  Storage storage = late.storage();
                  late.element.addTested(
                      weight
                          * (storage.content()
                              ? storage.held(late.state) - early.storage().held(early.state)
                              : storage.integralFrom(early.state.u, late.state)),
                      1,
                      sweep.lag,
                      local);
                }
                space.scatter(cell, local, change);
              }
            });
    return change;
  }

  /**
   * The derivative of (H, v) at a function by the value in a slot: that of u, or of another field.
   */
  public SparseMatrix capacity(CouplingMatrix.Solved at, int slot) {
    Space space = tested.form().space;
    SparseMatrix matrix = tested.form().model.pattern(space).zeros();
    tested
        .form()
        .model
        .grid
        .assemble(
            (first, end) -> {
              Sweep sweep = new Sweep();
              Sample sample = new Sample(at);
              int size = space.perCell;
              double[][] tests = new double[size][BATCH];
              double[][] trials = new double[size][BATCH];
              double[] local = new double[size];
              double[] block = new double[size * size];
              for (int cell = first; cell < end; cell++) {
                Rule rule = sweep.load(cell, sample, sample);
                Arrays.fill(block, 0);
                for (int point = 0; sweep.stores && point < rule.size(); point++) {
                  Arrays.fill(local, 0);
                  sample.element.addTested(
                      sweep.moveTo(rule, point, sample) * sample.capacity(slot),
                      1,
                      sweep.lag,
                      local);
                  for (int k = 0; k < size; k++) {
                    tests[k][point % BATCH] = local[k];
                    trials[k][point % BATCH] = sample.element.basisValue(k);
                  }
                  if (point % BATCH == BATCH - 1 || point == rule.size() - 1) {
                    Dense.addProducts(tests, trials, point % BATCH + 1, block);
                  }
                }
                matrix.add(space.unknowns, cell * size, size, block);
              }
            });
    return matrix;
  }

  /** The test functions at one point at a time. */
  private final class Sweep {
    private final PointForm law = tested.form().atPoints(tested.form().space);

    /** What multiplies the gradient in them. */
    final double[] lag = new double[3];

    boolean stores;

    Rule load(int cell, Sample early, Sample late) {
      law.load(cell, tested.u());
      early.element.load(cell, early.of.u());
      late.element.load(cell, late.of.u());
      stores = !law.material().storage.term().vanishes();
      Arrays.fill(lag, 0);
      return tested.form().quadrature.cell(cell, false);
    }

    /** Moves there with a sample, and returns the point's weight. */
    double moveTo(Rule rule, int point, Sample sample) {
      if (stabilised
          && law.material().convective
          && (point == 0 || !law.material().constantOperator)) {
        law.element.moveTo(rule, point);
        law.evaluate(Law.Part.OPERATOR);
        law.lineariseTransport();
        double time = law.streamlineTime();
        Arrays.setAll(lag, axis -> time * law.tangent.transport[axis]);
      }
      sample.moveTo(rule, point, false);
      return rule.weights()[point] * sample.element.simplex.measure * sample.element.stretch;
    }
  }

  /** A function at one point at a time. */
  private final class Sample {
    final CouplingMatrix.Solved of;
    final Element element;
    final PointState state;

    Sample(CouplingMatrix.Solved of) {
      this.of = of;
      element = of.form().element();
      state = of.form().newState();
    }

    /** A content is that of the function's own time. */
    Storage storage() {
      Storage own = of.form().model.material(element.simplex.cell).storage;
      return own.content() ? own : tested.form().model.material(element.simplex.cell).storage;
    }

    void moveTo(Rule rule, int point, boolean initial) {
      element.moveTo(rule, point);
      state.moveTo(element);
      Term given = storage().initial();
      if (initial && given.size() > 0) {
        state.u = given.require(state);
        state.argument = state.u;
      } else {
        state.confine();
        if (storage().content()) {
          tested.form().smear(state);
        }
      }
    }

    /** An overshoot may have left the range in which it is positive. */
    double capacity(int slot) {
      Storage storage = storage();
      tested.form().smear(state);
      if (!storage.term().readsValue) {
        storage.requireRising(state);
      }
      double capacity = storage.capacity(state, slot);
      return slot == PointState.U ? Math.max(0, capacity) : capacity;
    }
  }
}
