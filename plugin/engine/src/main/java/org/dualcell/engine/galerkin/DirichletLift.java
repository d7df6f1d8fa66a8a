package org.dualcell.engine.galerkin;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.linalg.Constraints;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.Vectors;

/**
 * The boundary values in a form's space.
 *
 * <p>Edges, and then triangles, take the coefficients that match as many moments of the data as
 * they can. Every facet's mean is among them, so a jump or a narrow peak carries its true weight.
 */
public final class DirichletLift {
  /** Whether each unknown is set by a boundary condition. */
  public final boolean[] fixed;

  /** That, with floating parts and the mean. */
  public final Constraints constraints;

  private final Space space;
  private final double mean;

  /** The unknowns that have known values, and those values. */
  private final int[] unknowns;

  private final double[] values;

  /** Projects the data of a form's model. */
  public DirichletLift(WeakForm form) {
    Grid grid = form.model.grid;
    space = form.space;
    fixed = Arrays.copyOf(form.model.fixed, form.space.size);
    double[] function = new double[fixed.length];
    form.model.prescribeOnShape(function);
    for (int corners = 2; corners <= Math.min(grid.dimension, form.space.degree); corners++) {
      Projection projection = new Projection(form, new FeFunction(form.space, function));
      for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
        if (form.model.boundary(facet).fixed()) {
          projection.add(facet, corners);
        }
      }
      projection.sums.forEach(
          (unknown, sum) -> {
            function[unknown] = sum[0] / sum[1];
            fixed[unknown] = true;
          });
    }
    unknowns =
        IntStream.range(0, fixed.length)
            .filter(
                unknown -> unknown < grid.vertexCount ? form.model.given(unknown) : fixed[unknown])
            .toArray();
    values = Vectors.gather(function, unknowns);
    mean = form.model.mean.orElse(0);
    constraints =
        new Constraints(
            fixed,
            form.model.constraints.groups(),
            form.model.masses(form.space, form.maps),
            grid.vertexCount,
            form.model.constraints.anchor());
  }

  /** A function of this space or a lower one, with these boundary values and any given mean. */
  public FeFunction applyTo(FeFunction function) {
    double[] lifted = Arrays.copyOf(function.coefficients(), fixed.length);
    for (int k = 0; k < unknowns.length; k++) {
      lifted[unknowns[k]] = values[k];
    }
    constraints.enforce(lifted, mean);
    return new FeFunction(space, lifted);
  }

  /**
   * The sum, over the unknowns with known values, of a weight times that value's excess over a
   * function's.
   */
  public double weigh(Map<Integer, Double> weights, FeFunction function) {
    return IntStream.range(0, unknowns.length)
        .mapToDouble(
            k ->
                weights.getOrDefault(unknowns[k], 0.0)
                    * (values[k] - function.coefficients()[unknowns[k]]))
        .sum();
  }

  /** Fits the functions of edges or of triangles to what a function still misses. */
  private static final class Projection {
    /** By unknown, its coefficients from each facet times their weights, and those weights. */
    final Map<Integer, double[]> sums = new HashMap<>();

    private final WeakForm form;
    private final Grid grid;
    private final Element element;

    private final FacetForm boundary;

    Projection(WeakForm form, FeFunction function) {
      this.form = form;
      grid = form.model.grid;
      boundary = form.onFacets(form.space, function, new double[form.model.electrodes().count()]);
      element = boundary.element;
    }

    /** Fits the supports of so many corners in a facet. */
    void add(int facet, int corners) {
      int opposite = grid.mesh.facetCorner(facet);
      boundary.load(facet);
      double[] coefficients = new double[element.size];
      List<Integer> fitted = new ArrayList<>();
      for (int support = 0; support < 1 << grid.corners; support++) {
        if (Integer.bitCount(support) == corners && (support >> opposite & 1) == 0) {
          fitted.addAll(fit(facet, support, coefficients));
        }
      }
      // A triangle of degree 2 has no function of its own, so its edges share its mean.
      double shift =
          form.space.degree < grid.dimension ? missedMean(facet, fitted, coefficients) : 0;
      double measure = element.simplex.facetMeasure(opposite);
      for (int k : fitted) {
        double[] sum = sums.computeIfAbsent(element.unknown(k), unused -> new double[2]);
        sum[0] += measure * (coefficients[k] + shift);
        sum[1] += measure;
      }
    }

    /** Tests with each function over the product of the support's coordinates. */
    private List<Integer> fit(int facet, int support, double[] coefficients) {
      List<Integer> own = new ArrayList<>();
      for (int k = grid.corners; k < element.size; k++) {
        if (element.basis().support(k) == support) {
          own.add(k);
        }
      }
      boolean whole = Integer.bitCount(support) == grid.dimension;
      Rule rule = whole ? form.quadrature.facet(facet) : onEdge(support);
      double[][] normal = new double[own.size()][own.size() + 1];
      double[] row = new double[own.size() + 1];
      for (int point = 0; point < rule.size(); point++) {
        boundary.moveTo(rule, point);
        double weight =
            rule.weights()[point]
                * (whole ? element.facetStretch(grid.mesh.facetCorner(facet)) : 1);
        for (int corner = 0; corner < grid.corners; corner++) {
          weight /= (support >> corner & 1) == 0 ? 1 : element.lambda[corner];
        }
        for (int i = 0; i < own.size(); i++) {
          row[i] = element.basisValue(own.get(i));
        }
        row[own.size()] = boundary.gap();
        for (int i = 0; Double.isFinite(weight) && i < own.size(); i++) {
          for (int j = i; j < row.length; j++) {
            normal[i][j] += weight * row[i] * row[j];
          }
        }
      }
      double[] solution = Dense.solveSymmetric(normal);
      for (int i = 0; i < solution.length; i++) {
        coefficients[own.get(i)] = solution[i];
      }
      return own;
    }

    private Rule onEdge(int support) {
      int low = Integer.numberOfTrailingZeros(support);
      return Rule.onCorners(
          2 * form.space.degree + 1, low, Integer.numberOfTrailingZeros(support ^ (1 << low)));
    }

    /** What must be added to each of some coefficients to make the facet's mean right. */
    private double missedMean(int facet, List<Integer> functions, double[] coefficients) {
      Rule rule = form.quadrature.facet(facet);
      double missed = 0;
      double mean = 0;
      for (int point = 0; point < rule.size(); point++) {
        boundary.moveTo(rule, point);
        double weight = rule.weights()[point] * element.facetStretch(grid.mesh.facetCorner(facet));
        missed += weight * boundary.gap();
        for (int k : functions) {
          missed -= weight * coefficients[k] * element.basisValue(k);
          mean += weight * element.basisValue(k);
        }
      }
      return missed / mean;
    }
  }
}
