package org.dualcell.engine.galerkin;

import java.util.Arrays;
import org.dualcell.InputException;
import org.dualcell.engine.geometry.BarycentricPoint;
import org.dualcell.engine.geometry.Basis;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.geometry.Simplex;
import org.dualcell.engine.geometry.Space;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.physics.AveragedLaws;
import org.dualcell.engine.physics.BoundaryCondition;
import org.dualcell.engine.physics.CoefficientValues;
import org.dualcell.engine.physics.Differences;
import org.dualcell.engine.physics.Material;
import org.dualcell.engine.physics.Model;

/**
 * The weak form on one cell, facet or well at a time; each thread has its own.
 *
 * <p>The linearised form is a'(u; w, v) = (A grad w + p w, grad v) + (b.grad w + q w, v), with p =
 * A_u grad u - (d u)_u and q = b_u.grad u + (c u - f)_u. Streamline stabilisation is switched on
 * only where diffusion is small, so degree 2 leaves that out of the strong residual.
 */
public final class ElementForm {
  public final Element element;

  /** The residual for each basis function, after a call for residuals. */
  public final double[] vector;

  /** The part of each corner's residual that comes from f - c u. */
  public final double[] sources = new double[4];

  /** The matrix by rows, after a call for matrices. */
  final double[] block;

  private final WeakForm form;
  private final Model model;
  private final Grid grid;

  /** The coefficients at the point that was last evaluated. */
  public final CoefficientValues sample;

  private final int size;

  private final double[] flux = new double[3];
  private final CellMatrix matrix;

  /** p, then q. */
  private final double[] derivative = new double[4];

  private final double[] scratch = new double[4];

  /** The value of u at which the sample was taken. */
  private double state;

  /**
   * The step of derivatives in this cell; over its whole range of u if a law is rough within that.
   */
  private double step;

  private boolean secant;

  /** Whether A is taken as its mean over the step, so that it fits its secant. */
  private boolean smoothed;

  private final AveragedLaws averaged;

  ElementForm(WeakForm form, Space space) {
    this.form = form;
    model = form.model;
    grid = model.grid;
    element = form.element(space);
    sample = new CoefficientValues(grid);
    size = element.size;
    vector = new double[size];
    block = new double[size * size];
    matrix = new CellMatrix(element, sample);
    step = form.step;
    averaged = new AveragedLaws(model.rough);
  }

  private Rule rule(int cell, Material material) {
    return form.quadrature.cell(cell, material.uniform && material.plain && element.affine());
  }

  /** Samples the material; where the function leaves the law's range, at the level's solution. */
  private void take(Material material, boolean sources) {
    state = model.rough.confined(element.value);
    try {
      takeAtState(material, sources);
    } catch (InputException outOfRange) {
      state = element.linear(form.solution);
      takeAtState(material, sources);
    }
  }

  private void takeAtState(Material material, boolean sources) {
    sample.takeDiffusion(
        smoothed
            ? averaged.between(
                material.diffusion,
                model.rough.confined(state - step),
                model.rough.confined(state + step))
            : material.diffusion,
        element.x,
        element.y,
        element.z,
        state);
    sample.takeVelocity(material, element.x, element.y, element.z, state);
    if (sources) {
      sample.takeSources(material, element.x, element.y, element.z, state);
    }
  }

  /** rho(u; v) on a cell, for each basis function v. */
  public void cellResidual(int cell, double[] u, boolean stabilised) {
    Material material = model.material(cell);
    element.load(cell, u);
    if (material.plain && material.uniform && u.length == grid.vertexCount && element.affine()) {
      double[] at = element.simplex.origin;
      sample.take(material, at[0], at[1], at[2], 0);
      constantResidual();
    } else {
      boolean polynomial =
          material.uniform
              && !material.reactive
              && u.length == grid.vertexCount
              && element.affine();
      integrateResidual(
          material,
          polynomial ? form.quadrature.cell(cell, true) : rule(cell, material),
          stabilised);
    }
  }

