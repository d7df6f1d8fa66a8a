package org.dualcell.engine.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.Balance;
import org.dualcell.Estimator;
import org.dualcell.InputException;
import org.dualcell.Proof;
import org.dualcell.Quantity;
import org.dualcell.SolverException;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.engine.bound.Contribution;
import org.dualcell.engine.bound.CouplingBound;
import org.dualcell.engine.bound.Scrutiny;
import org.dualcell.engine.dwr.Enrichment;
import org.dualcell.engine.dwr.Improvement;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.Comb;
import org.dualcell.engine.goal.Peak;
import org.dualcell.engine.goal.Sites;
import org.dualcell.engine.goal.Stations;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.problem.Model;
import org.dualcell.spi.Tasks;

/** Estimates the goals' errors for the functions of a study's equations on one level. */
public final class ErrorEstimator {
  /** Up to so many vertices, a steep but smooth diffusion often looks like a jump. */
  private static final int COARSE = 500;

  /** Curved cells and other fields may still change a value's error by this factor. */
  private static final double NEARLY = 1.5;

  private final EquationGraph graph;
  private final Quantities quantities;
  private final Estimator method;
  private final ProofPolicy proofs;

  /**
   * What one estimate finds.
   *
   * @param goals the error of each
   * @param entries by goal, the errors that its tolerance is for: its own, after any of a profile
   * @param equations in their order
   * @param hints for the next estimate
   * @param places by goal, as {@link org.dualcell.Analysis#place()}
   * @param audit throws an {@link InputException} if the data do not allow this solution as the
   *     last, and tells of lesser faults
   * @param responses to changes of the study
   * @param warnings what makes the estimates rough
   */
  public record Findings(
      List<LocalisedError> goals,
      List<List<LocalisedError>> entries,
      List<OfEquation> equations,
      WarmStart hints,
      List<List<Double>> places,
      Consumer<Consumer<String>> audit,
      Responses responses,
      List<String> warnings) {}

  /**
   * What it finds of one equation.
   *
   * @param scheme the model that the scheme has, which reads the fields of other schemes
   * @param form the weak form that was used, with u_T
   * @param accurate that of the accurate model
   * @param improved u+ of that
   * @param balance the scheme's
   * @param misaligned the mesh's cells that are too long for what lies beside them
   */
  public record OfEquation(
      Model scheme,
      WeakForm form,
      WeakForm accurate,
      FeFunction improved,
      Balance balance,
      BitSet misaligned) {}

  /**
   * Prepares for the models of a level's equations.
   *
   * @throws InputException if a goal does not fit the mesh
   */
  public ErrorEstimator(
      EquationGraph graph,
      List<Model> models,
      List<Study.Target> targets,
      Estimator method,
      ProofPolicy proofs) {
    this.graph = graph;
    this.proofs = proofs;
    this.method = method;
    targets.forEach(proofs::check);
    quantities = new Quantities(graph, models, targets);
  }

  /**
   * Lets the laws of an equation and its integrands object to the mesh.
   *
   * @throws InputException if one does
   */
  public void check(int place, Model model) {
    Audit.checkData(model, quantities.supportsOf(place), List.of());
  }

  /**
   * Estimates, for a candidate of each equation.
   *
   * @param quadratic the function to judge, if the study's own candidate is only its linear part
   * @param hints from an earlier estimate, carried to this grid
   * @param phase hears when the dual problems and the estimate proper begin
   */
  public Findings estimate(
      List<Candidate> candidates,
      Optional<FeFunction> quadratic,
      Enrichment enrichment,
      WarmStart hints,
      Consumer<String> phase) {
    Improver improver = improve(candidates, quantities::profiled, enrichment, hints, phase);
    List<ImprovedEquation> equations = improver.equations;
    phase.accept("dual");
    Duals duals = new Duals(graph, equations, quantities, hints.duals());
    phase.accept("estimate");
    Scrutiny scrutiny =
        new Scrutiny(
            enrichment.target(),
            enrichment.target() == TargetValue.CORRECTED
                || proofs.mode() == Proof.REQUIRED
                || (graph.single() && nearlyMet(duals)));
    List<EquationError> errors =
        graph.map(
            k ->
                new EquationError(
                    candidates.get(k),
                    equations.get(k),
                    duals.solved(k),
                    duals.accurate().get(k),
                    method,
                    scrutiny));
    Optional<QuadraticError> outside =
        quadratic.map(given -> new QuadraticError(duals.accurate().get(graph.main), given));
    List<LocalisedError> localised =
        IntStream.range(0, quantities.all.size())
            .mapToObj(
                quantity -> {
                  LocalisedError linear = error(quantity, duals, errors);
                  return outside.map(given -> given.of(quantity, linear)).orElse(linear);
                })
            .toList();
    WeakForm form = equations.get(graph.main).form();
    List<LocalisedError> goals =
        new ArrayList<>(
            quantities.byGoal(
                (target, own) ->
                    goal(
                        target, own.stream().map(localised::get).toList(), form.model.grid.tasks)));
    List<List<LocalisedError>> entries = new ArrayList<>();
    for (int goal = 0; goal < goals.size(); goal++) {
      List<Integer> combs = quantities.combs.get(goal);
      List<LocalisedError> own = new ArrayList<>();
      if (!combs.isEmpty()) {
        int place = quantities.all.get(combs.get(0)).place();
        own.addAll(
            ProfileError.entries(
                quantities, combs, localised, duals, quadratic.orElse(candidates.get(place).u())));
      }
      own.add(goals.get(goal));
      entries.add(own);
      goals.set(
          goal, ProfileError.marking(goals.get(goal), combs.stream().map(localised::get).toList()));
    }
    List<Audit> audits = graph.map(k -> equations.get(k).audit(quantities.supportsOf(k)));
    return new Findings(
        goals,
        entries,
        graph.map(
            k ->
                new OfEquation(
                    equations.get(k).system().model(),
                    equations.get(k).form(),
                    duals.accurate().get(k).form(),
                    duals.accurate().get(k).improved(),
                    equations.get(k).residuals().fluxBalance.balance(),
                    errors.get(k).bounds.errors.misaligned())),
        new WarmStart(
            duals.solved(graph.main).quantities().stream()
                .map(quantity -> quantity.dual().z())
                .toList(),
            form.quadrature.narrowFeatures(duals.accurate().get(graph.main).form().quadrature),
            equations.stream().map(equation -> equation.form().model.roughness()).toList()),
        quantities.byGoal(
            (target, own) ->
                target.goal() instanceof Quantity
                    ? duals.own(own.get(0)).support().peak().map(Peak::place).orElse(List.of())
                    : List.of()),
        warnings -> graph.forEach(k -> audits.get(k).run(warnings)),
        new Responses(duals, improver.fields, quantities),
        warnings(errors, equations));
  }

