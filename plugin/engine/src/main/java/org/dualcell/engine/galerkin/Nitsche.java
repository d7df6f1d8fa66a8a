package org.dualcell.engine.galerkin;

import java.util.Arrays;
import org.dualcell.InputException;
import org.dualcell.engine.geometry.CellMaps;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.FacetProjection;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.MortarSegment;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.geometry.Simplex;
import org.dualcell.engine.geometry.Space;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.physics.BoundaryCondition;
import org.dualcell.engine.physics.CoefficientValues;
import org.dualcell.engine.physics.Differences;
import org.dualcell.engine.physics.Material;
import org.dualcell.engine.physics.Model;
import org.dualcell.engine.quadrature.Quadrature;
import org.jspecify.annotations.Nullable;

/**
 * The coupling across seams by Nitsche's method, in Juntunen and Stenberg's form, which holds for
 * any transfer coefficient h up to infinity and needs no matching vertices. With the jump [u], the
 * weighted mean q of both sides' fluxes and a penalty s, the residual gains
 *
 * <pre>
 * h (q - s [u]) / (h + s) [v] + (q + h [u]) / (h + s) {A grad v . n}
 * </pre>
 *
 * <p>and, where a flow crosses a glued seam, the upwind term. All is linear in the four traces of a
 * function: its value and A grad u . n on each side. One thread visits one point at a time.
 */
public final class Nitsche {
  /** The trace inequality asks for 1 per coupled facet of a cell; the rest is for a varying A. */
  private static final double PENALTY = 6;

  /** The cells of both sides at the point. */
  public final Element[] sides = new Element[2];

  /** Their facets. */
  public final int[] facets = new int[2];

  /**
   * What multiplies each trace of a test function in the residual, and then the flux into side 0.
   */
  public final double[] terms = new double[5];

  /** By term and trace, the derivatives of the terms, after {@link #linearise}. */
  public final double[][] slopes = new double[5][4];

  /** Each side's own flux, less its share of the source. */
  public final double[] ownFlux = new double[2];

  /** b . n on each side. */
  public final double[] leaving = new double[2];

  /** The point's share of the measure. */
  public double weight;

  private final Model model;
  private final Grid grid;
  private final Space space;
  private final int degree;
  private final @Nullable Quadrature quadrature;
  private final CoefficientValues sample;
  private final FacetProjection[] surfaces = new FacetProjection[2];
  private final double[][] conormals = new double[2][3];
  private final double[] drifting = new double[2];
  private final double[] states = new double[2];
  private final double[] shares = new double[2];
  private double penalty;
  private double transfer;
  private double offset;
  private double frozen = Double.NaN;

  /** The terms of a weak form, for the functions of a space. */
  public Nitsche(WeakForm form, Space space) {
    this(form.model, space, form.maps, form.space.degree, form.quadrature);
  }

  /** Those of the scheme, with its coefficients held at a constant state unless that is NaN. */
  public Nitsche(Model model, double state) {
    this(model, model.grid.linear(), CellMaps.NONE, 1, null);
    frozen = state;
  }

  private Nitsche(
      Model model, Space space, CellMaps maps, int degree, @Nullable Quadrature quadrature) {
    this.model = model;
    this.space = space;
    this.degree = degree;
    this.quadrature = quadrature;
    grid = model.grid;
    sample = new CoefficientValues(grid);
    if (!model.overlaps.isEmpty()) {
      Arrays.setAll(sides, side -> new Element(grid, space, maps));
      Arrays.setAll(surfaces, side -> new FacetProjection(grid, model.maps));
    }
  }

  /** Visits every point of every seam, with the terms for a function. */
  public void sweep(double[] u, Runnable visitor) {
    model.overlaps.forEach(overlap -> visit(overlap, u, visitor));
  }

