package org.dualcell.engine.bound;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dualcell.Equation;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Term;
import org.dualcell.engine.linalg.Vectors;

/**
 * Bounds the error that no polynomial weight sees in cells within which the diffusion jumps.
 *
 * <p>Such a cell conducts like the arithmetic mean of A, but across the jump it should do so like
 * the harmonic one. The goal is then off by the difference of the two resistances, times the primal
 * and the dual flux across the jump. Each flux is taken as the least mean of A, times the steepest
 * gradient, among the cells that touch the cell. These errors mostly have one sign, so they add up.
 */
final class CutCells implements ErrorBound {
  /** The share of a cell that a sliver in its corner is taken to fill, if the rule misses it. */
  private static final double SLIVER = 0.05;

  /**
   * Where data vary in every cell, the least mean nearby understates the flux; up to this factor
   * makes up for it.
   */
  private static final double EVERYWHERE = 2;

  /** Across a thin barrier the bound is the error itself, and its quadrature up to 10% short. */
  private static final double SAFETY = 1.5;

  /** Corners are sampled this far inside, beyond the sag of a jump that a side follows. */
  private static final double INSET = 0.005;

  /** Samples show a resistance if they reach this share of the one that the enclosure allows. */
  private static final double SEEN = 0.25;

  private final Grid grid;
  private final int[] cells;

  /** For each of those cells, the bound without the dual's gradient. */
  private final double[] residuals;

  /** By vertex, the greatest ratio of A within a cut cell there; empty if none is cut. */
  private final double[] contrasts;

  CutCells(WeakForm form) {
    grid = form.model.grid;
    cells =
        Arrays.stream(form.quadrature.cutCells())
            .filter(cell -> form.model.material(cell).diffusion.varies)
            .toArray();
    residuals = steepest(form.solution);
    contrasts = new double[cells.length > 0 ? grid.vertexCount : 0];
    Arrays.fill(contrasts, 1);
    if (cells.length > 0) {
      weighByResistance(form);
    }
  }

  /**
   * Multiplies by the measure, by mean(1 / A) - 1 / mean(A), and by the least mean nearby squared.
   */
  private void weighByResistance(WeakForm form) {
    PointForm at = form.atPoints(grid.linear());
    Element element = at.element;
    Map<Integer, Double> hidden = new HashMap<>();
    form.quadrature.leftovers(
        true,
        term ->
            (cell, likely, bound) ->
                hidden.merge(cell, term == Equation.Term.DIFFUSION ? bound : 0, Double::sum));
    double[] least = new double[grid.vertexCount];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    for (int cell = 0, next = 0; cell < grid.cellCount; cell++) {
      boolean cut = next < cells.length && cells[next] == cell;
      Rule rule = form.quadrature.cell(cell, !cut);
      at.load(cell, form.solution);
      double mean = 0;
      double meanInverse = 0;
      double greatest = 0;
      double greatestInverse = 0;
      for (int point = 0; point < rule.size(); point++) {
        element.moveTo(rule, point);
        double diffusion = diffusion(at);
        mean += rule.weights()[point] * diffusion;
        greatest = Math.max(greatest, diffusion);
        greatestInverse = Math.max(greatestInverse, diffusion > 0 ? 1 / diffusion : 0);
        meanInverse += diffusion > 0 ? rule.weights()[point] / diffusion : 0;
      }
      for (int corner = 0; corner < grid.corners; corner++) {
        int vertex = element.simplex.vertex[corner];
        least[vertex] = Math.min(least[vertex], mean);
      }
      if (cut) {
        DoubleSummaryStatistics inverses = inversesAtCorners(at);
        double contrast =
            Math.max(inverses.getMax(), meanInverse)
                * Math.max(greatest, inverses.getMin() > 0 ? 1 / inverses.getMin() : 0);
        for (int corner = 0; corner < grid.corners; corner++) {
          int vertex = element.simplex.vertex[corner];
          contrasts[vertex] = Math.max(contrasts[vertex], contrast);
        }
        // Data differ a little in every cell; what that changes to first order is quadrature's
        // error.
        double excess =
            form.model.material(cell).measured
                ? Math.max(0, 1 - 1 / (mean * inverses.getMax()))
                : 1;
        double lost =
            Math.max(meanInverse - 1 / mean, SLIVER * excess * (inverses.getMax() - 1 / mean))
                + hiddenResistance(
                    form,
                    element,
                    hidden.getOrDefault(cell, 0.0),
                    Math.max(greatestInverse, inverses.getMax()));
        residuals[next++] *= element.simplex.measure * Math.max(0, lost);
      }
    }
    for (int k = 0; k < cells.length; k++) {
      double nearby = Arrays.stream(grid.atCorners(least, cells[k])).min().orElseThrow();
      residuals[k] *=
          (form.model.material(cells[k]).measured
                  ? Math.min(EVERYWHERE, Vectors.largest(grid.atCorners(contrasts, cells[k])))
                  : SAFETY)
              * nearby
              * nearby
              * grid.meanCircumference(cells[k]);
    }
  }

