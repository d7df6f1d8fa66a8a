package org.dualcell.engine.adapt;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dualcell.Analysis;
import org.dualcell.Estimate;
import org.dualcell.ImprovedSolution;
import org.dualcell.Indicators;
import org.dualcell.Level;
import org.dualcell.Mesh;
import org.dualcell.Setting;
import org.dualcell.Snapshot;
import org.dualcell.Solution;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.engine.dwr.Enrichment;
import org.dualcell.engine.dwr.ErrorShape;
import org.dualcell.engine.estimate.ErrorEstimator;
import org.dualcell.engine.estimate.LocalisedError;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.galerkin.ElementBalance;
import org.dualcell.engine.galerkin.Polynomials;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.marking.Directions;
import org.dualcell.engine.paper.NonconformityTerms;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.scheme.SchemeSolver;
import org.dualcell.engine.scheme.SchemeSystem;

/** Turns what the estimator finds on each level into the snapshot that hosts see. */
final class Assessor {
  /** A mesh with fewer free vertices may be blind to the solution altogether. */
  private static final int LEAST_UNKNOWNS = 20;

  private final Study study;
  private final EquationGraph graph;
  private final Journal journal;
  private final List<SeriesJudge> goals;

  /**
   * A level.
   *
   * @param governing with each goal's worst entry in its place
   */
  record Assessed(Snapshot snapshot, Snapshot governing) {}

  /** The aim is the number that the tolerances are for. */
  Assessor(Study study, EquationGraph graph, Journal journal, TargetValue aim) {
    this.graph = graph;
    this.study = study;
    this.journal = journal;
    goals = study.targets().stream().map(target -> new SeriesJudge(target, aim)).toList();
  }

  /**
   * Closes the level's times.
   *
   * @param system the scheme of the study's own equation
   * @param solved the solver's results; none if the solution is a host's
   */
  Assessed assess(
      int level,
      LevelState stage,
      SchemeSystem system,
      Solution solution,
      Optional<FeFunction> quadratic,
      List<SchemeSolver.Solved> solved,
      ErrorEstimator.Findings findings) {
    Grid grid = stage.grid();
    ErrorEstimator.OfEquation main = findings.equations().get(graph.main);
    Snapshot.Unknown own =
        new Snapshot.Unknown(
            solution,
            improved(main),
            quadratic
                .map(
                    given -> ElementBalance.of(main.accurate(), given.in(main.form().space), false))
                .orElse(main.balance()));
    WeakForm form = main.form();

    boolean plausible =
        IntStream.range(0, solved.size())
            .allMatch(
                place ->
                    solved.get(place).plausible()
                        || graph.nodes.get(place).upstream()
                        || LevelState.guess(study, graph, place).isPresent());
    Optional<NonconformityTerms> details =
        study.get(Setting.DETAILS)
            ? Optional.of(
                new NonconformityTerms(system.suiting(form.solution.coefficients()).scheme(), form))
            : Optional.empty();
    Map<String, Solution> upstream = new LinkedHashMap<>();
    Map<String, Snapshot.Unknown> fields = new LinkedHashMap<>();

    study.problem().name().ifPresent(name -> fields.put(name, own));
    for (int place = 0; place < graph.size(); place++) {
      EquationGraph.Node node = graph.nodes.get(place);
      ErrorEstimator.OfEquation found = findings.equations().get(place);
      if (node.upstream()) {
        upstream.put(node.name(), Polynomials.linear(found.scheme(), found.form().solution));
      } else if (place != graph.main) {
        fields.put(
            node.name(),
            new Snapshot.Unknown(
                Polynomials.linear(found.scheme(), found.form().solution),
                improved(found),
                found.balance()));
      }
    }
    List<Estimate> estimates = new ArrayList<>();
    List<Estimate> worst = new ArrayList<>();
    Reliability.Occasion occasion =
        occasion(study, level, form.model, plausible, !solved.isEmpty());
    List<Analysis> analyses = new ArrayList<>();
    for (int k = 0; k < goals.size(); k++) {
      LocalisedError goal = findings.goals().get(k);
      SeriesJudge judge = goals.get(k);
      List<LocalisedError> errors = findings.entries().get(k);
      List<Estimate> entries = judge.judge(level, errors, occasion, graph, judge.tolerance(errors));
      estimates.add(judge.whole(entries));
      worst.add(Collections.min(entries, SeriesJudge.WORST_FIRST));
      analyses.add(
          new Analysis(
              onMesh(grid, goal.dual()),
              indicators(goal, grid),
              details.map(
                  terms ->
                      terms.of(
                          goal.dual(),
                          Vectors.sum(goal.nonconformity()) - Vectors.sum(goal.geometry()))),
              findings.places().get(k)));
    }
    Range range = form.solution.range();
    BitSet accurate = stage.accurate();
    Snapshot snapshot =
        new Snapshot(
            new Level(
                level,
                grid.vertexCount,
                grid.cellCount,
                stage.volumes(),
                range.least(),
                range.most(),
                accurate.cardinality(),
                estimates,
                journal.closeLevel(),
                form.space.degree,
                (long) form.space.size * graph.size(),
                0),
            solution,
            analyses,
            accurate::get,
            own.balance(),
            own.improved(),
            upstream,
            fields,
            Optional.empty(),
            Snapshots.byField(
                graph,
                place -> Snapshots.conditions(findings.equations().get(place).form().model)));
    return new Assessed(snapshot, Snapshots.withGoals(snapshot, worst));
  }

