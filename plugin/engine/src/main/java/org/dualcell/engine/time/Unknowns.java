package org.dualcell.engine.time;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.linalg.ConstrainedSystem;
import org.dualcell.engine.linalg.Constraints;
import org.dualcell.engine.linalg.Factorising;
import org.dualcell.engine.linalg.Interleaving;
import org.dualcell.engine.linalg.Operator;
import org.dualcell.spi.LinearSolver;
import org.dualcell.spi.Tasks;

/**
 * The unknowns that are solved for: those of a group's fields up to a degree.
 *
 * @param size their number, over all fields
 * @param whole that of the space's
 */
record Unknowns(
    int size,
    int whole,
    int degree,
    Constraints constraints,
    boolean symmetric,
    LinearSolver solver,
    Tasks tasks) {
  /**
   * The multiplications for each entry that factors may take, if they serve the whole run or one
   * slab. Beyond, iterations cost less.
   */
  private static final double KEPT_EFFORT = 8000;

  private static final double SPENT_EFFORT = 2000;

  /** Those of some equations. */
  static Unknowns of(Semidiscrete equations, Space space, int degree, Machinery machinery) {
    Interleaving layout = equations.layout();
    return new Unknowns(
        layout.fields * space.size(degree),
        layout.fields * space.size,
        degree,
        layout.constraints(equations.constraints(), space.size(degree)),
        equations.traits().symmetric(),
        new Factorising(
            !machinery.factorising()
                ? 0
                : equations.traits().invariant() ? KEPT_EFFORT : SPENT_EFFORT,
            machinery.solver()),
        machinery.tasks());
  }

  /** These with other constraints. */
  Unknowns with(Constraints others) {
    return new Unknowns(size, whole, degree, others, symmetric, solver, tasks);
  }

  /** These with all of some of so many fields held as they are. */
  Unknowns holding(int fields, IntPredicate held) {
    boolean[] fixed = constraints.fixed().clone();
    for (int k = 0; k < fixed.length; k++) {
      fixed[k] |= held.test(k % fields);
    }
    return with(
        new Constraints(
            fixed,
            constraints.groups().stream().filter(group -> !held.test(group[0] % fields)).toList(),
            constraints.masses(),
            constraints.vertices(),
            constraints.anchor()));
  }

  /** Which are given; those of a floating part are not. */
  boolean[] given() {
    boolean[] given = constraints.fixed().clone();
    constraints
        .groups()
        .forEach(group -> Arrays.stream(group).forEach(vertex -> given[vertex] = false));
    return given;
  }

  /** A vector of the space, cut down to these; itself if it is no longer. */
  double[] head(double[] vector) {
    return vector.length == size ? vector : Arrays.copyOf(vector, size);
  }

  /** A vector of these, as one of the space. */
  double[] padded(double[] vector) {
    return vector.length == whole ? vector : Arrays.copyOf(vector, whole);
  }

  Operator head(Operator operator) {
    return new Operator(
        operator.matrix().head(size),
        operator.updates().stream()
            .map(
                update ->
                    new Operator.RankOne(head(update.column()), head(update.row()), update.pivot()))
            .toList());
  }

  /** A solver for an operator of these, which it takes over. */
  ConstrainedSystem prepare(Operator operator) {
    ConstrainedSystem system =
        new ConstrainedSystem(operator, constraints, symmetric, degree, solver, tasks);
    system.prepare();
    return system;
  }
}
