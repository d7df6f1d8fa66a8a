package org.dualcell.engine.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Equation;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.galerkin.ContentForm;
import org.dualcell.engine.galerkin.CouplingMatrix;
import org.dualcell.engine.galerkin.DirichletLift;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.galerkin.Polynomials;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.law.SolvedField;
import org.dualcell.engine.law.Term;
import org.dualcell.engine.linalg.BlockOperator;
import org.dualcell.engine.linalg.Constraints;
import org.dualcell.engine.linalg.Interleaving;
import org.dualcell.engine.linalg.Operator;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.quadrature.Datum;
import org.dualcell.engine.quadrature.Quadrature;
import org.dualcell.engine.scheme.FluxBalance;

/**
 * The finite element equations of a group: a study's own fields in time, or steady upstream ones.
 */
final class Elements implements Semidiscrete {
  final EquationGraph.Group group;
  final Space space;

  /** Those of all earlier equations. */
  final List<SolvedField> before;

  /** By field, what the scheme has found. */
  final List<Outline> outlines;

  private final Interleaving layout;
  private final boolean stabilised;
  private final Traits traits;
  private final Posed first;
  private final Recent<Posed> posed;

  /** By field, rules that resolve the initial value. */
  private final List<Quadrature> initialRules;

  /**
   * What the scheme has found of one field.
   *
   * @param model with its laws surveyed
   * @param range of all its values
   * @param heights by cell, how much it varies across that at most
   * @param start its first function
   * @param balance that of any of its functions
   */
  record Outline(
      Model model,
      Range range,
      double[] heights,
      FeFunction start,
      FluxBalance balance,
      Supplier<SolvedField.Flows> flows) {}

  /** Each field's form and boundary values at one time. */
  private record Posed(List<WeakForm> forms, List<DirichletLift> lifts) {}

  Elements(
      EquationGraph.Group group, List<Outline> outlines, List<SolvedField> before, int degree) {
    this.group = group;
    this.outlines = outlines;
    this.before = before;
    space = outlines.get(0).model.grid.space(degree);
    List<SolvedField> fields =
        Stream.concat(
                before.stream(),
                outlines.stream()
                    .map(
                        own ->
                            own.model.field(
                                own.start, own.model.maps, own.range.scale(), own.flows)))
            .toList();
    List<Model> models = outlines.stream().map(own -> own.model.reading(fields)).toList();
    layout = new Interleaving(group.size(), Model.pattern(models, space));
    List<WeakForm> forms =
        group.map(
            k ->
                new WeakForm(
                    models.get(k), rules(k, models.get(k), List.of()), outlines.get(k).start));
    first = new Posed(forms, group.map(k -> new DirichletLift(forms.get(k))));
    initialRules =
        group.map(
            k ->
                given(k)
                        && models.get(k).materials.stream()
                            .anyMatch(material -> material.storage.initial().varies)
                    ? rules(k, models.get(k), List.of(initialDatum(k)))
                    : forms.get(k).quadrature);
    stabilised = forms.stream().anyMatch(Elements::upwinded);
    traits = Traits.of(group, models, stabilised, models.stream().allMatch(Model::selfAdjoint));
    posed = new Recent<>(time -> pose(time, k -> rulesAt(k, time)));
  }

  /** Those of slightly different models, with the same rules. */
  Elements(Elements like, List<Model> models, List<SolvedField> before) {
    group = like.group;
    space = like.space;
    outlines = like.outlines;
    this.before = before;
    layout = like.layout;
    stabilised = like.stabilised;
    initialRules = like.initialRules;
    traits = Traits.of(group, models, stabilised, false);
    List<WeakForm> forms = group.map(k -> like.first.forms.get(k).of(models.get(k)));
    first = new Posed(forms, group.map(k -> new DirichletLift(forms.get(k))));
    posed = new Recent<>(time -> pose(time, k -> like.posed.at(time).forms.get(k).quadrature));
  }

  private Quadrature rules(int field, Model model, List<Datum> further) {
    return Quadrature.smearing(
        model,
        further,
        List.of(),
        outlines.get(field).start,
        space.degree,
        outlines.get(field).heights);
  }

