package org.dualcell.engine.estimate;

import java.util.stream.IntStream;
import org.dualcell.engine.galerkin.Densities;
import org.dualcell.engine.galerkin.ElementForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Interpolation;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.geometry.Simplex;
import org.dualcell.engine.goal.GoalFunctional;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.physics.BoundaryCondition;
import org.dualcell.engine.physics.Material;
import org.dualcell.engine.quadrature.Quadrature;
import org.jspecify.annotations.Nullable;

/**
 * How badly a function fails the primal or a dual equation, by cell, in the norm of the error that
 * this makes:
 *
 * <pre>
 * inside^2 = tau |cell residual|^2 + (d / 12 A) |flux jump|^2 / 2 + (A / d + |b.n|) |g - u|^2
 * wall^2   = |boundary residual|^2 / (A / d + |b.n| + transfer)
 * </pre>
 *
 * <p>A divergence is that of the flux's interpolant, so no law needs a derivative in space. A point
 * source counts as its projection onto the cell's functions.
 */
final class ResidualNorms {
  /** Fluxes are sampled so far inside a cell, lest a law that jumps at its side be misread. */
  private static final double INSET = 1e-6;

  /** The same in a curved cell, whose side only nearly follows the jump. */
  private static final double CURVED_INSET = 2e-3;

  /** The squares of the two norms, by cell. */
  final double[] inside;

  final double[] wall;

  /** For a dual, by cell: what the boundary values miss there, weighted by its flux. */
  final double[] data;

  private final WeakForm form;
  private final Grid grid;
  private final ResidualWeights residualWeights;
  private final double[] improved;
  private final @Nullable Dual dual;

  /** For each side of each cell, the outward flux at the points of {@link #sideRule}. */
  private float[] outflux;

  private float[] conductances;
  private final int degree;
  private final Rule sideRule;
  private final Quadrature finer;

  /** Keeps both within the range of single precision. */
  private final double fluxUnit;

  private final double conductanceUnit;

  /** A dual solution with its goal, and its {@linkplain DualWeight#sink sink}. */
  record Dual(double[] function, double sink, GoalFunctional functional) {}

  /** The norms of the improved solution, or of a dual that is linearised there. */
  ResidualNorms(
      WeakForm form, ResidualWeights residualWeights, double[] improved, @Nullable Dual dual) {
    this.form = form;
    this.residualWeights = residualWeights;
    this.improved = improved;
    this.dual = dual;
    grid = form.model.grid;
    inside = new double[grid.cellCount];
    wall = new double[grid.cellCount];
    data = new double[dual == null ? 0 : grid.cellCount];
    degree = form.space.degree;
    sideRule = Rule.of(grid.dimension - 1, 2 * degree - 2);
    finer = form.quadrature.finer();
    outflux = new float[grid.cells.length * sideRule.size()];
    conductances = new float[grid.cells.length];
    conductanceUnit = Math.max(Vectors.largest(residualWeights.diffusion), 1e-200) / grid.extent();
    fluxUnit =
        conductanceUnit
            * Math.max(Vectors.largest(dual == null ? improved : dual.function), 1e-100);
    Blocks.forEach(
        grid.tasks, grid.cellCount, form.block(), (from, to) -> new Sampler().cells(from, to));
    Sampler sampler = new Sampler();
    IntStream.range(0, grid.mesh.boundaryFacetCount())
        .filter(facet -> !form.model.wall(facet).seam() && !form.model.wall(facet).onAxis())
        .forEach(sampler::boundary);
    SeamNorms seams = new SeamNorms(form, residualWeights);
    if (dual == null) {
      seams.addPrimal(improved, inside);
    } else {
      seams.addDual(improved, dual, inside, data);
    }
    sampler.concentrated();
    Blocks.forEach(grid.tasks, grid.cellCount, this::addJumps);
    outflux = new float[0];
    conductances = new float[0];
  }

