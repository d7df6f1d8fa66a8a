package org.dualcell.engine.dwr;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.GoalFunctional;
import org.dualcell.engine.goal.GoalSupport;
import org.dualcell.engine.goal.LinearisedGoal;
import org.dualcell.engine.linalg.ConstrainedSystem;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.scheme.FluxBalance;

/**
 * Solves the dual problems at an improved solution, and weights the residuals with them.
 *
 * <p>The corrected value is the Lagrangian j(u+) + rho(u+; z), whose error is the product of the
 * errors of u+ and z, their solvers' errors included. So eta_T is rho(u_T; z - z_T) plus the dual
 * residual integrated along the way from u_T to u+, for which the paper takes the trapezoidal rule.
 * Residuals are never stabilised.
 */
public final class Adjoint {
  /** A looser dual would spoil the indicators, whatever the estimate allows. */
  static final double LOOSEST = 1e-5;

  /** The tolerance where no residual gives a scale. */
  private static final double UNSCALED = 1e-6;

  /** The share of the estimate that the dual's algebraic error could reach at the very worst. */
  private static final double ALGEBRAIC = 0.02;

  /** Rounding keeps the solvers from a tighter tolerance. */
  private static final double TIGHTEST = 1e-12;

  private final Improvement improvement;
  private final FluxBalance fluxBalance;
  private final WeakForm first;
  private final Grid grid;
  private final FeFunction improved;
  private final double[] residual;
  final ConstrainedSystem operator;

  /** A quantity, linearised at u+, and its load. */
  record Posed(GoalSupport support, LinearisedGoal goal, double[] load) {}

  Adjoint(Improvement improvement, FluxBalance fluxBalance) {
    this.improvement = improvement;
    this.fluxBalance = fluxBalance;
    first = improvement.system.first();
    grid = first.model.grid;
    improved = improvement.function();
    residual = improvement.residual;
    operator = improvement.adjoint();
  }

  /**
   * The Lagrangians of some quantities.
   *
   * @param fluxBalance that of u_T
   * @param supports {@linkplain GoalSupport#at placed} for u+
   * @param guesses a start for each dual solution, which may be overwritten; or none
   */
  public static ReferenceSolution weigh(
      Improvement improvement,
      FluxBalance fluxBalance,
      List<GoalSupport> supports,
      List<FeFunction> guesses) {
    Adjoint adjoint = new Adjoint(improvement, fluxBalance);
    Space space = improvement.form().space;
    List<Lagrangian> quantities = new ArrayList<>();
    for (GoalSupport support : supports) {
      FeFunction guess =
          guesses.isEmpty()
              ? new FeFunction(space, new double[space.size])
              : guesses.get(quantities.size());
      FeFunction dual = guess.space().equals(space) ? guess : guess.in(space);
      Posed posed = adjoint.pose(support, dual.coefficients());
      adjoint.solve(posed.load, dual.coefficients());
      quantities.add(adjoint.weigh(posed, dual, adjoint.operator.multiplier()));
    }
    return adjoint.reference(quantities, new double[0]);
  }

  ReferenceSolution reference(List<Lagrangian> quantities, double[] resonance) {
    return new ReferenceSolution(
        improvement.system, improved, improvement.sink, fluxBalance, quantities, resonance);
  }

  /** Also gives z its boundary values. */
  Posed pose(GoalSupport support, double[] z) {
    GoalFunctional functional = support.functional(improvement.form(), fluxBalance);
    functional.prescribe(z, improvement.system.constraints());
    LinearisedGoal goal = new LinearisedGoal(functional, improved);
    return new Posed(support, goal, goal.load(true));
  }

