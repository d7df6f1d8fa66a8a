package org.dualcell.engine.adapt;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dualcell.Balance;
import org.dualcell.Estimate;
import org.dualcell.Level;
import org.dualcell.Snapshot;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.problem.Model;

/** Makes the parts of a snapshot that steady runs and those in time share, and changed copies. */
final class Snapshots {

  private Snapshots() {}

  /**
   * Something of each of the study's own fields, by its place, under its name; {@code u} if none.
   */
  static <T> Map<String, T> byField(EquationGraph graph, IntFunction<T> work) {
    Map<String, T> found = new LinkedHashMap<>();
    IntStream.range(0, graph.size())
        .filter(place -> !graph.nodes.get(place).upstream())
        .forEach(place -> found.put(name(graph, place), work.apply(place)));
    return found;
  }

  static String name(EquationGraph graph, int place) {
    return graph.nodes.get(place).name().isEmpty() ? "u" : graph.nodes.get(place).name();
  }

  /** One field's {@link Snapshot#conditions()}. */
  static List<String> conditions(Model model) {
    return IntStream.range(0, model.grid.mesh.boundaryFacetCount())
        .mapToObj(facet -> model.boundary(facet).name())
        .toList();
  }

  /** A snapshot with other estimates of its goals. */
  static Snapshot withGoals(Snapshot snapshot, List<Estimate> goals) {
    Level own = snapshot.level();
    return changed(
        snapshot,
        new Level(
            own.index(),
            own.vertices(),
            own.cells(),
            own.volumes(),
            own.min(),
            own.max(),
            own.accurateCells(),
            goals,
            own.phases(),
            own.degree(),
            own.unknowns(),
            own.steps()),
        snapshot.balance(),
        snapshot.fields());
  }

  /** A snapshot with the balances of its improved solutions, as {@link #byField} names them. */
  static Snapshot withBalances(
      Snapshot snapshot, EquationGraph graph, Map<String, Balance> improved) {
    Map<String, Snapshot.Unknown> fields = new LinkedHashMap<>(snapshot.fields());
    fields.replaceAll(
        (name, own) ->
            new Snapshot.Unknown(
                own.solution(),
                own.improved(),
                own.balance().with(Objects.requireNonNull(improved.get(name)))));
    return changed(
        snapshot,
        snapshot.level(),
        snapshot.balance().with(Objects.requireNonNull(improved.get(name(graph, graph.main)))),
        fields);
  }

  private static Snapshot changed(
      Snapshot own, Level level, Balance balance, Map<String, Snapshot.Unknown> fields) {
    return new Snapshot(
        level,
        own.solution(),
        own.analyses(),
        own.accurate(),
        balance,
        own.improved(),
        own.upstream(),
        fields,
        own.history(),
        own.conditions());
  }
}
