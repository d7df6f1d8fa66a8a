package org.dualcell.engine.adapt;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dualcell.Analysis;
import org.dualcell.Estimate;
import org.dualcell.Level;
import org.dualcell.Setting;
import org.dualcell.Snapshot;
import org.dualcell.Solution;
import org.dualcell.SolverException;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.engine.dwr.ErrorShape;
import org.dualcell.engine.estimate.LocalisedError;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.galerkin.Polynomials;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.scheme.SchemeSolver;
import org.dualcell.engine.time.SchemeMarch;
import org.dualcell.engine.time.TimedEstimate;

/**
 * Turns each level's estimate in time into the snapshot that hosts see, and into what the planners
 * need.
 */
final class TimedAssessor {
  private final Study study;
  private final EquationGraph graph;
  private final Journal journal;
  private final List<TimedGoalJudge> judges;

  /**
   * A level.
   *
   * @param governing with each goal's worst entry in its place
   * @param leading the entries by which the next level is planned
   * @param inSpace as if it had only its errors in space; empty if the mesh may stay
   * @param shapes by goal, that of its errors in space
   */
  record Assessed(
      Snapshot snapshot,
      TimedEstimate estimate,
      Level governing,
      List<TimedGoalJudge.Judged> leading,
      Optional<Snapshot> inSpace,
      List<Supplier<ErrorShape>> shapes) {}

  TimedAssessor(Study study, EquationGraph graph, Journal journal) {
    this.study = study;
    this.graph = graph;
    this.journal = journal;
    judges = study.targets().stream().map(target -> new TimedGoalJudge(target, study)).toList();
  }

  /** Closes the level's times. */
  Assessed assess(
      int level,
      LevelState stage,
      List<SchemeSolver.Solved> solved,
      SchemeMarch scheme,
      Solution solution,
      TimedEstimate estimate) {
    Grid grid = stage.grid();
    int first = solved.size();
    int main = graph.main - first;
    Reliability.Occasion occasion =
        Assessor.occasion(study, level, estimate.form(main).model, true, true);
    List<TimedGoalJudge.Verdict> verdicts =
        IntStream.range(0, judges.size())
            .mapToObj(
                goal ->
                    judges
                        .get(goal)
                        .judge(
                            level,
                            estimate.errors.get(goal),
                            estimate.missed(goal),
                            occasion,
                            graph,
                            estimate.space()))
            .toList();
    List<Analysis> analyses =
        IntStream.range(0, judges.size())
            .mapToObj(goal -> analysis(grid, verdicts.get(goal), estimate, estimate.place(goal)))
            .toList();
    Map<String, Solution> upstream = new LinkedHashMap<>();
    IntStream.range(0, first)
        .forEach(
            place ->
                upstream.put(
                    graph.nodes.get(place).name(),
                    Polynomials.linear(
                        solved.get(place).system().model(), grid.linear(solved.get(place).u()))));
    List<String> names =
        IntStream.range(first, graph.size())
            .mapToObj(place -> Snapshots.name(graph, place))
            .toList();
    List<Snapshot.Unknown> unknowns =
        IntStream.range(0, names.size())
            .mapToObj(
                field ->
                    new Snapshot.Unknown(
                        field == main ? solution : scheme.last(field),
                        study.get(Setting.TARGET) == TargetValue.VALUE
                            ? Optional.empty()
                            : Optional.of(estimate.improved(field)),
                        scheme.record.balance(field)))
            .toList();
    Map<String, Snapshot.Unknown> fields = new LinkedHashMap<>();
    study.problem().name().ifPresent(name -> fields.put(name, unknowns.get(main)));
    IntStream.range(0, study.problem().name().isPresent() ? names.size() : 0)
        .forEach(field -> fields.put(names.get(field), unknowns.get(field)));
    Range range = scheme.record.range(main);
    Snapshot snapshot =
        new Snapshot(
            new Level(
                level,
                grid.vertexCount,
                grid.cellCount,
                stage.volumes(),
                range.least(),
                range.most(),
                grid.cellCount,
                verdicts.stream().map(TimedGoalJudge.Verdict::estimate).toList(),
                journal.closeLevel(),
                estimate.space().degree,
                (long) estimate.space().size * graph.size(),
                estimate.timeline.size()),
            solution,
            analyses,
            cell -> true,
            unknowns.get(main).balance(),
            unknowns.get(main).improved(),
            upstream,
            fields,
            Optional.of(estimate.history(names)),
            Snapshots.byField(
                graph, place -> Snapshots.conditions(estimate.form(place - first).model)));
    List<Estimate> inSpace =
        verdicts.stream()
            .map(
                verdict ->
                    verdict.worst().stream()
                        .map(StepPlanner::inSpace)
                        .max(Comparator.comparingDouble(Demand::excess))
                        .orElseThrow())
            .toList();
    return new Assessed(
        snapshot,
        estimate,
        Snapshots.withGoals(
                snapshot,
                verdicts.stream().map(verdict -> verdict.worst().get(0).estimate()).toList())
            .level(),
        verdicts.stream().flatMap(verdict -> verdict.worst().stream()).toList(),
        Optional.of(inSpace)
            .filter(goals -> !goals.stream().allMatch(Estimate::converged))
            .map(goals -> Snapshots.withGoals(snapshot, goals)),
        verdicts.stream().map(TimedAssessor::shape).toList());
  }

  private static Supplier<ErrorShape> shape(TimedGoalJudge.Verdict verdict) {
    return () ->
        ErrorShape.sum(
            verdict.worst().stream().map(entry -> entry.error().shape()).toList(),
            Collections.nCopies(verdict.worst().size(), 1.0));
  }

  /**
   * The signed parts are those of the goal's own entry. For marking, all that are not yet met
   * count, at the size of the worst.
   */
  private Analysis analysis(
      Grid grid, TimedGoalJudge.Verdict verdict, TimedEstimate estimate, List<Double> place) {
    LocalisedError own = verdict.last().localised(graph, estimate.space(), true);
    double[] pattern = new double[grid.cellCount];
    double size = 0;
    for (TimedGoalJudge.Judged entry : verdict.worst()) {
      double[] byCell = entry.error().byCell();
      if (entry.estimate().target() == TargetValue.VALUE) {
        Dense.subtract(
            byCell, -1, entry.error().localised(graph, estimate.space(), true).absolute());
      }
      if (size == 0 || Demand.excess(entry.estimate()) > Demand.NEARLY_MET) {
        size = Math.max(size, Vectors.sum(byCell));
        Arrays.setAll(pattern, cell -> Math.max(pattern[cell], byCell[cell]));
      }
    }
    double[] absolute = new double[pattern.length];
    Vectors.spread(size, pattern, absolute);
    if (!Double.isFinite(own.error() + size)) {
      throw new SolverException(
          "the estimate for the goal '"
              + verdict.estimate().name()
              + "' overflowed; scale the problem's data");
    }
    return new Analysis(
        Assessor.onMesh(grid, own.dual()),
        Assessor.indicators(own.marking(absolute, own.size(), own.shape()), grid),
        Optional.empty(),
        place);
  }

  /** Which of a level's goals never reaches its value, if any. */
  Optional<String> unanswered(Level level) {
    return IntStream.range(0, judges.size())
        .boxed()
        .flatMap(goal -> judges.get(goal).unanswered(level.goals().get(goal)).stream())
        .findFirst();
  }
}
