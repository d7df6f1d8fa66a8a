package org.dualcell.engine.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.dualcell.Balance;
import org.dualcell.Estimator;
import org.dualcell.InputException;
import org.dualcell.Quantity;
import org.dualcell.SolverException;
import org.dualcell.Study;
import org.dualcell.engine.galerkin.DirichletLift;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.GoalFunctional;
import org.dualcell.engine.goal.GoalSupport;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.physics.DataChecks;
import org.dualcell.engine.physics.Model;
import org.dualcell.engine.quadrature.Quadrature;
import org.dualcell.engine.scheme.Scheme;
import org.dualcell.spi.LinearSolver;

/** Estimates the goals' errors for a function on one level. */
public final class ErrorEstimator {
  /** Up to so many vertices, a steep but smooth diffusion often looks like a jump. */
  private static final int COARSE = 500;

  private final Scheme scheme;
  private final List<Study.Target> targets;
  private final Estimator method;
  private final List<UpstreamEquation> upstream;
  private final LinearSolver solver;
  private final List<GoalSupport> supports = new ArrayList<>();

  /**
   * What one estimate finds.
   *
   * @param goals the error of each
   * @param balance the scheme's balance
   * @param hints for the next estimate
   * @param form the weak form that was used
   * @param improved u+ of the accurate model, in the form's space
   * @param places by goal, as {@link org.dualcell.Analysis#place()}
   * @param audit throws an {@link InputException} if the data do not allow this solution as the
   *     last, and tells of lesser faults
   * @param responses to changes of the study
   * @param warnings what makes the estimates doubtful
   */
  public record Findings(
      List<LocalisedError> goals,
      Balance balance,
      WarmStart hints,
      WeakForm form,
      double[] improved,
      List<List<Double>> places,
      Consumer<Consumer<String>> audit,
      Responses responses,
      List<String> warnings) {}

  /**
   * Prepares for a level.
   *
   * @throws InputException if a goal does not fit the mesh
   */
  public ErrorEstimator(
      Scheme scheme,
      List<UpstreamEquation> upstream,
      List<Study.Target> targets,
      Estimator method,
      LinearSolver solver) {
    this.scheme = scheme;
    this.upstream = upstream;
    this.targets = targets;
    this.method = method;
    this.solver = solver;
    for (Study.Target target : targets) {
      if (target.goal().quantities().isEmpty()) {
        throw new InputException(
            "goal." + target.name(),
            "the goal '" + target.name() + "' measures nothing; give it at least one quantity");
      }
      target
          .goal()
          .quantities()
          .forEach(quantity -> supports.add(GoalSupport.of(quantity, target.name(), scheme.model)));
    }
  }

  /**
   * Estimates.
   *
   * @param satisfiesScheme whether u is the scheme's solution
   * @param simplified whether some cells use the simplified model
   * @param hints from an earlier estimate, carried to this grid
   * @param phase hears when the dual problems and the estimate proper begin
   */
  public Findings estimate(
      double[] u,
      boolean satisfiesScheme,
      boolean simplified,
      Enrichment enrichment,
      WarmStart hints,
      Consumer<String> phase) {
    phase.accept("dual");
    ChainError chain = new ChainError(upstream, enrichment);
    try {
      return estimate(u, satisfiesScheme, simplified, enrichment, hints, phase, chain);
    } finally {
      chain.show(false);
    }
  }

