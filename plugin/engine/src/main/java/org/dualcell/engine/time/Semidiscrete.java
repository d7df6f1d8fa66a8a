package org.dualcell.engine.time;

import java.util.List;
import org.dualcell.engine.linalg.Constraints;
import org.dualcell.engine.linalg.Interleaving;
import org.dualcell.engine.linalg.Operator;
import org.dualcell.engine.linalg.SparseMatrix;

/**
 * The equations d/dt H(u) = R(t, u) of a group of fields, discrete in space alone. Any thread may
 * ask.
 */
interface Semidiscrete {
  /** What is known of them. */
  Traits traits();

  Interleaving layout();

  /** Those of each field. */
  List<Constraints> constraints();

  /** A copy of some fields with the boundary values of a time. */
  double[] prescribed(State state);

  /** R, at fixed unknowns too. */
  double[] residual(State state);

  /** A part of R that holds all that its facets and wells bring. */
  double[] residualOutsideCells(State state);

  /** -R'. */
  Operator stiffness(State state);

  /** H(to) - H(from), with the test functions and the storage of a third state. */
  double[] change(State tested, State from, State to);

  /** H', likewise. */
  SparseMatrix capacity(State tested, State at);

  /**
   * By how much H of the fields that stand for their initial values exceeds that of those values; 0
   * for other fields.
   */
  double[] excessOverInitial(State start);
}
