package org.dualcell.engine.estimate;

import java.util.Arrays;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Simplex;
import org.dualcell.engine.parallel.Blocks;

/**
 * Tells where a quadratic function fails to follow what it approximates: there its second
 * derivatives change from cell to cell by as much as their size, as at a singularity.
 */
final class Roughness {
  private Roughness() {}

  /** By cell, the squared relative change of the Hessian: from 0 where it is smooth to about 1. */
  static double[] of(Grid grid, double[] function) {
    int entries = grid.dimension * grid.corners / 2;
    double[] sums = new double[grid.vertexCount * entries];
    int[] counts = new int[grid.vertexCount];
    int[] unknowns = grid.quadratic().unknowns;
    grid.assemble(
        (from, to) -> {
          Simplex simplex = new Simplex(grid);
          double[] hessian = new double[entries];
          for (int cell = from; cell < to; cell++) {
            hessian(simplex, cell, unknowns, function, hessian);
            for (int corner = 0; corner < grid.corners; corner++) {
              counts[simplex.vertex[corner]]++;
              for (int k = 0; k < entries; k++) {
                sums[simplex.vertex[corner] * entries + k] += hessian[k];
              }
            }
          }
        });
    double[] roughness = new double[grid.cellCount];
    Blocks.forEach(
        grid.tasks,
        grid.cellCount,
        (from, to) -> {
          Simplex simplex = new Simplex(grid);
          double[] hessian = new double[entries];
          for (int cell = from; cell < to; cell++) {
            hessian(simplex, cell, unknowns, function, hessian);
            double change = 0;
            double size = 0;
            for (int corner = 0; corner < grid.corners; corner++) {
              double share = 1.0 / counts[simplex.vertex[corner]];
              for (int k = 0; k < entries; k++) {
                double mean = share * sums[simplex.vertex[corner] * entries + k];
                change += (hessian[k] - mean) * (hessian[k] - mean);
                size += hessian[k] * hessian[k] + mean * mean;
              }
            }
            roughness[cell] = size > 0 && Double.isFinite(size) ? change / size : 0;
          }
        });
    return roughness;
  }

  /** A quarter of the Hessian's lower triangle. */
  private static void hessian(
      Simplex simplex, int cell, int[] unknowns, double[] function, double[] hessian) {
    simplex.load(cell);
    Arrays.fill(hessian, 0);
    double[] slope = simplex.slope;
    int first = cell * (simplex.corners + simplex.edges) + simplex.corners;
    for (int edge = 0; edge < simplex.edges; edge++) {
      int a = 3 * Simplex.from(edge);
      int b = 3 * Simplex.to(edge);
      double coefficient = function[unknowns[first + edge]];
      for (int i = 0, k = 0; i < simplex.corners - 1; i++) {
        for (int j = 0; j <= i; j++) {
          hessian[k++] += coefficient * (slope[a + i] * slope[b + j] + slope[b + i] * slope[a + j]);
        }
      }
    }
  }
}
