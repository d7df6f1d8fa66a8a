package org.dualcell.engine.galerkin;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.dualcell.engine.fem.CellMaps;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.MortarSegment;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Term;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.Model;

/**
 * The coupling across mortars by Nitsche's method, in Juntunen and Stenberg's form, which holds for
 * any transfer coefficient h up to infinity and needs no matching vertices. With the jump [u], the
 * weighted mean q of both sides' fluxes and a penalty s, the residual gains
 *
 * <pre>
 * h (q - s [u]) / (h + s) [v] + (q + h [u]) / (h + s) {D^T grad v . n}
 * </pre>
 *
 * <p>and, where a flow crosses a glued mortar, the upwind term. Across antiperiodic parts, side 1
 * counts with the opposite sign. All is linear in the four traces of a function: its value and its
 * conormal derivative on each side. The weights, the penalty and the conormals multiply what
 * vanishes for the true solution, so the linearisation holds them. One thread visits one point at a
 * time.
 */
public final class Nitsche {
  /** Where in {@link #terms} the flux into side 0 stands; that into side 1 follows. */
  public static final int ENTERING = 4;

  /** The trace inequality asks for 1 per coupled facet of a cell; the rest is for a varying A. */
  private static final double PENALTY = 6;

  /** The facets of both sides. */
  public final int[] facets = new int[2];

  /**
   * What multiplies each trace of a test function in the residual, and then the flux into each
   * side.
   */
  public final double[] terms = new double[ENTERING + 2];

  /** By term and trace, the derivatives of the terms, after {@link #linearise}. */
  public final double[][] slopes = new double[terms.length][4];

  /** The point's share of the measure. */
  public double weight;

  private final Model model;
  private final Grid grid;
  private final Space space;
  private final Function<MortarSegment, Rule> rules;
  private final MortarSide[] sides = new MortarSide[2];
  private final double[] shares = new double[2];

  /** What a source that reads the jump brings to each side. */
  private final double[] sources = new double[2];

  private int sign;
  private double penalty;
  private double transfer;
  private double jump;
  private double meanFlux;

  /** The terms of a weak form, for the functions of a space. */
  public Nitsche(WeakForm form, Space space) {
    this(
        form.model,
        space,
        form.quadrature::mortar,
        () -> new MortarSide(form.model, space, form.maps, form.space.degree, form::newState));
  }

  /** Those of the scheme. */
  public Nitsche(Model model) {
    this(
        model,
        model.grid.linear(),
        segment -> Rule.low(model.grid.dimension - 1).on(segment.corners(), segment.share()),
        () -> new MortarSide(model, model.grid.linear(), CellMaps.NONE, 1, model::newState));
  }

  private Nitsche(
      Model model, Space space, Function<MortarSegment, Rule> rules, Supplier<MortarSide> side) {
    this.model = model;
    this.space = space;
    this.rules = rules;
    grid = model.grid;
    if (!model.mortars.isEmpty()) {
      Arrays.setAll(sides, k -> side.get());
    }
  }

  /** A side's cell at the point. */
  public Element element(int side) {
    return sides[side].element;
  }

  /** beta . n on a side. */
  public double leaving(int side) {
    return sides[side].leaving;
  }

  /** A side's own source. */
  public double inflow(int side) {
    return sides[side].inflow();
  }

  /** h. */
  public double transfer() {
    return transfer;
  }

  /** s. */
  public double penalty() {
    return penalty;
  }

  /** The resistance that the method adds if a side's cell shows none of the flux that passes. */
  public double slack(int side) {
    return penalty > 0 ? shares[side] / penalty : 0;
  }

  /** The derivative by a trace of the terms, each times a factor, after {@link #linearise}. */
  public double adjoint(double[] factors, int trace) {
    double sum = 0;
    for (int term = 0; term < factors.length; term++) {
      sum += factors[term] * slopes[term][trace];
    }
    return sum;
  }

  /** How fast a side's own source falls as u rises. */
  public double sourceDecay(int side) {
    return sides[side].sourceDecay();
  }

  /** By how much the flux out of a side's cell exceeds all that is passed to it. */
  public double mismatch(int side) {
    return sides[side].ownFlux - terms[2 * side];
  }

  /** Visits every point of every mortar, with the terms for a function. */
  public void sweep(FeFunction u, Runnable visitor) {
    model.mortars.forEach(segment -> visit(segment, u, visitor));
  }

  /** The same for one segment. */
  public void visit(MortarSegment segment, FeFunction u, Runnable visitor) {
    facets[0] = segment.facet();
    facets[1] = segment.other();
    sign = model.sign(segment);
    sides[0].load(facets[0], u);
    sides[1].load(facets[1], u);
    Rule rule = rules.apply(segment);
    for (int point = 0; point < rule.size(); point++) {
      element(0).moveTo(rule, point);
      sides[1].surface.project(
          sides[0].surface.position(rule.points(), 4 * point, segment.motion()));
      element(1).moveTo(sides[1].surface.lambda, 0);
      weight =
          rule.weights()[point]
              * grid.mesh.facetMeasure(facets[0])
              * element(0).facetStretch(sides[0].opposite());
      evaluate(u);
      visitor.run();
    }
  }