  private void visit(MortarSegment overlap, double[] u, Runnable visitor) {
    facets[0] = overlap.facet();
    facets[1] = overlap.other();
    for (int side = 0; side < 2; side++) {
      sides[side].load(grid.facetCell(facets[side]), u);
      surfaces[side].load(facets[side]);
    }
    Rule rule =
        quadrature == null
            ? Rule.low(grid.dimension - 1).on(overlap.corners(), overlap.share())
            : quadrature.overlap(overlap);
    for (int point = 0; point < rule.size(); point++) {
      sides[0].moveTo(rule, point);
      surfaces[1].project(surfaces[0].position(rule.points(), 4 * point, overlap.shift()));
      sides[1].moveTo(surfaces[1].lambda, 0);
      weight =
          rule.weights()[point]
              * grid.mesh.facetMeasure(facets[0])
              * sides[0].facetStretch(opposite(0));
      evaluate(u);
      visitor.run();
    }
  }

  /** The corner opposite a side's facet. */
  public int opposite(int side) {
    return grid.mesh.facetCorner(facets[side]);
  }

  /** Where the function leaves a law's range, its linear part stands in. */
  private void evaluate(double[] u) {
    Arrays.setAll(
        states, side -> Double.isNaN(frozen) ? model.rough.confined(sides[side].value) : frozen);
    try {
      take(-1, 0);
    } catch (InputException outOfRange) {
      Arrays.setAll(states, side -> Double.isNaN(frozen) ? sides[side].linear(u) : frozen);
      take(-1, 0);
    }
    actual(terms);
  }

  /** Takes the coefficients, with the state of one side shifted. */
  private void take(int shifted, double shift) {
    double[] stiffness = new double[2];
    double mean = (states[0] + states[1] + shift) / 2;
    offset = 0;
    for (int side = 0; side < 2; side++) {
      Element at = sides[side];
      at.focus();
      double state = states[side] + (side == shifted ? shift : 0);
      Material material = model.material(at.simplex.cell);
      BoundaryCondition wall = model.wall(facets[side]);
      double[] normal = at.normal(opposite(side));
      double[] inside = at.inside();
      sample.takeDiffusion(material, inside[0], inside[1], inside[2], state);
      sample.takeVelocity(material, inside[0], inside[1], inside[2], state);
      Arrays.setAll(conormals[side], axis -> Simplex.dot(sample.diffusion, axis, normal, 0));
      leaving[side] = Simplex.dot(sample.velocity, 0, normal, 0);
      drifting[side] = Simplex.dot(sample.drift, 0, normal, 0);
      ownFlux[side] =
          Simplex.dot(conormals[side], 0, at.gradient, 0)
              - drifting[side] * at.value
              - wall.inflow(grid, at.x, at.y, at.z, state);
      stiffness[side] =
          Simplex.dot(conormals[side], 0, normal, 0)
              * degree
              * (degree + grid.dimension - 1)
              * Math.sqrt(
                  Simplex.dot(at.simplex.slope, opposite(side), at.simplex.slope, opposite(side)));
      offset += (1 - 2 * side) * wall.valueAt(grid, at.x, at.y, at.z);
    }
    // The poorer conductor's flux counts most, which keeps the penalty robust for any contrast.
    double sum = stiffness[0] + stiffness[1];
    shares[0] = sum > 0 ? stiffness[1] / sum : 0.5;
    shares[1] = 1 - shares[0];
    penalty = PENALTY * shares[0] * stiffness[0] + Vectors.largest(drifting);
    transfer = model.wall(facets[0]).contactAt(grid, sides[0].x, sides[0].y, sides[0].z, mean);
  }

  private void actual(double[] result) {
    combine(
        sides[0].value - sides[1].value - offset,
        shares[0] * ownFlux[0] - shares[1] * ownFlux[1],
        result);
  }

  private void combine(double jump, double meanFlux, double[] result) {
    boolean glued = Double.isInfinite(transfer);
    double residualWeights = glued || transfer + penalty == 0 ? 0 : 1 / (transfer + penalty);
    double tightness = glued ? 1 : transfer * residualWeights;
    double flux = tightness * (meanFlux - penalty * jump);
    double defect = residualWeights * meanFlux + tightness * jump;
    double flow = glued ? (leaving[0] - leaving[1]) / 2 : 0;
    result[0] = flux + Math.min(0, flow) * jump;
    result[1] = shares[0] * defect;
    result[2] = -flux + Math.max(0, flow) * jump;
    result[3] = -shares[1] * defect;
    // With this share of the upwind term, a flux goal's dual problem is consistent.
    result[4] = result[0] - shares[0] * flow * jump;
  }

