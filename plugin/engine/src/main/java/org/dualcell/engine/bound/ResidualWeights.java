package org.dualcell.engine.bound;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.fem.Spectrum;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.shape.Misalignment;

/**
 * How much error a unit residual can make in each cell and on each facet: the weights of a residual
 * estimator that is robust for convection and reaction.
 *
 * <p>With h the diameter over the degree, L the domain's length and c the linearised reaction, a
 * cell has tau = min(h / 2|b|, h^2 / 12 A, 1 / c), and a layer along a facet is d = min(h, sqrt(A L
 * / |b|), sqrt(A / c)) thick. At the boundary, b is the speed within that layer, which shear makes
 * far less than the cell's.
 */
final class ResidualWeights {
  /** Half the diameter of a regular simplex is about this share of its height. */
  private static final double HALF_DIAMETER = 0.6;

  /** By cell, tau for a residual that varies along the cell, and for one that varies across it. */
  final double[] tau;

  final double[] tauAcross;

  /** That of the stretched cells, if there are any. */
  final Optional<Misalignment> misalignment;

  /** An anisotropic one counts as the geometric mean of its eigenvalues. */
  final double[] diffusion;

  /** By cell, the mean of the matrix, if any material has one. */
  private final double[] matrices;

  /** The rate at which diffusion lessens the square of an error that is too fine for the cell. */
  final double[] smoothing;

  private final double[] speed;
  private final double[] boundarySpeed;
  private final double[] decay;
  private final double length;

  /** The factor by which the degree resolves finer than 2 does. */
  private final double resolution;

  ResidualWeights(WeakForm form, FeFunction improved) {
    Grid grid = form.model.grid;
    tau = new double[grid.cellCount];
    tauAcross = new double[grid.cellCount];
    boolean anisotropic =
        form.model.materials.stream()
            .anyMatch(material -> material.tensor || material.readsGradient());
    matrices = new double[anisotropic ? 9 * grid.cellCount : 0];
    smoothing = new double[grid.cellCount];
    diffusion = new double[grid.cellCount];
    speed = new double[grid.cellCount];
    boundarySpeed = new double[grid.cellCount];
    decay = new double[grid.cellCount];
    length = grid.extent();
    resolution = form.space.degree / 2.0;
    Blocks.forEach(
        grid.tasks,
        grid.cellCount,
        (from, to) -> {
          PointForm local = form.atPoints(form.space);
          Stretch stretch = new Stretch(local.element.simplex);
          for (int cell = from; cell < to; cell++) {
            local.load(cell, improved);
            measure(local, stretch);
          }
        });
    measureBoundary(form, improved);
    misalignment =
        IntStream.range(0, grid.cellCount).anyMatch(this::stretched)
            ? Optional.of(new Misalignment(grid.mesh, form.media(improved), form.space.degree))
            : Optional.empty();
  }

