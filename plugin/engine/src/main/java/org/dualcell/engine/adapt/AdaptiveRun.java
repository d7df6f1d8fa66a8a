package org.dualcell.engine.adapt;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.Estimate;
import org.dualcell.InputException;
import org.dualcell.Level;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.Refinement;
import org.dualcell.Result;
import org.dualcell.Run;
import org.dualcell.Setting;
import org.dualcell.Snapshot;
import org.dualcell.Solution;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Volumes;
import org.dualcell.engine.dwr.Enrichment;
import org.dualcell.engine.estimate.Candidate;
import org.dualcell.engine.estimate.ErrorEstimator;
import org.dualcell.engine.estimate.ProofPolicy;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Workers;
import org.dualcell.engine.problem.BoundProblem;
import org.dualcell.engine.problem.DiffusionJumps;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.problem.FittedTerms;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.refine.MeshCut;
import org.dualcell.engine.scheme.Divergence;
import org.dualcell.engine.scheme.SchemeSolver;
import org.dualcell.engine.shape.TrueShape;
import org.jspecify.annotations.Nullable;

/** The steps of a run, and the state that passes between them. */
final class AdaptiveRun implements Run {
  private final Study study;
  private final Workers workers;
  private final Providers providers;
  private final Journal journal;
  private final EquationGraph graph;
  private final ProofPolicy proofs;
  private final Discretiser discretiser;
  private final Assessor assessor;
  private final MarkingPlanner planner;
  private final Variants variants;
  private final Checkpoint checkpoint;

  /**
   * Whether the volumes may change with the mesh: none were asked for, and the diffusion allows
   * Voronoi's.
   */
  private final boolean freeVolumes;

  private final List<Level> levels = new ArrayList<>();
  private LevelState stage;
  private int level;
  private boolean resumed;
  private Enrichment enrichment;
  private Discretiser.@Nullable Discretisation current;

  /** The scheme's solution on the current mesh, as hosts have it and as the solver has left it. */
  private @Nullable Solution solution;

  private List<SchemeSolver.Solved> solved = List.of();
  private @Nullable Snapshot last;

  /** What the last estimate has found, until the mesh changes. */
  private ErrorEstimator.@Nullable Findings found;

  AdaptiveRun(Study study) {
    StudyChecks.check(study);
    this.study = study;
    graph = new EquationGraph(study);
    StudyChecks.check(study, graph);
    enrichment =
        new Enrichment(study.get(Setting.TARGET), Math.max(2, study.get(Setting.DEGREE)), 0);
    workers =
        new Workers(
            study.get(Setting.EXECUTOR), study.get(Setting.THREADS), study.get(Setting.CANCELLED));
    journal = new Journal(study.get(Setting.LISTENER));
    providers = new Providers(study, journal);
    planner = new MarkingPlanner(study, providers);
    assessor = new Assessor(study, graph, journal);
    Binder binder = new Binder(study, graph.nodes);
    MeshCut cut = FirstMesh.of(study, binder.interfaces(), journal::warn);
    variants = new Variants(study, graph, cut.mesh());
    List<BoundProblem> equations = binder.bind(cut.mesh(), journal::warn);

    journal.begin("volumes", study.mesh().vertexCount());
    BoundProblem own = equations.get(graph.main);
    TrueShape shape = StudyShape.of(study, cut.mesh(), own, journal::warn);
    discretiser = new Discretiser(study, graph, equations, providers, journal);
    proofs =
        new ProofPolicy(study.get(Setting.PROOF), StudyShape.inexact(graph, cut.mesh(), shape));
    stage = LevelState.first(study, graph, cut, own.inputs.zones(), shape, workers);
    checkpoint = new Checkpoint(stage, graph);
    boolean automatic = study.get(Setting.VOLUMES) == Volumes.AUTO;
    freeVolumes =
        automatic
            && stage.jumps().switches().isEmpty()
            && (stage.volumes() != Volumes.VORONOI
                || discretisation().models().stream().noneMatch(DiffusionJumps::spoilVoronoi));
    if (automatic && !freeVolumes) {
      stage = stage.with(Volumes.DONALD);
      current = null;
    }
    ErrorEstimator estimator = estimator(discretisation().models());
    if (graph.single()) {
      Model model = discretisation().models().get(graph.main);
      estimator.check(
          graph.main, study.problem().simplified().isPresent() ? model.accurate() : model);
    }
    journal.pause();
    workers.arm();
  }