  private Findings estimate(
      double[] u,
      boolean satisfiesScheme,
      boolean simplified,
      Enrichment enrichment,
      WarmStart hints,
      Consumer<String> phase,
      ChainError chain) {
    phase.accept("estimate");
    List<Model> models =
        simplified ? List.of(scheme.model, scheme.model.accurate()) : List.of(scheme.model);
    models.forEach(model -> model.rough.observe(model, u));
    Quadrature quadrature =
        new Quadrature(
            models,
            supports.stream().flatMap(support -> support.inCells().stream()).toList(),
            supports.stream().flatMap(support -> support.onFacets().stream()).toList(),
            u,
            hints.suspicion(),
            enrichment.degree());
    WeakForm form = new WeakForm(scheme.model, quadrature, u);
    Residuals defects = new Residuals(scheme, form, chain);
    phase.accept("dual");
    DirichletLift lift = new DirichletLift(form);
    GalerkinMethod galerkin =
        new GalerkinMethod(form, lift, solver, defects.fluxBalance, enrichment);
    galerkin.improve(defects.residual, u, supports);
    ReferenceSolution solved = galerkin.weigh(supports, defects.residual, hints.duals());
    ReferenceSolution accurate =
        simplified
            ? accurate(new WeakForm(models.get(1), quadrature, u), lift, enrichment, solved)
            : solved;
    if (models.stream()
        .anyMatch(model -> model.rough.discover(model, accurate.weights().improved()))) {
      // The rules were made for a smooth law, and have passed over its features.
      return estimate(u, satisfiesScheme, simplified, enrichment, hints, phase, chain);
    }
    List<GoalFunctional> functionals =
        solved.form().surveyedAs(form) ? solved.functionals() : functionals(solved, form);
    DualWeights weights =
        method == Estimator.QUADRATIC
            ? solved.weights()
            : RecoveryMethod.weigh(
                form,
                lift,
                method == Estimator.RECOVERY_FV
                    ? LinearDual.transposed(form, scheme, solver)
                    : LinearDual.galerkin(form, solver),
                functionals(solved, form),
                defects.residual);
    IntFunction<double[]> modelError =
        quantity ->
            !simplified
                ? new double[form.model.grid.cellCount]
                : method == Estimator.QUADRATIC
                    ? ModelError.byDifference(solved, accurate, quantity)
                    : ModelError.firstOrder(form, accurate.form(), weights.weights().get(quantity));
    phase.accept("estimate");
    Uncertainty uncertainty = new Uncertainty(accurate, enrichment.target());
    Localisation localisation =
        new Localisation(
            scheme, form, defects, satisfiesScheme, enrichment.target(), solver, chain);
    List<ChainError.Share> shares = chain.shares(accurate, uncertainty);
    List<LocalisedError> goals = new ArrayList<>();
    List<List<Double>> places = new ArrayList<>();
    int next = 0;
    for (Study.Target target : targets) {
      places.add(
          target.goal() instanceof Quantity ? accurate.supports().get(next).place() : List.of());
      List<LocalisedError> parts = new ArrayList<>();
      for (int count = target.goal().quantities().size(); count > 0; count--, next++) {
        parts.add(
            localisation
                .localise(
                    solved.supports().get(next),
                    functionals.get(next),
                    weights.weights().get(next),
                    modelError.apply(next),
                    uncertainty.of(next),
                    shares.get(next).moved())
                .with(shares.get(next), form.model.grid.tasks));
      }
      LocalisedError localised = LocalisedError.combine(target, parts, form.model.grid.tasks);
      if (!Double.isFinite(localised.error() + Vectors.sum(localised.absolute()))) {
        throw new SolverException(
            "the estimate for the goal '"
                + target.name()
                + "' overflowed; scale the problem's data");
      }
      goals.add(localised);
    }
    double excess = galerkin.excess();
    List<double[]> duals = solved.weights().weights().stream().map(DualWeight::dual).toList();
    return new Findings(
        goals,
        defects.fluxBalance.balance(),
        new WarmStart(duals, quadrature.suspicion(accurate.form().quadrature)),
        form,
        accurate.weights().improved(),
        places,
        remarks -> {
          check(accurate.form().model, List.of(u, accurate.weights().improved()));
          new SourceBalance(excess, defects.fluxBalance).check(remarks);
          chain.audit(remarks);
        },
        chain.responses(targets),
        warnings(localisation));
  }

  /**
   * Lets the coefficients and integrands object to some functions, or with none to the mesh.
   *
   * @throws InputException if one does
   */
  public void check(Model model, List<double[]> functions) {
    DataChecks objections = new DataChecks(model, functions);
    objections.checkLaws();
    supports.forEach(support -> support.check(objections));
  }

  private ReferenceSolution accurate(
      WeakForm form, DirichletLift lift, Enrichment enrichment, ReferenceSolution solved) {
    GalerkinMethod galerkin =
        new GalerkinMethod(form, lift, solver, solved.fluxBalance(), enrichment);
    double[] residual = form.residual(form.solution, false);
    galerkin.improve(residual, solved.weights().improved(), supports);
    return galerkin.weigh(
        supports,
        residual,
        solved.weights().weights().stream().map(weight -> weight.dual().clone()).toList());
  }

  private List<String> warnings(Localisation localisation) {
    List<String> warnings = new ArrayList<>();
    supports.forEach(support -> support.warning().ifPresent(warnings::add));
    if (localisation.limitedByJumps()
        && scheme.model.materials.stream().noneMatch(material -> material.diffusion.measured())
        && scheme.model.grid.vertexCount > COARSE) {
      warnings.add(
          "the diffusion jumps inside cells, so the error falls slowly and its estimate is rough;"
              + " let the mesh follow the jump, with a region for each material");
    }
    return warnings;
  }

  private static List<GoalFunctional> functionals(ReferenceSolution reference, WeakForm form) {
    return reference.supports().stream()
        .map(support -> support.functional(form, reference.fluxBalance()))
        .toList();
  }
}
