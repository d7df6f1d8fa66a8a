package org.dualcell.engine.equilibration;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Interpolation;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.linalg.Dense;

/**
 * The norm and some residuals at the points of a rule, on one cell at a time; each thread has its
 * own. All is pulled back to the reference simplex by Piola's transform, with the cell's measure in
 * it, so a curved or revolved cell differs from a straight one only in these numbers.
 *
 * <p>Where all are polynomials, far fewer points tell their moments. These then stand in for the
 * points, each with the weight 1, as Parseval's identity allows.
 */
final class CellSamples {
  /** A diffusion that is not definite gets this share of the cell's scale added. */
  private static final double REGULARISATION = 1e-12;

  /** A mean resistance serves the search for a flux while none differs by more than this factor. */
  private static final double EVEN = 2;

  /**
   * {@link Equilibration.Effort#ACROSS} takes no cell for more than so many times as long as thick.
   */
  private static final double STOUT = 10;

  /** Nodes are drawn inward so far, lest they lie where two materials meet. */
  private static final double INSET = 0.01;

  final PointForm law;
  final Simplex simplex;

  /** The cell's corners by ascending vertex. */
  final int[] ranked;

  Rule rule;

  /** Whether moments stand in for the points. */
  boolean modal;

  double[] weights = new double[0];

  /** By point, the scalar polynomials. */
  double[][] polynomials = new double[0][];

  /** By point, the inverse of A in six numbers. */
  double[] resistances = new double[0];

  /** By residual and point, F, and the three components of H. */
  final double[][] sources;

  final double[][] fluxes;

  final double[] meanResistance = new double[6];

  /** Whether the resistance varies too much for its mean to serve. */
  boolean uneven;

  /** Whether A had to be regularised. */
  boolean degenerate;

  /** The least c; not negative. */
  double reaction;

  /**
   * The cell's squared diameter in the metric of the greatest resistance, if it is not revolved.
   */
  double squaredDiameter;

  private final WeakForm form;
  private final FeFunction u;
  private final BdmBasis basis;
  private final EnergyNorm norm;
  private final boolean across;
  private final List<Residual> residuals;
  private final Residual.Densities[] densities;
  private final int dimension;

  /**
   * The error of a polynomial may vanish at the very points of the rule that is just enough for it.
   */
  private final Rule finer;

  private final double[] flux = new double[3];
  private final double[] matrix = new double[6];
  private final Interpolation lattice;
  private final double[] ones;
  private final double[][] moments;
  private int order = -1;

  CellSamples(
      WeakForm form,
      FeFunction u,
      List<Residual> residuals,
      BdmBasis basis,
      EnergyNorm norm,
      boolean across) {
    this.across = across;
    this.form = form;
    this.u = u;
    this.basis = basis;
    this.norm = norm;
    this.residuals = residuals;
    law = form.atPoints(form.space);
    simplex = law.element.simplex;
    dimension = basis.dimension;
    finer = form.quadrature.finer().standard();
    lattice = Interpolation.of(dimension, form.space.degree - 1, INSET);
    ones = DoubleStream.generate(() -> 1).limit(basis.scalars).toArray();
    moments = new double[4][lattice.nodes.size()];
    ranked = new int[dimension + 1];
    rule = Rule.single(1, 1);
    densities = residuals.stream().map(own -> own.at(law)).toArray(Residual.Densities[]::new);
    sources = new double[densities.length][0];
    fluxes = new double[densities.length][0];
  }

