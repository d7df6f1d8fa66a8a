package org.dualcell.engine.adapt;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.dualcell.Balance;
import org.dualcell.InputException;
import org.dualcell.Level;
import org.dualcell.Marks;
import org.dualcell.Setting;
import org.dualcell.Snapshot;
import org.dualcell.Solution;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.engine.dwr.Enrichment;
import org.dualcell.engine.estimate.Candidate;
import org.dualcell.engine.estimate.ErrorEstimator;
import org.dualcell.engine.estimate.LocalisedError;
import org.dualcell.engine.estimate.ProofPolicy;
import org.dualcell.engine.estimate.Responses;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.galerkin.ElementBalance;
import org.dualcell.engine.galerkin.Polynomials;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.scheme.Divergence;
import org.dualcell.engine.scheme.SchemeSolver;
import org.jspecify.annotations.Nullable;

/** The run of a study that does not change in time. */
final class SteadyRun extends AdaptiveRun {
  /** A mesh on which the solver fails is refined up to so many vertices. */
  private static final int FINEST_UNSOLVED = 12_000;

  /** The search for a steady state of several fields costs about so many times as much. */
  private static final int COUPLED = 12;

  private final ProofPolicy proofs;
  private final Assessor assessor;

  /** The scheme's solution on the current mesh, as hosts have it and as the solver has left it. */
  private @Nullable Solution solution;

  private List<SchemeSolver.Solved> solved = List.of();

  /** What the last estimate has found, until the mesh changes. */
  private ErrorEstimator.@Nullable Findings found;

  /** The last level, with each goal's worst entry in its place. */
  private @Nullable Snapshot governing;

  SteadyRun(Study study, Optional<AdaptiveRun> earlier) {
    super(study, earlier);
    assessor = new Assessor(study, graph, journal, study.get(Setting.TARGET));
    proofs =
        new ProofPolicy(
            study.get(Setting.PROOF), StudyShape.inexact(graph, first.grid().mesh, stage.shape()));
    ErrorEstimator estimator = estimator(discretisation().models());
    if (graph.single()) {
      Model model = discretisation().models().get(graph.main);
      estimator.check(
          graph.main, study.problem().simplified().isPresent() ? model.accurate() : model);
    }
    begin();
  }

  private ErrorEstimator estimator(List<Model> models) {
    return new ErrorEstimator(graph, models, study.targets(), study.get(Setting.ESTIMATOR), proofs);
  }

  /** Those of the current mesh, which read the solutions once these are known. */
  @Override
  List<Model> models() {
    return solved.isEmpty() || graph.single()
        ? discretisation().models()
        : solved.stream().map(own -> own.system().model()).toList();
  }

  @Override
  public Solution solve() {
    found = null;
    journal.begin("volumes", mesh().vertexCount());
    Discretiser.Discretisation posed = discretisation();
    journal.begin("solve", mesh().vertexCount());
    solved = discretiser.solve(posed, stage, occasion());
    if (onFirstMesh()
        && solved.stream()
            .anyMatch(
                own ->
                    own.system().scheme().conservative
                        && !Divergence.negligible(
                            own.system().model(), stage.grid().linear(own.u())))) {
      journal.warn(
          "divergence",
          "the conservative form needs div b = 0, which this velocity lacks, so the scheme"
              + " approaches another equation's solution; choose form = \"advective\"");
    }
    stage = stage.knowing(solved.stream().map(SchemeSolver.Solved::u).toList(), stage.hints());
    solution =
        Polynomials.linear(
            solved.get(graph.main).system().model(),
            stage.grid().linear(solved.get(graph.main).u()));
    journal.pause();
    return solution;
  }

  @Override
  public Snapshot estimate(Solution given) {
    List<SchemeSolver.Solved> own = given == solution ? solved : List.of();
    List<Candidate> candidates = candidates(given, own);
    ErrorEstimator.Findings findings = find(candidates, Optional.empty(), enrichment);
    Snapshot snapshot =
        assess(assessor, own.isEmpty() ? ofHost(findings) : given, Optional.empty(), own, findings);
    enrichment =
        new Enrichment(
            enrichment.target(),
            enrichment.degree(),
            Assessor.accuracy(snapshot.level().goals(), findings.goals()));
    return finish(snapshot);
  }

  @Override
  public List<double[]> measure() {
    Solution own = solve();
    return estimator(models()).measure(candidates(own, solved), enrichment, stage.hints());
  }

