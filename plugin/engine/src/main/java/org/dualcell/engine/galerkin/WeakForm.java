package org.dualcell.engine.galerkin;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import org.dualcell.engine.fem.CellMaps;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.linalg.Operator;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.quadrature.Quadrature;
import org.dualcell.engine.shape.Medium;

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
  public final FeFunction solution;

  /** The space of the improved solution and of the duals. */
  public final Space space;

  /** The cells on which it is integrated. */
  public final CellMaps maps;

  /** How much the functions vary that it is for. */
  public final double range;

  /** Work on the residuals of one piece of the form. */
  @FunctionalInterface
  public interface ResidualVisitor {
    /**
     * Visits a cell, or a boundary facet or a well of it, and may add to that cell's unknowns.
     *
     * @param vector the residual for each basis function
     * @param sources the part of each corner's that does not pass to other corners
     */
    void visit(int cell, double[] vector, double[] sources);
  }

  /** The form of a model on its true shape, for functions near its solution u_T. */
  public WeakForm(Model model, Quadrature quadrature, FeFunction solution) {
    this(model, quadrature, solution, model.maps, solution.range().scale());
  }

  private WeakForm(
      Model model, Quadrature quadrature, FeFunction solution, CellMaps maps, double range) {
    this.model = model;
    this.quadrature = quadrature;
    this.solution = solution;
    this.maps = maps;
    this.range = range;
    space = model.grid.space(quadrature.degree);
  }

  /** This form on other cells, such as the straight ones. */
  public WeakForm on(CellMaps other) {
    return new WeakForm(model, quadrature, solution, other, range);
  }

  /** This form for functions near another linear one, which vary by a range. */
  public WeakForm near(Model other, FeFunction linear, double spread) {
    return new WeakForm(other, quadrature, linear, maps, spread);
  }

  /** This form with other rules. */
  public WeakForm with(Quadrature rules) {
    return new WeakForm(model, rules, solution, maps, range);
  }

  /** If the rules do not follow u, has rough laws averaged at a state. */
  void smear(PointState state) {
    if (quadrature.smearing && state.roughness.any()) {
      state.averageAround(quadrature.reach(state.cell));
    }
  }

  /** This form for another model on the same grid. */
  public WeakForm of(Model other) {
    return new WeakForm(other, quadrature, solution, maps, range);
  }

  /** This form with a quadrature and a range that suit another function. */
  public WeakForm surveyedFor(FeFunction function) {
    double own = function.range().scale();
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

  /** The cells in which the diffusion jumps or bends with the position. */
  public BitSet cutDiffusion() {
    BitSet cells = new BitSet();
    Arrays.stream(quadrature.cutCells())
        .filter(cell -> model.material(cell).diffusion.varies)
        .forEach(cells::set);
    return cells;
  }

  /** By the mesh's cell, the medium in its middle. */
  public Medium[] media(FeFunction u) {
    Grid cells = model.grid;
    Medium[] media = new Medium[cells.cellCount];
    double[] middle = Rule.centroid(cells.dimension, -1);
    Blocks.forEach(
        cells.tasks,
        cells.cellCount,
        (from, to) -> {
          PointForm law = atPoints(u.space());
          for (int cell = from; cell < to; cell++) {
            Material material = model.material(cell);
            if (cell > from
                && material.constantOperator
                && material.equals(model.material(cell - 1))) {
              media[cells.meshCell[cell]] = media[cells.meshCell[cell - 1]];
              continue;
            }
            law.load(cell, u);
            law.element.moveTo(middle, 0);
            law.linearise();
            media[cells.meshCell[cell]] =
                new Medium(
                    cells.dimension,
                    law.tangent.diffusion,
                    Simplex.length(law.tangent.transport),
                    law.tangent.decay);
          }
        });
    return media;
  }

  /** How many cells make a task of about the usual work. */
  public int block() {
    return Blocks.SIZE * 16 / (int) Math.pow(Math.max(2, space.degree), 4) + 1;
  }

  /** A state for one thread. */
  public PointState newState() {
    return new PointState(model.environment, range);
  }

  /** An element of this form's space and cells. */
  public Element element() {
    return element(space);
  }

  /** An element of any space on this form's cells. */
  public Element element(Space space) {
    return new Element(model.grid, space, maps);
  }

  /** The law at single points, with the basis of a space. */
  public PointForm atPoints(Space space) {
    return new PointForm(this, space);
  }

  /** The form on single cells. */
  public CellForm onCells(Space space) {
    return new CellForm(this, space);
  }

  /** The form of a function on single boundary facets. */
  public FacetForm onFacets(Space space, FeFunction u) {
    return onFacets(space, u, potentials(u));
  }

  /** The same with the electrodes at given potentials. */
  public FacetForm onFacets(Space space, FeFunction u, double[] potentials) {
    return new FacetForm(this, space, u, potentials);
  }

  /** The potential of each electrode for a function. */
  public double[] potentials(FeFunction u) {
    return model
        .electrodes()
        .potentials(onFacets(u.space(), u, new double[model.electrodes().count()])::addTransfer);
  }

  /** rho(u; v) for each basis function v; if stabilised, for v + delta b.grad v. */
  public double[] residual(FeFunction u, boolean stabilised) {
    double[] residual = new double[space.size];
    sweep(u, stabilised, (cell, vector, sources) -> space.scatter(cell, vector, residual));
    new Nitsche(this, space).addResidual(u, residual);
    return residual;
  }

  /** The part of that which comes from facets, wells and mortars. */
  public double[] residualOutsideCells(FeFunction u, boolean stabilised) {
    double[] residual = new double[space.size];
    sweepOutsideCells(
        u, stabilised, (cell, vector, sources) -> space.scatter(cell, vector, residual));
    new Nitsche(this, space).addResidual(u, residual);
    return residual;
  }

  /** rho(u; z) restricted to each cell. */
  public double[] perCell(FeFunction u, FeFunction z) {
    return perCell(u, z, cell -> true);
  }

  /** The same without the inside of the cells on which all rules are exact. */
  public double[] inexactPerCell(FeFunction u, FeFunction z) {
    return perCell(
        u,
        z,
        cell -> !model.material(cell).uniform || maps.of(cell) != null || model.grid.revolved());
  }

  private double[] perCell(FeFunction u, FeFunction z, IntPredicate cells) {
    double[] terms = new double[model.grid.cellCount];
    sweep(u, false, cells, (cell, vector, sources) -> terms[cell] += z.dot(cell, vector));
    Nitsche mortar = new Nitsche(this, space);
    mortar.sweep(u, () -> terms[mortar.element(0).simplex.cell] += mortar.tested(z));
    return terms;
  }

  /**
   * Visits the residuals of every cell, boundary facet and well, without those of {@link Nitsche}.
   */
  public void sweep(FeFunction u, boolean stabilised, ResidualVisitor visitor) {
    sweep(u, stabilised, cell -> true, visitor);
  }

  private void sweep(
      FeFunction u, boolean stabilised, IntPredicate cells, ResidualVisitor visitor) {
    model.grid.assemble(
        (from, to) -> {
          CellForm local = onCells(space);
          for (int cell = from; cell < to; cell++) {
            if (cells.test(cell)) {
              local.residual(cell, u, stabilised);
              visitor.visit(cell, local.vector, local.sources);
            }
          }
        });
    sweepOutsideCells(u, stabilised, visitor);
  }

  /** The same for the boundary facets and the wells alone. */
  public void sweepOutsideCells(FeFunction u, ResidualVisitor visitor) {
    sweepOutsideCells(u, false, visitor);
  }

  private void sweepOutsideCells(FeFunction u, boolean stabilised, ResidualVisitor visitor) {
    FacetForm boundary = onFacets(space, u);
    for (int facet = 0; facet < model.grid.mesh.boundaryFacetCount(); facet++) {
      boundary.residual(facet, stabilised);
      visitor.visit(model.grid.facetCell(facet), boundary.vector, boundary.vector);
    }
    CellForm local = onCells(space);
    model.forEachWell(
        mapped(),
        (location, rate) -> {
          local.well(location, rate);
          visitor.visit(location.cell(), local.vector, local.vector);
        });
    model.forEachInjection(
        mapped(),
        (location, well) -> {
          local.well(location, well.transfer() * (well.inflow() - local.valueAt(location, u)));
          visitor.visit(location.cell(), local.vector, local.vector);
        });
  }

  /** a'(u) on a space, or its adjoint. A stabilised adjoint is no transpose. */
  public Operator operator(Space space, FeFunction u, boolean adjoint, boolean stabilised) {
    SparseMatrix matrix = model.pattern(space).zeros();
    int size = space.perCell;
    model.grid.assemble(
        (from, to) -> {
          CellForm local = onCells(space);
          double[] block = new double[size * size];
          for (int cell = from; cell < to; cell++) {
            local.matrix(cell, u, adjoint, stabilised, block);
            matrix.add(space.unknowns, cell * size, size, block);
          }
        });
    FacetForm boundary = onFacets(space, u);
    double[] block = new double[size * size];
    for (int facet = 0; facet < model.grid.mesh.boundaryFacetCount(); facet++) {
      if (!model.boundary(facet).fixed()) {
        boundary.matrix(facet, adjoint, stabilised, block);
        matrix.add(space.unknowns, model.grid.facetCell(facet) * size, size, block);
      }
    }
    CellForm atWell = onCells(space);
    model.forEachInjection(
        mapped(),
        (location, well) -> {
          atWell.well(location, 1);
          Arrays.setAll(
              block, k -> well.transfer() * atWell.vector[k / size] * atWell.vector[k % size]);
          matrix.add(space.unknowns, location.cell() * size, size, block);
        });
    new Nitsche(this, space).addMatrix(u, true, adjoint, matrix);
    return new Operator(
        matrix,
        boundary.couplings().stream()
            .map(coupling -> adjoint ? coupling.transpose() : coupling)
            .toList());
  }
}
