package org.dualcell.engine.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dualcell.Balance;
import org.dualcell.Estimator;
import org.dualcell.InputException;
import org.dualcell.Proof;
import org.dualcell.Quantity;
import org.dualcell.SolverException;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.engine.bound.ErrorBounds;
import org.dualcell.engine.bound.Scrutiny;
import org.dualcell.engine.bound.UncertaintyPart;
import org.dualcell.engine.dwr.Adjoint;
import org.dualcell.engine.dwr.DualWeight;
import org.dualcell.engine.dwr.Enrichment;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.dwr.LinearDual;
import org.dualcell.engine.dwr.ModelError;
import org.dualcell.engine.dwr.ReferenceSolution;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.GoalFunctional;
import org.dualcell.engine.goal.GoalSupport;
import org.dualcell.engine.goal.Peak;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.paper.RecoveryMethod;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.scheme.FluxBalance;
import org.dualcell.engine.scheme.SchemeSystem;
import org.dualcell.spi.Tasks;

/** Estimates the goals' errors for a function on one level. */
public final class ErrorEstimator {
  /** Up to so many vertices, a steep but smooth diffusion often looks like a jump. */
  private static final int COARSE = 500;

  /** Curved cells and upstream fields may still change a value's error by this factor. */
  private static final double NEARLY = 1.5;

  private final List<Study.Target> targets;
  private final Estimator method;
  private final ProofPolicy proofs;
  private final List<UpstreamEquation> upstream;
  private final List<GoalSupport> supports = new ArrayList<>();

  /** By quantity, its target. */
  private final List<Study.Target> owners = new ArrayList<>();

  /**
   * A function whose errors are sought.
   *
   * @param system the scheme of the last equation
   * @param satisfiesScheme whether u is its solution
   * @param simplified whether some cells use the simplified model
   */
  public record Candidate(
      SchemeSystem system, FeFunction u, boolean satisfiesScheme, boolean simplified) {}

  /**
   * What one estimate finds.
   *
   * @param goals the error of each
   * @param balance the scheme's balance
   * @param hints for the next estimate
   * @param form the weak form that was used
   * @param improved u+ of the accurate model
   * @param places by goal, as {@link org.dualcell.Analysis#place()}
   * @param audit throws an {@link InputException} if the data do not allow this solution as the
   *     last, and tells of lesser faults
   * @param responses to changes of the study
   * @param warnings what makes the estimates rough
   */
  public record Findings(
      List<LocalisedError> goals,
      Balance balance,
      WarmStart hints,
      WeakForm form,
      FeFunction improved,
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
      Model model,
      List<UpstreamEquation> upstream,
      List<Study.Target> targets,
      Estimator method,
      ProofPolicy proofs) {
    this.upstream = upstream;
    this.proofs = proofs;
    this.targets = targets;
    this.method = method;
    for (Study.Target target : targets) {
      if (target.goal().quantities().isEmpty()) {
        throw new InputException(
            "goal." + target.name(),
            "the goal '" + target.name() + "' measures nothing; give it at least one quantity");
      }
      proofs.check(target);
      for (Quantity quantity : target.goal().quantities()) {
        supports.add(GoalSupport.of(quantity, target.name(), model));
        owners.add(target);
      }
    }
  }

  /**
   * Lets the laws and the integrands object to the mesh.
   *
   * @throws InputException if one does
   */
  public void check(Model model) {
    Audit.checkData(model, supports, List.of());
  }

