package org.dualcell.engine.scheme;

import java.util.Arrays;
import org.dualcell.Volumes;
import org.dualcell.engine.fem.BarycentricPoint;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.law.Terms;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.volumes.SubcontrolVolumes;
import org.jspecify.annotations.Nullable;

/**
 * The scheme's terms on one cell, boundary facet or well at a time; each thread has its own.
 *
 * <p>The residual of corner i is load_i - (reaction_i + outflow_i) u_i - sum over j of coupling_ij
 * (u_i - u_j). Every coefficient is evaluated in the cell's own material, and a coupling holds the
 * whole transmissibility, so nothing is divided by a face's measure.
 */
public final class LocalAssembler {
  /**
   * The upwind weight is a host's function, and so is differenced, by this share of the range of u.
   * The quotient is one-sided, so this is about the root of the rounding unit.
   */
  private static final double UPWIND_STEP = 1e-7;

  public final Simplex simplex;
  public final SubcontrolVolumes shares;

  /** The solution at the corners. */
  public final double[] values = new double[4];

  /** The diffusive couplings, by rows of four. */
  public final double[] diffusion = new double[16];

  /** The convective couplings, the flows and the outflows. */
  public final Upwinding upwind;

  /** c_i m_i^T, or the transfer through a facet. */
  public final double[] reaction = new double[4];

  /** f_i m_i^T, or what a facet or a well brings. */
  public final double[] load = new double[4];

  private final Scheme scheme;
  private final Model model;
  private final Grid grid;
  private final int corners;
  private final LawSamples samples;
  private final double[] potentials;
  private final double[] mean = new double[9];
  private final double[] conormal = new double[12];
  private final double[] scratch = new double[16];
  private final Terms stepped = new Terms();
  private int facet = -1;
  private boolean well;

  /** Of a well of the carrier. */
  private double injected;

  private @Nullable BarycentricPoint wellPlace;

  /**
   * An assembler on no cell yet.
   *
   * @param potentials those of the electrodes
   * @param differentiating whether it is to give Newton's {@link #matrix}, or else Picard's
   */
  LocalAssembler(Scheme scheme, double[] potentials, boolean differentiating) {
    this.scheme = scheme;
    this.potentials = potentials;
    model = scheme.model;
    grid = model.grid;
    corners = grid.corners;
    simplex = new Simplex(grid);
    shares = new SubcontrolVolumes(simplex, scheme.volumes.kind);
    samples = new LawSamples(model, simplex, values, differentiating);
    upwind = new Upwinding(scheme, simplex, shares);
  }

  /** Takes the terms of a cell. */
  void cell(int cell, double[] u) {
    load(cell, -1, u);
    shares.compute();
    evaluate();
  }

  /** Takes the terms of a boundary facet, by the corners of its cell. */
  void facet(int index, double[] u) {
    load(grid.facetCell(index), index, u);
    evaluate();
  }

  /** Takes the terms of a well, which feeds its cell's corners in proportion to their nearness. */
  void well(BarycentricPoint location, double rate, double[] u) {
    load(location.cell(), -1, u);
    well = true;
    clear();
    Arrays.setAll(load, corner -> rate * location.lambda()[corner]);
  }

  /** The same for a well of the carrier. */
  void injection(BarycentricPoint location, Model.Injection injection, double[] u) {
    well(location, injection.transfer() * injection.inflow(), u);
    Arrays.setAll(reaction, corner -> injection.transfer() * location.lambda()[corner]);
    injected = injection.rate();
    wellPlace = location;
  }

  /** What the carrier's sources bring to a corner, or its sinks take. */
  double supplied(int corner) {
    if (well) {
      return wellPlace == null ? 0 : injected * wellPlace.lambda()[corner];
    }
    if (facet < 0) {
      return measure(corner) * samples.supply(model.material(simplex.cell), corner);
    }
    return corner == grid.mesh.facetCorner(facet) || !model.boundary(facet).inner()
        ? 0
        : supplyThroughFacet(corner);
  }

  private double supplyThroughFacet(int corner) {
    int at = facet * corners + corner;
    return model
        .carrier()
        .map(flow -> flow.flows().get())
        .map(flows -> model.boundary(facet).inner() ? flows.brought()[at] : -flows.leaving()[at])
        .orElse(0.0);
  }

  /** Whether the terms are those of a well. */
  public boolean isWell() {
    return well;
  }

