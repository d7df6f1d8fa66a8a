package org.dualcell.engine.linalg;

import java.util.Arrays;
import java.util.List;
import org.dualcell.spi.Tasks;

/**
 * The few unknowns that border a sparse system: the value of each group, the Lagrange multiplier of
 * a given mean, and the amount of each update of rank one. They follow from the system's responses
 * to each, by a Schur complement.
 */
final class Border {
  private final ConstrainedSystem system;
  private final double[] masses;
  private final List<int[]> groups;
  private final List<Operator.RankOne> updates;

  /** The number of the first update's mode. */
  private final int firstUpdate;

  /** The response to a unit value of each group, to a unit sink, and to each update. */
  private final double[][] modes;

  private final double[][] inverse;
  private double reached = Double.POSITIVE_INFINITY;
  private double multiplier;

  /** The groups must be fixed in the system. */
  Border(
      ConstrainedSystem system,
      List<int[]> groups,
      double[] masses,
      List<Operator.RankOne> updates,
      int size) {
    this.updates = updates;
    this.system = system;
    this.groups = groups;
    this.masses = masses;
    firstUpdate = groups.size() + (masses.length > 0 ? 1 : 0);
    modes = new double[firstUpdate + updates.size()][size];
    inverse = new double[modes.length][modes.length];
    for (int k = 0; k < groups.size(); k++) {
      for (int vertex : groups.get(k)) {
        modes[k][vertex] = 1;
      }
    }
  }

  private void respond(double tolerance) {
    for (int k = 0; k < modes.length; k++) {
      double[] load = new double[modes[k].length];
      if (k >= firstUpdate) {
        Vectors.combine(Tasks.SERIAL, 1, load, 1, updates.get(k - firstUpdate).column());
      } else if (k >= groups.size()) {
        Vectors.combine(Tasks.SERIAL, 1, load, -1, masses);
      }
      system.solveFree(load, modes[k], tolerance);
      double[] column = defects(load, modes[k]);
      for (int row = 0; row < modes.length; row++) {
        inverse[row][k] = column[row];
      }
      inverse[k][k] -= k >= firstUpdate ? updates.get(k - firstUpdate).pivot() : 0;
    }
    Dense.invert(inverse);
    reached = tolerance;
  }

  /** What each group fails to balance, the integral, and the product with each update's row. */
  private double[] defects(double[] load, double[] x) {
    double[] reactions = system.fixedResidual(load, x);
    double[] defects = new double[modes.length];
    Arrays.setAll(
        defects,
        k ->
            k < groups.size()
                ? Vectors.sum(Vectors.gather(reactions, groups.get(k)))
                : Vectors.dot(
                    Tasks.SERIAL,
                    k < firstUpdate ? masses : updates.get(k - firstUpdate).row(),
                    x));
    // A constant balances every group, so only the integral gives the first mode a pivot.
    if (masses.length > 0) {
      double first = defects[0];
      defects[0] = defects[groups.size()];
      defects[groups.size()] = first;
    }
    return defects;
  }

  /** Improves x, whose mean stays and whose groups each change by one constant. */
  void solve(double[] load, double[] x, double tolerance) {
    if (tolerance < reached) {
      respond(tolerance);
    }
    double integral = Vectors.dot(masses, x, 0, masses.length);
    system.solveFree(load, x, tolerance);
    double[] defects = defects(load, x);
    defects[0] -= integral;
    for (int k = 0; k < modes.length; k++) {
      double amount = -Vectors.dot(inverse[k], defects, 0, modes.length);
      Vectors.combine(Tasks.SERIAL, 1, x, amount, modes[k]);
      multiplier = k >= groups.size() && k < firstUpdate ? amount : multiplier;
    }
  }

  double multiplier() {
    return multiplier;
  }

  /** Removes the reactions of the groups, which add up to nothing. */
  void clear(double[] reactions) {
    groups.forEach(group -> Arrays.stream(group).forEach(vertex -> reactions[vertex] = 0));
  }
}
