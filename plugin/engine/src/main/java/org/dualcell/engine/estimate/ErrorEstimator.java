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
import org.dualcell.engine.galerkin.Lift;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.Gauge;
import org.dualcell.engine.goal.Site;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.physics.Model;
import org.dualcell.engine.physics.Objections;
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
  private final List<Site> sites = new ArrayList<>();

  /**
   * What one estimate finds.
   *
   * @param goals an account per goal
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
      List<Account> goals,
      Balance balance,
      Hints hints,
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
          .forEach(quantity -> sites.add(Site.of(quantity, target.name(), scheme.model)));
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
      Hints hints,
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
      Hints hints,
      Consumer<String> phase,
      ChainError chain) {
    phase.accept("estimate");
    List<Model> models =
        simplified ? List.of(scheme.model, scheme.model.accurate()) : List.of(scheme.model);
    models.forEach(model -> model.rough.observe(model, u));
    Quadrature quadrature =
        new Quadrature(
            models,
            sites.stream().flatMap(site -> site.inCells().stream()).toList(),
            sites.stream().flatMap(site -> site.onFacets().stream()).toList(),
            u,
            hints.suspicion(),
            enrichment.degree());
    WeakForm form = new WeakForm(scheme.model, quadrature, u);
    Defects defects = new Defects(scheme, form, chain);
    phase.accept("dual");
    Lift lift = new Lift(form);
    GalerkinMethod galerkin = new GalerkinMethod(form, lift, solver, defects.ledger, enrichment);
    galerkin.improve(defects.residual, u, sites);
    Reference solved = galerkin.weigh(sites, defects.residual, hints.duals());
    Reference accurate =
        simplified
            ? accurate(new WeakForm(models.get(1), quadrature, u), lift, enrichment, solved)
            : solved;
    List<Gauge> gauges =
        solved.form().quadrature.equals(quadrature) ? solved.gauges() : gauges(solved, form);
    Weights weights =
        method == Estimator.QUADRATIC
            ? solved.weights()
            : RecoveryMethod.weigh(
                form,
                lift,
                method == Estimator.RECOVERY_FV
                    ? LinearDual.transposed(form, scheme, solver)
                    : LinearDual.galerkin(form, solver),
                gauges(solved, form),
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
    List<Account> goals = new ArrayList<>();
    List<List<Double>> places = new ArrayList<>();
    int next = 0;
    for (Study.Target target : targets) {
      places.add(
          target.goal() instanceof Quantity ? accurate.sites().get(next).place() : List.of());
      List<Account> parts = new ArrayList<>();
      for (int count = target.goal().quantities().size(); count > 0; count--, next++) {
        parts.add(
            localisation
                .account(
                    solved.sites().get(next),
                    gauges.get(next),
                    weights.weights().get(next),
                    modelError.apply(next),
                    uncertainty.of(next),
                    shares.get(next).moved())
                .with(shares.get(next), form.model.grid.tasks));
      }
      Account account = Account.combine(target, parts, form.model.grid.tasks);
      if (!Double.isFinite(account.error() + Vectors.sum(account.absolute()))) {
        throw new SolverException(
            "the estimate for the goal '"
                + target.name()
                + "' overflowed; scale the problem's data");
      }
      goals.add(account);
    }
    double excess = galerkin.excess();
    List<double[]> duals = solved.weights().weights().stream().map(Weight::dual).toList();
    return new Findings(
        goals,
        defects.ledger.balance(),
        new Hints(duals, quadrature.suspicion()),
        form,
        accurate.weights().improved(),
        places,
        remarks -> {
          check(accurate.form().model, List.of(u, accurate.weights().improved()));
          new SourceBalance(excess, defects.ledger).check(remarks);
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
    Objections objections = new Objections(model, functions);
    objections.checkLaws();
    sites.forEach(site -> site.check(objections));
  }

  private Reference accurate(WeakForm form, Lift lift, Enrichment enrichment, Reference solved) {
    GalerkinMethod galerkin = new GalerkinMethod(form, lift, solver, solved.ledger(), enrichment);
    double[] residual = form.residual(form.solution, false);
    galerkin.improve(residual, solved.weights().improved(), sites);
    return galerkin.weigh(
        sites,
        residual,
        solved.weights().weights().stream().map(weight -> weight.dual().clone()).toList());
  }

  private List<String> warnings(Localisation localisation) {
    List<String> warnings = new ArrayList<>();
    sites.forEach(site -> site.warning().ifPresent(warnings::add));
    if (localisation.limitedByJumps()
        && scheme.model.materials.stream().noneMatch(material -> material.diffusion.measured())
        && scheme.model.grid.vertexCount > COARSE) {
      warnings.add(
          "the diffusion jumps inside cells, so the error falls slowly and its estimate is rough;"
              + " let the mesh follow the jump, with a region for each material");
    }
    return warnings;
  }

  private static List<Gauge> gauges(Reference reference, WeakForm form) {
    return reference.sites().stream().map(site -> site.gauge(form, reference.ledger())).toList();
  }
}
