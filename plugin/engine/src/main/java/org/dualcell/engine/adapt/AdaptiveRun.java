package org.dualcell.engine.adapt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.Balance;
import org.dualcell.Estimate;
import org.dualcell.Level;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.Refinement;
import org.dualcell.Result;
import org.dualcell.Run;
import org.dualcell.Setting;
import org.dualcell.Snapshot;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Volumes;
import org.dualcell.engine.bound.UncertaintyPart;
import org.dualcell.engine.dwr.Enrichment;
import org.dualcell.engine.dwr.ErrorShape;
import org.dualcell.engine.estimate.ErrorEstimator;
import org.dualcell.engine.estimate.Responses;
import org.dualcell.engine.estimate.WarmStart;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.parallel.Workers;
import org.dualcell.engine.problem.BoundProblem;
import org.dualcell.engine.problem.DiffusionJumps;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.problem.FittedTerms;
import org.dualcell.engine.problem.LevelMesh;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.refine.MeshCut;
import org.dualcell.engine.scheme.SchemeSolver;
import org.dualcell.engine.shape.TrueShape;
import org.jspecify.annotations.Nullable;

/**
 * The steps of a run that concern its mesh, and the state that passes between them. A subclass
 * solves and estimates.
 */
abstract sealed class AdaptiveRun implements Run permits SteadyRun, TransientRun {
  final Study study;
  final Workers workers;
  final Providers providers;
  final Journal journal;
  final EquationGraph graph;

  final Discretiser discretiser;

  final MarkingPlanner planner;
  private final Variants variants;
  private final Checkpoint checkpoint;

  /** The first mesh, cut open along any interfaces. */
  final LevelMesh first;

  /** Whether it has started with another run's mesh. */
  final boolean continuing;

  /**
   * Whether the volumes may change with the mesh: none were asked for, and the diffusion allows
   * Voronoi's.
   */
  private final boolean freeVolumes;

  private final List<Level> levels = new ArrayList<>();
  LevelState stage;
  int level;
  private boolean resumed;
  Enrichment enrichment;
  private Discretiser.@Nullable Discretisation current;

  /** Those that the last marks were planned for. */
  private Foci foci;

  private @Nullable Snapshot last;

  /** Takes the run whose mesh it is to start with, if any. */
  AdaptiveRun(Study study, Optional<AdaptiveRun> earlier) {
    StudyChecks.check(study);
    this.study = study;
    graph = new EquationGraph(study);
    StudyChecks.check(study, graph);
    foci = Foci.of(study, graph);
    enrichment =
        new Enrichment(study.get(Setting.TARGET), Math.max(2, study.get(Setting.DEGREE)), 0);
    workers =
        earlier
            .map(own -> own.workers)
            .orElseGet(
                () ->
                    new Workers(
                        study.get(Setting.EXECUTOR),
                        study.get(Setting.THREADS),
                        study.get(Setting.CANCELLED)));
    journal = new Journal(study.get(Setting.LISTENER));
    providers = new Providers(study, journal);
    planner = new MarkingPlanner(study, providers);

    Binder binder = new Binder(study, graph.nodes);
    MeshCut cut = FirstMesh.of(study, binder.interfaces(), journal::warn);
    variants = new Variants(study, graph, cut.mesh());
    List<BoundProblem> equations = binder.bind(cut.mesh(), journal::warn);

    journal.begin("volumes", study.mesh().vertexCount());
    BoundProblem own = equations.get(graph.main);
    discretiser = new Discretiser(study, graph, equations, providers, journal);
    Optional<AdaptiveRun> before = earlier.filter(run -> suits(run, cut.mesh()));
    continuing = before.isPresent();
    if (continuing
        && Arrays.equals(before.get().first.grid().mesh.coordinates(), cut.mesh().coordinates())) {
      stage = before.get().stage.knowing(List.of(), WarmStart.NONE);
      checkpoint = before.get().checkpoint;
      first = before.get().first;
    } else {
      TrueShape shape = StudyShape.of(study, cut.mesh(), own, journal::warn);
      LevelState start = LevelState.first(study, graph, cut, own.inputs.zones(), shape, workers);
      checkpoint = new Checkpoint(start, graph);
      first = start.mesh();
      stage =
          before.map(run -> run.stage.moved(run.study.mesh(), study.mesh(), start)).orElse(start);
    }
    before.ifPresent(run -> takeOver(run, equations));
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
  }

