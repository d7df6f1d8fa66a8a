package org.dualcell.engine.scheme;

import java.util.Arrays;
import org.dualcell.Volumes;
import org.dualcell.engine.geometry.BarycentricPoint;
import org.dualcell.engine.geometry.Cursor;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.geometry.Simplex;
import org.dualcell.engine.physics.AveragedLaws;
import org.dualcell.engine.physics.BoundaryCondition;
import org.dualcell.engine.physics.CoefficientTerm;
import org.dualcell.engine.physics.CoefficientValues;
import org.dualcell.engine.physics.Material;
import org.dualcell.engine.physics.UpstreamField;
import org.dualcell.engine.volumes.ControlVolumes;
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

  public final Simplex simplex;
  public final SubcontrolVolumes shares;

  /** The solution at the corners. */
  public final double[] values = new double[4];

  /** The diffusive couplings, by rows of four. */
  public final double[] diffusion = new double[16];

  /** The convective couplings -(1 - r_ij) gamma_ij m_ij^T, by rows of four. */
  public final double[] convection = new double[16];

  /** c_i m_i^T, or the transfer through a facet. */
  public final double[] reaction = new double[4];

  /**
   * The flow out of each corner's volume: that of the drift, and in the conservative form that of
   * b.
   */
  public final double[] outflow = new double[4];

  /** f_i m_i^T, or what a facet or a well brings. */
  public final double[] load = new double[4];

  /** In a cell, f - c u at each corner. */
  public final double[] gain = new double[4];

  /** gamma_ij m_ij^T by edge, from its lower corner. */
  public final double[] flow = new double[6];

  private final Scheme scheme;
  private final Grid grid;
  private final CoefficientValues sample;
  private final AveragedLaws laws;
  private final int corners;
  private final double[] along = new double[3];

  private final EvaluationPoint where;

  /** Its x, y, z and u. */
  private final double[] point;

  private final double[] mean = new double[9];
  private final double[] conormal = new double[12];
  private final @Nullable Cursor cursor;
  private int facet = -1;
  private boolean well;

  /** An assembler on no cell yet. */
  public LocalAssembler(Scheme scheme) {
    this.scheme = scheme;
    grid = scheme.model.grid;
    corners = grid.corners;
    simplex = new Simplex(grid);
    shares = new SubcontrolVolumes(simplex, scheme.volumes.kind);
    sample = new CoefficientValues(grid);
    where = new EvaluationPoint(scheme.model, simplex, values);
    point = where.at;
    cursor = grid.cursor();
    laws = new AveragedLaws(scheme.model.rough);
  }

  /** From now on, evaluates coefficients as if u had this value everywhere; NaN undoes it. */
  void freeze(double state) {
    where.freeze(state);
  }

  /** Takes the terms of a cell. */
  public void cell(int cell, double[] u) {
    load(cell, -1, u);
    shares.compute();
    evaluate();
  }

  /** Takes the terms of a boundary facet, by the corners of its cell. */
  public void facet(int index, double[] u) {
    load(grid.facetCell(index), index, u);
    evaluate();
  }

  /** Takes the terms of a well, which feeds its cell's corners in proportion to their nearness. */
  public void well(BarycentricPoint location, double rate, double[] u) {
    load(location.cell(), -1, u);
    well = true;
    clear();
    Arrays.setAll(load, corner -> rate * location.lambda()[corner]);
  }

  /** Whether the terms are those of a well. */
  public boolean isWell() {
    return well;
  }

  private void load(int cell, int index, double[] u) {
    simplex.load(cell);
    if (cursor != null) {
      cursor.enter(simplex);
    }
    facet = index;
    well = false;
    for (int corner = 0; corner < corners; corner++) {
      values[corner] = u[simplex.vertex[corner]];
    }
  }

  private void clear() {
    for (int k = 0; k < 16; k++) {
      diffusion[k] = 0;
      convection[k] = 0;
    }
    for (int corner = 0; corner < 4; corner++) {
      reaction[corner] = 0;
      outflow[corner] = 0;
      load[corner] = 0;
    }
  }

  /** Evaluates the cell or facet again, for the present {@link #values}. */
  void evaluate() {
    clear();
    Material material = scheme.model.material(simplex.cell);
    if (facet >= 0) {
      boundary(material);
      return;
    }
    boolean twoPoint = scheme.volumes.kind == Volumes.VORONOI && !material.tensor;
    if (!twoPoint && scheme.model.rough.has(material.diffusion)) {
      edgeDiffusion(material);
    } else if (!twoPoint) {
      meanDiffusion(material);
      cellDiffusion(diffusion);
    }
    for (int edge = 0; edge < simplex.edges; edge++) {
      flow[edge] = 0;
      if (twoPoint && material.plain && edge > 0) {
        couple(edge);
      } else if (twoPoint || material.convective) {
        face(material, edge, twoPoint);
      }
    }
    for (int corner = 0; corner < corners; corner++) {
      if (corner == 0 || !material.uniform) {
        takeSources(material, corner);
      }
      reaction[corner] = sample.reaction * shares.volume[corner];
      load[corner] = sample.source * shares.volume[corner];
      gain[corner] = sample.source - sample.reaction * values[corner];
    }
  }

  private void takeSources(Material material, int corner) {
    where.moveBetween(corner, corner);
    sample.reaction = material.reactive ? unchecked(material.reaction) : 0;
    sample.source = unchecked(material.source);
    if (!Double.isFinite(sample.reaction) || !Double.isFinite(sample.source)) {
      where.avoidSingularity(corner, corner, -1, material.source, material.reaction);
      sample.reaction = material.reactive ? atPoint(material.reaction) : 0;
      sample.source = atPoint(material.source);
    }
  }

  private double unchecked(CoefficientTerm law) {
    return laws.near(law, point[3]).blend(point[0], point[1], point[2], point[3]);
  }

  private double atPoint(CoefficientTerm law) {
    return laws.near(law, point[3]).at(grid, 0, point[0], point[1], point[2], point[3]);
  }

  /** The diffusion along the edge between two corners. */
  private CoefficientTerm diffusionAlong(Material material, int a, int b) {
    return laws.between(material.diffusion, where.state(values[a]), where.state(values[b]));
  }

  private void couple(int edge) {
    double transmissibility = sample.diffusion[0] * shares.ratio[edge];
    diffusion[4 * Simplex.from(edge) + Simplex.to(edge)] = transmissibility;
    diffusion[4 * Simplex.to(edge) + Simplex.from(edge)] = transmissibility;
  }

  /** The terms that the paper evaluates at an edge's midpoint. */
  private void face(Material material, int edge, boolean twoPoint) {
    int a = Simplex.from(edge);
    int b = Simplex.to(edge);
    where.moveBetween(a, b);
    CoefficientTerm law = diffusionAlong(material, a, b);
    if (!sample.takeFiniteDiffusion(law, point[0], point[1], point[2], point[3])) {
      where.avoidSingularity(a, b, -1, material.diffusion);
      sample.takeDiffusion(law, point[0], point[1], point[2], point[3]);
    }
    if (twoPoint) {
      couple(edge);
    }
    if (!material.convective) {
      return;
    }
    sample.takeVelocity(material, point[0], point[1], point[2], point[3]);
    UpstreamField carrier = material.carrier;
    flow[edge] =
        carrier == null
            ? shares.girth[edge] * Simplex.dot(sample.transport, 0, shares.normal, edge)
            : carrier.flows().inCells()[simplex.cell * simplex.edges + edge]
                + shares.girth[edge] * Simplex.dot(sample.drift, 0, shares.normal, edge);
    double peclet = peclet(edge, carrier);
    double lesser = scheme.weight.weight(-Math.abs(peclet));
    convection[4 * a + b] = -(peclet > 0 ? lesser : 1 - lesser) * flow[edge];
    convection[4 * b + a] = (peclet > 0 ? 1 - lesser : lesser) * flow[edge];
    // In conservative form, with the exponential weight, this is Scharfetter and Gummel's flux.
    if (scheme.conservative || material.drifting) {
      double conserved =
          scheme.conservative
              ? flow[edge]
              : shares.girth[edge] * Simplex.dot(sample.drift, 0, shares.normal, edge);
      outflow[a] += conserved;
      outflow[b] -= conserved;
    }
  }

  /** gamma_ij d_ij / mu_ij, with gamma across the whole face and mu along the edge. */
  private double peclet(int edge, @Nullable UpstreamField carrier) {
    simplex.edge(edge, along);
    double squared = Simplex.dot(along, 0, along, 0);
    double transport = Simplex.dot(sample.transport, 0, along, 0);
    if (scheme.volumes.kind == Volumes.DONALD) {
      double[] normals = scheme.faceNormals;
      int face = ControlVolumes.position(grid.linear().pattern(), simplex, edge);
      double sign = simplex.vertex[Simplex.from(edge)] < simplex.vertex[Simplex.to(edge)] ? 1 : -1;
      transport =
          sign
              * (carrier == null
                  ? Simplex.dot(sample.transport, 0, normals, face)
                  : carrier.flows().wholeFaces()[face] / shares.girth[edge]
                      + Simplex.dot(sample.drift, 0, normals, face))
              * Math.sqrt(squared / Simplex.dot(normals, face, normals, face));
    }
    return transport == 0
        ? 0
        : transport * squared / Math.abs(sample.diffusionBetween(along, 0, along, 0));
  }

  /** The flux of the cell's mean A times the gradient through each corner's faces. */
  private void cellDiffusion(double[] couplings) {
    Arrays.fill(conormal, 0);
    double girth = grid.meanGirth(simplex.cell);
    for (int edge = 0; edge < simplex.edges; edge++) {
      for (int axis = 0; axis < 3; axis++) {
        double component = girth * Simplex.dot(mean, axis, shares.normal, edge);
        conormal[3 * Simplex.from(edge) + axis] += component;
        conormal[3 * Simplex.to(edge) + axis] -= component;
      }
    }
    for (int i = 0; i < corners; i++) {
      for (int j = 0; j < corners; j++) {
        couplings[4 * i + j] = i == j ? 0 : Simplex.dot(conormal, i, simplex.slope, j);
      }
    }
  }

  /** The same with each edge's own mean of A along u: the flux of Kirchhoff's transform. */
  private void edgeDiffusion(Material material) {
    double[] all = new double[16];
    // It stands in only for an edge on which the law is infinite.
    double middle = where.state(Arrays.stream(values, 0, corners).sum() / corners);
    double[] centroid = new double[3];
    Arrays.setAll(
        centroid,
        axis ->
            simplex.origin[axis]
                + (simplex.offset[3 + axis] + simplex.offset[6 + axis] + simplex.offset[9 + axis])
                    / corners);
    for (int edge = 0; edge < simplex.edges; edge++) {
      int a = Simplex.from(edge);
      int b = Simplex.to(edge);
      sample.takeDiffusion(
          diffusionAlong(material, a, b), centroid[0], centroid[1], centroid[2], middle);
      System.arraycopy(sample.diffusion, 0, mean, 0, mean.length);
      cellDiffusion(all);
      diffusion[4 * a + b] = all[4 * a + b];
      diffusion[4 * b + a] = all[4 * b + a];
    }
  }

  private void meanDiffusion(Material material) {
    Rule rule = Rule.low(grid.dimension);
    int points = material.diffusion.constant() ? 1 : rule.size();
    Arrays.fill(mean, 0);
    for (int node = 0; node < points; node++) {
      double u = 0;
      System.arraycopy(simplex.origin, 0, along, 0, 3);
      for (int corner = 0; corner < corners; corner++) {
        double share = rule.points()[4 * node + corner];
        u += share * values[corner];
        for (int axis = 0; axis < 3; axis++) {
          along[axis] += share * simplex.offset[3 * corner + axis];
        }
      }
      sample.takeDiffusion(material, along[0], along[1], along[2], where.state(u));
      for (int k = 0; k < 9; k++) {
        mean[k] += sample.diffusion[k] / points;
      }
    }
  }

  private void boundary(Material material) {
    BoundaryCondition wall = scheme.model.wall(facet);
    int opposite = grid.mesh.facetCorner(facet);
    for (int corner = 0; corner < corners; corner++) {
      if (corner == opposite) {
        continue;
      }
      load[corner] = scheme.model.floatingLoad(facet);
      if (!wall.fixed()) {
        where.moveBetween(corner, corner);
        where.avoidSingularity(
            corner, corner, opposite, wall.flux(), wall.transfer(), wall.value());
        exchange(wall, opposite, corner);
      }
      if (scheme.conservative) {
        outflow[corner] = boundaryFlow(material, opposite, corner);
      }
    }
  }

  private void exchange(BoundaryCondition wall, int opposite, int corner) {
    double share = shares.onFacet(opposite, corner);
    reaction[corner] =
        share
            * wall.withTransfer(laws.near(wall.transfer(), point[3]))
                .transferAt(grid, point[0], point[1], point[2], point[3]);
    load[corner] =
        share * wall.fluxShare() * atPoint(wall.flux())
            + reaction[corner] * wall.valueAt(grid, point[0], point[1], point[2]);
  }

  /** The flow out through a corner's share of a facet, with b at the middle of that share. */
  double boundaryFlow(Material material, int opposite, int corner) {
    if (!material.convective) {
      return 0;
    }
    if (material.carrier != null) {
      return material.carrier.flows().leaving()[facet * corners + corner];
    }
    // The centroid of a corner's share of a segment or a triangle has this weight at each other
    // corner.
    double towards = grid.dimension == 2 ? 1.0 / 4 : 7.0 / 36;
    double u = values[corner];
    for (int axis = 0; axis < 3; axis++) {
      along[axis] = simplex.coordinate(corner, axis);
    }
    for (int other = 0; other < corners; other++) {
      double share = other == opposite ? 0 : towards;
      u += share * (values[other] - values[corner]);
      for (int axis = 0; axis < 3; axis++) {
        along[axis] +=
            share * (simplex.offset[3 * other + axis] - simplex.offset[3 * corner + axis]);
      }
    }
    sample.takeVelocity(material, along[0], along[1], along[2], where.state(u));
    return shares.onFacet(opposite, corner)
        * Simplex.dot(sample.velocity, 0, simplex.normal(opposite), 0);
  }

  /** What diffusion and drift carry through a cell's face, from the edge's lower corner. */
  double faceFlux(int edge) {
    Material material = scheme.model.material(simplex.cell);
    int a = Simplex.from(edge);
    int b = Simplex.to(edge);
    double drifted =
        material.drifting
            ? flow[edge] * values[a] + convection[4 * a + b] * (values[a] - values[b])
            : 0;
    if ((scheme.volumes.kind == Volumes.VORONOI && !material.tensor)
        || scheme.model.rough.has(material.diffusion)) {
      return drifted + diffusion[4 * a + b] * (values[a] - values[b]);
    }
    double flux = 0;
    for (int k = 3; k < 3 * corners; k++) {
      flux -=
          (values[k / 3] - values[0])
              * simplex.slope[k]
              * Simplex.dot(mean, k % 3, shares.normal, edge);
    }
    return drifted + grid.meanGirth(simplex.cell) * flux;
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

  /** What a corner gains, less what it loses. */
  public double residual(int corner) {
    return load[corner]
        - (reaction[corner] + outflow[corner]) * values[corner]
        - loss(diffusion, corner)
        - loss(convection, corner);
  }

  /** What a corner loses only because r_ij is not 1/2: the cell's numerical diffusion. */
  public double upwindLoss(int corner) {
    double sum = 0;
    for (int other = 0; scheme.model.convective && other < corners; other++) {
      sum +=
          (convection[4 * corner + other] + convection[4 * other + corner])
              / 2
              * (values[corner] - values[other]);
    }
    return sum;
  }

  /** Fills a block, by rows of as many entries as there are corners, with the linear operator. */
  void matrix(double[] block) {
    for (int i = 0; i < corners; i++) {
      double diagonal = reaction[i] + outflow[i];
      for (int j = 0; j < corners; j++) {
        double coupling = diffusion[4 * i + j] + convection[4 * i + j];
        block[i * corners + j] = -coupling;
        diagonal += coupling;
      }
      block[i * corners + i] = diagonal;
    }
  }
}
