package org.dualcell.engine.time;

import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.engine.law.SolvedField;
import org.dualcell.engine.linalg.Constraints;
import org.dualcell.engine.linalg.Interleaving;
import org.dualcell.engine.linalg.Operator;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.scheme.CoupledSchemes;
import org.dualcell.engine.scheme.LumpedContent;
import org.dualcell.engine.scheme.Scheme;
import org.dualcell.engine.scheme.SchemeSystem;

/** The finite volume equations of a study's own fields. */
final class Schemes implements Semidiscrete {
  final EquationGraph.Group group;

  /** At the start. */
  final List<SchemeSystem> systems;

  private final List<SolvedField> upstream;
  private final CoupledSchemes coupling;
  private final LumpedContent content;
  private final Interleaving layout;
  private final Traits traits;
  private final Recent<List<SchemeSystem>> posed;

  /** Takes the fields of all earlier equations. */
  Schemes(EquationGraph.Group group, List<SchemeSystem> systems, List<SolvedField> upstream) {
    this(
        group,
        systems,
        upstream,
        new LumpedContent(systems.get(0).scheme().volumes),
        new Interleaving(
            group.size(),
            Model.pattern(
                systems.stream().map(SchemeSystem::model).toList(),
                systems.get(0).model().grid.linear())));
  }

  private Schemes(
      EquationGraph.Group group,
      List<SchemeSystem> systems,
      List<SolvedField> upstream,
      LumpedContent content,
      Interleaving layout) {
    this.group = group;
    this.systems = systems;
    this.upstream = upstream;
    this.content = content;
    this.layout = layout;
    coupling = new CoupledSchemes(group, upstream, 0);
    traits = Traits.of(group, systems.stream().map(SchemeSystem::model).toList(), false, false);
    posed =
        new Recent<>(time -> group.map(k -> systems.get(k).of(systems.get(k).model().when(time))));
  }

  /** These with other knowledge of their laws. */
  Schemes with(List<SchemeSystem> others) {
    return new Schemes(group, others, upstream, content, layout);
  }

  /** Each equation at a time, reading the fields of that. */
  List<SchemeSystem> at(State state) {
    List<SchemeSystem> own = posed.at(state.time());
    return group.coupled() ? coupling.reading(own, layout.split(state.u())) : own;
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
    return group.map(k -> systems.get(k).constraints());
  }

  @Override
  public double[] prescribed(State state) {
    List<SchemeSystem> own = posed.at(state.time());
    return layout.join(group.map(k -> own.get(k).prescribed(layout.field(state.u(), k))));
  }

  @Override
  public double[] residual(State state) {
    List<SchemeSystem> own = at(state);
    return layout.join(group.map(k -> own.get(k).residual(layout.field(state.u(), k))));
  }

  @Override
  public double[] residualOutsideCells(State state) {
    List<SchemeSystem> own = at(state);
    return layout.join(
        group.map(k -> own.get(k).scheme().residualOutsideCells(layout.field(state.u(), k))));
  }

  @Override
  public Operator stiffness(State state) {
    List<SchemeSystem> own = at(state);
    List<double[]> fields = layout.split(state.u());
    List<Scheme.Assembly> parts = group.map(k -> own.get(k).scheme().assemble(fields.get(k), true));
    return layout.operator(
        parts.stream().map(Scheme.Assembly::operator).toList(),
        !group.coupled()
            ? List.of()
            : coupling.blocks(
                own,
                fields,
                parts.stream().map(Scheme.Assembly::residual).toList(),
                own.stream()
                    .mapToDouble(system -> system.model().roughness().reached().scale())
                    .toArray()));
  }

  /** By field, the change of the content at single vertices. */
  List<LumpedContent.Change> changes(State tested, State from, State to) {
    List<SchemeSystem> testing = at(tested);
    List<SchemeSystem> early = at(from);
    List<SchemeSystem> late = at(to);
    return group.map(
        k -> content.change(testing.get(k).model(), early.get(k).model(), late.get(k).model()));
  }

  @Override
  public double[] change(State tested, State from, State to) {
    List<LumpedContent.Change> changes = changes(tested, from, to);
    int fields = layout.fields;
    return layout.join(
        group.map(
            k ->
                IntStream.range(0, to.u().length / fields)
                    .mapToDouble(
                        vertex ->
                            changes
                                .get(k)
                                .at(
                                    vertex,
                                    from.u()[fields * vertex + k],
                                    to.u()[fields * vertex + k]))
                    .toArray()));
  }

  @Override
  public SparseMatrix capacity(State tested, State at) {
    List<SchemeSystem> testing = at(tested);
    List<SchemeSystem> own = at(at);
    return Capacities.of(
        group,
        layout,
        own.stream().map(SchemeSystem::model).toList(),
        (field, slot) -> {
          Model model = own.get(field).model();
          double[] diagonal =
              content.capacity(
                  testing.get(field).model(), model, layout.field(at.u(), field), slot);
          SparseMatrix matrix = model.pattern(model.grid.linear()).zeros();
          IntStream.range(0, matrix.rows)
              .forEach(row -> matrix.values[matrix.find(row, row)] = diagonal[row]);
          return matrix;
        });
  }

  /** Whether a field begins with its initial value. */
  boolean given(int field) {
    return Capacities.given(group, field, systems.get(field).model());
  }

  /** The initial values; 0 for the fields that have none. */
  double[] initial() {
    return layout.join(
        group.map(
            k ->
                given(k)
                    ? content.initial(systems.get(k).model())
                    : new double[systems.get(k).model().grid.vertexCount]));
  }

  @Override
  public double[] excessOverInitial(State start) {
    List<SchemeSystem> own = at(start);
    return layout.join(
        group.map(
            k ->
                given(k)
                    ? content.excessOverInitial(own.get(k).model(), layout.field(start.u(), k))
                    : new double[start.u().length / layout.fields]));
  }
}