  private void addJumps(int from, int to) {
    Simplex simplex = new Simplex(grid);
    int corners = grid.corners;
    for (int cell = from; cell < to; cell++) {
      simplex.load(cell);
      for (int corner = 0; corner < corners; corner++) {
        int side = cell * corners + corner;
        int twin = grid.twin(side);
        if (twin < 0) {
          continue;
        }
        double mean = 0;
        int points = sideRule.size();
        for (int k = 0; k < points; k++) {
          double jump = (double) outflux[side * points + k] + outflux[twin * points + k];
          mean += sideRule.weights()[k] * jump * jump;
        }
        double conductance =
            conductanceUnit * ((double) conductances[side] + conductances[twin]) / 2;

        inside[cell] +=
            conductance > 0
                ? mean
                    * fluxUnit
                    * (fluxUnit / conductance)
                    * simplex.facetMeasure(corner)
                    / (24 * grid.meanGirth(cell))
                : 0;
      }
    }
  }

  /** Evaluates the strong form; each thread has its own. */
  private final class Sampler {
    private final ElementForm local = form.onElements(form.space);
    private final Element element = local.element;
    private final Simplex simplex = element.simplex;
    private final Element weight = dual == null ? element : form.element();
    private final Densities at = new Densities();
    private final double[] lambda = new double[4];

    private final Interpolation lower = Interpolation.of(grid.dimension, degree - 1, INSET);
    private final Interpolation straight = Interpolation.of(grid.dimension, degree, INSET);
    private final Interpolation curved = Interpolation.of(grid.dimension, degree, CURVED_INSET);

    /**
     * The jets of {@link #lower} on the sides that have been met, by their corners in two bits
     * each.
     */
    private final double[][] lowerSides = new double[1 << 6][0];

    private final double[] lowerJets = lower.jets(lower.nodes);
    private final int[] sideCorners = new int[grid.dimension];
    private final FieldInterpolant flux = new FieldInterpolant(element);
    private final FieldInterpolant velocity = new FieldInterpolant(element);

    /** The value that stands in for u in the dual's flux, unless it is NaN. */
    private double frozen = Double.NaN;

    /** Moves to a cell, and returns the interpolation that suits its flux. */
    private Interpolation load(int cell) {
      local.load(cell, improved);
      if (dual != null) {
        weight.load(cell, dual.function);
      }
      boolean polynomial =
          form.model.material(cell).diffusion.constant()
              && !form.model.material(cell).drifting
              && element.affine()
              && (dual == null || (!varyingFlow(cell) && !dual.functional.hasBulkFlux()));
      return polynomial ? lower : element.curved() ? curved : straight;
    }

    /** Whether the dual needs the divergence of the velocity. */
    private boolean varyingFlow(int cell) {
      Material material = form.model.material(cell);
      return dual != null && material.convective && !material.velocity.constant();
    }

    private void evaluate(Rule rule, int point, boolean source) {
      element.moveTo(rule, point);
      element.value = Double.isNaN(frozen) ? element.value : frozen;
      if (dual == null) {
        local.primal(at, source);
      } else {
        weight.moveTo(rule, point);
        local.dual(weight, at, source);
        dual.functional.addDensities(element, at, source);
        at.source -= dual.sink;
      }
    }

    private void interpolate(Interpolation interpolation) {
      boolean flow = varyingFlow(simplex.cell);
      for (int node = 0; node < interpolation.nodes.size(); node++) {
        evaluate(interpolation.nodes, node, false);
        flux.set(node, at.flux);
        if (flow) {
          velocity.set(node, local.sample.velocity);
        }
      }
    }

    void cells(int from, int to) {
      for (int cell = from; cell < to; cell++) {
        Interpolation interpolation = load(cell);
        interpolate(interpolation);
        storeOutflux(interpolation);
        if (dual != null && local.frozen()) {
          frozen = Vectors.sum(grid.atCorners(improved, cell)) / grid.corners;
          interpolate(interpolation);
          frozen = Double.NaN;
        }
        inside[cell] +=
            residualWeights.tau[cell]
                * simplex.measure
                * meanSquare(cell, interpolation)
                / grid.meanGirth(cell);
      }
    }

