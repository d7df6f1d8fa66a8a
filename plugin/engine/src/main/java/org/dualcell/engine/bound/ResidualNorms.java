package org.dualcell.engine.bound;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.dualcell.engine.equilibration.Representation;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.fem.Spectrum;
import org.dualcell.engine.galerkin.CellForm;
import org.dualcell.engine.galerkin.FacetForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.Dual;
import org.dualcell.engine.goal.LinearisedGoal;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.quadrature.Quadrature;
import org.dualcell.engine.shape.Misalignment;
import org.jspecify.annotations.Nullable;

/**
 * How badly a function fails the primal or a dual equation, by cell, in the norm of the error that
 * this makes:
 *
 * <pre>
 * inside^2   = tau |cell residual|^2 + (d / 12 A) |flux jump|^2 / 2 + (A / d + |b.n|) |g - u|^2
 * boundary^2 = |boundary residual|^2 / (A / d + |b.n| + transfer)
 * </pre>
 *
 * <p>An equilibrated flux may stand in for the residuals of cells, jumps and free facets. A point
 * source counts as its projection onto the cell's functions.
 */
final class ResidualNorms {
  /** The squares of the two norms, by cell. */
  final double[] inside;

  final double[] boundary;

  /** For a dual, by cell: what the boundary values miss there, weighted by its flux. */
  final double[] data;

  /** By cell, the factor by which its {@link Misalignment} raises the error. */
  final double[] misalignment;

  private final WeakForm form;
  private final Grid grid;
  private final ResidualWeights weights;
  private final FeFunction improved;
  private final @Nullable Dual dual;
  private final boolean maximumNorm;

  /**
   * The norms of the improved solution, or of a dual that is linearised there.
   *
   * @param maximumNorm whether they must bound the error at every point
   */
  ResidualNorms(
      WeakForm form,
      ResidualWeights weights,
      FeFunction improved,
      @Nullable Dual dual,
      boolean maximumNorm) {
    this.maximumNorm = maximumNorm;
    this.form = form;
    this.weights = weights;
    this.improved = improved;
    this.dual = dual;
    grid = form.model.grid;
    inside = new double[grid.cellCount];
    boundary = new double[grid.cellCount];
    misalignment = new double[grid.cellCount];
    Arrays.fill(misalignment, 1);
    data = new double[dual == null ? 0 : grid.cellCount];
  }

  /** Takes the residuals of the cells and the jumps of the flux, but at some cells' corners. */
  void takeStrongResiduals(BitSet omitted) {
    FluxJumps jumps = new FluxJumps(grid, weights, function());
    Blocks.forEach(
        grid.tasks,
        grid.cellCount,
        form.block(),
        (from, to) ->
            addCells(
                new StrongForm(form, form.atPoints(form.space), improved, dual), jumps, from, to));
    if (dual != null) {
      addInnerFacets(dual.goal(), jumps);
    }
    jumps.addTo(inside);
    double[] touched = new double[omitted.isEmpty() ? 0 : grid.vertexCount];
    omitted.stream()
        .flatMap(cell -> IntStream.range(cell * grid.corners, (cell + 1) * grid.corners))
        .forEach(k -> touched[grid.cells[k]] = 1);
    for (int cell = 0; touched.length > 0 && cell < grid.cellCount; cell++) {
      inside[cell] *= 1 - Vectors.largest(grid.atCorners(touched, cell));
    }
  }

  /** The function whose norms these are. */
  FeFunction function() {
    return dual == null ? improved : dual.z();
  }

  /** Takes an equilibrated residual, wherever it is the larger. */
  void take(Representation residual) {
    Arrays.setAll(
        inside, cell -> Math.max(inside[cell], residual.norm(cell) * residual.norm(cell)));
  }