  /** Fills {@link #slopes}; coefficients follow u if the step of their differences is positive. */
  public void linearise(double step) {
    double[] column = new double[terms.length];
    for (int trace = 0; trace < 4; trace++) {
      int side = trace / 2;
      int sign = 1 - 2 * side;
      boolean value = trace % 2 == 0;
      combine(value ? sign : 0, sign * shares[side] * (value ? -drifting[side] : 1), column);
      for (int term = 0; term < column.length; term++) {
        slopes[term][trace] = column[term];
      }
    }
    for (int side = 0; step > 0 && model.nonlinear && side < 2; side++) {
      int shifted = side;
      Differences.derivative(
          (shift, values) -> {
            take(shifted, shift);
            actual(values);
          },
          step,
          column,
          new double[column.length]);
      for (int term = 0; term < column.length; term++) {
        slopes[term][2 * side] += column[term];
      }
      take(-1, 0);
    }
  }

  /** By trace, that of each basis function of its side at the point. */
  private double[][] traces() {
    double[][] traces = new double[4][space.perCell];
    for (int side = 0; side < 2; side++) {
      sides[side].addTested(1, 1, new double[3], traces[2 * side]);
      sides[side].addTested(1, 0, conormals[side], traces[2 * side + 1]);
    }
    return traces;
  }

  /** The four traces of another function at the point. */
  public double[] traces(double[] function) {
    double[][] basis = traces();
    double[] traces = new double[4];
    for (int trace = 0; trace < 4; trace++) {
      for (int k = 0; k < space.perCell; k++) {
        int unknown = sides[trace / 2].unknown(k);
        traces[trace] += unknown < function.length ? basis[trace][k] * function[unknown] : 0;
      }
    }
    return traces;
  }

  /** Adds the point's weight times these factors of the traces, for each basis function. */
  public void addTested(double factor, double[] ofTraces, double[] vector) {
    double[][] traces = traces();
    for (int trace = 0; trace < 4; trace++) {
      for (int k = 0; k < space.perCell; k++) {
        vector[sides[trace / 2].unknown(k)] += factor * weight * ofTraces[trace] * traces[trace][k];
      }
    }
  }

  /** Adds the seams' part of the residual. */
  public void addResidual(double[] u, double[] residual) {
    sweep(u, () -> addTested(1, terms, residual));
  }

  /**
   * Adds their part of the linearised form, or of its adjoint, to a matrix of the model's pattern.
   */
  public void addMatrix(double[] u, double step, boolean adjoint, SparseMatrix matrix) {
    int size = space.perCell;
    for (MortarSegment overlap : model.overlaps) {
      double[][] block = new double[2 * size][2 * size];
      visit(overlap, u, () -> addPoint(step, block));
      for (int i = 0; i < block.length; i++) {
        for (int j = 0; j < block.length; j++) {
          int position =
              matrix.find(sides[i / size].unknown(i % size), sides[j / size].unknown(j % size));
          matrix.values[position] -= adjoint ? block[j][i] : block[i][j];
        }
      }
    }
  }

  private void addPoint(double step, double[][] block) {
    linearise(step);
    double[][] traces = traces();
    int size = space.perCell;
    double[] row = new double[2 * size];
    for (int term = 0; term < 4; term++) {
      for (int j = 0; j < row.length; j++) {
        int value = 2 * (j / size);
        row[j] =
            slopes[term][value] * traces[value][j % size]
                + slopes[term][value + 1] * traces[value + 1][j % size];
      }
      for (int i = 0; i < size; i++) {
        double test = weight * traces[term][i];
        double[] target = block[term / 2 * size + i];
        for (int j = 0; test != 0 && j < row.length; j++) {
          target[j] += test * row[j];
        }
      }
    }
  }
}
