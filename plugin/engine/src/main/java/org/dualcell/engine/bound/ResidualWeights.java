package org.dualcell.engine.bound;

import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;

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

  /**
   * An anisotropic diffusion counts as the geometric mean of its eigenvalues, but as this share of
   * their mean at least.
   */
  private static final double WEAKEST = 1e-3;

  /** By cell. */
  final double[] tau;

  final double[] diffusion;

  /** The rate at which the square of an error fades that is too fine for the cell's functions. */
  final double[] damping;

  private final double[] speed;
  private final double[] boundarySpeed;
  private final double[] decay;
  private final double length;

  /** The factor by which the degree resolves finer than 2 does. */
  private final double resolution;

  ResidualWeights(WeakForm form, FeFunction improved) {
    Grid grid = form.model.grid;
    tau = new double[grid.cellCount];
    damping = new double[grid.cellCount];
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
          for (int cell = from; cell < to; cell++) {
            measure(cell, local, improved, form.model.material(cell));
          }
        });
    measureBoundary(form, improved);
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

  private void measure(int cell, PointForm local, FeFunction improved, Material material) {
    local.load(cell, improved);
    Simplex simplex = local.element.simplex;
    int dimension = simplex.corners - 1;
    Rule rule = Rule.low(dimension);
    int points = material.constantOperator ? 1 : rule.size();
    decay[cell] = Double.POSITIVE_INFINITY;
    for (int point = 0; point < points; point++) {
      local.element.moveTo(rule, point);
      local.linearise();
      decay[cell] = Math.min(decay[cell], Math.max(0, local.tangent.decay));
      diffusion[cell] +=
          (material.tensor || material.readsGradient()
                  ? geometricMean(local.tangent.diffusion, dimension)
                  : local.tangent.diffusion[0])
              / points;
      speed[cell] += Simplex.length(local.tangent.transport) / points;
    }
    double size = simplex.diameter() / (2 * resolution);
    double rate =
        Math.max(
            Math.max(2 * speed[cell] / size, 12 * diffusion[cell] / (size * size)), decay[cell]);
    damping[cell] = 12 * diffusion[cell] / (size * size) + 2 * decay[cell];
    tau[cell] = rate > 0 ? 1 / rate : 0;
  }

  /** That of the eigenvalues of a matrix's symmetric part. */
  private static double geometricMean(double[] a, int dimension) {
    double xy = (a[1] + a[3]) / 2;
    double xz = (a[2] + a[6]) / 2;
    double yz = (a[5] + a[7]) / 2;
    if (dimension == 1) {
      return a[0];
    }
    double minor = a[0] * a[4] - xy * xy;
    double mean =
        dimension == 2
            ? Math.sqrt(Math.max(0, minor))
            : Math.cbrt(a[8] * minor - a[0] * yz * yz - a[4] * xz * xz + 2 * xy * xz * yz);
    return Math.max(mean, WEAKEST * (a[0] + a[4] + a[8]) / dimension);
  }

  /** A / d for the facet opposite a corner of the loaded cell. */
  double conductance(Simplex simplex, int opposite) {
    int cell = simplex.cell;
    double slope = Math.sqrt(Simplex.dot(simplex.slope, opposite, simplex.slope, opposite));
    double within = speed[cell];
    if (boundarySpeed[cell] < within) {
      double shear = (within - boundarySpeed[cell]) * slope * simplex.corners;
      within =
          Math.min(
              within, boundarySpeed[cell] + Math.cbrt(diffusion[cell] * length * shear * shear));
    }
    return Math.max(
        diffusion[cell] * slope * resolution / HALF_DIAMETER,
        Math.sqrt(diffusion[cell] * Math.max(within / length, decay[cell])));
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