  private Datum initialDatum(int field) {
    Model model = outlines.get(field).model;
    return new Datum(
        cell ->
            Optional.of(model.material(cell).storage.initial())
                .filter(term -> term.size() > 0)
                .orElse(null),
        1,
        Equation.Term.INITIAL,
        false);
  }

  /** Whether the flow may dominate in any cell. */
  private static boolean upwinded(WeakForm form) {
    PointForm law = form.atPoints(form.space);
    return form.model.convective
        && (form.model.operatorTimed()
            || form.model.materials.stream().anyMatch(material -> material.coupled)
            || IntStream.range(0, form.model.grid.cellCount)
                .anyMatch(
                    cell -> {
                      law.load(cell, form.solution);
                      law.element.moveTo(Rule.centroid(form.model.grid.dimension, -1), 0);
                      law.linearise();
                      return law.streamlineTime() > 0;
                    }));
  }

  /** Data that move are surveyed anew. */
  private Quadrature rulesAt(int field, double time) {
    WeakForm form = first.forms.get(field);
    Predicate<Term> moves = term -> term.timed && term.varies;
    return form.model.materials.stream()
            .flatMap(material -> material.termsWithStorage().stream())
            .anyMatch(moves)
        ? rules(field, form.model.when(time), List.of())
        : form.model.grid.dimension > 1
                && form.model.boundaries.stream().anyMatch(condition -> condition.any(moves))
            ? form.quadrature.onFacetsOf(form.model.when(time), form.solution)
            : form.quadrature;
  }

  private Posed pose(double time, IntFunction<Quadrature> rules) {
    List<WeakForm> forms =
        group.map(
            k -> first.forms.get(k).with(rules.apply(k)).of(first.forms.get(k).model.when(time)));
    return new Posed(
        forms,
        group.map(
            k ->
                forms.get(k).model.valuesTimed()
                    ? new DirichletLift(forms.get(k))
                    : first.lifts.get(k)));
  }

  /** Whether any law is averaged along u. */
  boolean rough() {
    return outlines.stream().anyMatch(own -> own.model.roughness().any());
  }

  /** These with such laws averaged so many times as widely. */
  Elements widened(double factor) {
    return new Elements(
        group,
        outlines.stream()
            .map(
                own ->
                    new Outline(
                        own.model,
                        own.range,
                        Arrays.stream(own.heights).map(height -> factor * height).toArray(),
                        own.start,
                        own.balance,
                        own.flows))
            .toList(),
        before,
        space.degree);
  }

  /** A field's model at the start. */
  Model model(int field) {
    return first.forms.get(field).model;
  }

  /** The fields of a state, as laws read them. */
  List<SolvedField> fields(State state) {
    List<WeakForm> forms = posed.at(state.time()).forms;
    return group.map(k -> field(forms.get(k).model, state, k));
  }

  /** A field of a state as hosts see it, which needs no rules. */
  Polynomials polynomials(State state, int field) {
    List<Model> models = first.forms.stream().map(form -> form.model.when(state.time())).toList();
    List<SolvedField> fields = new ArrayList<>(before);
    group.forEach(k -> fields.add(field(models.get(k), state, k)));
    Model model = models.get(field).reading(fields);
    return new Polynomials(model, model.maps, fields.get(group.from() + field).function());
  }

  private SolvedField field(Model model, State state, int field) {
    Outline outline = outlines.get(field);
    return model.field(
        function(state.u(), field), model.maps, outline.range.scale(), outline.flows);
  }

  FeFunction function(double[] u, int field) {
    return new FeFunction(space, layout.field(u, field));
  }

  /** A state's values at the vertices, without overshoots that could leave the range of a law. */
  State atVertices(State state) {
    double[] u = Arrays.copyOf(state.u(), layout.fields * space.vertices());
    if (!traits.linear()) {
      Arrays.setAll(u, k -> outlines.get(k % layout.fields).range.clamp(u[k]));
    }
    return new State(state.time(), u);
  }

