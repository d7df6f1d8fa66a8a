package org.dualcell.engine.scheme;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Tangent;
import org.dualcell.engine.law.Term;
import org.dualcell.engine.law.Terms;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.Model;
import org.jspecify.annotations.Nullable;

/**
 * The laws at the points of one cell or boundary facet at which the scheme takes them, and if asked
 * their derivatives by the value at each corner. Each thread has its own.
 */
final class LawSamples {
  /** How far a point moves off a singularity, as a share of the way to the middle. */
  private static final double SIDESTEP = 0.25;

  /** The samples are numbered from these on: at the faces, inside the cell, and at the corners. */
  private static final int FACES = 0;

  private static final int INSIDE = 6;
  private static final int CORNERS = 12;
  private static final int COUNT = 16;

  /** The terms. */
  final View values = new View();

  /** By corner, their derivatives; empty unless those are taken. */
  final View[] rates;

  /** How many samples of the diffusion lie inside the cell. */
  int inside;

  private final Model model;
  private final Grid grid;
  private final Simplex simplex;
  private final double[] u;
  private final PointState state;
  private final Tangent tangent = new Tangent();
  private final Terms endRate = new Terms();
  private final double[] lambda = new double[4];

  /** 0 where one sample serves all faces or all corners, else 1. */
  private int faceStride;

  private int cornerStride;
  private @Nullable Material held;
  private int facet;

  /** One set of terms for each sample. */
  final class View {
    private final Terms[] terms = new Terms[COUNT];

    View() {
      Arrays.setAll(terms, sample -> new Terms());
    }

    /** A, b and d on an edge's face; on a facet, b on a corner's share. */
    Terms onFace(int edge) {
      return terms[FACES + faceStride * edge];
    }

    /** A at a point inside, or if it is rough along an edge. */
    Terms inside(int point) {
      return terms[INSIDE + point];
    }

    /** c and f at a corner. */
    Terms atCorner(int corner) {
      return terms[CORNERS + cornerStride * corner];
    }
  }

  /** Follows a simplex, and the solution at its corners. */
  LawSamples(Model model, Simplex simplex, double[] u, boolean differentiating) {
    this.model = model;
    this.simplex = simplex;
    this.u = u;
    grid = model.grid;
    state = model.newState();
    rates = new View[differentiating ? grid.corners : 0];
    Arrays.setAll(rates, corner -> new View());
  }

  /** Samples the cell's material; a two-point flux needs no diffusion inside. */
  @SuppressWarnings("ReferenceEquality")
  void takeCell(Material material, boolean twoPoint) {
    facet = -1;
    boolean known = material == held;
    held = null;
    takeGradient(material);
    if (!known || !material.constantOperator) {
      takeTransport(material, twoPoint);
    }
    if (!known || !material.uniform) {
      cornerStride =
          sameThroughout(material.reaction)
                  && sameThroughout(material.source)
                  && material.supply.constant
              ? 0
              : 1;
      for (int corner = 0; corner < (cornerStride == 0 ? 1 : grid.corners); corner++) {
        takeBetween(CORNERS + corner, material, Law.Part.SOURCES, corner, corner);
      }
    }
    held = material;
  }

  private void takeTransport(Material material, boolean twoPoint) {
    boolean averaged = !twoPoint && model.roughness().has(material.diffusion);
    Rule rule = Rule.low(grid.dimension);
    inside =
        twoPoint
            ? 0
            : averaged ? simplex.edges : sameThroughout(material.diffusion) ? 1 : rule.size();
    for (int point = 0; point < inside; point++) {
      System.arraycopy(
          averaged ? Rule.centroid(grid.dimension, -1) : rule.points(),
          averaged ? 0 : 4 * point,
          lambda,
          0,
          4);
      moveToLambda();
      take(INSIDE + point, material, Law.Part.DIFFUSION, averaged ? point : -1);
    }
    faceStride =
        sameThroughout(material.diffusion)
                && sameThroughout(material.velocity)
                && sameThroughout(material.drift)
            ? 0
            : 1;
    int faces = !twoPoint && !material.convective ? 0 : faceStride == 0 ? 1 : simplex.edges;
    for (int edge = 0; edge < faces; edge++) {
      takeBetween(
          FACES + edge,
          material,
          material.convective ? Law.Part.TRANSPORT : Law.Part.DIFFUSION,
          Simplex.from(edge),
          Simplex.to(edge));
    }
  }

  /** The gradient of a linear function is. */
  private static boolean sameThroughout(Term term) {
    return !term.varies && !term.readsValue;
  }

  private void takeGradient(Material material) {
    for (int axis = 0; material.readsGradient() && axis < 3; axis++) {
      state.gradient[axis] = 0;
      for (int corner = 1; corner < grid.corners; corner++) {
        state.gradient[axis] += (u[corner] - u[0]) * simplex.slope[3 * corner + axis];
      }
    }
  }