    /** That of the strong residual. */
    private double meanSquare(int cell, Interpolation interpolation) {
      Material material = form.model.material(cell);
      if (degree == 2
          && material.plain
          && interpolation.equals(lower)
          && (dual == null ? material.uniform : dual.functional.uniform())) {
        // The residual is constant, so one point tells it.
        evaluate(lower.nodes, 0, true);
        double residual = at.source + flux.divergence(lowerJets, 0);
        return residual * residual;
      }
      Rule rule =
          form.quadrature.cell(
              cell,
              !(material.reactive
                  || material.nonlinear
                  || form.quadrature.rough(cell)
                  || (material.convective && !material.constantOperator)));
      double[] jets = interpolation.jets(rule);
      boolean flow = varyingFlow(cell);
      double sizes = 0;
      double squares = 0;
      for (int point = 0; point < rule.size(); point++) {
        evaluate(rule, point, true);
        double carried =
            dual == null ? 0 : Simplex.dot(local.sample.velocity, 0, weight.gradient, 0);
        double residual =
            (at.source + carried) * element.stretch
                + flux.divergence(jets, point)
                + (flow ? weight.value * velocity.divergence(jets, point) : 0);
        sizes += rule.weights()[point] * Math.abs(residual);
        squares += rule.weights()[point] * residual * residual;
      }
      // A narrow peak acts as a point source does, and so by its integral.
      return Math.min(squares, element.size * sizes * sizes);
    }

    private void storeOutflux(Interpolation interpolation) {
      for (int opposite = 0; opposite < grid.corners; opposite++) {
        int side = simplex.cell * grid.corners + opposite;
        double[] jets = sideJets(interpolation, opposite);
        double factor = flux.height(opposite) / fluxUnit;
        for (int point = 0; point < sideRule.size(); point++) {
          outflux[side * sideRule.size() + point] =
              (float) (flux.outflow(jets, point, opposite) * factor);
        }
        conductances[side] =
            (float) (residualWeights.conductance(simplex, opposite) / conductanceUnit);
      }
    }

    /**
     * The side rule with its corners by ascending vertex, so that both cells have the same points.
     */
    private Rule onSide(int opposite) {
      sortSide(opposite);
      return Rule.onCorners(2 * degree - 2, sideCorners);
    }

    private double[] sideJets(Interpolation interpolation, int opposite) {
      if (!interpolation.equals(lower)) {
        return interpolation.jets(onSide(opposite));
      }
      sortSide(opposite);
      int code = sideCorners[0] << 4 | sideCorners[1] << 2 | sideCorners[grid.dimension - 1];
      if (lowerSides[code].length == 0) {
        lowerSides[code] = lower.jets(onSide(opposite));
      }
      return lowerSides[code];
    }

    private void sortSide(int opposite) {
      for (int corner = 0; corner < grid.corners; corner++) {
        int rank = 0;
        for (int other = 0; other < grid.corners; other++) {
          rank += other != opposite && simplex.vertex[other] < simplex.vertex[corner] ? 1 : 0;
        }
        if (corner != opposite) {
          sideCorners[rank] = corner;
        }
      }
    }