  /** Each field's form at a time, reading the fields of that, with its function. */
  List<CouplingMatrix.Solved> at(State state) {
    List<WeakForm> forms = posed.at(state.time()).forms;
    List<SolvedField> fields = Stream.concat(before.stream(), fields(state).stream()).toList();
    return group.map(
        k -> {
          FeFunction u = fields.get(group.from() + k).function();
          Range range = outlines.get(k).range;
          double[] admissible = new double[space.vertices()];
          Arrays.setAll(admissible, vertex -> range.clamp(u.coefficients()[vertex]));
          Model model = forms.get(k).model.reading(fields);
          return new CouplingMatrix.Solved(
              forms.get(k).near(model, model.grid.linear(admissible), range.scale()), u);
        });
  }

  @Override
  public Traits traits() {
    return traits;
  }

  @Override
  public Interleaving layout() {
    return layout;
  }

  @Override
  public List<Constraints> constraints() {
    return first.lifts.stream().map(lift -> lift.constraints).toList();
  }

  @Override
  public double[] prescribed(State state) {
    List<DirichletLift> lifts = posed.at(state.time()).lifts;
    return layout.join(group.map(k -> lifts.get(k).applyTo(function(state.u(), k)).coefficients()));
  }

  @Override
  public double[] residual(State state) {
    List<CouplingMatrix.Solved> own = at(state);
    return layout.join(group.map(k -> own.get(k).form().residual(own.get(k).u(), stabilised)));
  }

  @Override
  public double[] residualOutsideCells(State state) {
    List<CouplingMatrix.Solved> own = at(state);
    return layout.join(
        group.map(k -> own.get(k).form().residualOutsideCells(own.get(k).u(), stabilised)));
  }

  @Override
  public Operator stiffness(State state) {
    List<CouplingMatrix.Solved> own = at(state);
    List<BlockOperator.Block> driving = new ArrayList<>();
    group.forEach(
        reader ->
            IntStream.range(0, group.size())
                .filter(read -> group.graph().reads(group.from() + reader, group.from() + read))
                .forEach(
                    read ->
                        driving.add(
                            new BlockOperator.Block(
                                reader, read, coupling(own.get(reader), group.from() + read)))));
    return layout.operator(
        group.map(k -> own.get(k).form().operator(space, own.get(k).u(), false, stabilised)),
        driving);
  }

  /** The derivative of one field's residual by the field in a place. */
  SparseMatrix coupling(CouplingMatrix.Solved reader, int place) {
    return new CouplingMatrix(
            reader,
            reader,
            place,
            group.graph().readsGradient(place) ? reader.form().model.grid.corners : 1,
            false)
        .assemble();
  }

  /** The content of a field, tested by one of its forms. */
  ContentForm content(CouplingMatrix.Solved tested) {
    return new ContentForm(tested, stabilised);
  }

  boolean stabilised() {
    return stabilised;
  }

  @Override
  public double[] change(State tested, State from, State to) {
    List<CouplingMatrix.Solved> late = at(to);
    List<CouplingMatrix.Solved> testing = tested.equals(to) ? late : at(tested);
    List<CouplingMatrix.Solved> early = at(from);
    return layout.join(group.map(k -> content(testing.get(k)).change(early.get(k), late.get(k))));
  }

  @Override
  public SparseMatrix capacity(State tested, State at) {
    List<CouplingMatrix.Solved> testing = at(tested);
    List<CouplingMatrix.Solved> own = at(at);
    return Capacities.of(
        group,
        layout,
        own.stream().map(field -> field.form().model).toList(),
        (field, slot) -> content(testing.get(field)).capacity(own.get(field), slot));
  }

  /** Whether a field begins with its initial value. */
  boolean given(int field) {
    return Capacities.given(group, field, outlines.get(field).model);
  }

  /** A field's form and function at the start, with rules that resolve its initial value. */
  CouplingMatrix.Solved initial(State start, int field) {
    CouplingMatrix.Solved own = at(start).get(field);
    return new CouplingMatrix.Solved(own.form().with(initialRules.get(field)), own.u());
  }

  @Override
  public double[] excessOverInitial(State start) {
    return layout.join(
        group.map(
            k ->
                given(k)
                    ? content(initial(start, k)).excessOverInitial()
                    : new double[space.size]));
  }
}
