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
import org.dualcell.engine.estimate.ErrorEstimator;
import org.dualcell.engine.estimate.ProofPolicy;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Workers;
import org.dualcell.engine.problem.BoundProblem;
import org.dualcell.engine.problem.DiffusionJumps;
import org.dualcell.engine.problem.FittedTerms;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.problem.NullSpaceCheck;
import org.dualcell.engine.refine.MeshCut;
import org.dualcell.engine.scheme.Divergence;
import org.dualcell.engine.scheme.SchemeSolver;
import org.dualcell.engine.scheme.SchemeSystem;
import org.dualcell.engine.shape.TrueShape;
import org.jspecify.annotations.Nullable;

/** The steps of a run, and the state that passes between them. */
final class AdaptiveRun implements Run {
  private final Study study;
  private final Workers workers;
  private final Providers providers;
  private final Journal journal;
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

  private SchemeSolver.@Nullable Solved solved;
  private @Nullable Snapshot last;

  /** What the last estimate has found, until the mesh changes. */
  private ErrorEstimator.@Nullable Findings found;

  AdaptiveRun(Study study) {
    StudyChecks.check(study);
    this.study = study;
    enrichment =
        new Enrichment(study.get(Setting.TARGET), Math.max(2, study.get(Setting.DEGREE)), 0);
    workers =
        new Workers(
            study.get(Setting.EXECUTOR), study.get(Setting.THREADS), study.get(Setting.CANCELLED));
    journal = new Journal(study.get(Setting.LISTENER));
    providers = new Providers(study, journal);
    planner = new MarkingPlanner(study, providers);
    assessor = new Assessor(study, journal);
    UpstreamChain chain = new UpstreamChain(study);
    MeshCut cut = FirstMesh.of(study, chain.interfaces(), journal::warn);
    variants = new Variants(study, cut.mesh());
    List<BoundProblem> equations = chain.bind(cut.mesh(), journal::warn);

    journal.begin("volumes", study.mesh().vertexCount());
    BoundProblem own = equations.get(equations.size() - 1);
    TrueShape shape = StudyShape.of(study, cut.mesh(), own, journal::warn);
    discretiser =
        new Discretiser(
            study,
            chain,
            equations,
            providers,
            journal,
            new ProofPolicy(
                study.get(Setting.PROOF), StudyShape.inexact(study, cut.mesh(), shape)));
    stage = LevelState.first(study, cut, own.inputs.zones(), shape, workers);
    checkpoint = new Checkpoint(stage);
    boolean automatic = study.get(Setting.VOLUMES) == Volumes.AUTO;
    freeVolumes =
        automatic
            && stage.jumps().switches().isEmpty()
            && (stage.volumes() != Volumes.VORONOI
                || discretisation().models().noneMatch(DiffusionJumps::spoilVoronoi));
    if (automatic && !freeVolumes) {
      stage = stage.with(Volumes.DONALD);
      current = null;
    }
    Model model = discretisation().system().model();
    discretisation()
        .estimator()
        .check(study.problem().simplified().isPresent() ? model.accurate() : model);
    NullSpaceCheck.check(model);
    journal.pause();
    workers.arm();
  }

  @Override
  public Mesh mesh() {
    return stage.grid().mesh;
  }

  private Discretiser.Discretisation discretisation() {
    if (current == null) {
      current =
          discretiser.of(
              stage, new Discretiser.Occasion(level, onFirstMesh(), enrichment.relaxation()));
      stage =
          stage
              .with(current.volumes())
              .reading(
                  current.upstream().stream()
                      .map(equation -> equation.field().function())
                      .toList());
    }
    return current;
  }

  /** Whether the mesh is still the user's, whose faults are theirs to mend. */
  private boolean onFirstMesh() {
    return level == 0 && !resumed;
  }

  @Override
  public Solution solve() {
    found = null;
    journal.begin("volumes", mesh().vertexCount());
    SchemeSystem system = discretisation().system();
    journal.begin("solve", mesh().vertexCount());
    solved =
        onFirstMesh() || study.get(Setting.GUESS).isPresent()
            ? SchemeSolver.solve(system, stage.start())
            : SchemeSolver.solveFromEither(system, stage.start());
    double[] u = solved.u();
    if (system.scheme().conservative
        && onFirstMesh()
        && !Divergence.negligible(solved.system().model(), stage.grid().linear(u))) {
      journal.warn(
          "divergence",
          "the conservative form needs div b = 0, which this velocity lacks, so the scheme"
              + " approaches another equation's solution; choose form = \"advective\"");
    }
    stage = stage.knowing(u, stage.hints());
    solution = Solution.of(mesh(), Vectors.gather(u, stage.grid().ownVertex));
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
    Discretiser.Discretisation discretisation = discretisation();
    SchemeSolver.Solved own = given == solution ? solved : null;
    double[] u = Vectors.gather(given.values(), grid.meshVertex);
    ErrorEstimator.Findings findings =
        discretisation
            .estimator()
            .estimate(
                new ErrorEstimator.Candidate(
                    own == null ? discretisation.system() : own.system(),
                    grid.linear(u),
                    own != null,
                    stage.accurate().cardinality() < grid.cellCount),
                enrichment,
                stage.hints(),
                phase -> journal.begin(phase, grid.vertexCount));
    stage = stage.knowing(u, findings.hints());
    findings.warnings().forEach(journal::warn);
    Snapshot snapshot = assessor.snapshot(level, stage, discretisation, given, own, findings);
    enrichment =
        new Enrichment(
            enrichment.target(),
            enrichment.degree(),
            Assessor.accuracy(snapshot.level().goals(), findings.goals()));
    planner.observe(DegreeSchedule.ceiling(findings.form(), snapshot.level().goals()));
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
            : discretisation()
                .models()
                .map(
                    model ->
                        new FittedTerms(
                            model.accurate(), enrichment.target() == TargetValue.CORRECTED))
                .toList();
    current = null;
    found = null;
    solved = null;
    solution = null;
    Refinement refinement =
        CurvedRefiner.refine(
            stage,
            marks,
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
    if (level > 0 || solved != null || last != null) {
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