  private boolean suits(AdaptiveRun earlier, Mesh own) {
    Mesh other = earlier.first.grid().mesh;
    return earlier.getClass() == getClass()
        && earlier.graph.size() == graph.size()
        && other.facetCount() == own.facetCount()
        && Arrays.equals(other.cells(), own.cells());
  }

  private void takeOver(AdaptiveRun earlier, List<BoundProblem> equations) {
    equations.forEach(equation -> equation.settle(first));
    resumed = !earlier.onFirstMesh();
    enrichment =
        new Enrichment(
            enrichment.target(),
            study.get(Setting.DEGREE) > 0 ? enrichment.degree() : earlier.enrichment.degree(),
            earlier.enrichment.accuracy());
    if (earlier.providers.hasStretched()) {
      providers.stretch();
    }
  }

  /** The run of a study, which starts with an earlier one's mesh if that suits it. */
  static AdaptiveRun of(Study study, Optional<AdaptiveRun> earlier) {
    return study.get(Setting.TIME).isPresent()
        ? new TransientRun(study, earlier)
        : new SteadyRun(study, earlier);
  }

  @Override
  public Run continued(Study other) {
    return of(other, Optional.of(this));
  }

  /** Ends the preparations. */
  final void begin() {
    journal.pause();
    workers.arm();
  }

  /** Those of the current mesh. */
  abstract List<Model> models();

  /** Whether the current mesh has been solved on. */
  abstract boolean begun();

  /** Lets the data object to the last solution. */
  abstract void audit();

  /**
   * By field, the balance of its improved solution; none unless the current mesh has an estimate.
   */
  abstract Map<String, Balance> improvedBalances();

  /** What answers for the last estimate on the current mesh, as {@link Responses#of} does. */
  abstract Optional<Function<List<Responses.Variant>, List<double[]>>> responder();

  abstract Marks marks(Snapshot snapshot);

  /** What the planner needs of a level, with the forms of all equations and the goals' shapes. */
  final Insight insight(
      Snapshot snapshot, List<WeakForm> forms, List<Supplier<ErrorShape>> shapes) {
    int ceiling =
        IntStream.range(0, forms.size())
            .filter(place -> !graph.nodes.get(graph.size() - forms.size() + place).upstream())
            .map(place -> DegreeCeiling.of(forms.get(place), governing(snapshot.level()).goals()))
            .min()
            .orElseThrow();
    foci = Foci.of(study, graph).with(forms);
    return new Insight(ceiling, shapes, stage, forms, foci.with(snapshot));
  }

  /** What the current level's estimate has found of each equation; nothing in time. */
  List<ErrorEstimator.OfEquation> steadyFindings() {
    return List.of();
  }

  /** Forgets the current level, plans all but the mesh of the next, and returns its degree. */
  abstract int advance();

  /** The most vertices up to which a mesh is refined because no solution is found on it. */
  abstract int finestUnsolved();

  /** Whether the next level would differ from the last even on the same mesh. */
  boolean advancesInTime() {
    return false;
  }

  /** The last level with each goal as far from its tolerance as any of its entries is. */
  abstract Level governing(Level finished);

  /** Why a goal of the last level has no answer, if one has none. */
  Optional<String> unanswered() {
    return Optional.empty();
  }

  /** Takes a level that has been estimated, and returns it. */
  final Snapshot finish(Snapshot estimated) {
    Snapshot snapshot = estimated;
    if (governing(snapshot.level()).converged()) {
      audit();
      noteZeros(snapshot.level());
      snapshot = balanced(snapshot);
    }
    levels.removeIf(earlier -> earlier.index() == level);
    levels.add(snapshot.level());
    last = snapshot;
    study.get(Setting.LISTENER).finished(snapshot);
    return snapshot;
  }

