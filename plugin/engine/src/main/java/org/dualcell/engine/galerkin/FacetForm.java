package org.dualcell.engine.galerkin;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.engine.fem.Basis;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Tangent;
import org.dualcell.engine.law.Terms;
import org.dualcell.engine.linalg.Operator;
import org.dualcell.engine.problem.Electrodes;
import org.dualcell.engine.problem.Model;

/** The weak form of one function on one boundary facet at a time; each thread has its own. */
public final class FacetForm {
  /** The function, and the material at it. */
  public final PointForm inside;

  public final Element element;

  /** As the condition reads it. */
  public final PointState state;

  /** The residual for each basis function, after a call for residuals. */
  public final double[] vector;

  private final WeakForm form;
  private final Model model;
  private final FeFunction u;
  private final double[] potentials;
  private final Terms terms = new Terms();
  private final Tangent tangent = new Tangent();
  private int facet;
  private int opposite;

  FacetForm(WeakForm form, Space space, FeFunction u, double[] potentials) {
    this.form = form;
    this.u = u;
    this.potentials = potentials;
    model = form.model;
    inside = form.atPoints(space);
    element = inside.element;
    state = form.newState();
    vector = new double[element.size];
  }

  /** Moves to a facet. */
  public void load(int index) {
    facet = index;
    opposite = model.grid.mesh.facetCorner(facet);
    inside.load(model.grid.facetCell(facet), u);
  }

  /** Moves to a point of a rule, and returns its weight, with the facet's true measure. */
  public double moveTo(Rule rule, int point) {
    element.moveTo(rule, point);
    follow();
    return rule.weights()[point]
        * element.simplex.facetMeasure(opposite)
        * element.facetStretch(opposite);
  }

  /** Brings the state to the element's point. */
  public void follow() {
    model.moveToFacet(state, element, facet);
    state.potential = model.electrodes().pick(potentials, facet);
    if (form.quadrature.smearing) {
      state.averageAround(0);
    }
  }

  /** The outward unit normal at the point. */
  public double[] normal() {
    return element.normal(opposite);
  }

  /**
   * The flux that the condition lets in at the point; where u leaves its range, as for the level's
   * solution.
   */
  public double inflow() {
    BoundaryCondition condition = model.boundary(facet);
    if (!condition.evaluate(Law.Part.SOURCES, state, terms)) {
      state.argument = element.linear(form.solution);
      condition.require(Law.Part.SOURCES, state, terms);
    }
    return terms.gain(state.u);
  }

  /** How fast that falls as u rises. */
  public double transfer() {
    inflow();
    tangent.take(model.boundary(facet), Law.Part.SOURCES, state, terms);
    return tangent.decay;
  }

  /** Its derivative by any argument. */
  public double inflowRate(int by) {
    if (by == PointState.U) {
      return -transfer();
    }
    inflow();
    model.boundary(facet).differentiate(Law.Part.SOURCES, state, by, tangent.rates[0]);
    return tangent.rates[0].gain(state.u);
  }

  /** The value that is set at the point. */
  public double given() {
    return model.boundary(facet).value().require(state);
  }

  /** By how much u falls short of the value that is set at the point. */
  public double gap() {
    return model.boundary(facet).gap(state);
  }

  /** rho(u; v) on a facet. */
  public void residual(int index) {
    residual(index, false);
  }

  /** The same; if asked, with what stabilises an {@linkplain #upstreamWeight inflow}. */
  void residual(int index, boolean stabilised) {
    load(index);
    Arrays.fill(vector, 0);
    Arrays.fill(vector, 0, model.grid.corners, model.floatingLoad(facet));
    vector[opposite] = 0;
    Rule rule = form.quadrature.facet(facet);
    for (int point = 0; !model.boundary(facet).fixed() && point < rule.size(); point++) {
      double weight = moveTo(rule, point);
      double inflow = inflow();
      double extra = stabilised ? upstreamWeight() : 0;
      double excess =
          extra == 0 ? 0 : inflow - inside.terms.flux(normal(), element.gradient, element.value);
      addLoad(weight * (inflow + extra * excess), vector);
    }
  }