  @Override
  public Snapshot judge(Solution atVertices, double[] middles) {
    List<Candidate> candidates = candidates(atVertices, List.of());
    Optional<FeFunction> quadratic =
        OutsideSolution.quadratic(stage.grid(), candidates.get(graph.main).u(), middles);
    ErrorEstimator.Findings findings =
        quadratic.isEmpty()
            ? find(candidates, quadratic, new Enrichment(TargetValue.VALUE, enrichment.degree(), 0))
            : OutsideSolution.sharply(
                stage.grid(),
                study.get(Setting.DEGREE),
                degree ->
                    find(candidates, quadratic, new Enrichment(TargetValue.CORRECTED, degree, 0)));
    Model model = findings.equations().get(graph.main).accurate().model;
    return finish(
        balanced(
            assess(
                new Assessor(study, graph, journal, TargetValue.VALUE),
                quadratic
                    .map(own -> new Polynomials(model, model.maps, own).atVertices())
                    .orElseGet(() -> ofHost(findings)),
                quadratic,
                List.of(),
                findings)));
  }

  /** A host's linear solution, with its fluxes. */
  private Solution ofHost(ErrorEstimator.Findings findings) {
    ErrorEstimator.OfEquation own = findings.equations().get(graph.main);
    return Polynomials.linear(own.scheme(), own.form().solution);
  }

  private ErrorEstimator.Findings find(
      List<Candidate> candidates, Optional<FeFunction> quadratic, Enrichment wanted) {
    ErrorEstimator.Findings findings =
        estimator(models())
            .estimate(
                candidates,
                quadratic,
                wanted,
                stage.hints(),
                phase -> journal.begin(phase, mesh().vertexCount()));
    stage =
        stage.knowing(
            candidates.stream().map(candidate -> candidate.u().coefficients()).toList(),
            findings.hints());
    findings.warnings().forEach(journal::warn);
    return findings;
  }

  private Snapshot assess(
      Assessor judge,
      Solution given,
      Optional<FeFunction> quadratic,
      List<SchemeSolver.Solved> own,
      ErrorEstimator.Findings findings) {
    Assessor.Assessed assessed =
        judge.assess(
            level,
            stage,
            discretisation().systems().get(graph.main),
            given,
            quadratic,
            own,
            findings);
    found = findings;
    governing = assessed.governing();
    return assessed.snapshot();
  }

  /** The solver's own results, or else a host's solution after the upstream ones. */
  private List<Candidate> candidates(Solution given, List<SchemeSolver.Solved> own) {
    if (given.mesh() != mesh()) {
      throw new InputException(
          "the solution lives on another mesh than the run's current one, which is cut open along"
              + " any interfaces; build it with Solution.of(run.mesh(), values)");
    }
    if (own.isEmpty() && !graph.single()) {
      throw new InputException(
          "field",
          "a solution from outside cannot yet be judged where there are several fields; let"
              + " Dualcell solve them");
    }
    Grid grid = stage.grid();
    boolean simplified = stage.accurate().cardinality() < grid.cellCount;
    List<SchemeSolver.Solved> known = own.isEmpty() ? discretisation().upstream() : own;
    return graph.map(
        place ->
            place < known.size()
                ? new Candidate(
                    known.get(place).system(),
                    grid.linear(known.get(place).u()),
                    true,
                    simplified && place == graph.main)
                : new Candidate(
                    discretisation().systems().get(place),
                    grid.linear(Vectors.gather(given.values(), grid.meshVertex)),
                    false,
                    simplified));
  }

  /** Lets the data object to the last solution. */
  @Override
  void audit() {
    if (found != null) {
      found.audit().accept(warning -> journal.warn("audit", warning));
    }
  }

  @Override
  Optional<Function<List<Responses.Variant>, List<double[]>>> responder() {
    return Optional.ofNullable(found).map(own -> own.responses()::of);
  }

  @Override
  boolean begun() {
    return !solved.isEmpty();
  }

  @Override
  Marks marks(Snapshot snapshot) {
    return planner.marks(Objects.requireNonNull(governing), insight(snapshot));
  }

  @Override
  Level governing(Level finished) {
    return governing == null ? finished : governing.level();
  }

  @Override
  Map<String, Balance> improvedBalances() {
    List<ErrorEstimator.OfEquation> equations = steadyFindings();
    return equations.isEmpty()
        ? Map.of()
        : Snapshots.byField(
            graph,
            place ->
                ElementBalance.of(
                    equations.get(place).accurate(), equations.get(place).improved(), true));
  }

  private Insight insight(Snapshot snapshot) {
    ErrorEstimator.Findings findings = Objects.requireNonNull(found);
    return insight(
        snapshot,
        findings.equations().stream().map(ErrorEstimator.OfEquation::form).toList(),
        findings.goals().stream().map(LocalisedError::shape).toList());
  }

  @Override
  List<ErrorEstimator.OfEquation> steadyFindings() {
    return found == null ? List.of() : found.equations();
  }

  @Override
  int advance() {
    int degree =
        currentSnapshot()
            .filter(snapshot -> found != null)
            .map(
                snapshot ->
                    planner.nextDegree(Objects.requireNonNull(governing), insight(snapshot)))
            .orElse(enrichment.degree());
    found = null;
    solved = List.of();
    solution = null;
    return degree;
  }

  @Override
  int finestUnsolved() {
    return FINEST_UNSOLVED / (graph.single() ? 1 : COUPLED);
  }
}
