package org.dualcell.engine.galerkin;

import java.util.Arrays;
import org.dualcell.InputException;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.geometry.Simplex;
import org.dualcell.engine.geometry.Space;
import org.dualcell.engine.geometry.Spot;
import org.dualcell.engine.physics.Differences;
import org.dualcell.engine.physics.Material;
import org.dualcell.engine.physics.Model;
import org.dualcell.engine.physics.Sample;
import org.dualcell.engine.physics.Wall;

/**
 * The weak form on one cell, facet or well at a time; each thread has its own.
 *
 * <p>The linearised form is a'(u; w, v) = (A grad w + p w, grad v) + (b.grad w + q w, v), with p =
 * A_u grad u and q = b_u.grad u + (c u - f)_u. Streamline stabilisation leaves diffusion out of the
 * strong residual: it is switched on only where diffusion is small.
 */
public final class ElementForm {
  public final Element element;

  /** The residual for each basis function, after a call for residuals. */
  public final double[] vector = new double[10];

  /** The part of each corner's residual that comes from f - c u. */
  public final double[] sources = new double[4];

  /** The matrix by rows, after a call for matrices. */
  final double[] block = new double[100];

  private final WeakForm form;
  private final Model model;
  private final Grid grid;
  private final Sample sample;
  private final int size;
  private final ConstantDiffusion closedForm;
  private final double[] flux = new double[3];
  private final double[] columnFlux = new double[30];
  private final double[] columnSource = new double[10];

  /** p, then q. */
  private final double[] derivative = new double[4];

  private final double[] scratch = new double[4];

  /** The value of u at which the sample was taken. */
  private double state;

  ElementForm(WeakForm form, Space space) {
    this.form = form;
    model = form.model;
    grid = model.grid;
    element = form.element(space);
    sample = new Sample(grid);
    size = element.size;
    closedForm = new ConstantDiffusion(element.simplex);
  }

  private Rule rule(int cell, Material material) {
    return form.quadrature.cell(cell, material.uniform && material.plain && !element.curved());
  }

  /** Samples the material; where the function leaves the law's range, at the level's solution. */
  private void take(Material material) {
    state = element.value;
    try {
      sample.take(material, element.x, element.y, element.z, state);
    } catch (InputException outOfRange) {
      state = element.linear(form.solution);
      sample.take(material, element.x, element.y, element.z, state);
    }
  }

  /** rho(u; v) on a cell, for each basis function v. */
  public void cellResidual(int cell, double[] u, boolean stabilised) {
    Material material = model.material(cell);
    element.load(cell, u);
    if (material.plain && material.uniform && u.length == grid.vertexCount && !element.curved()) {
      double[] at = element.simplex.origin;
      sample.take(material, at[0], at[1], at[2], 0);
      closedForm.residual(sample.diffusion, element.linearGradient, sample.source, vector, sources);
    } else {
      integrateResidual(material, rule(cell, material), stabilised);
    }
  }

  private void integrateResidual(Material material, Rule rule, boolean stabilised) {
    Arrays.fill(vector, 0);
    Arrays.fill(sources, 0);
    double time = 0;
    for (int point = 0; point < rule.size(); point++) {
      element.moveTo(rule, point);
      if (point == 0 || !material.uniform) {
        take(material);
      }
      if (stabilised && material.convective && (point == 0 || !material.constantOperator)) {
        time = sample.streamlineTime(element.simplex);
      }
      double weight = rule.weights()[point] * element.simplex.measure * element.stretch;
      double gain = sample.source - sample.reaction * element.value;
      double strong = gain - Simplex.dot(sample.velocity, 0, element.gradient, 0);
      double lag = strong * time;
      for (int axis = 0; axis < 3; axis++) {
        flux[axis] =
            lag * sample.velocity[axis] - Simplex.dot(sample.diffusion, axis, element.gradient, 0);
      }
      for (int k = 0; k < size; k++) {
        vector[k] +=
            weight * (strong * element.basis[k] + Simplex.dot(flux, 0, element.gradients, k));
      }
      for (int corner = 0; corner < grid.corners; corner++) {
        sources[corner] += weight * gain * element.basis[corner];
      }
    }
  }

