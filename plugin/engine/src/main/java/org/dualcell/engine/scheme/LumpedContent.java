package org.dualcell.engine.scheme;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Storage;
import org.dualcell.engine.law.Term;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.volumes.ControlVolumes;
import org.dualcell.engine.volumes.SubcontrolVolumes;

/**
 * The content of the control volumes: H at each vertex, in the material of each cell around it,
 * times that cell's share.
 */
public final class LumpedContent {
  private final Grid grid;

  /** By cell and corner. */
  private final double[] shares;

  /** By vertex, those corners. */
  private final SparseMatrix corners;

  /** For the volumes of a level. */
  public LumpedContent(ControlVolumes volumes) {
    grid = volumes.grid;
    shares = new double[grid.cells.length];
    corners = Space.cellsAt(grid.vertexCount, grid.cells, 1, grid.tasks);
    Simplex simplex = new Simplex(grid);
    SubcontrolVolumes own = new SubcontrolVolumes(simplex, volumes.kind);
    for (int cell = 0; cell < grid.cellCount; cell++) {
      simplex.load(cell);
      own.compute();
      System.arraycopy(own.volume, 0, shares, cell * grid.corners, grid.corners);
    }
  }

  /** The initial value at each vertex: where cells disagree, their mean by volume. */
  public double[] initial(Model model) {
    Sample sample = new Sample(model, model);
    double[] values = new double[grid.vertexCount];
    Arrays.setAll(
        values,
        vertex -> {
          double first = Double.NaN;
          double excess = 0;
          double volume = 0;
          for (int k = corners.start[vertex]; k < corners.start[vertex + 1]; k++) {
            if (sample.moveToInitial(corners.columns[k], 0)) {
              first = volume == 0 ? sample.state.u : first;
              excess += Math.abs(shares[corners.columns[k]]) * (sample.state.u - first);
              volume += Math.abs(shares[corners.columns[k]]);
            }
          }
          return volume == 0 ? 0 : first + excess / volume;
        });
    return values;
  }

  /** By how much each volume's content for those values exceeds that for each cell's own. */
  public double[] excessOverInitial(Model model, double[] u) {
    Change change = new Change(model, model, model);
    double[] excess = new double[u.length];
    Arrays.setAll(excess, vertex -> change.at(vertex, u[vertex], u[vertex], true));
    return excess;
  }

  /**
   * The derivative of each volume's content by the value in a slot. That by u is refused if it is
   * negative.
   */
  public double[] capacity(Model tested, Model own, double[] u, int slot) {
    Sample sample = new Sample(tested, own);
    double[] capacities = new double[u.length];
    Arrays.setAll(
        capacities,
        vertex ->
            sum(
                vertex,
                own,
                false,
                corner -> {
                  sample.moveTo(corner, u[vertex]);
                  sample.state.averageNear();
                  double capacity = sample.storage().capacity(sample.state, slot);
                  if (capacity < 0 && slot == PointState.U) {
                    sample.storage().requireRising(sample.state);
                  }
                  return capacity;
                }));
    return capacities;
  }

  /**
   * A density at a vertex's corners, times their shares. Cells that cannot differ share its value.
   */
  private double sum(int vertex, Model model, boolean initial, IntToDoubleFunction density) {
    double sum = 0;
    double value = 0;
    Term known = null;
    for (int k = corners.start[vertex]; k < corners.start[vertex + 1]; k++) {
      int corner = corners.columns[k];
      Term term = model.material(corner / grid.corners).storage.term();
      if (initial || term.varies || !term.equals(known)) {
        value = density.applyAsDouble(corner);
        known = term;
      }
      sum += shares[corner] * value;
    }
    return sum;
  }

  /** The change of the content from one instant to another, with the storage of a third. */
  public Change change(Model tested, Model early, Model late) {
    return new Change(tested, early, late);
  }

  /** A change of the content, vertex by vertex; each thread has its own. */
  public final class Change {
    private final Sample early;
    private final Sample late;

    private Change(Model tested, Model from, Model to) {
      early = new Sample(tested, from);
      late = new Sample(tested, to);
    }

    /** That of one volume, between two values. */
    public double at(int vertex, double from, double to) {
      return at(vertex, from, to, false);
    }

    private double at(int vertex, double from, double to, boolean initial) {
      return sum(
          vertex,
          late.own,
          initial,
          corner -> {
            late.moveTo(corner, to);
            if (initial) {
              early.moveToInitial(corner, from);
            } else {
              early.moveTo(corner, from);
            }
            Storage storage = late.storage();
            return storage.content()
                ? storage.held(late.state) - early.storage().held(early.state)
                : storage.integralFrom(early.state.u, late.state);
          });
    }
  }

  /** A model's state at one corner at a time. */
  private final class Sample {
    private final Model tested;
    private final Model own;
    private final Simplex simplex = new Simplex(grid);
    private final double[] lambda = new double[4];
    final PointState state;

    Sample(Model tested, Model own) {
      this.tested = tested;
      this.own = own;
      state = own.newState();
    }

    Storage storage() {
      Storage storage = own.material(state.cell).storage;
      return storage.content() ? storage : tested.material(state.cell).storage;
    }

    void moveTo(int corner, double value) {
      simplex.load(corner / grid.corners);
      Arrays.fill(lambda, 0);
      lambda[corner % grid.corners] = 1;
      state.moveTo(simplex, lambda, value);
      Storage storage = storage();
      if (storage.term().varies) {
        state.takeSideOfData();
      }
      if (storage.content()) {
        state.averageNear();
      }
    }

    /** Takes the initial value in place of another, and returns whether the cell has one. */
    boolean moveToInitial(int corner, double otherwise) {
      moveTo(corner, otherwise);
      Term initial = storage().initial();
      if (initial.size() > 0) {
        if (initial.measured) {
          state.takeSideOfData();
        } else {
          state.takeSide();
        }
        state.u = initial.require(state);
        state.argument = state.u;
        state.stopAveraging();
      }
      return initial.size() > 0;
    }
  }
}
