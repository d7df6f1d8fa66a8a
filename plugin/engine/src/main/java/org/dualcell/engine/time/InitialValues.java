package org.dualcell.engine.time;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.galerkin.CouplingMatrix;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Term;
import org.dualcell.engine.linalg.ConstrainedSystem;
import org.dualcell.engine.linalg.Constraints;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.Interleaving;
import org.dualcell.engine.linalg.Operator;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Tasks;

/** The finite element functions that stand for initial values, and what they miss. */
final class InitialValues {
  private static final double TOLERANCE = 1e-13;

  private InitialValues() {}

  /** A state in which each field that has an initial value is its projection onto some unknowns. */
  static double[] projected(Elements elements, State state, Unknowns unknowns) {
    Interleaving layout = elements.layout();
    return layout.join(
        elements.group.map(
            k -> {
              double[] own = layout.field(state.u(), k).clone();
              if (elements.given(k)) {
                Arrays.fill(own, unknowns.size() / layout.fields, own.length, 0);
                project(
                    elements.initial(state, k).form(),
                    new FeFunction(elements.space, own),
                    unknowns,
                    unknowns.size() / layout.fields);
              }
              return own;
            }));
  }

  /**
   * Corrects the first coefficients of a function. One that is right already, as a constant is,
   * stays exact.
   */
  private static void project(WeakForm form, FeFunction u, Unknowns like, int size) {
    Space space = form.space;
    double[] load = new double[space.size];
    Element element = form.element();
    forEachMisfit(
        form,
        u,
        element,
        (weight, misfit) -> element.scatterTested(weight, misfit, new double[3], load));
    if (Vectors.largest(load) == 0) {
      return;
    }
    SparseMatrix mass = space.pattern().zeros();
    for (int cell = 0; cell < form.model.grid.cellCount; cell++) {
      element.load(cell);
      Rule rule = form.quadrature.standard();
      double[][] tests = new double[element.size][rule.size()];
      double[][] trials = new double[element.size][rule.size()];
      for (int point = 0; point < rule.size(); point++) {
        element.moveTo(rule, point);
        for (int k = 0; k < element.size; k++) {
          trials[k][point] = element.basisValue(k);
          tests[k][point] =
              rule.weights()[point] * element.simplex.measure * element.stretch * trials[k][point];
        }
      }
      double[] block = new double[element.size * element.size];
      Dense.addProducts(tests, trials, rule.size(), block);
      mass.add(space.unknowns, cell * element.size, element.size, block);
    }
    double[] change = new double[size];
    new ConstrainedSystem(
            new Operator(mass.head(size), List.of()),
            new Constraints(new boolean[size], List.of(), new double[0], space.vertices(), 0),
            true,
            like.degree(),
            like.solver(),
            like.tasks())
        .solve(Arrays.copyOf(load, size), change, TOLERANCE);
    Vectors.combine(Tasks.SERIAL, 1, u.coefficients(), 1, change);
  }

  /** By cell, the mean square of what a function misses of the initial value. */
  static double[] misfits(CouplingMatrix.Solved start) {
    Grid grid = start.form().model.grid;
    double[] squares = new double[grid.cellCount];
    Element element = start.form().element();
    forEachMisfit(
        start.form(),
        start.u(),
        element,
        (weight, misfit) ->
            squares[element.simplex.cell] +=
                weight
                    * misfit
                    * misfit
                    / (element.simplex.measure * grid.meanCircumference(element.simplex.cell)));
    return squares;
  }

  /**
   * Moves an element to each point of the cells that have an initial value, and tells its weight
   * and the misfit there.
   */
  private static void forEachMisfit(
      WeakForm form, FeFunction u, Element element, BiConsumer<Double, Double> visitor) {
    PointState state = form.newState();
    for (int cell = 0; cell < form.model.grid.cellCount; cell++) {
      Term initial = form.model.material(cell).storage.initial();
      Rule rule = form.quadrature.cell(cell, false);
      element.load(cell, u);
      for (int point = 0; initial.size() > 0 && point < rule.size(); point++) {
        element.moveTo(rule, point);
        state.moveTo(element);
        double misfit = initial.require(state) - element.value;
        if (Math.abs(misfit) > 4 * Math.ulp(element.value)) {
          visitor.accept(rule.weights()[point] * element.simplex.measure * element.stretch, misfit);
        }
      }
    }
  }
}
