package org.dualcell.engine.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dualcell.engine.dwr.Enrichment;
import org.dualcell.engine.dwr.Improvement;
import org.dualcell.engine.dwr.JointImprovement;
import org.dualcell.engine.dwr.Residuals;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.galerkin.CoupledElements;
import org.dualcell.engine.galerkin.DirichletLift;
import org.dualcell.engine.galerkin.GalerkinSystem;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.GoalSupport;
import org.dualcell.engine.law.Roughness;
import org.dualcell.engine.law.RoughnessSurvey;
import org.dualcell.engine.law.SolvedField;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.problem.Probes;
import org.dualcell.engine.quadrature.Quadrature;
import org.dualcell.engine.scheme.SchemeSystem;
import org.jspecify.annotations.Nullable;

/** Improves the linear functions of a level's equations, one group after another. */
final class Improver {
  /**
   * What an equation is improved for.
   *
   * @param supports the quantities that are measured of it
   * @param taken whether u+ is wanted as it is, with no dual to correct it
   * @param narrow as in {@link WarmStart}
   */
  record Request(
      Candidate candidate, List<GoalSupport> supports, boolean taken, double @Nullable [] narrow) {}

  /** In their order. */
  final List<ImprovedEquation> equations = new ArrayList<>();

  final List<SolvedField> fields = new ArrayList<>();

  private final List<Request> requests;
  private final Enrichment enrichment;
  private final Consumer<String> phase;

  /** The phase hears when the work on the residuals and on the finite elements begins. */
  Improver(
      EquationGraph graph, List<Request> requests, Enrichment enrichment, Consumer<String> phase) {
    this.requests = requests;
    this.enrichment = enrichment;
    this.phase = phase;
    for (EquationGraph.Group group : graph.groups) {
      List<ImprovedEquation> own = improve(group);
      equations.addAll(own);
      own.forEach(equation -> fields.add(equation.field()));
    }
  }

  /**
   * One equation on the way: its scheme, its models with the accurate one last, and a function near
   * u+.
   */
  private record Draft(Request request, SchemeSystem system, List<Model> models, FeFunction start) {
    Model accurate() {
      return models.get(models.size() - 1);
    }

    Draft with(Roughness known, FeFunction nearer) {
      return new Draft(
          request, system, models.stream().map(own -> own.with(known)).toList(), nearer);
    }
  }

  private Draft draft(Request request) {
    FeFunction u = request.candidate.u();
    SchemeSystem system = request.candidate.system().suiting(u.coefficients());
    List<SolvedField> own = system.model().environment.fields();
    Model model =
        system
            .model()
            .reading(Stream.concat(fields.stream(), own.stream().skip(fields.size())).toList());
    Draft draft =
        new Draft(
            request,
            system,
            request.candidate.simplified()
                ? List.of(model, model.accurate().surveyedOver(u.range()))
                : List.of(model),
            u);
    return draft.with(draft.accurate().roughness(), u);
  }

  private List<ImprovedEquation> improve(EquationGraph.Group group) {
    List<Draft> next = group.map(k -> draft(requests.get(group.from() + k)));
    for (int pass = 0; ; pass++) {
      List<Draft> drafts = next;
      List<ImprovedEquation> found =
          group.coupled()
              ? together(group, drafts)
              : group.map(
                  k -> alone(drafts.get(k), !group.graph().readers(group.from()).isEmpty()));
      next = group.map(k -> surveyed(drafts.get(k), found.get(k), group.coupled()));
      // Otherwise the rules have passed over a law's features, or follow where the schemes' fields
      // put them.
      if (roughLaws(next).equals(roughLaws(drafts))
          && !(group.coupled()
              && pass == 0
              && found.stream().anyMatch(own -> own.form().quadrature.cutCells().length > 0))) {
        return found;
      }
    }
  }

  private static List<?> roughLaws(List<Draft> drafts) {
    return drafts.stream().map(draft -> draft.accurate().roughness().rough()).toList();
  }

  private static Draft surveyed(Draft draft, ImprovedEquation found, boolean coupled) {
    Roughness known = draft.accurate().roughness();
    for (Model own : draft.models) {
      known =
          own.nonlinear
              ? RoughnessSurvey.discover(known, Probes.of(own), found.accurate().function().range())
              : known;
    }
    return coupled
        ? new Draft(
            draft.request,
            draft.system,
            List.of(found.form().model.with(known)),
            found.accurate().function())
        : draft.with(known, draft.start);
  }

  private WeakForm form(Draft draft) {
    Request request = draft.request;
    Quadrature quadrature =
        new Quadrature(
            draft.models,
            request.supports.stream().flatMap(support -> support.inCells().stream()).toList(),
            request.supports.stream().flatMap(support -> support.onFacets().stream()).toList(),
            request.candidate.u(),
            request.narrow,
            enrichment.degree());
    return new WeakForm(draft.models.get(0), quadrature, request.candidate.u());
  }

  private ImprovedEquation alone(Draft draft, boolean read) {
    phase.accept("estimate");
    WeakForm form = form(draft);
    Residuals residuals = new Residuals(draft.system.scheme(), form);
    phase.accept("dual");
    DirichletLift lift = new DirichletLift(form);
    BiFunction<WeakForm, FeFunction, Improvement> improve =
        (own, start) ->
            new Improvement(
                new GalerkinSystem(own, lift, draft.system.solver()),
                own == form ? residuals.residual : own.residual(form.solution, false),
                start,
                draft.request.supports.stream()
                    .map(support -> support.functional(own, residuals.fluxBalance))
                    .toList(),
                read || draft.request.taken,
                enrichment);
    Improvement solved = improve.apply(form, draft.start);
    return new ImprovedEquation(
        draft.system,
        form,
        residuals,
        lift,
        solved,
        draft.models.size() > 1
            ? improve.apply(form.of(draft.accurate()), solved.function())
            : solved);
  }

  private List<ImprovedEquation> together(EquationGraph.Group group, List<Draft> drafts) {
    phase.accept("dual");
    List<GalerkinSystem> systems =
        group.map(
            k -> {
              WeakForm form = form(drafts.get(k));
              return new GalerkinSystem(
                  form, new DirichletLift(form), drafts.get(k).system.solver());
            });
    List<SolvedField> ofSchemes = drafts.get(0).system.model().environment.fields();
    List<JointImprovement.Member> members =
        JointImprovement.of(
            new CoupledElements(
                group,
                List.copyOf(fields),
                group.map(k -> ofSchemes.get(group.from() + k).flows())),
            systems,
            drafts.stream().map(Draft::start).toList(),
            enrichment,
            drafts.stream()
                .flatMap(draft -> draft.request.supports.stream())
                .anyMatch(GoalSupport::pointwise));
    phase.accept("estimate");
    return group.map(
        k -> {
          GalerkinSystem own = members.get(k).system();
          Residuals residuals = new Residuals(drafts.get(k).system.scheme(), own.first());
          Improvement improvement = new Improvement(members.get(k), residuals.residual);
          return new ImprovedEquation(
              drafts.get(k).system, own.first(), residuals, own.lift(), improvement, improvement);
        });
  }
}