  private void load(int cell, int index, double[] u) {
    simplex.load(cell);
    facet = index;
    well = false;
    wellPlace = null;
    for (int corner = 0; corner < corners; corner++) {
      values[corner] = u[simplex.vertex[corner]];
    }
  }

  private void clear() {
    Arrays.fill(diffusion, 0);
    Arrays.fill(reaction, 0);
    Arrays.fill(load, 0);
    upwind.clear();
  }

  /** Whether the cell's diffusive flux across a face depends on that edge's two ends alone. */
  public boolean twoPoint() {
    return scheme.volumes.kind == Volumes.VORONOI && !model.material(simplex.cell).tensor;
  }

  /** Evaluates the cell or facet again, for the present {@link #values}. */
  void evaluate() {
    Material material = model.material(simplex.cell);
    if (facet < 0) {
      samples.takeCell(material, twoPoint());
      diffuse(samples.values, diffusion);
    } else {
      samples.takeFacet(
          facet,
          model.electrodes().pick(potentials, facet),
          material.convective && material.carrier < 0,
          corner -> measure(corner) == 0 ? 0 : supplyThroughFacet(corner) / measure(corner));
      clear();
    }
    for (int corner = 0; corner < corners; corner++) {
      double measure = measure(corner);
      Terms terms = samples.values.atCorner(corner);
      reaction[corner] = facet >= 0 && measure == 0 ? 0 : measure * terms.reaction;
      load[corner] = facet >= 0 && measure == 0 ? floatingLoad(corner) : measure * terms.source;
    }
    if (model.convective) {
      upwind.take(material, facet, samples.values::onFace);
    }
  }

  /** That over which a corner's source acts. */
  private double measure(int corner) {
    if (facet < 0) {
      return shares.volume[corner];
    }
    int opposite = grid.mesh.facetCorner(facet);
    return corner == opposite || model.boundary(facet).fixed()
        ? 0
        : shares.onFacet(opposite, corner);
  }

  private double floatingLoad(int corner) {
    return corner == grid.mesh.facetCorner(facet) ? 0 : model.floatingLoad(facet);
  }

  /** In a cell, f - c u at a corner. */
  public double gain(int corner) {
    return samples.values.atCorner(corner).gain(values[corner]);
  }

  /** The diffusive couplings, which are linear in the samples. */
  private void diffuse(LawSamples.View view, double[] couplings) {
    if (samples.inside == 0) {
      for (int edge = 0; edge < simplex.edges; edge++) {
        double transmissibility = view.onFace(edge).diffusion[0] * shares.ratio[edge];
        couplings[4 * Simplex.from(edge) + Simplex.to(edge)] = transmissibility;
        couplings[4 * Simplex.to(edge) + Simplex.from(edge)] = transmissibility;
      }
    } else if (kirchhoff()) {
      for (int edge = 0; edge < simplex.edges; edge++) {
        takeConormals(view.inside(edge).diffusion);
        couple(Simplex.from(edge), Simplex.to(edge), couplings);
      }
    } else {
      takeMean(view);
      takeConormals(mean);
      for (int edge = 0; edge < simplex.edges; edge++) {
        couple(Simplex.from(edge), Simplex.to(edge), couplings);
      }
    }
  }

  /**
   * Whether each edge has its own mean of A along u, which gives the flux of Kirchhoff's transform.
   */
  private boolean kirchhoff() {
    return model.roughness().has(model.material(simplex.cell).diffusion);
  }

  private void takeMean(LawSamples.View view) {
    Arrays.fill(mean, 0);
    for (int point = 0; point < samples.inside; point++) {
      for (int k = 0; k < 9; k++) {
        mean[k] += view.inside(point).diffusion[k] / samples.inside;
      }
    }
  }

  /** By corner, what multiplies the gradient in the flux through all its faces. */
  private void takeConormals(double[] matrix) {
    Arrays.fill(conormal, 0);
    double circumference = grid.meanCircumference(simplex.cell);
    for (int edge = 0; edge < simplex.edges; edge++) {
      for (int axis = 0; axis < 3; axis++) {
        double component = circumference * Simplex.transposed(matrix, axis, shares.normal, edge);
        conormal[3 * Simplex.from(edge) + axis] += component;
        conormal[3 * Simplex.to(edge) + axis] -= component;
      }
    }
  }