  /** rho(u; v) on a boundary facet. */
  public void facetResidual(int facet, double[] u) {
    Wall wall = model.wall(facet);
    Rule rule = form.quadrature.facet(facet);
    element.load(grid.facetCell(facet), u);
    int opposite = grid.mesh.facetCorner(facet);
    double measure = element.simplex.facetMeasure(opposite);
    Arrays.fill(vector, 0);
    for (int point = 0; !wall.fixed() && point < rule.size(); point++) {
      element.moveTo(rule, point);
      addLoad(rule.weights()[point] * measure * element.facetStretch(opposite) * inflow(wall));
    }
  }

  /** The integral of (u - g) (A grad v + b v) . n over a facet on which u should be g. */
  public void dirichletResidual(int facet, double[] u) {
    Rule rule = form.quadrature.facet(facet);
    int opposite = grid.mesh.facetCorner(facet);
    element.load(grid.facetCell(facet), u);
    Material material = model.material(element.simplex.cell);
    Arrays.fill(vector, 0);
    for (int point = 0; point < rule.size(); point++) {
      element.moveTo(rule, point);
      sample.takeDiffusion(material, element.x, element.y, element.z, element.value);
      sample.takeVelocity(material, element.x, element.y, element.z, element.value);
      double[] normal = element.normal(opposite);
      double weight =
          rule.weights()[point]
              * element.simplex.facetMeasure(opposite)
              * element.facetStretch(opposite)
              * (element.value - model.wall(facet).valueAt(grid, element.x, element.y, element.z));
      for (int k = 0; k < size; k++) {
        vector[k] +=
            weight
                * (sample.diffusionBetween(normal, 0, element.gradients, k)
                    + Simplex.dot(sample.velocity, 0, normal, 0) * element.basis[k]);
      }
    }
  }

  private double inflow(Wall wall) {
    state = element.value;
    try {
      return wall.inflow(grid, element.x, element.y, element.z, state);
    } catch (InputException outOfRange) {
      state = element.linear(form.solution);
      return wall.inflow(grid, element.x, element.y, element.z, state);
    }
  }

  /** rho(u; v) of a well. */
  public void wellResidual(Spot spot, double rate, double[] u) {
    element.load(spot.cell(), u);
    element.moveTo(spot.lambda(), 0);
    Arrays.fill(vector, 0);
    addLoad(rate);
  }

  private void addLoad(double amount) {
    for (int k = 0; k < size; k++) {
      vector[k] += amount * element.basis[k];
    }
  }

  /** a'(u) on a cell, or its adjoint, each stabilised along its own flow if asked. */
  void cellMatrix(int cell, double[] u, boolean adjoint, boolean stabilised) {
    Material material = model.material(cell);
    if (material.plain && form.maps.of(cell) == null) {
      double[] at = element.simplex.origin;
      element.simplex.load(cell);
      sample.takeDiffusion(material, at[0], at[1], at[2], 0);
      closedForm.matrix(sample.diffusion, size, block);
    } else {
      element.load(cell, u);
      integrateMatrix(material, adjoint, stabilised);
    }
  }