  /**
   * Samples a boundary facet's condition, with an electrode's potential, and the flow through it.
   */
  void takeFacet(int index, double potential, boolean flow, IntToDoubleFunction entering) {
    facet = index;
    held = null;
    faceStride = 1;
    cornerStride = 1;
    int opposite = grid.mesh.facetCorner(facet);
    Material material = model.material(simplex.cell);
    BoundaryCondition condition = model.boundary(facet);
    takeGradient(material);
    state.face(simplex.normal(opposite), model.orientation(facet));
    state.potential = potential;
    state.facet = facet;
    for (int corner = 0; corner < grid.corners; corner++) {
      if (corner != opposite && !condition.fixed()) {
        state.entering =
            condition.entering().constant ? Double.NaN : entering.applyAsDouble(corner);
        takeBetween(CORNERS + corner, condition, Law.Part.SOURCES, corner, corner);
      }
      if (corner != opposite && flow) {
        // The centroid of a corner's share of a segment or a triangle has this weight at each other
        // corner.
        double towards = grid.dimension == 2 ? 1.0 / 4 : 7.0 / 36;
        Arrays.fill(lambda, 0, grid.corners, towards);
        lambda[opposite] = 0;
        lambda[corner] = 1 - (grid.dimension - 1) * towards;
        moveToLambda();
        take(FACES + corner, material, Law.Part.FLOW, -1);
      }
    }
  }

  /** The carrier's sources at a corner of the cell. */
  double supply(Material material, int corner) {
    moveBetween(corner, corner, 0);
    return material.supply.at(0, state);
  }

  private void moveToLambda() {
    state.moveTo(simplex, lambda, Vectors.dot(lambda, u, 0, grid.corners));
  }

  /** Takes a sample inside; rough terms are averaged along an edge unless that is -1. */
  private void take(int sample, Law law, Law.Part part, int edge) {
    if (edge >= 0) {
      state.averageBetween(u[Simplex.from(edge)], u[Simplex.to(edge)]);
    }
    law.require(part, state, values.terms[sample]);
    differentiate(
        sample, law, part, edge < 0 ? 0 : Simplex.from(edge), edge < 0 ? 0 : Simplex.to(edge));
  }

  /**
   * Takes a sample halfway between two corners, which may be the same. It moves off a singularity,
   * such as that of 1 / sqrt(r) at a corner of the domain, unless the free u is at fault.
   */
  private void takeBetween(int sample, Law law, Law.Part part, int a, int b) {
    Terms terms = values.terms[sample];
    moveBetween(a, b, 0);
    if (!law.evaluate(part, state, terms)) {
      boolean fixed = model.fixed[simplex.vertex[a]] && model.fixed[simplex.vertex[b]];
      boolean avoidable =
          law.singular(part, state).filter(term -> fixed || !term.readsValue).isPresent();
      moveBetween(a, b, SIDESTEP);
      if (!avoidable || !law.evaluate(part, state, terms)) {
        moveBetween(a, b, 0);
        throw law.fault(part, state);
      }
    }
    differentiate(sample, law, part, a, b);
  }

  private void moveBetween(int a, int b, double sidestep) {
    lambda[0] = 0;
    lambda[1] = 0;
    lambda[2] = 0;
    lambda[3] = 0;
    lambda[a] += 0.5;
    lambda[b] += 0.5;
    if (sidestep > 0) {
      double[] middle =
          Rule.centroid(grid.dimension, facet < 0 ? -1 : grid.mesh.facetCorner(facet));
      Arrays.setAll(
          lambda, corner -> lambda[corner] + sidestep * (middle[corner] - lambda[corner]));
    }
    moveToLambda();
    if (model.material(simplex.cell).measured) {
      state.takeSideOfData();
    }
    if (model.roughness().any() && a == b) {
      state.averageNear();
    } else if (model.roughness().any()) {
      state.averageBetween(u[a], u[b]);
    }
  }

  /**
   * The chain rule, from the state's u and gradient to the corners; two different ones span a mean.
   */
  private void differentiate(int sample, Law law, Law.Part part, int a, int b) {
    if (rates.length == 0) {
      return;
    }
    boolean spanned = a != b && law.readsValue() && model.roughness().any();
    tangent.take(law, part, state, values.terms[sample]);
    for (int corner = 0; corner < rates.length; corner++) {
      Terms rate = rates[corner].terms[sample];
      rate.clear();
      if (spanned && (corner == a || corner == b)) {
        law.differentiate(
            part, state, corner == a ? PointState.SPAN_START : PointState.SPAN_END, endRate);
        rate.combine(1, 1, endRate);
      } else if (!spanned && law.readsValue() && lambda[corner] != 0) {
        rate.combine(1, lambda[corner], tangent.rates[0]);
      }
      for (int axis = 0; law.readsGradient() && axis < grid.dimension; axis++) {
        rate.combine(1, simplex.slope[3 * corner + axis], tangent.rates[1 + axis]);
      }
    }
  }
}
