package org.dualcell.engine.problem;

import org.dualcell.InputException;
import org.dualcell.engine.fem.CellMaps;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Tangent;
import org.dualcell.engine.law.Terms;

/**
 * Refuses a law of the gradient whose flux falls as the gradient grows, where a solution needs it.
 */
public final class Ellipticity {
  private Ellipticity() {}

  /**
   * Looks at a function in each cell.
   *
   * @throws InputException for the least gradient at which a law is not elliptic
   */
  public static void check(Model model, FeFunction u, CellMaps maps) {
    Grid grid = model.grid;
    Element element = new Element(grid, u.space(), maps);
    PointState state = model.newState();
    Terms terms = new Terms();
    Tangent tangent = new Tangent();
    Rule rule = Rule.low(grid.dimension);
    InputException fault = null;
    double least = Double.POSITIVE_INFINITY;
    for (int cell = 0; model.readsGradient && cell < grid.cellCount; cell++) {
      Material material = model.material(cell);
      element.load(cell, u);
      for (int point = 0; material.readsGradient() && point < rule.size(); point++) {
        element.moveTo(rule, point);
        state.moveTo(element);
        state.confine();
        double slope = Simplex.length(state.gradient);
        if (slope < least && material.evaluate(Law.Part.TRANSPORT, state, terms)) {
          tangent.take(material, Law.Part.TRANSPORT, state, terms);
          fault = tangent.elliptic ? fault : material.notElliptic(state);
          least = tangent.elliptic ? least : slope;
        }
      }
    }
    if (fault != null) {
      throw fault;
    }
  }
}