  /** A level that ends the run, with what only that one needs. */
  final Snapshot balanced(Snapshot snapshot) {
    Map<String, Balance> balances =
        snapshot.balance().improved().isPresent() ? Map.of() : improvedBalances();
    return balances.isEmpty() ? snapshot : Snapshots.withBalances(snapshot, graph, balances);
  }

  private void noteZeros(Level level) {
    for (int k = 0; k < level.goals().size(); k++) {
      Estimate goal = level.goals().get(k);
      if (goal.course()
              .map(course -> course.series().isEmpty() && course.nearest().isEmpty())
              .orElse(true)
          && goal.profile().isEmpty()
          && Reliability.takenForZero(study.targets().get(k), goal)) {
        journal.warn(
            "'"
                + goal.name()
                + "' cannot be told from 0, so its relative tolerance refers to the size of its"
                + " terms; give an absolute tolerance to choose that yourself");
      }
    }
  }

  @Override
  public Mesh mesh() {
    return stage.grid().mesh;
  }

  Discretiser.Discretisation discretisation() {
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

  Discretiser.Occasion occasion() {
    return new Discretiser.Occasion(
        level,
        onFirstMesh(),
        enrichment.relaxation(),
        providers.hasStretched() && enrichment.target() == TargetValue.CORRECTED);
  }

  /** Whether the mesh is still the user's, whose faults are theirs to mend. */
  boolean onFirstMesh() {
    return level == 0 && !resumed;
  }

  @Override
  public List<double[]> responses(List<Study> others) {
    return variants.changes(responder("responses()"), others);
  }

  @Override
  public List<Map<String, Double>> sensitivities() {
    return variants.sensitivities(responder("sensitivities()"));
  }

  private Function<List<Responses.Variant>, List<double[]>> responder(String step) {
    return responder()
        .orElseThrow(
            () -> new IllegalStateException("call estimate() on the current mesh before " + step));
  }

  Optional<Snapshot> currentSnapshot() {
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
    Marks marks = marks(snapshot);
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
    List<ErrorEstimator.OfEquation> steady =
        providers.remeshes(marks) ? steadyFindings() : List.of();
    int degree = advance();
    if (providers.stretches(marks, mesh())) {
      providers.stretch();
    }
    if (providers.hasStretched()) {
      stage = stage.stretching(mapsMatter());
    }
    Refinement refinement =
        CurvedRefiner.refine(
            stage,
            study.mesh(),
            marks,
            foci,
            currentSnapshot()
                .filter(snapshot -> !steady.isEmpty())
                .map(
                    snapshot ->
                        Spots.of(new Demand(snapshot).indicators, marks, foci, steady, degree))
                .orElseGet(() -> new Spots(Map.of(), marks)),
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
    enrichment = new Enrichment(enrichment.target(), degree, enrichment.accuracy());
    level++;
    journal.pause();
    return refinement;
  }

  /**
   * Whether what the maps miss of the shape takes much of the last level's uncertainty of a goal
   * that is not met.
   */
  private boolean mapsMatter() {
    return currentSnapshot().stream()
        .flatMap(snapshot -> snapshot.level().goals().stream())
        .anyMatch(
            goal ->
                !goal.converged()
                    && Reliability.part(goal, UncertaintyPart.MAPPING) > goal.uncertainty() / 4);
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
    if (level > 0 || begun() || last != null) {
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

  private Snapshot balancedUnlessCancelled(Snapshot snapshot) {
    try {
      return balanced(snapshot);
    } catch (CancellationException | OutOfMemoryError stopped) {
      return snapshot;
    }
  }

  @Override
  public Result complete() {
    Ending ending = new Loop(study, this, providers.markingId()).run();
    if (ending.status() == Result.Status.LIMIT) {
      audit();
      last = currentSnapshot().map(this::balancedUnlessCancelled).orElse(last);
    }
    return new Result(
        ending.status(), ending.message(), levels, Optional.ofNullable(last), journal.warnings());
  }
}
