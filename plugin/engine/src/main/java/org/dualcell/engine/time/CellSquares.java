package org.dualcell.engine.time;

import java.util.stream.IntStream;
import org.dualcell.engine.fem.Basis;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.galerkin.CouplingMatrix;
import org.dualcell.engine.law.PointState;

/**
 * Sizes of finite element functions in single cells, from their coefficients. The basis functions
 * have a height of 1, and overlap little.
 */
record CellSquares(Grid grid, Space space, int lowerPerCell) {
  /** Tells the twin's functions from those that it lacks. */
  static CellSquares of(Twins twins) {
    Grid grid = twins.elements.model(0).grid;
    return new CellSquares(
        grid, twins.elements.space, Basis.size(grid.dimension, twins.twin.unknowns.degree()));
  }

  /** About the mean square of a function. */
  double whole(int cell, double[] coefficients) {
    return from(0, cell, coefficients);
  }

  /** That of its part which the twin lacks. */
  double top(int cell, double[] coefficients) {
    return from(lowerPerCell, cell, coefficients);
  }

  private double from(int first, int cell, double[] coefficients) {
    double sum = 0;
    for (int k = cell * space.perCell + first; k < (cell + 1) * space.perCell; k++) {
      sum += coefficients[space.unknowns[k]] * coefficients[space.unknowns[k]];
    }
    return sum / grid.corners;
  }

  /** That of the whole body. */
  double measure(int cell) {
    return grid.mesh.measure(grid.meshCell[cell]) * grid.meanCircumference(cell);
  }

  /** By cell, H' of a function at the centroid. */
  static double[] capacities(CouplingMatrix.Solved field) {
    Element element = field.form().element();
    PointState state = field.form().newState();
    Grid grid = field.form().model.grid;
    double[] centroid = Rule.centroid(grid.dimension, -1);
    return IntStream.range(0, grid.cellCount)
        .mapToDouble(
            cell -> {
              element.load(cell, field.form().solution);
              element.moveTo(centroid, 0);
              state.moveTo(element);
              return Math.max(
                  0, field.form().model.material(cell).storage.capacity(state, PointState.U));
            })
        .toArray();
  }
}