  /** That of a linear function, for constant diffusion and a constant source on a straight cell. */
  private void constantResidual() {
    Simplex simplex = element.simplex;
    double[] means = element.basis().moments().jets;
    double load = sample.source * simplex.measure;
    for (int corner = 1; corner < 4; corner++) {
      flux[corner - 1] =
          simplex.measure
              * sample.diffusionBetween(simplex.slope, corner, element.linearGradient, 0);
    }
    for (int k = 0, at = 0; k < size; k++, at += Basis.JET) {
      vector[k] =
          load * means[at]
              - flux[0] * means[at + 1]
              - flux[1] * means[at + 2]
              - flux[2] * means[at + 3];
    }
    Arrays.fill(sources, load / simplex.corners);
  }

  private void integrateResidual(Material material, Rule rule, boolean stabilised) {
    Arrays.fill(vector, 0);
    Arrays.fill(sources, 0);
    double time = 0;
    for (int point = 0; point < rule.size(); point++) {
      element.moveTo(rule, point);
      if (point == 0 || !material.uniform) {
        take(material, true);
      }
      if (stabilised && material.convective && (point == 0 || !material.constantOperator)) {
        time = matrix.streamlineTime(element.simplex);
      }
      double weight = rule.weights()[point] * element.simplex.measure * element.stretch;
      double gain = sample.source - sample.reaction * element.value;
      double strong = gain - Simplex.dot(sample.velocity, 0, element.gradient, 0);
      double lag =
          (strong
                  + matrix.diffusion(time)
                  - (time > 0 && material.drifting
                      ? Simplex.dot(sample.drift, 0, element.gradient, 0)
                          + compression(material) * element.value
                      : 0))
              * time;
      for (int axis = 0; axis < 3; axis++) {
        flux[axis] =
            lag * sample.transport[axis] - sample.flux(axis, element.gradient, element.value);
      }
      element.addTested(weight, strong, flux, vector);
      for (int corner = 0; corner < grid.corners; corner++) {
        sources[corner] += weight * gain * element.lambda[corner];
      }
    }
  }

  /**
   * div d at the element's point, by differences within the cell; only the stabilisation needs it.
   */
  private double compression(Material material) {
    double reach = Differences.STEP / Vectors.largest(element.simplex.slope);
    double sum = 0;
    for (int k = 0; !material.drift.constant() && k < 2 * grid.dimension; k++) {
      double[] move = new double[3];
      move[k / 2] = k % 2 == 0 ? reach : -reach;
      sum +=
          material.drift.entries()[k / 2].at(
                  element.x + move[0],
                  element.y + move[1],
                  element.z + move[2],
                  state + Simplex.dot(move, 0, element.gradient, 0))
              / (2 * move[k / 2]);
    }
    return Double.isFinite(sum) ? sum : 0;
  }

  /** rho(u; v) on a boundary facet. */
  public void facetResidual(int facet, double[] u) {
    BoundaryCondition wall = model.wall(facet);
    Rule rule = form.quadrature.facet(facet);
    element.load(grid.facetCell(facet), u);
    int opposite = grid.mesh.facetCorner(facet);
    double measure = element.simplex.facetMeasure(opposite);
    Arrays.fill(vector, 0);
    Arrays.fill(vector, 0, grid.corners, model.floatingLoad(facet));
    vector[opposite] = 0;
    for (int point = 0; !wall.fixed() && point < rule.size(); point++) {
      element.moveTo(rule, point);
      addLoad(
          rule.weights()[point]
              * measure
              * element.facetStretch(opposite)
              * inflow(wall.at(element, opposite)));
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
              * -model.wall(facet).gap(element, opposite);
      Arrays.setAll(flux, axis -> Simplex.dot(sample.diffusion, axis, normal, 0));
      element.addTested(weight, Simplex.dot(sample.velocity, 0, normal, 0), flux, vector);
    }
  }

  /** The flux that a wall lets in at the element's point. */
  public double inflow(BoundaryCondition wall) {
    state = element.value;
    try {
      return wall.inflow(grid, element.x, element.y, element.z, state);
    } catch (InputException outOfRange) {
      state = element.linear(form.solution);
      return wall.inflow(grid, element.x, element.y, element.z, state);
    }
  }