  void load(int cell) {
    law.load(cell, u);
    boolean constant = law.material().constantOperator && law.element.affine();
    modal = constant && law.material().plain && !form.quadrature.rough(cell);
    for (Residual.Densities own : densities) {
      own.load(cell);
      modal &= own.polynomial();
    }
    Optional<Rule> singular = Residual.rule(residuals, cell, -1);
    modal &= singular.isEmpty();
    choose(
        singular.isPresent()
            ? singular.get()
            : modal
                ? lattice.nodes
                : form.quadrature.rough(cell)
                    ? form.quadrature.cell(cell, false)
                    : constant ? form.quadrature.standard() : AxisCells.graded(simplex, finer));
    double diameter = simplex.diameter();
    double size =
        (across ? Math.min(diameter, STOUT * simplex.thickness()) : diameter) / form.space.degree;
    double speed = 0;
    double diffusion = 0;
    reaction = Double.POSITIVE_INFINITY;
    squaredDiameter = 0;
    degenerate = false;
    for (int point = 0; point < rule.size(); point++) {
      law.element.moveTo(rule, point);
      double measure = simplex.measure * Math.abs(law.element.stretch);
      if (point == 0 || !constant) {
        law.linearise();
        reaction = Math.min(reaction, measure * norm.reaction(law, diameter));
        speed = Math.max(speed, Simplex.length(law.tangent.transport));
        diffusion = Math.max(diffusion, takeResistance(point, measure, size));
      } else {
        System.arraycopy(resistances, 0, resistances, 6 * point, 6);
      }
      takeResiduals(point, measure);
    }
    reaction = AxisCells.touches(simplex, -1) ? 0 : Math.max(0, reaction);
    average(1 / norm.diffusion(speed * size / diffusion), constant);
    weights = modal ? ones : rule.weights();
    if (modal) {
      double[][] ofNodes = basis.moments(lattice, ranked);
      for (int residual = 0; residual < sources.length; residual++) {
        takeMoments(ofNodes, sources[residual], fluxes[residual]);
      }
      for (int k = rule.size(); k < weights.length; k++) {
        System.arraycopy(resistances, 0, resistances, 6 * k, 6);
      }
    }
  }

