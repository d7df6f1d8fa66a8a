package org.dualcell.engine.estimate;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dualcell.engine.galerkin.Densities;
import org.dualcell.engine.galerkin.ElementForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.geometry.Simplex;
import org.dualcell.engine.goal.Gauge;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.physics.Material;
import org.dualcell.engine.physics.Wall;
import org.jspecify.annotations.Nullable;

/**
 * How badly a quadratic function fails the primal or a dual equation, by cell, in the norm of the
 * error that this makes:
 *
 * <pre>
 * inside^2 = tau |cell residual|^2 + (d / 12 A) |flux jump|^2 / 2 + (A / d + |b.n|) |g - u|^2
 * wall^2   = |boundary residual|^2 / (A / d + |b.n| + transfer)
 * </pre>
 *
 * <p>A divergence is that of the flux's quadratic interpolant, so no law needs a derivative in
 * space. A point source counts as its projection onto the cell's functions.
 */
final class ResidualNorms {
  /** Fluxes are sampled so far inside a cell, lest a law that jumps at its side be misread. */
  private static final double INSET = 1e-6;

  /** The same in a curved cell, whose side only nearly follows the jump. */
  private static final double CURVED_INSET = 2e-3;

  /** The squares of the two norms, by cell. */
  final double[] inside;

  final double[] wall;

  /**
   * By boundary facet: the mean of the outward flux, and its deviation from that, if u is fixed
   * there.
   */
  final double[] meanFlux;

  final double[] fluxDeviation;

  private final WeakForm form;
  private final Grid grid;
  private final Compliance compliance;
  private final double[] improved;
  private final @Nullable Dual dual;

  /** For each side of each cell, the outward flux at its vertices, by ascending number. */
  private float[] outflux;

  private float[] conductances;

  /** Keeps both within the range of single precision. */
  private final double fluxUnit;

  private final double conductanceUnit;

  /** A dual solution with its goal. */
  record Dual(double[] function, Gauge gauge) {}

