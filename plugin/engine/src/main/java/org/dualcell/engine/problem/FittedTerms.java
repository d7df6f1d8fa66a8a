package org.dualcell.engine.problem;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dualcell.Enclosure;
import org.dualcell.Equation;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Term;
import org.dualcell.engine.shape.Jumps;

/**
 * The terms to whose jumps a refined mesh is fitted, as they hold in the cells of the coarse one.
 */
public final class FittedTerms {
  private final Model model;
  private final boolean all;
  private final Simplex simplex;
  private final PointState[] states;
  private final Map<Material, List<Term>> known = new HashMap<>();

  /** The {@linkplain Jumps#fitted fitted} entries of a model, for one thread. */
  public FittedTerms(Model model, boolean all) {
    this.model = model;
    this.all = all;
    simplex = new Simplex(model.grid);
    states = new PointState[model.grid.corners];
    Arrays.setAll(states, corner -> model.newState());
  }

  /**
   * Whether they are known to be smooth on a simplex.
   *
   * @param parent the cell, by the coarse mesh's number, whose material holds there
   * @param corners each starts with its coordinates
   */
  public boolean smooth(int parent, double[][] corners) {
    simplex.load(model.grid.ownCell[parent]);
    double[] lambda = new double[4];
    for (int corner = 0; corner < states.length; corner++) {
      double[] at = corners[corner];
      simplex.barycentric(at[0], at[1], at[2], lambda);
      states[corner].moveTo(simplex, lambda, 0);
      // A corner on a jump must stay there to the last digit.
      states[corner].x = at[0];
      states[corner].y = at[1];
    }
    return known.computeIfAbsent(model.material(simplex.cell), this::fitted).stream()
        .allMatch(term -> term.enclose(states).map(Enclosure::smooth).orElse(false));
  }

  private List<Term> fitted(Material material) {
    return Stream.of(Equation.Term.values())
        .map(term -> material.term(term).filter(entry -> Jumps.fitted(term, entry, all)))
        .filter(term -> term.varies)
        .toList();
  }
}