  @Override
  public Mesh mesh() {
    return stage.grid().mesh;
  }

  private Discretiser.Discretisation discretisation() {
    if (current == null) {
      current = discretiser.of(stage, occasion());
      stage =
          stage
              .with(current.volumes())
              .knowing(
                  current.upstream().stream().map(SchemeSolver.Solved::u).toList(), stage.hints());
    }
    return current;
  }

  private Discretiser.Occasion occasion() {
    return new Discretiser.Occasion(level, onFirstMesh(), enrichment.relaxation());
  }

  private ErrorEstimator estimator(List<Model> models) {
    return new ErrorEstimator(graph, models, study.targets(), study.get(Setting.ESTIMATOR), proofs);
  }

  /** Those of the current mesh, which read the solutions once these are known. */
  private List<Model> models() {
    return solved.isEmpty() || graph.single()
        ? discretisation().models()
        : solved.stream().map(own -> own.system().model()).toList();
  }

  /** Whether it has several fields. */
  boolean coupled() {
    return !graph.single();
  }

  /** Whether the mesh is still the user's, whose faults are theirs to mend. */
  private boolean onFirstMesh() {
    return level == 0 && !resumed;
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
        Solution.of(mesh(), Vectors.gather(solved.get(graph.main).u(), stage.grid().ownVertex));
    journal.pause();
    return solution;
  }

  @Override
  public Snapshot estimate(Solution given) {
    Grid grid = stage.grid();
    if (given.mesh() != grid.mesh) {
      throw new InputException(
          "the solution lives on another mesh than the run's current one, which is cut open along"
              + " any interfaces; build it with Solution.of(run.mesh(), values)");
    }
    List<SchemeSolver.Solved> own = given == solution ? solved : List.of();
    List<Candidate> candidates = candidates(given, own);
    ErrorEstimator.Findings findings =
        estimator(models())
            .estimate(
                candidates,
                enrichment,
                stage.hints(),
                phase -> journal.begin(phase, grid.vertexCount));
    stage =
        stage.knowing(
            candidates.stream().map(candidate -> candidate.u().coefficients()).toList(),
            findings.hints());
    findings.warnings().forEach(journal::warn);
    Snapshot snapshot =
        assessor.snapshot(
            level, stage, discretisation().systems().get(graph.main), given, own, findings);
    enrichment =
        new Enrichment(
            enrichment.target(),
            enrichment.degree(),
            Assessor.accuracy(snapshot.level().goals(), findings.goals()));
    planner.observe(
        IntStream.range(discretisation().upstream().size(), graph.size())
            .map(
                place ->
                    DegreeSchedule.ceiling(
                        findings.equations().get(place).form(), snapshot.level().goals()))
            .min()
            .orElseThrow());
    found = findings;
    if (snapshot.level().converged()) {
      audit();
      noteZeros(snapshot.level());
    }
    levels.removeIf(earlier -> earlier.index() == level);
    levels.add(snapshot.level());
    last = snapshot;
    study.get(Setting.LISTENER).finished(snapshot);
    return snapshot;
  }