  private Improver improve(
      List<Candidate> candidates,
      IntPredicate taken,
      Enrichment enrichment,
      WarmStart hints,
      Consumer<String> phase) {
    return new Improver(
        graph,
        graph.map(
            k ->
                new Improver.Request(
                    candidates.get(k),
                    quantities.supportsOf(k),
                    taken.test(k),
                    k == graph.main ? hints.narrow() : null)),
        enrichment,
        phase);
  }

  /** As {@link org.dualcell.Run#measure}. */
  public List<double[]> measure(
      List<Candidate> candidates, Enrichment enrichment, WarmStart hints) {
    List<ImprovedEquation> equations =
        improve(candidates, place -> true, enrichment.tightest(), hints, phase -> {}).equations;
    return quantities.byGoal(
        (target, own) -> {
          Improvement first = equations.get(quantities.all.get(own.get(0)).place()).accurate();
          Model model = first.form().model;
          Optional<Quantity.Probes> probes = Sites.probesOf(target.goal());
          if (probes.isPresent()) {
            return new Sites(probes.get(), target.name(), model).atProbes(first.function());
          }
          double[] values =
              own.stream()
                  .map(quantities.all::get)
                  .mapToDouble(
                      quantity -> equations.get(quantity.place()).value(quantity.support()))
                  .toArray();
          return DoubleStream.concat(
                  Comb.profileOf(target).stream()
                      .map(profile -> new Stations(profile, target.name(), model))
                      .flatMapToDouble(line -> Arrays.stream(line.of(first.function(), true))),
                  DoubleStream.of(target.goal().combine(values)))
              .toArray();
        });
  }

  /** That of one quantity, from all equations. */
  private LocalisedError error(int quantity, Duals duals, List<EquationError> errors) {
    Quantities.Measured measured = quantities.all.get(quantity);
    double[] moved = duals.moved(quantity);
    List<LocalisedError> parts =
        graph.map(k -> errors.get(k).of(quantity, moved[k], measured.target(), proofs));
    List<Contribution> coupling = new ArrayList<>();
    for (int field = 0; field < graph.size(); field++) {
      for (int reader : graph.readers(field)) {
        coupling.addAll(
            new CouplingBound(
                    field,
                    graph.readsGradient(field),
                    errors.get(field).bounds.errors,
                    errors.get(reader).bounds.errors)
                .of(duals.accurate().get(reader).quantities().get(quantity)));
      }
    }
    return LocalisedError.sum(
        parts,
        measured.place(),
        k -> graph.nodes.get(k).upstream(),
        coupling,
        duals.accurate().get(0).form().model.grid.tasks);
  }

  /** Whether the finite volume value of each goal may be within its tolerance. */
  private boolean nearlyMet(Duals duals) {
    return !quantities
        .byGoal(
            (target, own) -> {
              double corrected =
                  target.goal().combine(own.stream().mapToDouble(duals::corrected).toArray());
              double value =
                  target
                      .goal()
                      .combine(
                          own.stream().map(duals::own).mapToDouble(Lagrangian::start).toArray());
              double error = Math.abs(corrected - value);
              double allowed = target.tolerance().at(corrected);
              // A goal without a tolerance wants this level's answer, and one that may be 0 gets
              // another.
              return allowed > Double.MIN_NORMAL
                  && error > NEARLY * allowed
                  && error < Math.abs(corrected);
            })
        .contains(true);
  }

  private static LocalisedError goal(Study.Target target, List<LocalisedError> parts, Tasks tasks) {
    LocalisedError localised = LocalisedError.combine(target, parts, tasks);
    if (!Double.isFinite(localised.error() + Vectors.sum(localised.absolute()))) {
      throw new SolverException(
          "the estimate for the goal '" + target.name() + "' overflowed; scale the problem's data");
    }
    return localised;
  }

  private List<String> warnings(List<EquationError> errors, List<ImprovedEquation> equations) {
    List<String> warnings = new ArrayList<>();
    quantities.all.forEach(quantity -> quantity.support().warning().ifPresent(warnings::add));
    for (int place = 0; place < graph.size(); place++) {
      Model model = equations.get(place).form().model;
      if (!graph.nodes.get(place).upstream()
          && errors.get(place).localisation.limitedByJumps()
          && model.materials.stream().noneMatch(material -> material.diffusion.measured)
          && model.grid.vertexCount > COARSE) {
        warnings.add(
            graph
                .nodes
                .get(place)
                .located(
                    "the diffusion jumps inside cells, so the error falls slowly and its estimate"
                        + " is rough; let the mesh follow the jump, with a region for each"
                        + " material"));
      }
    }
    return warnings;
  }
}
