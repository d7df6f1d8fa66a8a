package org.dualcell.engine.proof;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.dwr.ReferenceSolution;
import org.dualcell.engine.equilibration.DualResidual;
import org.dualcell.engine.equilibration.EnergyNorm;
import org.dualcell.engine.equilibration.Equilibration;
import org.dualcell.engine.equilibration.PointMasses;
import org.dualcell.engine.equilibration.PrimalResidual;
import org.dualcell.engine.equilibration.Representation;
import org.dualcell.engine.equilibration.Residual;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.galerkin.GalerkinSystem;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.GoalFunctional;
import org.dualcell.engine.goal.LinearisedGoal;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Tasks;

/** Finds the {@link Hypercircle} of each quantity of one level. */
public final class Prover {

  /** The corrections for a singularity are as large as the functions, so they need all digits. */
  private static final double TOLERANCE = 1e-11;

  private final ReferenceSolution reference;
  private final WeakForm form;
  private final Equilibration.Effort effort;
  private final Optional<Equilibration> known;
  private final int degree;

  /**
   * Checks the equation.
   *
   * @param known the residuals of the solution and of all duals, if they have been equilibrated
   */
  public Prover(
      ReferenceSolution reference, Equilibration.Effort effort, Optional<Equilibration> known)
      throws Unprovable {
    this.reference = reference;
    this.effort = effort;
    form = reference.form();
    this.known = known.filter(found -> !form.model.convective);
    degree = 2 * form.space.degree + 1;
    Hypotheses.check(form, reference.improved());
  }

  /** That of one quantity. */
  public Hypercircle prove(int index) throws Unprovable {
    Lagrangian quantity = reference.quantities().get(index);
    Hypotheses.check(quantity);
    MisfitLift lift = new MisfitLift(form, reference.improved());
    Singularities singularities = new Singularities(quantity);
    if (singularities.any()) {
      return subtracted(quantity, singularities, lift);
    }
    Residual dual = new DualResidual(quantity.dual());
    Equilibration fluxes =
        known.orElseGet(
            () ->
                equilibrate(
                    reference.improved(), new PrimalResidual(form, reference.sink()), dual));
    return interval(quantity.corrected(), 0, fluxes, known.isPresent() ? index + 1 : 1, dual, lift);
  }

  private Equilibration equilibrate(FeFunction u, Residual primal, Residual dual) {
    return new Equilibration(form, u, List.of(primal, dual), EnergyNorm.COERCIVE, effort);
  }

  private Hypercircle interval(
      double lagrangian,
      double quadrature,
      Equilibration fluxes,
      int index,
      Residual dual,
      MisfitLift lift)
      throws Unprovable {
    Representation r = fluxes.representations.get(0);
    Representation s = fluxes.representations.get(index);
    if (!fluxes.definite()) {
      throw new Unprovable("the diffusion must be positive definite everywhere");
    }
    if (form.model.mean.isEmpty() && r.unbalanced() + s.unbalanced() > 0) {
      throw new Unprovable(
          "in a part of the mesh, no value, transfer or reaction fixes the level of u");
    }
    Hypercircle found = Hypercircle.of(lagrangian, quadrature, r, s, lift, lift.weighted(dual, s));
    if (!Double.isFinite(found.interval().most() - found.interval().least())) {
      throw new Unprovable("the energy does not bound what the fixed values leave");
    }
    return found;
  }

  /** Solves for the regular parts of the solution and of the dual, and judges their sums. */
  private Hypercircle subtracted(Lagrangian quantity, Singularities singularities, MisfitLift lift)
      throws Unprovable {
    Subtraction ofPrimal = singularities.primal();
    Subtraction ofDual = singularities.dual();
    Residual plain = new PrimalResidual(form, 0);
    FeFunction u = regular(reference.improved(), plain, ofPrimal, false, Map.of());
    FeFunction z =
        regular(
            quantity.dual().z(),
            new DualResidual(quantity.dual()),
            ofDual,
            true,
            singularities.dualValues(ofDual));
    GoalFunctional functional = quantity.functional();
    Residual regularDual = new DualResidual(new LinearisedGoal(functional, u).dual(z, 0));
    Residual primal = new SubtractedResidual(plain, ofPrimal, false, degree);
    Residual dual = new SubtractedResidual(regularDual, ofDual, true, degree);
    IntToDoubleFunction singular =
        exact -> ofPrimal.test(regularDual, u, exact) + ofDual.test(primal, u, exact);
    double added = singular.applyAsDouble(degree + 2);
    // A flux's direct integrals at its junctions give way to the angles.
    double direct =
        functional.pointwise()
            ? 0
            : Vectors.dot(Tasks.SERIAL, masses(regularDual), u.coefficients());
    return interval(
        functional.integrate(u)
            - direct
            + Vectors.dot(Tasks.SERIAL, form.residual(u, false), z.coefficients())
            + added,
        Math.abs(added - singular.applyAsDouble(degree)),
        equilibrate(u, primal, dual),
        1,
        dual,
        lift);
  }

  /** The finite element function that goes with a subtraction, from that for the point masses. */
  private FeFunction regular(
      FeFunction function,
      Residual residual,
      Subtraction subtraction,
      boolean adjoint,
      Map<Integer, Double> values) {
    if (subtraction.isEmpty()) {
      return function;
    }
    double[] load = masses(residual);
    Vectors.combine(Tasks.SERIAL, 0, load, -1, load);
    subtraction.sweep(
        new SubtractedResidual(null, subtraction, adjoint, degree),
        reference.improved(),
        degree,
        (element, weight, source, flux) -> element.scatterTested(weight, source, flux, load));
    double[] change = new double[load.length];
    values.forEach((vertex, value) -> change[vertex] = value - function.coefficients()[vertex]);
    double[] at = reference.improved().coefficients();
    GalerkinSystem system = reference.system();
    (adjoint ? system.adjoint(at) : system.jacobian(at)).solve(load, change, TOLERANCE);
    Vectors.combine(Tasks.SERIAL, 1, change, 1, function.coefficients());
    return new FeFunction(form.space, change);
  }

  /** A residual's singular masses, tested with each basis function. */
  private double[] masses(Residual residual) {
    double[] load = new double[form.space.size];
    Element element = form.element();
    residual.forEachMass(
        (point, opposite, share, source, dipole) -> {
          if (PointMasses.singular(opposite, dipole)) {
            element.load(point.cell());
            element.moveTo(point.lambda(), 0);
            element.scatterTested(1, source, dipole, load);
          }
        });
    return load;
  }
}