  private void measureBoundary(WeakForm form, FeFunction improved) {
    Grid grid = form.model.grid;
    PointForm local = form.atPoints(form.space);
    System.arraycopy(speed, 0, boundarySpeed, 0, speed.length);

    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      int cell = grid.facetCell(facet);
      if (speed[cell] > 0) {

        local.load(cell, improved);
        local.element.moveTo(Rule.centroid(grid.dimension, grid.mesh.facetCorner(facet)), 0);
        local.lineariseOnSide();
        boundarySpeed[cell] =
            Math.min(boundarySpeed[cell], Simplex.length(local.tangent.transport));
      }
    }
  }

  private void measure(PointForm local, Stretch stretch) {
    Simplex simplex = local.element.simplex;
    int cell = simplex.cell;
    Rule rule = Rule.low(simplex.corners - 1);
    int points = local.material().constantOperator ? 1 : rule.size();
    double diameter = simplex.diameter();
    double crossing = 0;
    double[] velocity = new double[3];
    decay[cell] = Double.POSITIVE_INFINITY;
    for (int point = 0; point < points; point++) {
      local.element.moveTo(rule, point);
      local.linearise();
      decay[cell] = Math.min(decay[cell], Math.max(0, local.tangent.decay));
      diffusion[cell] += local.tangent.diffusion[0] / points;
      for (int k = 0; matrices.length > 0 && k < 9; k++) {
        matrices[9 * cell + k] += local.tangent.diffusion[k] / points;
      }
      speed[cell] += Simplex.length(local.tangent.transport) / points;
      Dense.subtract(velocity, -1, local.tangent.transport);
      crossing += stretch.crossing(local.tangent.transport, diameter) / points;
    }
    if (matrices.length > 0) {
      stretch.take(matrices, 9 * cell);
    } else {
      stretch.take(diffusion[cell]);
    }
    diffusion[cell] = stretch.mean();
    double slowest = stretch.slowest();
    double across = diffusive(Math.max(slowest, stretch.fastest()));
    double rate = Math.max(Math.max(4 * resolution * crossing, diffusive(slowest)), decay[cell]);
    smoothing[cell] = Math.min(across, diffusive(Math.max(slowest, stretch.crosswind(velocity))));
    tau[cell] = rate > 0 ? 1 / rate : 0;
    tauAcross[cell] = across > rate ? 1 / across : tau[cell];
  }

  /** The rate at which such a square fades in all, if diffusion does at most so much. */
  double damping(int cell, double fastest) {
    return Math.min(smoothing[cell], fastest) + 2 * decay[cell];
  }

  /** 1 / tau for A over the square of a length in the cell. */
  private double diffusive(double rate) {
    return 48 * resolution * resolution * rate;
  }

  /** Whether the direction in which a residual varies matters in a cell. */
  boolean stretched(int cell) {
    return tauAcross[cell] < tau[cell];
  }

  /**
   * The weight of a residual in a stretched cell. It lies between the two, as the error varies
   * along the cell or across it. That error is no greater than the function's highest term, and its
   * energy no greater than its product with the residual.
   *
   * @param residual its mean square
   */
  double tau(int cell, double residual, Spectrum function) {
    return residual > 0
        ? Math.max(tauAcross[cell], Math.min(tau[cell], Math.sqrt(function.missed() / residual)))
        : 0;
  }

  /** A / d for the facet opposite a corner of the loaded cell. */
  double conductance(Simplex simplex, int opposite) {
    int cell = simplex.cell;
    double slope = Math.sqrt(Simplex.dot(simplex.slope, opposite, simplex.slope, opposite));
    double across =
        matrices.length == 0
            ? diffusion[cell]
            : Simplex.between(
                    simplex.slope,
                    opposite,
                    Arrays.copyOfRange(matrices, 9 * cell, 9 * cell + 9),
                    simplex.slope,
                    opposite)
                / (slope * slope);
    double within = speed[cell];
    if (boundarySpeed[cell] < within) {
      double shear = (within - boundarySpeed[cell]) * slope * simplex.corners;
      within = Math.min(within, boundarySpeed[cell] + Math.cbrt(across * length * shear * shear));
    }
    return Math.max(
        across * slope * resolution / HALF_DIAMETER,
        Math.sqrt(across * Math.max(within / length, decay[cell])));
  }

  /**
   * The steepest slope, over the height, that an error can have in a cell: at the boundary, an
   * outflow layer's.
   */
  double steepness(Simplex simplex, boolean atBoundary) {
    int cell = simplex.cell;
    double layer =
        atBoundary && diffusion[cell] > 0
            ? Math.max(speed[cell] / diffusion[cell], Math.sqrt(decay[cell] / diffusion[cell]))
            : 0;
    return Math.max(2 * resolution * resolution * Vectors.largest(simplex.slope), layer);
  }

  /** The flow through the loaded cell along a facet, over that through the facet's layer. */
  double cellOverLayer(Simplex simplex, int opposite) {
    double conductance = conductance(simplex, opposite);
    double height = 1 / Math.sqrt(Simplex.dot(simplex.slope, opposite, simplex.slope, opposite));
    return conductance > 0 ? speed[simplex.cell] * height / (resolution * conductance * length) : 0;
  }
}