    /** The finer rule shows what the form's own misses of the boundary values. */
    void boundary(int facet) {
      int cell = grid.facetCell(facet);
      int opposite = grid.mesh.facetCorner(facet);
      BoundaryCondition condition = form.model.wall(facet);
      Rule rule = (condition.fixed() ? finer : form.quadrature).facet(facet);
      Interpolation interpolation = load(cell);
      interpolate(interpolation);
      double[] jets = interpolation.jets(rule);
      double conductance = residualWeights.conductance(simplex, opposite);
      double squares = 0;
      double weighted = 0;
      for (int point = 0; point < rule.size(); point++) {
        double leaving =
            form.model.material(cell).convective ? normalSpeed(rule, point, opposite) : 0;
        element.moveTo(rule, point);
        double stretch = element.facetStretch(opposite);
        double share = rule.weights()[point] * stretch;
        double excess = flux.outflow(jets, point, opposite) * flux.height(opposite) / stretch;
        if (dual != null) {
          weight.moveTo(rule, point);
          excess += leaving * weight.value - dual.functional.facetSource(element, opposite);
        }
        double stiffness =
            conductance
                + Math.abs(leaving)
                + Math.abs(Simplex.dot(local.sample.drift, 0, element.normal(opposite), 0));
        if (condition.fixed()) {
          double gap = condition.gap(element, opposite);
          squares += dual == null ? share * stiffness * gap * gap : 0;
          weighted += share * gap * excess;
        } else {
          BoundaryCondition here = condition.at(element, opposite);
          double transfer = local.transfer(here);
          excess += dual == null ? -local.inflow(here) : transfer * weight.value;
          stiffness += Math.max(0, transfer);
          squares += stiffness > 0 ? share * excess * excess / stiffness : 0;
        }
      }
      (condition.fixed() ? inside : wall)[cell] += simplex.facetMeasure(opposite) * squares;
      if (dual != null) {
        data[cell] += simplex.facetMeasure(opposite) * Math.abs(weighted);
      }
    }

    /** b . n at a point of a facet, drawn a little into the cell. */
    private double normalSpeed(Rule rule, int point, int opposite) {
      double inset = element.curved() ? CURVED_INSET : INSET;
      for (int corner = 0; corner < grid.corners; corner++) {
        double coordinate = rule.points()[4 * point + corner];
        lambda[corner] = coordinate + inset * (1 - grid.corners * coordinate);
      }
      element.moveTo(lambda, 0);
      local.primal(at, false);
      return Simplex.dot(local.sample.velocity, 0, element.normal(opposite), 0);
    }

    /**
     * Adds wells, or what a goal takes from points, from inner facets and from gradients on facets.
     */
    void concentrated() {
      if (dual == null) {
        form.model.forEachWell(true, (location, rate) -> addPointSource(location.cell(), rate, 0));
        return;
      }
      dual.functional.forEachPatch(
          improved,
          (cell, opposite, byValue, bySlope) -> {
            if (opposite >= 0 && grid.mesh.neighbor(grid.meshCell[cell], opposite) >= 0) {
              takeFromOutflux(cell, opposite, dual.functional);
            }
            addPointSource(cell, opposite < 0 ? byValue : 0, bySlope);
          });
    }

    private void takeFromOutflux(int cell, int opposite, GoalFunctional functional) {
      local.load(cell, improved);
      Rule rule = onSide(opposite);
      for (int point = 0; point < rule.size(); point++) {
        element.moveTo(rule, point);
        outflux[(cell * grid.corners + opposite) * rule.size() + point] -=
            (float)
                (functional.facetSource(element, opposite)
                    * element.facetStretch(opposite)
                    / fluxUnit);
      }
    }

    /** A source and a dipole of these strengths; at a wall they may lie within its layer. */
    private void addPointSource(int cell, double source, double dipole) {
      simplex.load(cell);
      int[] onWall =
          IntStream.range(0, grid.corners)
              .filter(corner -> grid.mesh.neighbor(grid.meshCell[cell], corner) < 0)
              .toArray();
      double strength =
          Math.abs(source) + dipole * residualWeights.steepness(simplex, onWall.length > 0);
      inside[cell] +=
          residualWeights.tau[cell]
              * element.size
              * strength
              * strength
              / (simplex.measure * grid.meanGirth(cell));
      for (int corner : onWall) {
        double conductance = residualWeights.conductance(simplex, corner);
        wall[cell] +=
            conductance > 0
                ? grid.dimension
                    * source
                    * source
                    / simplex.facetMeasure(corner)
                    / (conductance * grid.meanGirth(cell))
                : 0;
      }
    }
  }
}