  private void evaluate(FeFunction u) {
    sides[0].evaluate(u);
    sides[1].evaluate(u);
    jump = element(0).value - sign * element(1).value - offset(0) + sign * offset(1);
    for (int side = 0; side < 2; side++) {
      sides[side].state.jump = orientation() * jump;
    }
    for (int side = 0; side < 2; side++) {
      BoundaryCondition condition = model.boundary(facets[side]);
      sources[side] = condition.share() * condition.jumpSource().require(sides[side].state);
      requireEven(condition.jumpSource(), sides[side].state);
    }
    // The poorer conductor's flux counts most, which keeps the penalty robust for any contrast.
    double sum = sides[0].stiffness + sides[1].stiffness;
    shares[0] = sum > 0 ? sides[1].stiffness / sum : 0.5;
    shares[1] = 1 - shares[0];
    penalty =
        PENALTY * shares[0] * sides[0].stiffness
            + Math.max(Math.abs(sides[0].drifting), Math.abs(sides[1].drifting));
    transfer = atMean(state -> contact(state, u));
    meanFlux =
        shares[0] * (sides[0].ownFlux - sources[0])
            - sign * shares[1] * (sides[1].ownFlux - sources[1]);
    combine(jump, meanFlux, 0, sources, terms);
  }

  /** A period's jump, as one side states it. */
  private double offset(int side) {
    return model.boundary(facets[side]).value().require(sides[side].state);
  }

  /** Whether the jump that laws read is that from side 0, or its opposite. */
  private int orientation() {
    return model.orientation(facets[0]) < 0 ? -1 : 1;
  }

  /** Evaluates something at side 0's state, but for the mean of both sides' values. */
  private double atMean(ToDoubleFunction<PointState> function) {
    PointState state = sides[0].state;
    double own = state.argument;
    state.argument = (own + sides[1].state.argument) / 2;
    double value = function.applyAsDouble(state);
    state.argument = own;
    return value;
  }

  /** Where the function leaves the range of the transfer's law, its linear part stands in. */
  private double contact(PointState state, FeFunction u) {
    BoundaryCondition condition = model.boundary(facets[0]);
    double rate = condition.contactAt(state);
    if (Double.isNaN(rate) && space.degree > 1) {
      state.argument = (element(0).linear(u) + element(1).linear(u)) / 2;
      state.jump = orientation() * (element(0).linear(u) - element(1).linear(u));
      rate = condition.contactAt(state);
    }
    if (Double.isNaN(rate)) {
      throw condition.contactFault(state);
    }
    requireEven(condition.contact(), state);
    return rate;
  }

  /** Where no region tells the sides apart, the jump has no sign, so a law must ignore that. */
  private void requireEven(Term term, PointState state) {
    if (term.readsJump && model.orientation(facets[0]) == 0) {
      double own = term.at(0, state);
      state.jump = -state.jump;
      double mirrored = term.at(0, state);
      state.jump = -state.jump;
      if (Math.abs(own - mirrored) > PointState.STEP * Math.abs(own)) {
        throw term.fault(
            state,
            "not even in the jump",
            "no region tells the two sides apart there, so name one that lies on just one of them"
                + " with side");
      }
    }
  }

  /** The terms, or their changes if the transfer changes by so much beside the other arguments. */
  private void combine(
      double ofJump, double ofFlux, double ofTransfer, double[] ofSources, double[] result) {
    boolean glued = Double.isInfinite(transfer);
    double compliance = glued || transfer + penalty == 0 ? 0 : 1 / (transfer + penalty);
    double tightness = glued ? 1 : transfer * compliance;
    double closing = ofTransfer * compliance * compliance * (meanFlux - penalty * jump);
    double flux = tightness * (ofFlux - penalty * ofJump) + penalty * closing;
    double defect = compliance * ofFlux + tightness * ofJump - closing;
    double flow = glued ? (sides[0].leaving - sides[1].leaving) / 2 : 0;
    // With this share of the upwind term, a flux goal's dual problem is consistent.
    double crossing = flux + (Math.min(0, flow) - shares[0] * flow) * ofJump;
    result[0] = flux + Math.min(0, flow) * ofJump + ofSources[0];
    result[1] = shares[0] * defect;
    result[2] = sign * (Math.max(0, flow) * ofJump - flux) + ofSources[1];
    result[3] = -sign * shares[1] * defect;
    result[ENTERING] = crossing + ofSources[0];
    result[ENTERING + 1] = -sign * crossing + ofSources[1];
  }