  /** What is known of a level on which the study's own equation has a model. */
  static Reliability.Occasion occasion(
      Study study, int level, Model model, boolean plausible, boolean solved) {
    int vertices = model.grid.vertexCount;
    boolean resolved =
        IntStream.range(0, vertices)
                .filter(vertex -> !model.fixed[vertex])
                .limit(LEAST_UNKNOWNS)
                .count()
            == LEAST_UNKNOWNS;
    return new Reliability.Occasion(
        resolved && plausible,
        solved,
        vertices < Math.min(Demand.SMALL, study.get(Setting.MAX_VERTICES) / 3)
            && level + 1 < study.get(Setting.MAX_LEVELS));
  }

  private Optional<ImprovedSolution> improved(ErrorEstimator.OfEquation found) {
    return study.get(Setting.TARGET) == TargetValue.VALUE
        ? Optional.empty()
        : Optional.of(
            new Polynomials(found.accurate().model, found.accurate().maps, found.improved()));
  }

  static Solution onMesh(Grid grid, double[] values) {
    return Solution.of(grid.mesh, Vectors.gather(values, grid.ownVertex));
  }

  static Indicators indicators(LocalisedError goal, Grid grid) {
    double[][] parts = {goal.absolute(), goal.discretization(), goal.nonconformity(), goal.model()};
    grid.tasks.run(parts.length, part -> parts[part] = Vectors.gather(parts[part], grid.ownCell));
    Mesh mesh = grid.mesh;
    Supplier<ErrorShape> shape = goal.shape();
    Indicators indicators =
        new Indicators(mesh, parts[0], parts[1], parts[2], parts[3])
            .withDirections(pieces -> Directions.metric(mesh, shape.get(), pieces));
    return goal.geometry().length == 0
        ? indicators
        : indicators.withGeometry(Vectors.gather(goal.geometry(), grid.ownCell));
  }

  /** The {@linkplain Enrichment#accuracy accuracy} that a level's estimates ask of the next. */
  static double accuracy(List<Estimate> estimates, List<LocalisedError> errors) {
    return IntStream.range(0, estimates.size())
        .filter(goal -> estimates.get(goal).tolerance() > 0)
        .mapToDouble(
            goal -> estimates.get(goal).tolerance() / (Double.MIN_NORMAL + errors.get(goal).size()))
        .min()
        .orElse(0);
  }
}
