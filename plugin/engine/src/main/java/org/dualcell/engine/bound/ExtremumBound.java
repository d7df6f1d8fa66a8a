package org.dualcell.engine.bound;

import java.util.List;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.linalg.Vectors;

/**
 * Bounds by how much a quantity may be more extreme in another place, within the pointwise error of
 * u+.
 */
final class ExtremumBound implements ErrorBound {
  /** The greatest error in a cell, over the root mean square that its residuals imply. */
  private static final double PEAK = 4;

  /** Two places this share of the domain apart have unrelated errors from afar. */
  private static final double APART = 0.25;

  private final ImpliedErrors implied;
  private final Grid grid;

  ExtremumBound(ImpliedErrors implied) {
    this.implied = implied;
    grid = implied.form.model.grid;
  }

  @Override
  public List<Contribution> of(Lagrangian quantity) {
    List<Double> place = quantity.support().place();
    if (place.isEmpty()) {
      return List.of();
    }
    double[] errors = implied.primalErrors().value();
    double[] nearby = new double[grid.vertexCount];
    double[] squares = new double[grid.cellCount];
    for (int cell = 0; cell < grid.cellCount; cell++) {
      squares[cell] = errors[cell] * errors[cell] * grid.mesh.measure(grid.meshCell[cell]);
      for (int k = cell * grid.corners; k < (cell + 1) * grid.corners; k++) {
        nearby[grid.cells[k]] = Math.max(nearby[grid.cells[k]], errors[cell]);
      }
    }
    double remote = Math.sqrt(Vectors.sum(squares) / grid.mesh.measure());
    double[] shortfalls = quantity.support().shortfalls();
    double[] excess = new double[grid.cellCount];
    double bound = 0;
    double fromAfar = 0;
    for (int cell = 0; cell < grid.cellCount; cell++) {
      double local = PEAK * Vectors.largest(grid.atCorners(nearby, cell));
      double pollution =
          PEAK * remote * Math.min(1, distance(cell, place) / (APART * grid.extent()));
      excess[cell] = Math.max(0, local + pollution - shortfalls[cell]);
      fromAfar = excess[cell] > bound ? pollution / (local + pollution) : fromAfar;
      bound = Math.max(bound, excess[cell]);
    }
    double[] byCell = new double[grid.cellCount];
    Vectors.spread(fromAfar * bound, squares, byCell);
    Vectors.spread((1 - fromAfar) * bound, excess, byCell);
    return List.of(new Contribution(UncertaintyPart.EXTREMUM, byCell, bound));
  }

  private double distance(int cell, List<Double> place) {
    double squared = 0;
    for (int axis = 0; axis < place.size(); axis++) {
      squared +=
          Math.pow(grid.coordinate(grid.cells[cell * grid.corners], axis) - place.get(axis), 2);
    }
    return Math.sqrt(squared);
  }
}
