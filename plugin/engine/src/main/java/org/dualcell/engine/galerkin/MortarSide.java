package org.dualcell.engine.galerkin;

import java.util.function.Supplier;
import org.dualcell.engine.fem.CellMaps;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FacetProjection;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.SolvedField;
import org.dualcell.engine.law.Tangent;
import org.dualcell.engine.law.Terms;
import org.dualcell.engine.problem.Model;

/** One side of a mortar at one point at a time: its function, its material and its own source. */
final class MortarSide {
  final Element element;
  final PointState state;
  final FacetProjection surface;

  /** D^T n and D n, which give the conormal derivatives of a trial and of a test function. */
  final double[] trialConormal = new double[3];

  final double[] testConormal = new double[3];

  int facet;

  /** The flux out of the cell, less what the side's condition lets in. */
  double ownFlux;

  /** beta . n and d . n. */
  double leaving;

  double drifting;

  /** The least penalty that the trace inequality allows. */
  double stiffness;

  private final Model model;
  private final int degree;
  private final PointState inside;
  private final Terms terms = new Terms();
  private final Terms exchange = new Terms();
  private final Tangent tangent = new Tangent();
  private double[] normal = new double[3];

  MortarSide(Model model, Space space, CellMaps maps, int degree, Supplier<PointState> states) {
    this.model = model;
    this.degree = degree;
    element = new Element(model.grid, space, maps);
    surface = new FacetProjection(model.grid, model.maps);
    state = states.get();
    inside = states.get();
  }

  void load(int index, FeFunction u) {
    facet = index;
    element.load(model.grid.facetCell(facet), u);
    surface.load(facet);
  }

  int opposite() {
    return model.grid.mesh.facetCorner(facet);
  }

  /**
   * Takes the element's point. Where the function leaves a law's range, its linear part stands in.
   */
  void evaluate(FeFunction u) {
    Material material = model.material(element.simplex.cell);
    BoundaryCondition condition = model.boundary(facet);
    model.moveToFacet(state, element, facet);
    inside.moveTo(element);
    inside.takeSide();
    state.confine();
    inside.confine();
    if (!material.evaluate(part(material), inside, terms)
        || !condition.evaluate(Law.Part.SOURCES, state, exchange)) {
      state.argument = frozen() ? state.argument : element.linear(u);
      inside.argument = state.argument;
      material.require(part(material), inside, terms);
      condition.require(Law.Part.SOURCES, state, exchange);
    }
    if (material.readsGradient() && !frozen()) {
      tangent.take(material, part(material), inside, terms);
    } else {
      tangent.freeze(terms);
    }
    normal = element.normal(opposite());
    for (int axis = 0; axis < 3; axis++) {
      trialConormal[axis] = Simplex.transposed(tangent.diffusion, axis, normal, 0);
      testConormal[axis] = Simplex.dot(tangent.diffusion, axis, normal, 0);
    }
    leaving =
        degree == 1 && model.carrier().isPresent()
            ? crossing(model.carrier().get().flows().get())
            : Simplex.dot(tangent.velocity, 0, normal, 0);
    drifting = Simplex.dot(terms.drift, 0, normal, 0);
    ownFlux = terms.flux(normal, element.gradient, element.value) - exchange.gain(element.value);
    double[] slope = element.simplex.slope;
    stiffness =
        Simplex.dot(testConormal, 0, normal, 0)
            * degree
            * (degree + model.grid.dimension - 1)
            * Math.sqrt(Simplex.dot(slope, opposite(), slope, opposite()));
  }

  /**
   * The linear function whose moments are what the carrier's scheme passes to the other side, so
   * that mass balances.
   */
  private double crossing(SolvedField.Flows flows) {
    int corners = model.grid.corners;
    double sum = 0;
    for (int corner = 0; corner < corners; corner++) {
      double passed =
          flows.leaving()[facet * corners + corner] + flows.brought()[facet * corners + corner];
      sum += passed * (corners * element.lambda[corner] - 1);
    }
    return model.grid.dimension
        * sum
        / (model.grid.mesh.facetMeasure(facet) * element.facetStretch(opposite()));
  }

  private boolean frozen() {
    return model.environment.frozen() != null;
  }

  /** The sources count only if they carry something across. */
  private static Law.Part part(Material material) {
    return material.source.readsGradient || material.reaction.readsGradient
        ? Law.Part.ALL
        : Law.Part.TRANSPORT;
  }

  /** The derivative of {@link #ownFlux} by the side's value: Newton's, or else Picard's. */
  double ownFluxRate(boolean newton) {
    if (!newton) {
      return -drifting;
    }
    tangent.take(model.material(element.simplex.cell), Law.Part.TRANSPORT, inside, terms);
    return Simplex.dot(tangent.fluxByValue, 0, normal, 0) + sourceDecay();
  }

  /** What the side's condition lets in. */
  double inflow() {
    return exchange.gain(element.value);
  }

  /** How fast what the side's condition lets in falls as u rises. */
  double sourceDecay() {
    tangent.take(model.boundary(facet), Law.Part.SOURCES, state, exchange);
    return tangent.decay;
  }
}
