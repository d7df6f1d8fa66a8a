package org.dualcell.engine.solve;

import java.util.List;
import org.dualcell.engine.linalg.BlockOperator;
import org.dualcell.engine.linalg.ConstrainedSystem;
import org.dualcell.engine.problem.EquationGraph;

/**
 * How the equations of a group read each other's fields in one discretisation. Lists have an item
 * for each of the group's equations.
 *
 * @param <S> the type of those
 */
public interface Coupling<S extends DiscreteSystem<S>> {
  /** Which equations they are. */
  EquationGraph.Group group();

  /** The equations, reading these functions as their group's fields. */
  List<S> reading(List<S> equations, List<double[]> fields);

  /**
   * The derivatives of their residuals by the fields that they read.
   *
   * @param scales how much each field varies; positive
   */
  List<BlockOperator.Block> blocks(
      List<S> equations, List<double[]> fields, List<double[]> residuals, double[] scales);

  /** What Newton's step takes for an equation's own operator. */
  default ConstrainedSystem jacobian(S equation, double[] u) {
    return equation.jacobian(u);
  }
}