  /** Puts the moments of F and H in the place of their values at the nodes. */
  private void takeMoments(double[][] ofNodes, double[] source, double[] field) {
    for (int entry = 0; entry <= dimension; entry++) {
      Arrays.fill(moments[entry], 0);
      for (int node = 0; node < ofNodes.length; node++) {
        double value = entry == dimension ? source[node] : field[3 * node + entry];
        Dense.subtract(moments[entry], -value, ofNodes[node]);
      }
    }
    for (int k = 0; k < weights.length; k++) {
      source[k] = k < ofNodes.length ? moments[dimension][k] : 0;
      for (int axis = 0; axis < dimension; axis++) {
        field[3 * k + axis] = k < ofNodes.length ? moments[axis][k] : 0;
      }
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private void choose(Rule chosen) {
    simplex.rank(ranked);
    int code = 16 * ranked[0] + 4 * ranked[1] + ranked[2];
    if (chosen != rule || code != order) {
      rule = chosen;
      order = code;
      polynomials = basis.table(rule, ranked);
    }
    int count = Math.max(rule.size(), basis.scalars);
    if (resistances.length < 6 * count) {
      resistances = new double[6 * count];
      Arrays.setAll(sources, residual -> new double[count]);
      Arrays.setAll(fluxes, residual -> new double[3 * count]);
    }
  }

  /** Returns the mean of A's diagonal. */
  private double takeResistance(int point, double measure, double size) {
    double[] d = law.tangent.diffusion;
    double mean = (d[0] + d[4] + (dimension == 3 ? d[8] : 0)) / dimension;
    double added = 0;
    if (!invert(measure, 0, point)) {
      double scale =
          mean
              + size * (Simplex.length(law.tangent.transport) + size * Math.abs(law.tangent.decay));
      added = REGULARISATION * (scale > 0 ? scale : REGULARISATION);
      degenerate = true;
      invert(measure, added, point);
    }
    double plane = form.model.grid.circumference(law.element.x, law.element.y);
    for (int a = 0, at = 6 * point; a < dimension; a++) {
      double own = resistances[at + BdmBasis.pair(a, a)];
      for (int b = 0; b <= a; b++) {
        double edge =
            a == b
                ? own
                : own
                    + resistances[at + BdmBasis.pair(b, b)]
                    - 2 * resistances[at + BdmBasis.pair(a, b)];
        squaredDiameter = Math.max(squaredDiameter, plane * edge);
      }
    }
    return mean + added;
  }

  /** Returns whether the matrix is definite. */
  private boolean invert(double measure, double added, int point) {
    double[] slopes = law.element.slopes;
    double[] d = law.tangent.diffusion;
    for (int a = 0; a < dimension; a++) {
      for (int b = 0; b <= a; b++) {
        int i = ranked[a + 1];
        int j = ranked[b + 1];
        matrix[BdmBasis.pair(a, b)] =
            (Simplex.between(slopes, i, d, slopes, j) + Simplex.between(slopes, j, d, slopes, i))
                    / 2
                + added * Simplex.dot(slopes, i, slopes, j);
      }
    }
    double stiffest = Math.max(matrix[0], Math.max(matrix[2], dimension == 3 ? matrix[5] : 0));
    for (int a = 0; across && a < dimension; a++) {
      for (int b = 0; b <= a; b++) {
        matrix[BdmBasis.pair(a, b)] += stiffest / (STOUT * STOUT) * (a == b ? 1 : -1.0 / dimension);
      }
    }
    // Dividing by one entry keeps the determinant within the range of numbers.
    double unit = 1 / matrix[0];
    double xy = unit * matrix[1];
    double yy = unit * matrix[2];
    double xz = unit * matrix[3];
    double yz = unit * matrix[4];
    double zz = dimension == 3 ? unit * matrix[5] : 1;
    double determinant = yy * zz - yz * yz + xy * (xz * yz - xy * zz) + xz * (xy * yz - yy * xz);
    double factor = unit / determinant / measure;
    int at = 6 * point;
    resistances[at] = factor * (yy * zz - yz * yz);
    resistances[at + 1] = factor * (xz * yz - xy * zz);
    resistances[at + 2] = factor * (zz - xz * xz);
    resistances[at + 3] = factor * (xy * yz - yy * xz);
    resistances[at + 4] = factor * (xy * xz - yz);
    resistances[at + 5] = factor * (yy - xy * xy);
    return determinant > Math.ulp(16 * yy * zz) && factor > 0 && factor < Double.MAX_VALUE;
  }

  private void takeResiduals(int point, double measure) {
    for (int residual = 0; residual < densities.length; residual++) {
      sources[residual][point] = measure * densities[residual].inCell(rule, point, flux);
      for (int a = 0; a < dimension; a++) {
        fluxes[residual][3 * point + a] =
            measure * Simplex.dot(flux, 0, law.element.slopes, ranked[a + 1]);
      }
    }
  }

  /** Scales the resistances, and takes their mean. */
  private void average(double factor, boolean constant) {
    squaredDiameter *= factor;
    for (int k = 0; factor != 1 && k < 6 * rule.size(); k++) {
      resistances[k] *= factor;
    }
    uneven = false;
    System.arraycopy(resistances, 0, meanResistance, 0, 6);
    for (int a = 0; !constant && a < dimension; a++) {
      for (int b = 0; b <= a; b++) {
        double sum = 0;
        double least = Double.POSITIVE_INFINITY;
        double most = 0;
        for (int point = 0, at = BdmBasis.pair(a, b); point < rule.size(); point++, at += 6) {
          sum += rule.weights()[point] * resistances[at];
          least = Math.min(least, resistances[at]);
          most = Math.max(most, resistances[at]);
        }
        meanResistance[BdmBasis.pair(a, b)] = sum;
        uneven |= a == b && most > EVEN * least;
      }
    }
  }

  /**
   * The share of the resistance's deviations that counts as energy. With a given flux, R + dR in
   * place of R makes dR^2 / (R + dR); so noise counts by its square, and only a barrier in full.
   */
  double contrast() {
    double deviations = Double.MIN_NORMAL;
    double energy = 0;
    for (int a = 0; a < dimension; a++) {
      int entry = BdmBasis.pair(a, a);
      for (int point = 0; point < rule.size(); point++) {
        double ratio = resistances[6 * point + entry] / meanResistance[entry];
        deviations += rule.weights()[point] * Math.abs(ratio - 1);
        energy += rule.weights()[point] * (ratio - 1) * (ratio - 1) / Math.max(1, ratio);
      }
    }
    return energy / deviations;
  }

  /** Puts the resistance at a point times a vector, from {@code first} on, into a result. */
  void resist(int point, double[] vector, int first, double[] result) {
    int at = 6 * point;
    double x = vector[first];
    double y = vector[first + 1];
    double z = vector[first + 2];
    result[0] = resistances[at] * x + resistances[at + 1] * y + resistances[at + 3] * z;
    result[1] = resistances[at + 1] * x + resistances[at + 2] * y + resistances[at + 4] * z;
    result[2] = resistances[at + 3] * x + resistances[at + 4] * y + resistances[at + 5] * z;
  }
}