  /** The solver's own results, or else a host's solution after the upstream ones. */
  private List<Candidate> candidates(Solution given, List<SchemeSolver.Solved> own) {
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

  private void noteZeros(Level level) {
    for (int k = 0; k < level.goals().size(); k++) {
      Estimate goal = level.goals().get(k);
      if (Reliability.takenForZero(study.targets().get(k), goal)) {
        journal.warn(
            "'"
                + goal.name()
                + "' cannot be told from 0, so its relative tolerance refers to the size of its"
                + " terms; give an absolute tolerance to choose that yourself");
      }
    }
  }

  /** Lets the data object to the last solution. */
  private void audit() {
    if (found != null) {
      found.audit().accept(warning -> journal.warn("audit", warning));
    }
  }

  @Override
  public List<double[]> responses(List<Study> others) {
    return variants.changes(findings("responses()").responses(), others);
  }

  @Override
  public List<Map<String, Double>> sensitivities() {
    return variants.sensitivities(findings("sensitivities()").responses());
  }

  private ErrorEstimator.Findings findings(String step) {
    if (found == null) {
      throw new IllegalStateException("call estimate() on the current mesh before " + step);
    }
    return found;
  }

  private Optional<Snapshot> currentSnapshot() {
    return Optional.ofNullable(last).filter(snapshot -> snapshot.level().index() == level);
  }

  @Override
  public Marks mark() {
    Snapshot snapshot =
        currentSnapshot()
            .orElseThrow(
                () ->
                    new IllegalStateException("call estimate() on the current mesh before mark()"));
    workers.checkCancelled();
    journal.begin("mark", mesh().vertexCount());
    Marks marks = planner.marks(snapshot);
    journal.pause();
    return marks;
  }

  @Override
  public Refinement refine(Marks marks) {
    workers.checkCancelled();
    journal.begin("refine", mesh().vertexCount());
    marks.pieces(mesh());
    List<FittedTerms> fitted =
        stage.jumps().switches().isEmpty()
            ? List.of()
            : models().stream()
                .map(
                    model ->
                        new FittedTerms(
                            model.accurate(), enrichment.target() == TargetValue.CORRECTED))
                .toList();
    current = null;
    found = null;
    solved = List.of();
    solution = null;
    Refinement refinement =
        CurvedRefiner.refine(
            stage,
            marks,
            Foci.of(study, graph),
            providers,
            (parent, corners) -> fitted.stream().allMatch(terms -> terms.smooth(parent, corners)));
    boolean open =
        freeVolumes
            && providers.keepsDelaunay(stage.volumes()) != (stage.volumes() == Volumes.VORONOI);
    int[] switched =
        marks.accurate().filter(cells -> study.get(Setting.SWITCH_MODEL)).orElse(new int[0]);
    stage =
        stage.refined(
            refinement, switched, open ? LevelState.suitable(refinement.mesh()) : stage.volumes());
    enrichment =
        new Enrichment(
            enrichment.target(),
            currentSnapshot().map(planner::nextDegree).orElse(enrichment.degree()),
            enrichment.accuracy());
    level++;
    journal.pause();
    return refinement;
  }

  /** Refines the whole of a mesh on which the level has failed, and keeps the level's number. */
  void refineUnsolved() {
    journal.warn(
        "unsolved",
        "no solution was found on the mesh of "
            + mesh().vertexCount()
            + " vertices, so all its cells were refined");
    refine(
        Marks.of(
            IntStream.range(0, mesh().cellCount()).toArray(),
            DoubleStream.generate(() -> 4).limit(mesh().cellCount()).toArray()));
    level--;
  }

  @Override
  public MeshFile checkpoint() {
    return checkpoint.save(stage);
  }

  @Override
  public void resume(MeshFile saved) {
    if (level > 0 || !solved.isEmpty() || last != null) {
      throw new IllegalStateException("call resume() before any other step");
    }
    stage =
        checkpoint.restore(
            saved,
            stage,
            freeVolumes ? LevelState.suitable(saved.mesh()) : stage.volumes(),
            study.problem().simplified().isPresent());
    current = null;
    resumed = true;
  }

  @Override
  public Result complete() {
    Ending ending = new Loop(study, this, providers.markingId()).run();
    if (ending.status() == Result.Status.LIMIT) {
      audit();
    }
    return new Result(
        ending.status(), ending.message(), levels, Optional.ofNullable(last), journal.warnings());
  }
}