  /** Adds the boundary values, mortars and point sources, and if asked the free facets. */
  void addBoundaries(boolean freeToo) {
    FacetForm facets = form.onFacets(form.space, improved);
    StrongForm strong = new StrongForm(form, facets.inside, improved, dual);
    // The finer rule shows what the form's own misses of the boundary values.
    Quadrature finer = form.quadrature.finer();
    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      BoundaryCondition condition = form.model.boundary(facet);
      boolean free = (freeToo || peaked(facet)) && !condition.mortared();
      if (!condition.onAxis() && (condition.fixed() || free)) {
        addFacet(strong, facets, facet, (condition.fixed() ? finer : form.quadrature).facet(facet));
      }
    }
    MortarNorms mortars = new MortarNorms(form, weights, improved);
    if (dual == null) {
      mortars.addPrimal(inside);
      form.model.forEachWell(
          true, (location, rate) -> addPointSource(strong.element, location.cell(), rate, 0));
      CellForm atWell = form.onCells(form.space);
      form.model.forEachInjection(
          true,
          (location, well) ->
              addPointSource(
                  strong.element,
                  location.cell(),
                  well.transfer() * (well.inflow() - atWell.valueAt(location, improved)),
                  0));
    } else {
      mortars.addDual(dual, inside, data);
      addMasses(dual.goal());
    }
  }

  private void addCells(StrongForm strong, FluxJumps jumps, int from, int to) {
    Runnable recorder = jumps.recorder(strong);
    Spectrum spectrum = new Spectrum(grid, form.space);
    for (int cell = from; cell < to; cell++) {
      strong.load(cell);
      recorder.run();
      double circumference = grid.meanCircumference(cell);
      double residual = strong.meanSquare(maximumNorm) / (circumference * circumference);
      double tau = weights.tau[cell];
      if (weights.stretched(cell)) {
        spectrum.load(cell, function().coefficients());
        // The error of a narrow peak stays around it, and so exceeds the long cell's mean.
        double peaked = maximumNorm && form.quadrature.rough(cell) ? strong.concentration : 1;
        tau =
            Math.max(
                weights.tau(cell, residual, spectrum),
                Math.min(tau, peaked * weights.tauAcross[cell]));
      }
      inside[cell] = tau * residual * strong.element.simplex.measure * circumference;
    }
  }

  /**
   * Finds the {@link #misalignment}.
   *
   * @param counted whether it raises the norms, as it must unless they are equilibrated
   */
  void addMisalignment(Misalignment found, boolean counted) {
    Arrays.setAll(
        misalignment,
        cell ->
            found.factor(
                grid.meshCell[cell],
                other -> inside[grid.ownCell[other]] + boundary[grid.ownCell[other]]));
    for (int cell = 0; counted && cell < inside.length; cell++) {
      inside[cell] *= misalignment[cell];
    }
  }

  /** Whether a facet's data may have a peak whose height matters. */
  private boolean peaked(int facet) {
    return maximumNorm && dual == null && form.quadrature.composite(facet);
  }

  private void addFacet(StrongForm strong, FacetForm condition, int facet, Rule rule) {
    int cell = grid.facetCell(facet);
    int opposite = grid.mesh.facetCorner(facet);
    boolean fixed = form.model.boundary(facet).fixed();
    Element element = strong.element;
    condition.load(facet);
    strong.load(cell);
    double[] jets = strong.interpolation.jets(rule);
    double conductance = weights.conductance(element.simplex, opposite);
    double squares = 0;
    double sizes = 0;
    double measure = 0;
    double weighted = 0;
    for (int point = 0; point < rule.size(); point++) {
      double leaving = 0;
      double stiffness = conductance;
      if (strong.law.material().convective) {
        strong.takeFlow(rule, point);
        leaving = Simplex.dot(strong.law.tangent.velocity, 0, condition.normal(), 0);
        stiffness +=
            Math.abs(leaving)
                + Math.abs(Simplex.dot(strong.law.terms.drift, 0, condition.normal(), 0));
      }
      double share = condition.moveTo(rule, point);
      double excess =
          strong.flux.outflow(jets, point, opposite)
              * strong.flux.height(opposite)
              / element.facetStretch(opposite);
      if (strong.goal != null) {
        strong.weight.moveTo(rule, point);
        excess += leaving * strong.weight.value - strong.goal.rateOnFacet(opposite, PointState.U);
      }
      double size;
      if (fixed) {
        double gap = condition.gap();
        size = dual == null ? Math.sqrt(stiffness) * Math.abs(gap) : 0;
        weighted += share * gap * excess;
      } else {
        double transfer = condition.transfer();
        excess +=
            dual == null
                ? -condition.inflow()
                : transfer * (strong.weight.value - dual.potential(facet));
        stiffness += Math.max(0, transfer);
        size = stiffness > 0 ? Math.abs(excess) / Math.sqrt(stiffness) : 0;
      }
      squares += share * size * size;
      sizes += share * size;
      measure += share;
    }
    if (sizes > 0 && peaked(facet)) {
      // The error of a narrow spot spreads along the facet only as far as into the cell.
      double depth = weights.diffusion[cell] / conductance;
      double spots = element.simplex.facetMeasure(opposite) / Math.pow(depth, grid.dimension - 1);
      squares *= Math.max(1, Math.min(spots, measure * squares / sizes / sizes));
    }
    (fixed ? inside : boundary)[cell] += squares;
    if (dual != null) {
      data[cell] += Math.abs(weighted);
    }
  }

  private void addInnerFacets(LinearisedGoal goal, FluxJumps jumps) {
    Element element = form.element();
    LinearisedGoal.AtPoints densities = goal.at(element);
    BitSet sides = new BitSet();
    goal.forEachMass(
        (point, opposite, share, source, dipole) -> {
          if (opposite >= 0 && grid.twin(point.cell() * grid.corners + opposite) >= 0) {
            sides.set(point.cell() * grid.corners + opposite);
          }
        });
    sides.stream()
        .forEach(
            side -> {
              int opposite = side % grid.corners;
              element.load(side / grid.corners, goal.u);
              jumps.addSource(
                  element, opposite, () -> densities.rateOnFacet(opposite, PointState.U));
            });
  }

  /** Adds what a goal takes from points, and from gradients on facets. */
  private void addMasses(LinearisedGoal goal) {
    Map<Integer, double[]> strengths = new HashMap<>();
    goal.forEachMass(
        (point, opposite, share, source, dipole) -> {
          double[] sums = strengths.computeIfAbsent(point.cell(), cell -> new double[2]);
          sums[0] += opposite < 0 ? Math.abs(source) : 0;
          sums[1] += Vectors.sumOfSizes(dipole);
        });
    Element element = form.element();
    strengths.forEach((cell, sums) -> addPointSource(element, cell, sums[0], sums[1]));
  }

  /** A source and a dipole of these strengths; at the boundary they may lie within its layer. */
  private void addPointSource(Element element, int cell, double source, double dipole) {
    element.load(cell);
    Simplex simplex = element.simplex;
    int[] outer =
        IntStream.range(0, grid.corners)
            .filter(corner -> grid.mesh.neighbor(grid.meshCell[cell], corner) < 0)
            .toArray();
    double strength = Math.abs(source) + dipole * weights.steepness(simplex, outer.length > 0);
    inside[cell] +=
        Math.sqrt(weights.tau[cell])
            * Math.sqrt(weights.tauAcross[cell])
            * element.size
            * strength
            * strength
            / (simplex.measure * grid.meanCircumference(cell));
    for (int corner : outer) {
      double conductance = weights.conductance(simplex, corner);
      boundary[cell] +=
          conductance > 0
              ? grid.dimension
                  * source
                  * source
                  / simplex.facetMeasure(corner)
                  / (conductance * grid.meanCircumference(cell))
              : 0;
    }
  }
}