  /** rho(u; v) of a well. */
  public void wellResidual(BarycentricPoint location, double rate, double[] u) {
    element.load(location.cell(), u);
    element.moveTo(location.lambda(), 0);
    Arrays.fill(vector, 0);
    addLoad(rate);
  }

  private void addLoad(double amount) {
    for (int k = 0; k < size; k++) {
      vector[k] += amount * element.basisValue(k);
    }
  }

  /** a'(u) on a cell, or its adjoint, each stabilised along its own flow if asked. */
  void cellMatrix(int cell, double[] u, boolean adjoint, boolean stabilised) {
    Material material = model.material(cell);
    Arrays.fill(block, 0);
    load(cell, material.constantOperator ? form.solution : u);
    boolean closed = material.constantOperator && element.affine();
    // A rough source needs a composite rule, but has no part in a linear operator.
    Rule rule = material.constantOperator ? form.quadrature.standard() : rule(cell, material);
    double time = 0;
    for (int point = 0; point < rule.size(); point++) {
      element.moveTo(rule, point);
      if (point == 0 || !material.constantOperator) {
        linearise(material);
        time = stabilised && material.convective ? matrix.streamlineTime(element.simplex) : 0;
      }
      if (closed) {
        matrix.take(element.simplex.measure, derivative, adjoint, time, 0);
        matrix.addClosedForm(block);
        return;
      }
      matrix.take(
          rule.weights()[point] * element.simplex.measure * element.stretch,
          derivative,
          adjoint,
          time,
          time > 0 && !adjoint ? compression(material) : 0);
      matrix.addPoint(block);
    }
    matrix.finish(block);
  }

  /** Moves to a cell, and takes the function at which the form is linearised. */
  public void load(int cell, double[] u) {
    element.load(cell, u);
    double reach = form.model.rough.any() ? Math.max(form.step, element.halfRange()) : 0;
    secant =
        reach > 0
            && model.material(cell).laws().stream()
                .anyMatch(law -> model.rough.has(law) && !element.smooth(law::enclose, 2 * reach));
    step = secant ? reach : form.step;
  }

  /** Takes the sample at the element's point, and returns q. */
  public double linearise() {
    linearise(model.material(element.simplex.cell));
    return derivative[3];
  }

  /** The primal equation's strong form at the element's point; its source only if wanted. */
  public void primal(Densities densities, boolean source) {
    take(model.material(element.simplex.cell), source);
    for (int axis = 0; axis < 3; axis++) {
      densities.flux[axis] = sample.flux(axis, element.gradient, element.value);
    }
    densities.source =
        sample.source
            - sample.reaction * element.value
            - Simplex.dot(sample.velocity, 0, element.gradient, 0);
  }

  /** Whether the diffusion is rough within this cell's range of u. */
  public boolean frozen() {
    return secant && model.rough.has(model.material(element.simplex.cell).diffusion);
  }

  /** The same for the dual equation without a goal, for a function at the same point. */
  public void dual(Element z, Densities densities, boolean source) {
    Material material = model.material(element.simplex.cell);
    if (source && !material.plain) {
      linearise(material);
      // In a cell where A is rough in u, its change along grad u cancels against p.
      densities.source =
          (frozen()
                  ? Simplex.dot(sample.drift, 0, z.gradient, 0)
                  : -Simplex.dot(derivative, 0, z.gradient, 0))
              - derivative[3] * z.value;
    } else {
      take(material, false);
      densities.source = 0;
    }
    for (int axis = 0; axis < 3; axis++) {
      densities.flux[axis] = Simplex.dot(sample.diffusion, axis, z.gradient, 0);
    }
  }

