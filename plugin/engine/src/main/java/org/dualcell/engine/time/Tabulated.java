package org.dualcell.engine.time;

import java.util.List;
import org.dualcell.engine.linalg.Constraints;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.Interleaving;
import org.dualcell.engine.linalg.Operator;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.spi.Tasks;
import org.jspecify.annotations.Nullable;

/** Equations whose constant matrices are assembled once, and then stand in for their integrals. */
final class Tabulated implements Semidiscrete {
  private final Semidiscrete equations;
  private final Traits traits;
  private final @Nullable Operator stiffness;
  private final @Nullable SparseMatrix capacity;
  private final double[] zero;

  /** What R is for u = 0, but for any part outside the cells that reads the time. */
  private final double[] load;

  /** Takes the matrices at any state. */
  Tabulated(Semidiscrete equations, State any) {
    this.equations = equations;
    traits = equations.traits();
    stiffness = traits.constantStiffness() ? equations.stiffness(any) : null;
    capacity = traits.constantCapacity() ? equations.capacity(any, any) : null;
    zero = new double[any.u().length];
    State rest = new State(any.time(), zero);
    load = stiffness == null ? zero : equations.residual(rest);
    if (stiffness != null && traits.loadsTimed()) {
      Dense.subtract(load, 1, equations.residualOutsideCells(rest));
    }
  }

  @Override
  public Traits traits() {
    return traits;
  }

  @Override
  public Interleaving layout() {
    return equations.layout();
  }

  @Override
  public List<Constraints> constraints() {
    return equations.constraints();
  }

  @Override
  public double[] prescribed(State state) {
    return equations.prescribed(state);
  }

  @Override
  public double[] residual(State state) {
    if (stiffness == null || traits.cellsTimed()) {
      return equations.residual(state);
    }
    double[] residual = stiffness.residual(Tasks.SERIAL, load, state.u());
    if (traits.loadsTimed()) {
      Dense.subtract(residual, -1, equations.residualOutsideCells(new State(state.time(), zero)));
    }
    return residual;
  }

  @Override
  public double[] residualOutsideCells(State state) {
    return equations.residualOutsideCells(state);
  }

  @Override
  public Operator stiffness(State state) {
    return stiffness == null ? equations.stiffness(state) : stiffness;
  }

  @Override
  public double[] change(State tested, State from, State to) {
    if (capacity == null) {
      return equations.change(tested, from, to);
    }
    double[] difference = to.u().clone();
    Dense.subtract(difference, 1, from.u());
    double[] change = new double[difference.length];
    capacity.multiply(Tasks.SERIAL, difference, change);
    return change;
  }

  @Override
  public SparseMatrix capacity(State tested, State at) {
    return capacity == null ? equations.capacity(tested, at) : capacity;
  }

  @Override
  public double[] excessOverInitial(State start) {
    return equations.excessOverInitial(start);
  }
}
