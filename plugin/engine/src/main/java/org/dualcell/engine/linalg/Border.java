package org.dualcell.engine.linalg;

import java.util.Arrays;
import java.util.List;
import org.dualcell.spi.Tasks;

/**
 * The few unknowns that border a sparse system: the value of each group, and the Lagrange
 * multiplier of a given mean. They follow from the system's responses to each, by a Schur
 * complement.
 */
final class Border {
  private final ConstrainedSystem system;
  private final double[] masses;
  private final List<int[]> groups;

  /** The response to a unit value of each group, and then to a unit sink. */
  private final double[][] modes;

  private final double[][] inverse;
  private double reached = Double.POSITIVE_INFINITY;
  private double multiplier;

  /** The groups must be fixed in the system. */
  Border(ConstrainedSystem system, List<int[]> groups, double[] masses, int size) {
    this.system = system;
    this.groups = groups;
    this.masses = masses;
    modes = new double[groups.size() + (masses.length > 0 ? 1 : 0)][size];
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
      Vectors.combine(Tasks.SERIAL, 1, load, k < groups.size() ? 0 : -1, masses);
      system.solveFree(load, modes[k], tolerance);
      double[] column = defects(load, modes[k]);
      for (int row = 0; row < modes.length; row++) {
        inverse[row][k] = column[row];
      }
    }
    Dense.invert(inverse);
    reached = tolerance;
  }

  /** What each group fails to balance, and the integral. */
  private double[] defects(double[] load, double[] x) {
    double[] reactions = system.fixedResidual(load, x);
    double[] defects = new double[modes.length];
    Arrays.setAll(
        defects,
        k ->
            k < groups.size()
                ? Vectors.sum(Vectors.gather(reactions, groups.get(k)))
                : Vectors.dot(masses, x, 0, masses.length));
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
      multiplier = k < groups.size() ? 0 : amount;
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