  /**
   * The density of what the linearised form misses at the element's point, tested with z, if u and
   * its gradient are off by so much. That of a rough diffusion is, by Kirchhoff's transform, of the
   * size of the residuals' product.
   */
  public double remainder(Element z, double error, double slopeError) {
    Material material = model.material(element.simplex.cell);
    double reach = secant ? Math.max(step, error) : error;
    double slope = Math.sqrt(Simplex.dot(z.gradient, 0, z.gradient, 0));
    double[] tested = new double[3];
    double[] mixed = new double[3];
    take(material, true);
    double u = element.value;
    for (int k = 0; k < 3; k++) {
      try {
        sample.take(
            material, element.x, element.y, element.z, model.rough.confined(u + (k - 1) * reach));
      } catch (InputException outOfRange) {
        sample.take(material, element.x, element.y, element.z, state);
      }
      tested[k] =
          (frozen() ? 0 : sample.diffusionBetween(z.gradient, 0, element.gradient, 0))
              - Simplex.dot(sample.drift, 0, z.gradient, 0) * (u + (k - 1) * reach)
              + z.value
                  * (Simplex.dot(sample.velocity, 0, element.gradient, 0)
                      + sample.reaction * (u + (k - 1) * reach)
                      - sample.source);
      mixed[k] =
          (frozen() ? 0 : slope) * Vectors.largest(sample.diffusion)
              + Math.abs(z.value) * Vectors.largest(sample.velocity);
    }
    // A secant may be wrong by as much as it is.
    double curved = secant ? Math.abs(tested[2] - tested[0]) / 2 * error / reach : 0;
    return Math.abs(tested[0] - 2 * tested[1] + tested[2]) / 2 * (reach > 0 ? error / reach : 0)
        + curved
        + Math.abs(mixed[2] - mixed[0]) / 2 * slopeError;
  }

  /** Takes the sample, and p and q. */
  private void linearise(Material material) {
    take(material, material.nonlinear);
    sample.reaction =
        material.reactive
            ? material.reaction.at(grid, 0, element.x, element.y, element.z, state)
            : 0;
    if (material.nonlinear) {
      double u = secant ? element.value : state;
      Differences.derivative(
          (shift, values) -> {
            sample.take(material, element.x, element.y, element.z, model.rough.confined(u + shift));
            for (int axis = 0; axis < 3; axis++) {
              values[axis] = sample.flux(axis, element.gradient, u);
            }
            values[3] =
                Simplex.dot(sample.velocity, 0, element.gradient, 0)
                    + sample.reaction * u
                    - sample.source;
          },
          step,
          derivative,
          scratch);
      smoothed = secant;
      take(material, true);
      smoothed = false;
    } else {
      Arrays.fill(derivative, 0);
    }
    derivative[3] += sample.reaction;
    for (int axis = 0; axis < 3; axis++) {
      derivative[axis] -= sample.drift[axis];
    }
  }

  /** a'(u) on a boundary facet that is not fixed. */
  void facetMatrix(int facet, double[] u) {
    BoundaryCondition wall = model.wall(facet);
    Rule rule = form.quadrature.facet(facet);
    element.load(grid.facetCell(facet), u);
    int opposite = grid.mesh.facetCorner(facet);
    double measure = element.simplex.facetMeasure(opposite);
    Arrays.fill(block, 0);
    for (int point = 0; point < rule.size(); point++) {
      element.moveTo(rule, point);
      double weight =
          rule.weights()[point]
              * measure
              * element.facetStretch(opposite)
              * transfer(wall.at(element, opposite));
      double[] jets = element.jets();
      int first = element.firstJet();
      for (int i = 0; weight != 0 && i < size; i++) {
        double test =
            (element.basis().support(i) >> opposite & 1) == 0
                ? weight * jets[first + Basis.JET * i]
                : 0;
        for (int j = 0; test != 0 && j < size; j++) {
          block[i * size + j] += test * jets[first + Basis.JET * j];
        }
      }
    }
  }

  /** How fast the inflow falls as u rises. */
  public double transfer(BoundaryCondition wall) {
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
    double time = material.convective ? matrix.streamlineTime(at.simplex) : 0;
    for (int axis = 0; axis < 3; axis++) {
      shift[axis] = time * sample.transport[axis];
    }
  }
}