  /**
   * How many times more the condition counts at the point if the flow enters there, and brings no
   * value of its own. The condition alone then decides what enters, but its weight in the weak form
   * is the diffusion's, and is lost beside the flow's. So it gains that of streamline diffusion.
   */
  private double upstreamWeight() {
    BoundaryCondition condition = model.boundary(facet);
    if (!inside.material().convective
        || condition.kind() != BoundaryCondition.Kind.ROBIN
        || condition.onAxis()
        || condition.flux().coupled
        || condition.transfer().coupled
        || condition.value().coupled) {
      return 0;
    }
    inside.lineariseOnSide();
    double[] normal = normal();
    double entering = -Simplex.dot(inside.tangent.velocity, 0, normal, 0);
    double across = Simplex.between(normal, 0, inside.tangent.diffusion, normal, 0);
    return entering > 0
            && across > 0
            && entering > 2 * (transfer() - Simplex.dot(inside.tangent.fluxByValue, 0, normal, 0))
        ? inside.streamlineTime() * entering * entering / across
        : 0;
  }

  private void addLoad(double amount, double[] target) {
    for (int k = 0; k < target.length; k++) {
      target[k] += amount * element.basisValue(k);
    }
  }

  /** The integral of (u - g) (D^T grad v + beta v) . n over a facet on which u should be g. */
  public void dirichletResidual(int index) {
    load(index);
    Rule rule = form.quadrature.facet(facet);
    Arrays.fill(vector, 0);
    double[] conormal = new double[3];
    for (int point = 0; point < rule.size(); point++) {
      double weight = -moveTo(rule, point) * gap();
      inside.evaluate(Law.Part.TRANSPORT);
      inside.lineariseTransport();
      double[] normal = normal();
      Arrays.setAll(conormal, axis -> Simplex.dot(inside.tangent.diffusion, axis, normal, 0));
      element.addTested(
          weight, Simplex.dot(inside.tangent.velocity, 0, normal, 0), conormal, vector);
    }
  }

  /** Fills a block, by rows, with a'(u) on a facet that is not fixed, or with its adjoint. */
  void matrix(int index, boolean adjoint, boolean stabilised, double[] block) {
    load(index);
    Rule rule = form.quadrature.facet(facet);
    int size = element.size;
    Arrays.fill(block, 0);
    for (int point = 0; point < rule.size(); point++) {
      double share = moveTo(rule, point);
      double weight = share * transfer();
      double extra = stabilised ? upstreamWeight() : 0;
      if (extra > 0) {
        addCondition(share * extra, adjoint, block);
      }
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

  /** Adds a multiple of the linearised condition, tested with each function. */
  private void addCondition(double weight, boolean adjoint, double[] block) {
    int size = element.size;
    double[] normal = normal();
    double[] conormal = new double[3];
    Arrays.setAll(conormal, axis -> Simplex.transposed(inside.tangent.diffusion, axis, normal, 0));
    double[] trials = new double[size];
    element.addTested(
        weight,
        transfer() + Simplex.dot(inside.tangent.fluxByValue, 0, normal, 0),
        conormal,
        trials);
    for (int i = 0; i < size; i++) {
      double test = element.basisValue(i);
      for (int j = 0; j < size; j++) {
        block[adjoint ? j * size + i : i * size + j] += test * trials[j];
      }
    }
  }

  /** Adds a facet's values of u weighted by h, as {@link Electrodes} needs them. */
  void addTransfer(int index, Electrodes.WeightedMean mean) {
    load(index);
    Rule rule = form.quadrature.facet(facet);
    for (int point = 0; point < rule.size(); point++) {
      double weight = moveTo(rule, point) * inflowRate(PointState.POTENTIAL);
      mean.add(weight, state.u);
    }
  }

  /** By electrode, the term of a'(u) that eliminating its potential leaves. */
  public List<Operator.RankOne> couplings() {
    return IntStream.range(0, model.electrodes().count()).mapToObj(this::coupling).toList();
  }

  private Operator.RankOne coupling(int electrode) {
    Space space = element.space;
    double[] column = new double[space.size];
    double[] row = new double[space.size];
    for (int index : model.electrodes().facets(electrode)) {
      load(index);
      Rule rule = form.quadrature.facet(facet);
      double[][] local = new double[2][element.size];
      for (int point = 0; point < rule.size(); point++) {
        double weight = moveTo(rule, point);
        addLoad(weight * inflowRate(PointState.POTENTIAL), local[0]);
        addLoad(weight * transfer(), local[1]);
      }
      space.scatter(element.simplex.cell, local[0], column);
      space.scatter(element.simplex.cell, local[1], row);
    }
    return new Operator.RankOne(column, row, Arrays.stream(column, 0, space.vertices()).sum());
  }
}
