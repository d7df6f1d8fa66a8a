package org.dualcell.engine.galerkin;

import org.dualcell.engine.geometry.BarycentricPoint;
import org.dualcell.engine.geometry.CellMaps;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Space;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.physics.Differences;
import org.dualcell.engine.physics.Model;
import org.dualcell.engine.quadrature.Quadrature;

/**
 * The residual rho(u; v) = (f, v) - a(u; v) of a model and its derivative. Convection is (b.grad u,
 * v): the paper's skew-symmetric splitting would need u = 0 on the boundary.
 */
public final class WeakForm {
  /**
   * A function whose range differs from that of u_T by this factor is measured by its own, as where
   * the vertices miss a narrow source or hit its peak. Steps and tolerances have a digit to spare.
   */
  private static final double FAR = 10;

  public final Model model;
  public final Quadrature quadrature;

  /** The level's piecewise linear solution u_T. */
  public final double[] solution;

  /** The space of the improved solution and of the duals. */
  public final Space space;

  /** The cells on which it is integrated. */
  public final CellMaps maps;

  /** How much the functions vary that it is for. */
  public final double range;

  /** The step for derivatives with respect to u. */
  public final double step;

  /** The form of a model on its true shape, for functions near its solution u_T. */
  public WeakForm(Model model, Quadrature quadrature, double[] solution) {
    this(model, quadrature, solution, model.maps, Differences.scale(solution, solution.length));
  }

  private WeakForm(
      Model model, Quadrature quadrature, double[] solution, CellMaps maps, double range) {
    this.model = model;
    this.quadrature = quadrature;
    this.solution = solution;
    this.maps = maps;
    space = model.grid.space(quadrature.degree);
    this.range = range;
    step = Differences.STEP * range;
  }

  /** This form on other cells, such as the straight ones. */
  public WeakForm on(CellMaps other) {
    return new WeakForm(model, quadrature, solution, other, range);
  }

  /** This form for another model on the same grid. */
  public WeakForm of(Model other) {
    return new WeakForm(other, quadrature, solution, maps, range);
  }

  /** This form with a quadrature and a range that suit another function. */
  public WeakForm surveyedFor(double[] function) {
    double own = Differences.scale(function, model.grid.vertexCount);
    boolean far = range > FAR * own || own > FAR * range;
    return new WeakForm(
        model, quadrature.suiting(function, far), solution, maps, far ? own : range);
  }

  /** Whether it has the quadrature and the range of another. */
  public boolean surveyedAs(WeakForm other) {
    return quadrature.equals(other.quadrature) && range == other.range;
  }

  /** This form with rules of a higher degree, by which to check its own. */
  public WeakForm finer() {
    return new WeakForm(model, quadrature.finer(), solution, maps, range);
  }

  /** Whether the cells are mapped onto the true shape. */
  public boolean mapped() {
    return maps.equals(model.maps);
  }

  /** How many cells make a task of about the usual work. */
  public int block() {
    return Blocks.SIZE * 16 / (int) Math.pow(Math.max(2, space.degree), 4) + 1;
  }

  /** An element of this form's space and cells. */
  public Element element() {
    return element(space);
  }

  /** An element of any space on this form's cells. */
  public Element element(Space space) {
    return new Element(model.grid, space, maps);
  }

  /** The form on single elements of a space, for one thread. */
  public ElementForm onElements(Space space) {
    return new ElementForm(this, space);
  }

  /** rho(u; v) for each basis function v; if stabilised, for v + delta b.grad v. */
  public double[] residual(double[] u, boolean stabilised) {

    double[] residual = new double[space.size];
    sweep(
        u,
        stabilised,
        (local, inCell) -> space.scatter(local.element.simplex.cell, local.vector, residual));
    new Nitsche(this, space).addResidual(u, residual);
    return residual;
  }

  /** rho(u; z) restricted to each cell; z is linear or of the form's space. */
  public double[] perCell(double[] u, double[] z) {

    double[] terms = new double[model.grid.cellCount];
    int count = z.length == space.size ? space.perCell : model.grid.corners;
    sweep(
        u,
        false,
        (local, inCell) -> {
          int cell = local.element.simplex.cell;
          for (int k = 0; k < count; k++) {
            terms[cell] += local.vector[k] * z[space.unknowns[cell * space.perCell + k]];
          }
        });
    Nitsche seam = new Nitsche(this, space);
    seam.sweep(
        u,
        () ->
            terms[seam.sides[0].simplex.cell] +=
                seam.weight * Vectors.dot(seam.terms, seam.traces(z), 0, 4));
    return terms;
  }

  /** Work on an element's residuals. */
  @FunctionalInterface
  public interface ResidualVisitor {
    /** Visits a cell, or else a boundary facet or a well; it may add to that cell's unknowns. */
    void visit(ElementForm local, boolean inCell);
  }

  /**
   * Visits the residuals of every cell, boundary facet and well, without those of {@link Nitsche}.
   */
  public void sweep(double[] u, boolean stabilised, ResidualVisitor visitor) {

    model.sweep(
        mapped(),
        () ->
            new Model.Visitor() {
              private final ElementForm local = onElements(space);

              @Override
              public void cell(int cell) {
                local.cellResidual(cell, u, stabilised);
                visitor.visit(local, true);
              }

              @Override
              public void facet(int facet) {
                local.facetResidual(facet, u);
                visitor.visit(local, false);
              }

              @Override
              public void well(BarycentricPoint location, double rate) {
                local.wellResidual(location, rate, u);
                visitor.visit(local, false);
              }
            });
  }

  /** The matrix of a'(u) on a space, or of its adjoint. A stabilised adjoint is no transpose. */
  public SparseMatrix matrix(Space space, double[] u, boolean adjoint, boolean stabilised) {
    SparseMatrix matrix = model.pattern(space).zeros();
    model.sweep(
        mapped(),
        () ->
            new Model.Visitor() {
              private final ElementForm local = onElements(space);

              @Override
              public void cell(int cell) {
                local.cellMatrix(cell, u, adjoint, stabilised);
                matrix.add(space.unknowns, cell * space.perCell, space.perCell, local.block);
              }

              @Override
              public void facet(int facet) {
                if (!model.wall(facet).fixed()) {
                  local.facetMatrix(facet, u);
                  matrix.add(
                      space.unknowns,
                      model.grid.facetCell(facet) * space.perCell,
                      space.perCell,
                      local.block);
                }
              }
            });
    new Nitsche(this, space).addMatrix(u, step, adjoint, matrix);
    return matrix;
  }
}