  /** Fills {@link #slopes}: Newton's, or else Picard's, which hold the coefficients. */
  public void linearise(boolean newton) {
    boolean following = newton && model.nonlinear && model.environment.frozen() == null;
    Term contact = model.boundary(facets[0]).contact();
    double byMean = following ? atMean(state -> contact.rate(0, state, PointState.U)) : 0;
    double byJump = following ? atMean(state -> contact.rate(0, state, PointState.JUMP)) : 0;
    double[] column = new double[terms.length];
    for (int trace = 0; trace < 4; trace++) {
      int side = trace / 2;
      int counted = side == 0 ? 1 : -sign;
      double[] ofSources = new double[2];
      if (trace % 2 == 1) {
        combine(0, counted * shares[side], 0, ofSources, column);
      } else {
        Arrays.setAll(
            ofSources,
            own -> following ? sourceRate(own, own == side, orientation() * counted) : 0);
        double ofFlux =
            counted * shares[side] * sides[side].ownFluxRate(following)
                - shares[0] * ofSources[0]
                + sign * shares[1] * ofSources[1];
        combine(counted, ofFlux, byMean / 2 + orientation() * counted * byJump, ofSources, column);
      }
      for (int term = 0; term < column.length; term++) {
        slopes[term][trace] = column[term];
      }
    }
  }

  /** The change of one of {@link #sources} with the jump, and perhaps with that side's value. */
  private double sourceRate(int side, boolean byValue, double ofJump) {
    BoundaryCondition condition = model.boundary(facets[side]);
    PointState state = sides[side].state;
    return condition.share()
        * (ofJump * condition.jumpSource().rate(0, state, PointState.JUMP)
            + (byValue ? condition.jumpSource().rate(0, state, PointState.U) : 0));
  }

  /**
   * By trace, that of each basis function of its side at the point, as a test or a trial function.
   */
  private double[][] basisTraces(boolean test) {
    double[][] traces = new double[4][space.perCell];
    for (int side = 0; side < 2; side++) {
      element(side).addTested(1, 1, new double[3], traces[2 * side]);
      element(side)
          .addTested(
              1,
              0,
              test ? sides[side].testConormal : sides[side].trialConormal,
              traces[2 * side + 1]);
    }
    return traces;
  }

  /** The four traces of a test function at the point. */
  public double[] traces(FeFunction test) {
    double[][] basis = basisTraces(true);
    double[] traces = new double[4];
    Arrays.setAll(traces, trace -> test.dot(element(trace / 2).simplex.cell, basis[trace]));
    return traces;
  }

  /** What the point adds to the residual that is tested with a function. */
  public double tested(FeFunction test) {
    return weight * Vectors.dot(terms, traces(test), 0, 4);
  }

  /** Adds the point's part of the residual, for each basis function. */
  public void addResidual(double[] residual) {
    add(weight, terms, basisTraces(true), residual);
  }

  /** Adds the point's part of a multiple of a term's derivative, for each basis function. */
  public void addDerivative(double factor, int term, double[] derivative) {
    add(factor * weight, slopes[term], basisTraces(false), derivative);
  }

  private void add(double factor, double[] ofTraces, double[][] traces, double[] vector) {
    for (int trace = 0; trace < 4; trace++) {
      for (int k = 0; k < space.perCell; k++) {
        vector[element(trace / 2).unknown(k)] += factor * ofTraces[trace] * traces[trace][k];
      }
    }
  }

  /** Adds the mortars' part of the residual. */
  public void addResidual(FeFunction u, double[] residual) {
    sweep(u, () -> addResidual(residual));
  }

  /**
   * Adds their part of the linearised form, or of its adjoint, to a matrix of the model's pattern.
   */
  public void addMatrix(FeFunction u, boolean newton, boolean adjoint, SparseMatrix matrix) {
    int size = space.perCell;
    for (MortarSegment segment : model.mortars) {
      double[][] block = new double[2 * size][2 * size];
      visit(segment, u, () -> addPoint(newton, block));
      for (int i = 0; i < block.length; i++) {
        for (int j = 0; j < block.length; j++) {
          int position =
              matrix.find(element(i / size).unknown(i % size), element(j / size).unknown(j % size));
          matrix.values[position] -= adjoint ? block[j][i] : block[i][j];
        }
      }
    }
  }

  private void addPoint(boolean newton, double[][] block) {
    linearise(newton);
    double[][] trials = basisTraces(false);
    double[][] tests = basisTraces(true);
    int size = space.perCell;
    double[] row = new double[2 * size];
    for (int term = 0; term < 4; term++) {
      for (int j = 0; j < row.length; j++) {
        int value = 2 * (j / size);
        row[j] =
            slopes[term][value] * trials[value][j % size]
                + slopes[term][value + 1] * trials[value + 1][j % size];
      }
      for (int i = 0; i < size; i++) {
        double test = weight * tests[term][i];
        double[] target = block[term / 2 * size + i];
        for (int j = 0; test != 0 && j < row.length; j++) {
          target[j] += test * row[j];
        }
      }
    }
  }
}
