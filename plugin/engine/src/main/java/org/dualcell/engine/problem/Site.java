package org.dualcell.engine.problem;

import org.dualcell.Input;
import org.dualcell.InputException;

/** Where a function is evaluated, which decides what it may read. */
public enum Site {
  /** In cells, or on facets inside the mesh. */
  INSIDE(true, false, false),
  /** In an integrand over the boundary. */
  BOUNDARY_INTEGRAND(true, true, false),
  /** In a boundary condition, or in a value that is set. */
  BOUNDARY(false, true, false),
  /** In an interface's transfer or source. */
  INTERFACE(false, true, true);

  private final boolean gradient;
  private final boolean normal;
  private final boolean jump;

  Site(boolean gradient, boolean normal, boolean jump) {
    this.gradient = gradient;
    this.normal = normal;
    this.jump = jump;
  }

  /** Refuses an input that has no value here. */
  void require(Input input, String subject) {
    if (input instanceof Input.Normal && !normal) {
      throw new InputException(
          subject,
          "there is a normal only on the outer boundary and in an interface's condition; use it"
              + " there, or in an integrand over a boundary part");
    }
    if (input instanceof Input.Gradient && !gradient) {
      throw new InputException(
          subject, "a condition cannot read the gradient; use it in the equation or in a goal");
    }
    if (input instanceof Input.Jump && !jump) {
      throw new InputException(
          subject, "there is a jump only in an interface's transfer and source; use it there");
    }
  }
}