  /**
   * Estimates.
   *
   * @param hints from an earlier estimate, carried to this grid
   * @param phase hears when the dual problems and the estimate proper begin
   */
  public Findings estimate(
      Candidate candidate, Enrichment enrichment, WarmStart hints, Consumer<String> phase) {
    phase.accept("dual");
    ChainError chain = new ChainError(upstream, enrichment);
    ImprovedEquation equation =
        ImprovedEquation.of(
            candidate.system,
            candidate.u,
            new ImprovedEquation.Request(
                chain.fields(), candidate.simplified, supports, hints.narrow(), enrichment, phase));
    FluxBalance fluxBalance = equation.residuals.fluxBalance;
    ReferenceSolution solved = Adjoint.weigh(equation.solved, fluxBalance, supports, hints.duals());
    List<FeFunction> duals =
        solved.quantities().stream().map(quantity -> quantity.dual().z()).toList();
    ReferenceSolution accurate =
        candidate.simplified
            ? Adjoint.weigh(
                equation.accurate,
                fluxBalance,
                supports,
                duals.stream().map(dual -> dual.in(dual.space())).toList())
            : solved;
    Optional<RecoveryMethod> recovery = recovery(equation);

    phase.accept("estimate");
    Scrutiny scrutiny =
        new Scrutiny(
            enrichment.target(),
            enrichment.target() == TargetValue.CORRECTED
                || proofs.mode() == Proof.REQUIRED
                || nearlyMet(accurate));
    ErrorBounds bounds = new ErrorBounds(accurate, scrutiny);
    Localisation localisation =
        new Localisation(equation, candidate.satisfiesScheme, enrichment.target());
    ChainError.Weighed weighed = chain.weigh(accurate, bounds, scrutiny);
    WeakForm form = equation.form;
    List<LocalisedError> quantities = new ArrayList<>();
    for (int k = 0; k < supports.size(); k++) {
      Lagrangian own = solved.quantities().get(k);
      Lagrangian best = accurate.quantities().get(k);
      GoalFunctional functional =
          solved.form().surveyedAs(form)
              ? own.functional()
              : own.support().functional(form, fluxBalance);
      DualWeight weight = recovery.map(paper -> paper.weigh(functional)).orElse(own.weight());
      double[] model =
          !candidate.simplified
              ? new double[form.model.grid.cellCount]
              : recovery.isEmpty()
                  ? ModelError.byDifference(solved, accurate, k)
                  : ModelError.firstOrder(form, accurate.form(), weight.dual());
      ChainError.Share share = weighed.shares().get(k);
      quantities.add(
          localisation
              .localise(
                  new Localisation.Weighted(
                      own.support(), functional, weight, model, share.moved()),
                  best,
                  proofs.judge(owners.get(k), accurate, k, bounds, scrutiny),
                  recovery.isEmpty() ? UncertaintyPart.ITERATION : UncertaintyPart.RECOVERY)
              .with(share, form.model.grid.tasks));
    }
    Audit audit = equation.audit(supports);
    return new Findings(
        goals(quantities, form.model.grid.tasks),
        fluxBalance.balance(),
        new WarmStart(
            duals,
            form.quadrature.narrowFeatures(accurate.form().quadrature),
            Stream.concat(chain.roughness(), Stream.of(form.model.roughness())).toList()),
        form,
        accurate.improved(),
        places(accurate),
        chain.audit().andThen(audit::run),
        new Responses(weighed.references(), targets),
        warnings(localisation, form.model));
  }

  /** Whether the finite volume value of each goal may be within its tolerance. */
  private boolean nearlyMet(ReferenceSolution reference) {
    int first = 0;
    for (Study.Target target : targets) {
      List<Lagrangian> own =
          reference.quantities().subList(first, first + target.goal().quantities().size());
      double corrected =
          target.goal().combine(own.stream().mapToDouble(Lagrangian::corrected).toArray());
      double value = target.goal().combine(own.stream().mapToDouble(Lagrangian::start).toArray());
      double error = Math.abs(corrected - value);
      double allowed = target.tolerance().at(corrected);
      // A goal without a tolerance wants this level's answer, and one that may be 0 gets another.
      if (allowed > Double.MIN_NORMAL && error > NEARLY * allowed && error < Math.abs(corrected)) {
        return false;
      }
      first += own.size();
    }
    return true;
  }

  private Optional<RecoveryMethod> recovery(ImprovedEquation equation) {
    WeakForm form = equation.form;
    return method == Estimator.QUADRATIC
        ? Optional.empty()
        : Optional.of(
            new RecoveryMethod(
                form,
                equation.lift,
                method == Estimator.RECOVERY_FV
                    ? LinearDual.transposed(form, equation.system)
                    : LinearDual.galerkin(form, equation.system.solver()),
                equation.residuals.residual));
  }

  private List<LocalisedError> goals(List<LocalisedError> quantities, Tasks tasks) {
    List<LocalisedError> goals = new ArrayList<>();
    int first = 0;
    for (Study.Target target : targets) {
      int end = first + target.goal().quantities().size();
      LocalisedError localised =
          LocalisedError.combine(target, quantities.subList(first, end), tasks);
      if (!Double.isFinite(localised.error() + Vectors.sum(localised.absolute()))) {
        throw new SolverException(
            "the estimate for the goal '"
                + target.name()
                + "' overflowed; scale the problem's data");
      }
      goals.add(localised);
      first = end;
    }
    return goals;
  }

  private List<List<Double>> places(ReferenceSolution reference) {
    List<List<Double>> places = new ArrayList<>();
    int first = 0;
    for (Study.Target target : targets) {
      places.add(
          target.goal() instanceof Quantity
              ? reference
                  .quantities()
                  .get(first)
                  .support()
                  .peak()
                  .map(Peak::place)
                  .orElse(List.of())
              : List.of());
      first += target.goal().quantities().size();
    }
    return places;
  }

  private List<String> warnings(Localisation localisation, Model model) {
    List<String> warnings = new ArrayList<>();
    supports.forEach(support -> support.warning().ifPresent(warnings::add));
    if (localisation.limitedByJumps()
        && model.materials.stream().noneMatch(material -> material.diffusion.measured)
        && model.grid.vertexCount > COARSE) {
      warnings.add(
          "the diffusion jumps inside cells, so the error falls slowly and its estimate is rough;"
              + " let the mesh follow the jump, with a region for each material");
    }
    return warnings;
  }
}
