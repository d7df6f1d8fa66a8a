package org.dualcell.engine.estimate;

import java.util.Arrays;
import org.dualcell.engine.galerkin.ElementForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.geometry.Simplex;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.physics.Material;

/**
 * How much error a unit residual can make in each cell and on each facet: the weights of a residual
 * estimator that is robust for convection and reaction.
 *
 * <p>With h the diameter over the degree, L the domain's length and c the linearised reaction, a
 * cell has tau = min(h / 2|b|, h^2 / 12 A, 1 / c), and a layer along a facet is d = min(h, sqrt(A L
 * / |b|), sqrt(A / c)) thick. At a wall, b is the speed within that layer, which shear makes far
 * less than the cell's.
 */
final class ResidualWeights {
  /** Half the diameter of a regular simplex is about this share of its height. */
  private static final double HALF_DIAMETER = 0.6;

  /**
   * An anisotropic diffusion counts as the geometric mean of its eigenvalues, but as this share of
   * their mean at least.
   */
  private static final double WEAKEST = 1e-3;

  /** Laws are taken so far inside a wall, on which they may be singular. */
  private static final double INSET = 1e-9;

  /** By cell. */
  final double[] tau;

  final double[] diffusion;
  private final double[] speed;
  private final double[] wallSpeed;
  private final double[] decay;
  private final double length;

  /** The factor by which the degree resolves finer than 2 does. */
  private final double resolution;

  ResidualWeights(WeakForm form, double[] improved) {
    Grid grid = form.model.grid;
    tau = new double[grid.cellCount];
    diffusion = new double[grid.cellCount];
    speed = new double[grid.cellCount];
    wallSpeed = new double[grid.cellCount];
    decay = new double[grid.cellCount];
    length = grid.extent();
    resolution = form.space.degree / 2.0;
    Blocks.forEach(
        grid.tasks,
        grid.cellCount,
        (from, to) -> {
          ElementForm local = form.onElements(form.space);
          for (int cell = from; cell < to; cell++) {
            measure(cell, local, improved, form.model.material(cell));
          }
        });
    measureWalls(form, improved);
  }

  private void measureWalls(WeakForm form, double[] improved) {
    Grid grid = form.model.grid;
    ElementForm local = form.onElements(form.space);
    System.arraycopy(speed, 0, wallSpeed, 0, speed.length);
    double[] centre = new double[4];
    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      int cell = grid.facetCell(facet);
      if (speed[cell] > 0) {
        Arrays.fill(centre, 0, grid.corners, (1 - INSET) / grid.dimension);
        centre[grid.mesh.facetCorner(facet)] = INSET;
        local.load(cell, improved);
        local.element.moveTo(centre, 0);
        local.linearise();
        wallSpeed[cell] =
            Math.min(
                wallSpeed[cell],
                Math.sqrt(Simplex.dot(local.sample.transport, 0, local.sample.transport, 0)));
      }
    }
  }

  private void measure(int cell, ElementForm local, double[] improved, Material material) {
    local.load(cell, improved);
    Simplex simplex = local.element.simplex;
    int dimension = simplex.corners - 1;
    Rule rule = Rule.low(dimension);
    int points = material.constantOperator ? 1 : rule.size();
    decay[cell] = Double.POSITIVE_INFINITY;
    for (int point = 0; point < points; point++) {
      local.element.moveTo(rule, point);
      decay[cell] = Math.min(decay[cell], Math.max(0, local.linearise()));
      diffusion[cell] +=
          (material.tensor
                  ? geometricMean(local.sample.diffusion, dimension)
                  : local.sample.diffusion[0])
              / points;
      speed[cell] +=
          Math.sqrt(Simplex.dot(local.sample.transport, 0, local.sample.transport, 0)) / points;
    }
    double squared = 0;
    for (int edge = 0; edge < simplex.edges; edge++) {
      squared = Math.max(squared, simplex.squaredDistance(Simplex.from(edge), Simplex.to(edge)));
    }
    squared /= 4 * resolution * resolution;
    double rate =
        Math.max(
            Math.max(2 * speed[cell] / Math.sqrt(squared), 12 * diffusion[cell] / squared),
            decay[cell]);
    tau[cell] = rate > 0 ? 1 / rate : 0;
  }

  private static double geometricMean(double[] a, int dimension) {
    double minor = a[0] * a[4] - a[1] * a[1];
    double mean =
        dimension == 2
            ? Math.sqrt(Math.max(0, minor))
            : Math.cbrt(
                a[8] * minor - a[0] * a[5] * a[5] - a[4] * a[2] * a[2] + 2 * a[1] * a[2] * a[5]);
    return Math.max(mean, WEAKEST * (a[0] + a[4] + a[8]) / dimension);
  }

  /** A / d for the facet opposite a corner of the loaded cell. */
  double conductance(Simplex simplex, int opposite) {
    int cell = simplex.cell;
    double slope = Math.sqrt(Simplex.dot(simplex.slope, opposite, simplex.slope, opposite));
    double within = speed[cell];
    if (wallSpeed[cell] < within) {
      double shear = (within - wallSpeed[cell]) * slope * simplex.corners;
      within =
          Math.min(within, wallSpeed[cell] + Math.cbrt(diffusion[cell] * length * shear * shear));
    }
    return Math.max(
        diffusion[cell] * slope * resolution / HALF_DIAMETER,
        Math.sqrt(diffusion[cell] * Math.max(within / length, decay[cell])));
  }

  /**
   * The steepest slope, over the height, that an error can have in a cell: at a wall, an outflow
   * layer's.
   */
  double steepness(Simplex simplex, boolean atWall) {
    int cell = simplex.cell;
    double layer =
        atWall && diffusion[cell] > 0
            ? Math.max(speed[cell] / diffusion[cell], Math.sqrt(decay[cell] / diffusion[cell]))
            : 0;
    return Math.max(2 * resolution * resolution * Vectors.largest(simplex.slope), layer);
  }

  /** The flow through the loaded cell along a facet, over that through the facet's layer. */
  double dilution(Simplex simplex, int opposite) {
    double conductance = conductance(simplex, opposite);
    double height = 1 / Math.sqrt(Simplex.dot(simplex.slope, opposite, simplex.slope, opposite));
    return conductance > 0 ? speed[simplex.cell] * height / (resolution * conductance * length) : 0;
  }
}