  private void couple(int a, int b, double[] couplings) {
    couplings[4 * a + b] = Simplex.dot(conormal, a, simplex.slope, b);
    couplings[4 * b + a] = Simplex.dot(conormal, b, simplex.slope, a);
  }

  /** What diffusion and drift carry through a cell's face, from the edge's lower corner. */
  double faceFlux(int edge) {
    int a = Simplex.from(edge);
    int b = Simplex.to(edge);
    double drifted =
        model.material(simplex.cell).drifting
            ? upwind.flow[edge] * values[a] + upwind.couplings[4 * a + b] * (values[a] - values[b])
            : 0;
    if (twoPoint() || kirchhoff()) {
      return drifted + diffusion[4 * a + b] * (values[a] - values[b]);
    }
    double flux = 0;
    for (int corner = 1; corner < corners; corner++) {
      flux -=
          (values[corner] - values[0])
              * Simplex.between(shares.normal, edge, mean, simplex.slope, corner);
    }
    return drifted + grid.meanCircumference(simplex.cell) * flux;
  }

  /** What one corner loses through a set of couplings. */
  public double loss(double[] couplings, int corner) {
    // A triangle's fourth couplings are 0.
    double own = values[corner];
    return couplings[4 * corner] * (own - values[0])
        + couplings[4 * corner + 1] * (own - values[1])
        + couplings[4 * corner + 2] * (own - values[2])
        + couplings[4 * corner + 3] * (own - values[3]);
  }

  /** What the flow takes from a corner. */
  double convected(int corner) {
    return model.convective
        ? upwind.outflow[corner] * values[corner] + loss(upwind.couplings, corner)
        : 0;
  }

  /** What a corner gains, less what it loses. */
  public double residual(int corner) {
    return load[corner]
        - reaction[corner] * values[corner]
        - loss(diffusion, corner)
        - convected(corner);
  }

  /** What a corner loses only because r_ij is not 1/2: the cell's numerical diffusion. */
  public double upwindLoss(int corner) {
    double sum = 0;
    for (int other = 0; model.convective && other < corners; other++) {
      sum +=
          (upwind.couplings[4 * corner + other] + upwind.couplings[4 * other + corner])
              / 2
              * (values[corner] - values[other]);
    }
    return sum;
  }

  /**
   * Fills a block, by rows of as many entries as there are corners, with the linearised operator.
   * The terms are spent afterwards.
   */
  void matrix(double[] block) {
    for (int i = 0; i < corners; i++) {
      double diagonal = reaction[i] + upwind.outflow[i];
      for (int j = 0; j < corners; j++) {
        double coupling = diffusion[4 * i + j] + upwind.couplings[4 * i + j];
        block[i * corners + j] = -coupling;
        diagonal += coupling;
      }
      block[i * corners + i] = diagonal;
    }
    Material material = model.material(simplex.cell);
    if (samples.rates.length > 0 && !well && (facet >= 0 || material.nonlinear)) {
      addRates(block);
      if (material.convective && material.nonlinear) {
        addUpwindRates(material, block);
      }
    }
  }

  /** Adds what the residual loses when only A, c and f follow a change of each corner. */
  private void addRates(double[] block) {
    for (int column = 0; column < corners; column++) {
      if (facet < 0) {
        diffuse(samples.rates[column], scratch);
      }
      for (int row = 0; row < corners; row++) {
        block[row * corners + column] +=
            (facet < 0 ? loss(scratch, row) : 0) - gainRate(row, column);
      }
    }
  }

  /** The derivative of what a corner gains by another's value, through c and f alone. */
  double gainRate(int row, int column) {
    double measure = measure(row);
    return measure == 0 || samples.rates.length == 0
        ? 0
        : measure * samples.rates[column].atCorner(row).gain(values[row]);
  }

  private void addUpwindRates(Material material, double[] block) {
    double[] before = new double[corners];
    Arrays.setAll(before, this::convected);
    double step = UPWIND_STEP * model.roughness().reached().scale();
    for (int column = 0; column < corners; column++) {
      LawSamples.View rates = samples.rates[column];
      upwind.take(
          material,
          facet,
          face -> {
            stepped.clear();
            stepped.combine(1, 1, samples.values.onFace(face));
            stepped.combine(1, step, rates.onFace(face));
            return stepped;
          });
      for (int row = 0; row < corners; row++) {
        block[row * corners + column] += (convected(row) - before[row]) / step;
      }
    }
  }
}