  private void integrateMatrix(Material material, boolean adjoint, boolean stabilised) {
    // A rough source needs a composite rule, but has no part in a linear operator.
    Rule rule =
        material.constantOperator
            ? Rule.high(grid.dimension)
            : rule(element.simplex.cell, material);
    Arrays.fill(block, 0, size * size, 0);
    double time = 0;
    for (int point = 0; point < rule.size(); point++) {
      element.moveTo(rule, point);
      if (point == 0 || !material.constantOperator) {
        linearise(material);
        time = stabilised && material.convective ? sample.streamlineTime(element.simplex) : 0;
      }
      columns(adjoint, time);
      double weight = rule.weights()[point] * element.simplex.measure * element.stretch;
      for (int i = 0; i < size; i++) {
        double value = weight * element.basis[i];
        double gx = weight * element.gradients[3 * i];
        double gy = weight * element.gradients[3 * i + 1];
        double gz = weight * element.gradients[3 * i + 2];
        for (int j = 0; j < size; j++) {
          block[i * size + j] +=
              gx * columnFlux[3 * j]
                  + gy * columnFlux[3 * j + 1]
                  + gz * columnFlux[3 * j + 2]
                  + value * columnSource[j];
        }
      }
    }
  }

  /** Takes the sample, and p and q. */
  private void linearise(Material material) {
    take(material);
    if (material.nonlinear) {
      double u = state;
      Differences.derivative(
          (shift, values) -> {
            sample.take(material, element.x, element.y, element.z, u + shift);
            for (int axis = 0; axis < 3; axis++) {
              values[axis] = Simplex.dot(sample.diffusion, axis, element.gradient, 0);
            }
            values[3] =
                Simplex.dot(sample.velocity, 0, element.gradient, 0)
                    + sample.reaction * u
                    - sample.source;
          },
          form.step,
          derivative,
          scratch);
      take(material);
    } else {
      Arrays.fill(derivative, 0);
    }
    derivative[3] += sample.reaction;
  }

  /** For each unknown's basis function, what multiplies the test function and its gradient. */
  private void columns(boolean adjoint, double time) {
    for (int j = 0; j < size; j++) {
      double value = element.basis[j];
      double along = Simplex.dot(sample.velocity, 0, element.gradients, j);
      double decay = derivative[3] * value;
      double carried = adjoint ? value + time * (along - decay) : time * (along + decay);
      columnSource[j] =
          decay + (adjoint ? Simplex.dot(derivative, 0, element.gradients, j) : along);
      for (int axis = 0; axis < 3; axis++) {
        columnFlux[3 * j + axis] =
            Simplex.dot(sample.diffusion, axis, element.gradients, j)
                + carried * sample.velocity[axis]
                + (adjoint ? 0 : derivative[axis] * value);
      }
    }
  }

  /** a'(u) on a boundary facet that is not fixed. */
  void facetMatrix(int facet, double[] u) {
    Wall wall = model.wall(facet);
    Rule rule = form.quadrature.facet(facet);
    element.load(grid.facetCell(facet), u);
    int opposite = grid.mesh.facetCorner(facet);
    double measure = element.simplex.facetMeasure(opposite);
    Arrays.fill(block, 0, size * size, 0);
    for (int point = 0; point < rule.size(); point++) {
      element.moveTo(rule, point);
      double weight =
          rule.weights()[point] * measure * element.facetStretch(opposite) * transfer(wall);
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
          block[i * size + j] += weight * element.basis[i] * element.basis[j];
        }
      }
    }
  }

  /** How fast the inflow falls as u rises. */
  private double transfer(Wall wall) {
    if (!wall.nonlinear()) {
      return wall.transferAt(grid, element.x, element.y, element.z, element.value);
    }
    inflow(wall);
    Differences.derivative(
        (shift, values) ->
            values[0] = wall.inflow(grid, element.x, element.y, element.z, state + shift),
        form.step,
        derivative,
        scratch);
    return -derivative[0];
  }

  /**
   * Puts delta b at a point of the element into {@code shift}: how far a dual test looks upstream.
   */
  public void streamlineShift(Element at, double[] shift) {
    Material material = model.material(at.simplex.cell);
    sample.take(material, at.x, at.y, at.z, at.linear(form.solution));
    double time = material.convective ? sample.streamlineTime(at.simplex) : 0;
    for (int axis = 0; axis < 3; axis++) {
      shift[axis] = time * sample.velocity[axis];
    }
  }
}