  /** The Lagrangian for a dual solution, and the uniform sink that keeps its mean. */
  Lagrangian weigh(Posed posed, FeFunction dual, double sink) {
    double[] z = dual.coefficients();
    double[] u = improved.coefficients();
    GoalSupport support = posed.support;
    GoalFunctional functional = posed.goal.functional;
    double[] load = posed.load;
    double size = 0;
    for (int unknown = 0; unknown < load.length; unknown++) {
      size += Math.abs(load[unknown] * u[unknown]);
    }
    double[] terms = operator.reactions(load, z);
    Map<Integer, Double> reactions = new HashMap<>();
    double boundary = 0;
    for (int unknown = 0; unknown < terms.length; unknown++) {
      boolean higher = unknown >= grid.vertexCount;
      if (terms[unknown] != 0) {
        reactions.put(unknown, terms[unknown]);
        terms[unknown] *= u[unknown] - (higher ? 0 : first.solution.coefficients()[unknown]);
        boundary += terms[unknown];
      }
      terms[unknown] += higher ? z[unknown] * residual[unknown] : 0;
    }
    double correction = Vectors.dot(grid.tasks, improvement.left, z);
    double corrected = functional.integrate(improved) + correction;
    FeFunction previous = improvement.previous;
    double unsettled =
        previous == null
            ? 0
            : Math.abs(lagrangian(support, previous, z) - corrected)
                + (improvement.cutShort ? Math.abs(correction - ownResidual(functional, z)) : 0);
    GoalFunctional atFirst =
        improvement.form().surveyedAs(first) ? functional : support.functional(first, fluxBalance);
    double start = atFirst.integrate(first.solution);
    double path = corrected - start - Vectors.dot(grid.tasks, residual, z);
    DualWeight weight =
        new DualWeight(
            posed.goal.dual(dual, sink),
            terms,
            functional.linear() ? new double[0] : curvature(functional),
            path - boundary);

    return new Lagrangian(
        support,
        weight,
        corrected,
        support.value(first, fluxBalance, start, true),
        magnitude(functional, load, z),
        unsettled,
        size,
        operator.weightedFluxes(u, z, grid.vertexCount),
        reactions);
  }

  /**
   * Each term counts with the spread of u over a cell around it, so neither the level of u does,
   * nor its size far away.
   */
  private double magnitude(GoalFunctional functional, double[] load, double[] z) {
    double[] u = improved.coefficients();
    double[] spreads = new double[grid.vertexCount];
    for (int k = 0; k < grid.cells.length; k++) {
      int next = grid.cells[k - k % grid.corners + (k + 1) % grid.corners];
      spreads[grid.cells[k]] =
          Math.max(spreads[grid.cells[k]], Math.abs(u[next] - u[grid.cells[k]]));
    }
    double sum = 0;
    for (int vertex = 0; vertex < spreads.length; vertex++) {
      sum +=
          Math.abs(load[vertex]) * spreads[vertex]
              + (functional.tests(vertex) ? Math.abs(z[vertex] * residual[vertex]) : 0);
    }
    return sum;
  }

  /** The part of the weighted residual that is a flux itself, and no error. */
  private double ownResidual(GoalFunctional functional, double[] z) {
    return IntStream.range(0, grid.vertexCount)
        .filter(functional::tests)
        .mapToDouble(vertex -> improvement.left[vertex] * z[vertex])
        .sum();
  }

  private double lagrangian(GoalSupport support, FeFunction u, double[] z) {
    WeakForm own = first.surveyedFor(u);
    return support.functional(own, fluxBalance).integrate(u)
        + Vectors.dot(grid.tasks, own.residual(u, false), z);
  }

  /** Solves until the algebraic error, times the residual, is small beside the estimate's terms. */
  private void solve(double[] load, double[] z) {
    if (improvement.enrichment.corrected()) {
      operator.solve(load, z, improvement.tolerance(operator));
      return;
    }
    double reached = 1;
    for (double wanted = tolerance(z); wanted < reached / 4; wanted = tolerance(z)) {
      operator.solve(load, z, wanted);
      reached = wanted;
    }
  }

  private double tolerance(double[] z) {
    double tolerance =
        ALGEBRAIC
            * overFree(grid.vertexCount, z, residual)
            / Math.sqrt(overFree(0, residual, residual))
            / Math.sqrt(overFree(0, z, z));
    return Math.max(
        operator.illConditioned() ? Improvement.ILL_TIGHTEST : TIGHTEST,
        tolerance > 0 ? Math.min(LOOSEST, tolerance) : UNSCALED);
  }

  /** The sum of the products' sizes, over the free unknowns from one on. */
  private double overFree(int start, double[] a, double[] b) {
    boolean[] fixed = improvement.system.lift().fixed;
    return Blocks.sum(
        grid.tasks,
        a.length,
        (from, to) -> {
          double sum = 0;
          for (int unknown = Math.max(start, from); unknown < to; unknown++) {
            sum += fixed[unknown] ? 0 : Math.abs(a[unknown] * b[unknown]);
          }
          return sum;
        });
  }

  /** Minus half the second derivative of j along the way from u_T to u+, by cell. */
  private double[] curvature(GoalFunctional functional) {
    FeFunction halfway = first.solution.in(improved.space());
    Vectors.combine(grid.tasks, 0.5, halfway.coefficients(), 0.5, improved.coefficients());
    double[] curvature = functional.perCell(halfway);
    Vectors.combine(grid.tasks, 4, curvature, -2, functional.perCell(first.solution));
    Vectors.combine(grid.tasks, 1, curvature, -2, functional.perCell(improved));
    return curvature;
  }
}
