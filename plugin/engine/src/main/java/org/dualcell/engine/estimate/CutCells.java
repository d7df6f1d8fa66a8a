package org.dualcell.engine.estimate;

import java.util.Arrays;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.geometry.Simplex;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.physics.Sample;

/**
 * Bounds the error that no polynomial weight sees in cells within which the diffusion jumps.
 *
 * <p>Such a cell conducts like the arithmetic mean of A, but across the jump it should do so like
 * the harmonic one. The goal is then off by the difference of the two resistances, times the primal
 * and the dual flux across the jump. Each flux is taken as the least mean of A, times the steepest
 * gradient, among the cells that touch the cell. These errors mostly have one sign, so they add up.
 */
final class CutCells {
  /** The share of a cell that a sliver in its corner is taken to fill, if the rule misses it. */
  private static final double SLIVER = 0.05;

  private static final double INSET = 0.005;

  /** How much the bounds count for marking, beside indicators that are weighted for roughness. */
  private static final double EMPHASIS = 8;

  private final Grid grid;
  private final int[] cells;

  /** For each of those cells, the bound without the dual's gradient. */
  private final double[] residuals;

  CutCells(WeakForm form) {
    grid = form.model.grid;
    cells = form.quadrature.cutCells();
    residuals = steepest(form.solution);
    if (cells.length > 0) {
      weighByResistance(form);
    }
  }

  /**
   * Multiplies by the measure, by mean(1 / A) - 1 / mean(A), and by the least mean nearby squared.
   */
  private void weighByResistance(WeakForm form) {
    Element element = new Element(grid, grid.linear());
    Sample sample = new Sample(grid);
    double[] least = new double[grid.vertexCount];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    for (int cell = 0, next = 0; cell < grid.cellCount; cell++) {
      boolean cut = next < cells.length && cells[next] == cell;
      Rule rule = form.quadrature.cell(cell, !cut);
      element.load(cell, form.solution);
      double mean = 0;
      double meanInverse = 0;
      for (int point = 0; point < rule.size(); point++) {
        element.moveTo(rule, point);
        double diffusion = diffusion(form, element, sample);
        mean += rule.weights()[point] * diffusion;
        meanInverse += diffusion > 0 ? rule.weights()[point] / diffusion : 0;
      }
      for (int corner = 0; corner < grid.corners; corner++) {
        int vertex = element.simplex.vertex[corner];
        least[vertex] = Math.min(least[vertex], mean);
      }
      if (cut) {
        double lost =
            Math.max(
                meanInverse - 1 / mean, SLIVER * (mostInverse(form, element, sample) - 1 / mean));
        residuals[next++] *= element.simplex.measure * Math.max(0, lost);
      }
    }
    for (int k = 0; k < cells.length; k++) {
      double nearby = Arrays.stream(grid.atCorners(least, cells[k])).min().orElseThrow();
      residuals[k] *= nearby * nearby;
    }
  }

  /** The largest 1 / A near the corners of the element's cell. */
  private double mostInverse(WeakForm form, Element element, Sample sample) {
    double most = 0;
    for (int corner = 0; corner < grid.corners; corner++) {
      double[] near = new double[4];
      Arrays.fill(near, 0, grid.corners, INSET);
      near[corner] = 1 - grid.dimension * INSET;
      element.moveTo(near, 0);
      double diffusion = diffusion(form, element, sample);
      most = Math.max(most, diffusion > 0 ? 1 / diffusion : 0);
    }
    return most;
  }

  /** The mean of A's diagonal at the element's point. */
  private double diffusion(WeakForm form, Element element, Sample sample) {
    sample.takeDiffusion(
        form.model.material(element.simplex.cell), element.x, element.y, element.z, element.value);
    double[] matrix = sample.diffusion;
    return (matrix[0] + matrix[4] + (grid.dimension == 3 ? matrix[8] : 0)) / grid.dimension;
  }

  /** For each cut cell, the largest gradient of a linear function in the cells that touch it. */
  private double[] steepest(double[] function) {
    double[] slopes = new double[cells.length];
    if (cells.length == 0) {
      return slopes;
    }
    double[] atVertices = new double[grid.vertexCount];
    grid.assemble(
        (from, to) -> {
          Element element = new Element(grid, grid.linear());
          for (int cell = from; cell < to; cell++) {
            element.load(cell, function);
            double squared = Simplex.dot(element.linearGradient, 0, element.linearGradient, 0);
            for (int corner = 0; corner < grid.corners; corner++) {
              int vertex = element.simplex.vertex[corner];
              atVertices[vertex] = Math.max(atVertices[vertex], squared);
            }
          }
        });
    Arrays.setAll(slopes, k -> Math.sqrt(Vectors.largest(grid.atCorners(atVertices, cells[k]))));
    return slopes;
  }

  /** Raises the cut cells' indicators, and returns the sum of their bounds. */
  double addDoubt(double[] dual, double[] absolute) {
    double[] slopes = steepest(dual);
    double sum = 0;
    for (int k = 0; k < cells.length; k++) {
      absolute[cells[k]] += EMPHASIS * residuals[k] * slopes[k];
      sum += residuals[k] * slopes[k];
    }
    return sum;
  }
}