  /**
   * The mean of 1 / A that may lie where no sample has fallen.
   *
   * @param bound that on A's integral there
   * @param seen the greatest 1 / A among the samples
   */
  private double hiddenResistance(WeakForm form, Element element, double bound, double seen) {
    Term law = form.model.material(element.simplex.cell).diffusion;
    if (bound == 0 && law.measured) {
      return 0;
    }
    PointState[] corners = new PointState[grid.corners];
    for (int corner = 0; corner < corners.length; corner++) {
      moveNear(element, corner, 0);
      corners[corner] = form.newState();
      corners[corner].moveTo(element);
      corners[corner].takeSide();
    }
    return law.enclose(corners)
        .filter(known -> known.low() > 0 && known.rough() > 0)
        .map(
            known -> {
              double share = Math.min(1, bound / known.rough() / element.simplex.measure);
              // Samples may show all of A's fall towards a side, and yet little of 1 / A's rise.
              double rim = known.low() * seen < SEEN ? grid.dimension * INSET : 0;
              return (law.measured
                      ? share * Math.pow(1 - known.low() / known.high(), 2)
                      : Math.max(share, rim))
                  / known.low();
            })
        .orElse(0.0);
  }

  private void moveNear(Element element, int corner, double inset) {
    double[] near = new double[4];
    Arrays.fill(near, 0, grid.corners, inset);
    near[corner] = 1 - grid.dimension * inset;
    element.moveTo(near, 0);
  }

  /** 1 / A near the corners of the element's cell. */
  private DoubleSummaryStatistics inversesAtCorners(PointForm at) {
    DoubleSummaryStatistics inverses = new DoubleSummaryStatistics();
    for (int corner = 0; corner < grid.corners; corner++) {
      moveNear(at.element, corner, INSET);
      double diffusion = diffusion(at);
      inverses.accept(diffusion > 0 ? 1 / diffusion : 0);
    }
    return inverses;
  }

  /** The mean of A's diagonal at the element's point. */
  private double diffusion(PointForm at) {
    at.evaluate(Law.Part.DIFFUSION);
    double[] matrix = at.terms.diffusion;
    return (matrix[0] + matrix[4] + (grid.dimension == 3 ? matrix[8] : 0)) / grid.dimension;
  }

  /** For each cut cell, the largest gradient of a linear function in the cells that touch it. */
  private double[] steepest(FeFunction function) {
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

  @Override
  public List<Contribution> of(Lagrangian quantity) {
    double[] slopes = steepest(quantity.dual().z());
    double[] bounds = new double[cells.length == 0 ? 0 : grid.cellCount];
    for (int k = 0; k < cells.length; k++) {
      bounds[cells[k]] = residuals[k] * slopes[k];
    }
    return List.of(Contribution.of(UncertaintyPart.JUMPS, bounds));
  }

  /**
   * The squared ratio by which A jumps in a cell or in one that touches it, or 1. Residuals there
   * pair one material's diffusion with the other's gradient, and so overstate the error by up to
   * this factor; the bound of this class takes their place.
   */
  double contrast(int cell) {
    if (cells.length == 0) {
      return 1;
    }
    return Math.pow(Vectors.largest(grid.atCorners(contrasts, cell)), 2);
  }
}