  /** The norms of the improved solution, or of a dual that is linearised there. */
  ResidualNorms(WeakForm form, Compliance compliance, double[] improved, @Nullable Dual dual) {
    this.form = form;
    this.compliance = compliance;
    this.improved = improved;
    this.dual = dual;
    grid = form.model.grid;
    inside = new double[grid.cellCount];
    wall = new double[grid.cellCount];
    meanFlux = new double[grid.mesh.boundaryFacetCount()];
    fluxDeviation = new double[meanFlux.length];
    outflux = new float[grid.cells.length * grid.dimension];
    conductances = new float[grid.cells.length];
    conductanceUnit = Math.max(Vectors.largest(compliance.diffusion), 1e-200) / grid.extent();
    fluxUnit =
        conductanceUnit
            * Math.max(Vectors.largest(dual == null ? improved : dual.function), 1e-100);
    Blocks.forEach(grid.tasks, grid.cellCount, (from, to) -> new Sampler().cells(from, to));
    Sampler sampler = new Sampler();
    IntStream.range(0, meanFlux.length).forEach(sampler::boundary);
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
        int across = grid.mesh.neighbor(grid.meshCell[cell], corner);
        if (across < 0) {
          continue;
        }
        int side = cell * corners + corner;
        int twin =
            grid.ownCell[across] * corners
                + Grid.cornerFacing(grid.mesh, across, grid.meshCell[cell]);
        double sum = 0;
        double squares = 0;
        for (int k = 0; k < grid.dimension; k++) {
          double jump =
              (double) outflux[side * grid.dimension + k] + outflux[twin * grid.dimension + k];
          sum += jump;
          squares += jump * jump;
        }
        double conductance =
            conductanceUnit * ((double) conductances[side] + conductances[twin]) / 2;
        double mean = (squares + sum * sum) / (grid.dimension * corners);
        inside[cell] +=
            conductance > 0
                ? mean * fluxUnit * (fluxUnit / conductance) * simplex.facetMeasure(corner) / 24
                : 0;
      }
    }
  }

  /** Evaluates the strong form; each thread has its own. */
  private final class Sampler {
    private final ElementForm local = form.onElements(grid.quadratic());
    private final Element element = local.element;
    private final Simplex simplex = element.simplex;
    private final Element weight = dual == null ? element : form.element(grid.quadratic());
    private final Densities at = new Densities();
    private final double[] lambda = new double[4];

    /** The value that stands in for u in the dual's flux, unless it is NaN. */
    private double frozen = Double.NaN;

    /** The coefficients of the flux's interpolant. */
    private final double[] interpolant = new double[30];

    private void load(int cell) {
      local.load(cell, improved);
      if (dual != null) {
        weight.load(cell, dual.function);
      }
    }

    private void evaluate(double[] points, int start, boolean source) {
      element.moveTo(points, start);
      element.value = Double.isNaN(frozen) ? element.value : frozen;
      if (dual == null) {
        local.primal(at, source);
      } else {
        weight.moveTo(points, start);
        local.dual(weight, at, source);
        dual.gauge.addDensities(element, at, source);
      }
    }

    /**
     * Evaluates the fluxes at the point that {@code lambda} holds, drawn a little into the cell.
     */
    private void evaluateInside() {
      double inset = element.curved() ? CURVED_INSET : INSET;
      for (int corner = 0; corner < grid.corners; corner++) {
        lambda[corner] += inset * (1 - grid.corners * lambda[corner]);
      }
      evaluate(lambda, 0, false);
    }

    void cells(int from, int to) {
      for (int cell = from; cell < to; cell++) {
        load(cell);
        Material material = form.model.material(cell);
        boolean linearFlux =
            material.diffusion.constant()
                && !element.curved()
                && (dual == null || (!material.convective && !dual.gauge.hasBulkFlux()));
        interpolate(linearFlux ? grid.corners : element.size);
        if (dual != null && local.frozen()) {
          frozen = element.value;
          interpolate(element.size);
          frozen = Double.NaN;
        }
        Rule standard =
            material.convective || material.reactive || material.nonlinear
                ? Rule.high(grid.dimension)
                : Rule.low(grid.dimension);
        Rule rule = form.quadrature.rough(cell) ? form.quadrature.cell(cell, false) : standard;
        double sizes = 0;
        double squares = 0;
        for (int point = 0; point < rule.size(); point++) {
          evaluate(rule.points(), 4 * point, true);
          double residual = at.source;
          for (int k = 0; k < (linearFlux ? grid.corners : element.size); k++) {
            residual += Simplex.dot(interpolant, k, element.gradients, k);
          }
          sizes += rule.weights()[point] * Math.abs(residual);
          squares += rule.weights()[point] * residual * residual;
        }
        // A narrow peak acts as a point source does, and so by its integral.
        inside[cell] +=
            compliance.tau[cell]
                * simplex.measure
                * Math.min(squares, element.size * sizes * sizes);
      }
    }

    private void interpolate(int nodes) {
      for (int node = 0; node < nodes; node++) {
        int a = node < grid.corners ? node : Simplex.from(node - grid.corners);
        int b = node < grid.corners ? node : Simplex.to(node - grid.corners);
        Arrays.fill(lambda, 0);
        lambda[a] += 0.5;
        lambda[b] += 0.5;
        evaluateInside();
        for (int axis = 0; axis < 3; axis++) {
          interpolant[3 * node + axis] =
              at.flux[axis]
                  + at.carried[axis]
                  - (a == b ? 0 : (interpolant[3 * a + axis] + interpolant[3 * b + axis]) / 2);
        }
        if (a == b && Double.isNaN(frozen)) {
          storeOutflux(node);
        }
      }
      for (int corner = 0; corner < grid.corners; corner++) {
        conductances[simplex.cell * grid.corners + corner] =
            (float) (compliance.conductance(simplex, corner) / conductanceUnit);
      }
    }

    /** Stores what the flux at the element's corner sends through the facets that meet there. */
    private void storeOutflux(int corner) {
      for (int opposite = 0; opposite < grid.corners; opposite++) {
        if (opposite != corner) {
          double[] slopes = element.gradients;
          double outward =
              -Simplex.dot(at.flux, 0, slopes, opposite)
                  / Math.sqrt(Simplex.dot(slopes, opposite, slopes, opposite));
          outflux[slot(opposite, corner)] = (float) (outward / fluxUnit);
        }
      }
    }

    private int slot(int opposite, int corner) {
      int rank = 0;
      for (int other = 0; other < grid.corners; other++) {
        rank += other != opposite && simplex.vertex[other] < simplex.vertex[corner] ? 1 : 0;
      }
      return (simplex.cell * grid.corners + opposite) * grid.dimension + rank;
    }

    void boundary(int facet) {
      int cell = grid.facetCell(facet);
      int opposite = grid.mesh.facetCorner(facet);
      Wall condition = form.model.wall(facet);
      Rule rule = form.quadrature.facet(facet);
      load(cell);
      double conductance = compliance.conductance(simplex, opposite);
      double squares = 0;
      double fluxSquares = 0;
      for (int point = 0; point < rule.size(); point++) {
        System.arraycopy(rule.points(), 4 * point, lambda, 0, 4);
        evaluateInside();
        double[] normal = element.normal(opposite);
        double outward = Simplex.dot(at.flux, 0, normal, 0) + Simplex.dot(at.carried, 0, normal, 0);
        double stiffness = conductance + Math.abs(Simplex.dot(local.sample.velocity, 0, normal, 0));
        element.moveTo(rule, point);
        double share = rule.weights()[point];
        meanFlux[facet] += share * outward;
        fluxSquares += share * outward * outward;
        if (condition.fixed()) {
          double gap =
              dual == null
                  ? condition.valueAt(grid, element.x, element.y, element.z) - element.value
                  : 0;
          squares += share * stiffness * gap * gap;
        } else {
          double transfer = local.transfer(condition);
          double wanted =
              dual == null
                  ? local.inflow(condition)
                  : dual.gauge.facetSource(element, opposite) - transfer * dualAt(rule, point);
          stiffness += Math.max(0, transfer);
          squares +=
              stiffness > 0 ? share * (wanted - outward) * (wanted - outward) / stiffness : 0;
        }
      }
      fluxDeviation[facet] =
          Math.sqrt(Math.max(0, fluxSquares - meanFlux[facet] * meanFlux[facet]));
      (condition.fixed() ? inside : wall)[cell] += simplex.facetMeasure(opposite) * squares;
    }

    private double dualAt(Rule rule, int point) {
      weight.moveTo(rule, point);
      return weight.value;
    }

    /**
     * Adds wells, or what a goal takes from points, from inner facets and from gradients on facets.
     */
    void concentrated() {
      if (dual == null) {
        form.model.forEachWell(true, (spot, rate) -> addPointSource(spot.cell(), rate, 0));
        return;
      }
      dual.gauge.forEachPatch(
          improved,
          (cell, opposite, byValue, bySlope) -> {
            if (opposite >= 0 && grid.mesh.neighbor(grid.meshCell[cell], opposite) >= 0) {
              takeFromOutflux(cell, opposite, dual.gauge);
            }
            addPointSource(cell, opposite < 0 ? byValue : 0, bySlope);
          });
    }

    private void takeFromOutflux(int cell, int opposite, Gauge gauge) {
      load(cell);
      for (int corner = 0; corner < grid.corners; corner++) {
        if (corner != opposite) {
          Arrays.fill(lambda, 0);
          lambda[corner] = 1;
          element.moveTo(lambda, 0);
          outflux[slot(opposite, corner)] -=
              (float) (gauge.facetSource(element, opposite) / fluxUnit);
        }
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
          Math.abs(source) + dipole * compliance.steepness(simplex, onWall.length > 0);
      inside[cell] += compliance.tau[cell] * element.size * strength * strength / simplex.measure;
      for (int corner : onWall) {
        double conductance = compliance.conductance(simplex, corner);
        wall[cell] +=
            conductance > 0
                ? grid.dimension * source * source / simplex.facetMeasure(corner) / conductance
                : 0;
      }
    }
  }
}
