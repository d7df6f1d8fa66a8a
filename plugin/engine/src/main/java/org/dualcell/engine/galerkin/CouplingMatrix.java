package org.dualcell.engine.galerkin;

import java.util.Arrays;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Terms;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.SparseMatrix;

/**
 * The derivative of one equation's residual by a field that it reads, or the adjoint of that. Each
 * is stabilised along the flow of the equation whose rows it has, so neither is the other's
 * transpose.
 *
 * @param reader the equation's form and function
 * @param read the field's
 * @param arguments 1 if only the field's value is read, and else its gradient too
 */
public record CouplingMatrix(
    Solved reader, Solved read, int field, int arguments, boolean adjoint) {
  /** The products of as many terms as this are taken at once. */
  private static final int BATCH = 192;

  /** A form with its function. */
  public record Solved(WeakForm form, FeFunction u) {}

  /** The matrix. */
  public SparseMatrix assemble() {
    WeakForm form = reader.form;
    Grid grid = form.model.grid;
    SparseMatrix matrix = form.model.pattern(form.space).zeros();
    grid.assemble(
        (from, to) -> {
          Local local = new Local(matrix, form.atPoints(form.space));
          for (int cell = from; cell < to; cell++) {
            if (form.model.material(cell).coupled) {
              local.addCell(cell);
            }
          }
        });
    FacetForm boundary = form.onFacets(form.space, reader.u);
    Local local = new Local(matrix, boundary.inside);
    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      BoundaryCondition condition = form.model.boundary(facet);
      // The primal takes a value that is set through its lift.
      if (condition.any(term -> term.coupled) && (adjoint || !condition.fixed())) {
        local.addFacet(boundary, facet);
      }
    }
    return matrix;
  }

  /**
   * A cell's block as a sum of products of a test function's term and the field's; each thread has
   * its own.
   */
  private final class Local {
    private final SparseMatrix matrix;
    private final PointForm law;
    private final PointForm ofField = read.form.atPoints(read.form.space);
    private final Element element;
    private final Terms rates = new Terms();
    private final double[][] tests;
    private final double[][] trials;
    private final double[] block;
    private final double[] vector;
    private final double[] flux = new double[3];
    private int length;

    Local(SparseMatrix matrix, PointForm law) {
      this.matrix = matrix;
      this.law = law;
      element = law.element;
      tests = new double[element.size][BATCH];
      trials = new double[element.size][BATCH];
      block = new double[element.size * element.size];
      vector = new double[element.size];
    }

    void addCell(int cell) {
      law.load(cell, reader.u);
      PointForm stabilised = adjoint ? ofField : law;
      if (adjoint) {
        ofField.load(cell, read.u);
      }
      Rule rule = reader.form.quadrature.cell(cell, false);
      for (int point = 0; point < rule.size(); point++) {
        element.moveTo(rule, point);
        law.evaluate(Law.Part.ALL);
        double time =
            stabilised.material().convective ? streamlineTime(stabilised, rule, point) : 0;
        double weight = rule.weights()[point] * element.simplex.measure * element.stretch;
        for (int argument = 0; argument < arguments; argument++) {
          law.material()
              .differentiate(
                  Law.Part.ALL, law.state, PointState.slotOfField(field, argument), rates);
          double source = rates.source(element.gradient, element.value);
          double lag =
              adjoint ? 0 : time * (source - Simplex.dot(rates.drift, 0, element.gradient, 0));
          for (int axis = 0; axis < 3; axis++) {
            flux[axis] =
                lag * law.tangent.transport[axis]
                    - rates.flux(axis, element.gradient, element.value);
          }
          add(weight, source, argument, adjoint ? time : 0);
        }
      }
      finish(cell);
    }

    private double streamlineTime(PointForm at, Rule rule, int point) {
      if (adjoint) {
        at.element.moveTo(rule, point);
        at.evaluate(Law.Part.OPERATOR);
      }
      at.lineariseTransport();
      return at.streamlineTime();
    }

    /** A value that is set counts by the dual's flux. */
    void addFacet(FacetForm boundary, int facet) {
      BoundaryCondition condition = reader.form.model.boundary(facet);
      boundary.load(facet);
      Rule rule = reader.form.quadrature.facet(facet);
      for (int point = 0; point < rule.size(); point++) {
        double weight = boundary.moveTo(rule, point);
        for (int argument = 0; argument < arguments; argument++) {
          int slot = PointState.slotOfField(field, argument);
          if (condition.fixed()) {
            law.lineariseOnSide();
            double[] normal = boundary.normal();
            Arrays.setAll(flux, axis -> Simplex.dot(law.tangent.diffusion, axis, normal, 0));
            add(
                -weight * condition.value().rate(0, boundary.state, slot),
                Simplex.dot(law.tangent.velocity, 0, normal, 0),
                argument,
                0);
          } else {
            Arrays.fill(flux, 0);
            add(weight, boundary.inflowRate(slot), argument, 0);
          }
        }
      }
      finish(element.simplex.cell);
    }

    /**
     * Adds weight (source v + flux . grad v) times an argument of the field, whose value lags along
     * its flow by a time.
     */
    private void add(double weight, double source, int argument, double time) {
      if (weight == 0 || (source == 0 && flux[0] == 0 && flux[1] == 0 && flux[2] == 0)) {
        return;
      }
      take(tests, weight, source);
      for (int axis = 0; axis < 3; axis++) {
        flux[axis] =
            argument == 0 ? -time * ofField.tangent.transport[axis] : axis == argument - 1 ? 1 : 0;
      }
      take(trials, 1, argument == 0 ? 1 : 0);
      if (++length == BATCH) {
        multiply();
      }
    }

    private void take(double[][] terms, double weight, double source) {
      Arrays.fill(vector, 0);
      element.addTested(weight, source, flux, vector);
      for (int k = 0; k < vector.length; k++) {
        terms[k][length] = vector[k];
      }
    }

    private void multiply() {
      Dense.addProducts(adjoint ? trials : tests, adjoint ? tests : trials, length, block);
      length = 0;
    }

    private void finish(int cell) {
      multiply();
      matrix.add(element.space.unknowns, cell * element.size, element.size, block);
      Arrays.fill(block, 0);
    }
  }
}
