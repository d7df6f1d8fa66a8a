package org.dualcell.engine.adapt;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dualcell.Analysis;
import org.dualcell.Estimate;
import org.dualcell.Indicators;
import org.dualcell.Level;
import org.dualcell.Setting;
import org.dualcell.Snapshot;
import org.dualcell.Solution;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.engine.dwr.Enrichment;
import org.dualcell.engine.estimate.ErrorEstimator;
import org.dualcell.engine.estimate.LocalisedError;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.galerkin.Polynomials;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.paper.NonconformityTerms;
import org.dualcell.engine.scheme.SchemeSolver;
import org.jspecify.annotations.Nullable;

/** Turns what the estimator finds on each level into the snapshot that hosts see. */
final class Assessor {
  /** A mesh with fewer free vertices may be blind to the solution altogether. */
  private static final int LEAST_UNKNOWNS = 20;

  private final Study study;
  private final Journal journal;
  private final List<Reliability> goals;

  Assessor(Study study, Journal journal) {
    this.study = study;
    this.journal = journal;
    goals =
        study.targets().stream()
            .map(target -> new Reliability(target, study.get(Setting.TARGET)))
            .toList();
  }

  /**
   * The snapshot of a level, whose times it closes.
   *
   * @param own the solver's result; null if the solution is a host's
   */
  Snapshot snapshot(
      int level,
      LevelState stage,
      Discretiser.Discretisation discretisation,
      Solution solution,
      SchemeSolver.@Nullable Solved own,
      ErrorEstimator.Findings findings) {
    Grid grid = stage.grid();
    WeakForm form = findings.form();
    boolean resolved =
        IntStream.range(0, grid.vertexCount)
                .filter(vertex -> !form.model.fixed[vertex])
                .limit(LEAST_UNKNOWNS)
                .count()
            == LEAST_UNKNOWNS;
    boolean cheap =
        grid.vertexCount < Math.min(RefinementSchedule.SMALL, study.get(Setting.MAX_VERTICES) / 3)
            && level + 1 < study.get(Setting.MAX_LEVELS);

    boolean plausible = own == null || own.plausible() || study.get(Setting.GUESS).isPresent();
    Optional<NonconformityTerms> details =
        study.get(Setting.DETAILS)
            ? Optional.of(
                new NonconformityTerms(
                    discretisation.system().suiting(form.solution.coefficients()).scheme(), form))
            : Optional.empty();
    Map<String, Solution> upstream = new LinkedHashMap<>();
    discretisation
        .upstream()
        .forEach(
            equation ->
                upstream.put(
                    equation.name(), onMesh(grid, equation.field().function().coefficients())));
    List<Estimate> estimates = new ArrayList<>();
    List<Analysis> analyses = new ArrayList<>();
    for (int k = 0; k < goals.size(); k++) {
      LocalisedError goal = findings.goals().get(k);
      estimates.add(
          goals
              .get(k)
              .judge(
                  level,
                  goal,
                  new Reliability.Occasion(resolved && plausible, own != null, cheap),
                  List.copyOf(upstream.keySet())));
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
    return new Snapshot(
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
            form.space.degree),
        solution,
        analyses,
        accurate::get,
        findings.balance(),
        study.get(Setting.TARGET) == TargetValue.VALUE
            ? Optional.empty()
            : Optional.of(new Polynomials(form, findings.improved())),
        upstream);
  }

  private static Solution onMesh(Grid grid, double[] values) {
    return Solution.of(grid.mesh, Vectors.gather(values, grid.ownVertex));
  }

  private static Indicators indicators(LocalisedError goal, Grid grid) {
    double[][] parts = {goal.absolute(), goal.discretization(), goal.nonconformity(), goal.model()};
    grid.tasks.run(parts.length, part -> parts[part] = Vectors.gather(parts[part], grid.ownCell));
    Indicators indicators = new Indicators(grid.mesh, parts[0], parts[1], parts[2], parts[3]);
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
