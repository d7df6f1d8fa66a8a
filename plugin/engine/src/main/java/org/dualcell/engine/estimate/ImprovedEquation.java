package org.dualcell.engine.estimate;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.dualcell.engine.dwr.Enrichment;
import org.dualcell.engine.dwr.Improvement;
import org.dualcell.engine.dwr.Residuals;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.galerkin.DirichletLift;
import org.dualcell.engine.galerkin.GalerkinSystem;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.GoalSupport;
import org.dualcell.engine.law.Roughness;
import org.dualcell.engine.law.RoughnessSurvey;
import org.dualcell.engine.law.SolvedField;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.problem.Probes;
import org.dualcell.engine.quadrature.Quadrature;
import org.dualcell.engine.scheme.SchemeSystem;
import org.jspecify.annotations.Nullable;

/** One equation of a level, with its residuals and its improved solution. */
final class ImprovedEquation {
  /** The scheme, with its laws surveyed for u_T. */
  final SchemeSystem system;

  /** The weak form for u_T. It reads the improved fields, which the scheme does not. */
  final WeakForm form;

  final Residuals residuals;
  final DirichletLift lift;

  /** u+ of the model that the scheme has. */
  final Improvement solved;

  /** u+ of the accurate model; the same if every cell uses that. */
  final Improvement accurate;

  /**
   * What an equation is improved for.
   *
   * @param fields the improved solutions of the equations before it
   * @param simplified whether some cells use the simplified model
   * @param supports its quantities; none if other equations read it
   * @param narrow as in {@link WarmStart}
   * @param phase hears when the work on the residuals and on the finite elements begins
   */
  record Request(
      List<SolvedField> fields,
      boolean simplified,
      List<GoalSupport> supports,
      double @Nullable [] narrow,
      Enrichment enrichment,
      Consumer<String> phase) {}

  private ImprovedEquation(SchemeSystem system, List<Model> models, FeFunction u, Request request) {
    this.system = system;
    request.phase.accept("estimate");
    Quadrature quadrature =
        new Quadrature(
            models,
            request.supports.stream().flatMap(support -> support.inCells().stream()).toList(),
            request.supports.stream().flatMap(support -> support.onFacets().stream()).toList(),
            u,
            request.narrow,
            request.enrichment.degree());
    form = new WeakForm(models.get(0), quadrature, u);
    residuals = new Residuals(system.scheme(), form);
    request.phase.accept("dual");
    lift = new DirichletLift(form);
    solved = improve(form, residuals.residual, u, request);
    WeakForm other = form.of(models.get(models.size() - 1));
    accurate =
        request.simplified
            ? improve(other, other.residual(u, false), solved.function(), request)
            : solved;
  }

  private Improvement improve(WeakForm own, double[] residual, FeFunction start, Request request) {
    return new Improvement(
        new GalerkinSystem(own, lift, system.solver()),
        residual,
        start,
        request.supports.stream()
            .map(support -> support.functional(own, residuals.fluxBalance))
            .toList(),
        request.enrichment);
  }

  /** Improves a linear function, which need not solve the scheme. */
  static ImprovedEquation of(SchemeSystem given, FeFunction u, Request request) {
    SchemeSystem system = given.suiting(u.coefficients());
    Model model = system.model().in(system.model().environment.reading(request.fields));
    List<Model> models =
        request.simplified
            ? List.of(model, model.accurate().surveyedOver(u.range()))
            : List.of(model);
    Roughness known = models.get(models.size() - 1).roughness();
    while (true) {
      Roughness assumed = known;
      ImprovedEquation equation =
          new ImprovedEquation(
              system, models.stream().map(own -> own.with(assumed)).toList(), u, request);
      for (Model own : models) {
        known =
            own.nonlinear
                ? RoughnessSurvey.discover(
                    known, Probes.of(own), equation.accurate.function().range())
                : known;
      }
      // Otherwise the rules were made for a smooth law, and have passed over its features.
      if (known.rough().equals(assumed.rough())) {
        return equation;
      }
    }
  }

  /** The improved solution, as later equations read it. */
  SolvedField field(Supplier<SolvedField.Flows> flows) {
    return new SolvedField(
        accurate.function(),
        form.maps,
        form.model::material,
        form.model.environment,
        accurate.form().range,
        flows);
  }

  /** The checks of its solution, which hold on to little of it. */
  Audit audit(List<GoalSupport> supports) {
    return new Audit(
        accurate.form().model,
        supports,
        List.of(form.solution, accurate.function()),
        new SourceBalance(solved.excess(), residuals.fluxBalance));
  }
}
