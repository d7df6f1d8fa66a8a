package org.dualcell.engine.adapt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Analysis;
import org.dualcell.Estimate;
import org.dualcell.Indicators;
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
import org.dualcell.engine.estimate.Enrichment;
import org.dualcell.engine.estimate.ErrorEstimator;
import org.dualcell.engine.estimate.LocalisedError;
import org.dualcell.engine.estimate.NonconformityTerms;
import org.dualcell.engine.estimate.UpstreamEquation;
import org.dualcell.engine.galerkin.Polynomials;
import org.dualcell.engine.galerkin.Transfer;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Places;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Workers;
import org.dualcell.engine.physics.BoundProblem;
import org.dualcell.engine.physics.CoefficientTerm;
import org.dualcell.engine.physics.Interfaces;
import org.dualcell.engine.physics.Model;
import org.dualcell.engine.physics.NullSpaceCheck;
import org.dualcell.engine.refine.MeshCut;
import org.dualcell.engine.scheme.Newton;
import org.dualcell.engine.scheme.Scheme;
import org.dualcell.engine.volumes.ControlVolumes;
import org.dualcell.spi.LinearSolver;
import org.jspecify.annotations.Nullable;

/** The steps of a run, and the state that passes between them. */
final class AdaptiveRun implements Run {
  /** A mesh with fewer free vertices may be blind to the solution altogether. */
  private static final int LEAST_UNKNOWNS = 20;

  private final Study study;
  private final Workers workers;
  private final Providers providers;
  private final Journal journal;
  private final UpstreamChain chain;
  private final BoundProblem binding;
  private final MarkingPlanner planner;

  /** Whether the diffusion rules out Voronoi volumes, however Delaunay a mesh is. */
  private final boolean needsDonald;

  private final List<UncertaintyEstimator> uncertaintyEstimators;
  private final List<Level> levels = new ArrayList<>();
  private LevelState stage;
  private int level;
  private boolean resumed;

  /** The degree of u+ and z on this level, and that which the last marks were made for. */
  private int degree;

  private int plannedDegree;

  /** As in {@link Enrichment}, by the last level's estimates. */
  private double accuracy;

  /** The highest degree that the last level could have made use of. */
  private int ceiling;

  /** Whether the last solution lies well outside the range that the maximum principle allows. */
  private boolean implausible;

  /** By goal, the part of the last uncertainty that rounding leaves. */
  private double[] roundings = new double[0];

  private @Nullable Discretisation current;
  private @Nullable Solution solved;
  private @Nullable Snapshot last;

  /** What the last estimate has found, until the mesh changes. */
  private ErrorEstimator.@Nullable Findings found;

  private final Mesh first;
  private final Checkpoint checkpoint;

  private record Discretisation(
      Scheme scheme,
      LinearSolver solver,
      ErrorEstimator estimator,
      List<UpstreamEquation> upstream) {}

  AdaptiveRun(Study study) {
    StudyChecks.check(study);
    degree = Math.max(2, study.get(Setting.DEGREE));
    plannedDegree = degree;
    this.study = study;
    workers =
        new Workers(
            study.get(Setting.EXECUTOR), study.get(Setting.THREADS), study.get(Setting.CANCELLED));
    journal = new Journal(study.get(Setting.LISTENER));
    providers = new Providers(study, journal);
    planner = new MarkingPlanner(study, providers);
    uncertaintyEstimators =
        study.targets().stream()
            .map(target -> new UncertaintyEstimator(target, study.get(Setting.TARGET)))
            .toList();
    chain = new UpstreamChain(study.problem());
    MeshCut cut = FirstMesh.of(study, chain.allInterfaces(study));
    if (cut.roundRim()) {
      journal.warn(
          "rim",
          "an interface ends inside the domain along a rim that looks curved. That rim is taken as"
              + " the polygon that the mesh has, and the error of that is not estimated; to have it"
              + " followed, let the surface go on beyond it as another part, or mesh it finely");
    }
    first = cut.mesh();
    binding = chain.bind(study, cut.mesh(), warning -> journal.warn(warning, warning));
    journal.begin("volumes", study.mesh().vertexCount());
    int[] zones = binding.inputs.zones();
    stage =
        LevelState.first(
            study,
            cut.mesh(),
            zones.length == 0 ? zones : Vectors.gather(zones, cut.cellOrigins()),
            StudyShape.of(study, cut.mesh(), binding, warning -> journal.warn(warning, warning)),
            workers);
    checkpoint = new Checkpoint(stage);
    needsDonald =
        study.get(Setting.VOLUMES) == Volumes.AUTO
            && (!stage.jumps().switches().isEmpty()
                || (stage.volumes() == Volumes.VORONOI
                    && Stream.concat(
                            discretisation().upstream.stream().map(UpstreamEquation::scheme),
                            Stream.of(discretisation().scheme))
                        .anyMatch(scheme -> Interfaces.spoilVoronoi(scheme.model))));
    if (needsDonald) {
      stage = stage.with(Volumes.DONALD);
      current = null;
    }
    Model model = discretisation().scheme.model;
    discretisation()
        .estimator
        .check(study.problem().simplified().isPresent() ? model.accurate() : model, List.of());
    NullSpaceCheck.check(model);
    journal.pause();
    workers.arm();
  }

  @Override
  public Mesh mesh() {
    return stage.grid().mesh;
  }

  /** The last equation's, for which those upstream are solved. */
  private Discretisation discretisation() {
    while (current == null) {
      Volumes volumes = stage.volumes();
      if (!chain.isEmpty()) {
        stage.grid().track();
      }
      List<UpstreamEquation> upstream =
          chain.solve(
              stage, binding, model -> scheme(model, false), providers::solver, onFirstMesh());
      Scheme scheme =
          scheme(
              binding.pose(
                  stage.grid(),
                  stage.maps(),
                  stage.facetOrigins(),
                  stage.accurate()::get,
                  stage::zone),
              study.get(Setting.CONSERVATIVE));
      LinearSolver solver = providers.solver();
      // All equations must have the same volumes, which a later one may have changed.
      if (upstream.isEmpty() || volumes == stage.volumes()) {
        current =
            new Discretisation(
                scheme,
                solver,
                new ErrorEstimator(
                    scheme, upstream, study.targets(), study.get(Setting.ESTIMATOR), solver),
                upstream);
      }
    }
    return current;
  }

  private Scheme scheme(Model model, boolean conservative) {
    return new Scheme(model, volumes(model), providers.weight, conservative);
  }

  private ControlVolumes volumes(Model model) {
    ControlVolumes volumes = new ControlVolumes(model.grid, stage.volumes());
    OptionalInt collapsed = volumes.collapsed(model.fixed);
    if (collapsed.isPresent()) {
      String fault =
          "the Voronoi volume of the vertex at "
              + Places.of(model.grid, collapsed.getAsInt())
              + " is not positive, as the mesh is far from Delaunay";
      if (onFirstMesh()) {
        throw new InputException(
            Setting.VOLUMES.toString(),
            fault + "; choose volumes = \"donald\", or give a boundary-conforming Delaunay mesh");
      }
      journal.warn(
          "collapsed",
          "on level " + level + " " + fault + "; Donald volumes are used from there on");
      stage = stage.with(Volumes.DONALD);
      return volumes(model);
    }
    if (volumes.negativeFaces() > 0) {
      journal.warn(
          "negative",
          volumes.negativeFaces()
              + " Voronoi faces on level "
              + level
              + " have a negative measure, so the maximum principle may fail; a boundary-conforming"
              + " Delaunay mesh has none");
    }
    return volumes;
  }

  @Override
  public Solution solve() {
    found = null;
    journal.begin("volumes", mesh().vertexCount());
    Scheme scheme = discretisation().scheme;
    journal.begin("solve", mesh().vertexCount());
    Newton newton = new Newton(scheme, discretisation().solver);
    boolean guessed = study.get(Setting.GUESS).isPresent();
    double[] u =
        onFirstMesh() || guessed
            ? newton.solve(stage.start())
            : newton.solveFromEither(stage.start());
    implausible = !guessed && !newton.plausible();
    if (scheme.conservative && onFirstMesh() && !scheme.solenoidal(u)) {
      journal.warn(
          "divergence",
          "the conservative form needs div b = 0, which this velocity lacks, so the scheme"
              + " approaches another equation's solution; choose form = \"advective\"");
    }
    stage = stage.knowing(u, stage.hints());
    solved = Solution.of(mesh(), Vectors.gather(u, stage.grid().ownVertex));
    journal.pause();
    return solved;
  }

  @Override
  public Snapshot estimate(Solution solution) {
    Grid grid = stage.grid();
    if (solution.mesh() != grid.mesh) {
      throw new InputException(
          "the solution lives on another mesh than the run's current one, which is cut open along"
              + " any interfaces; build it with Solution.of(run.mesh(), values)");
    }
    Scheme scheme = discretisation().scheme;
    double[] u = Vectors.gather(solution.values(), grid.meshVertex);
    BitSet accurate = stage.accurate();
    ErrorEstimator.Findings findings =
        discretisation()
            .estimator
            .estimate(
                u,
                solution == solved,
                accurate.cardinality() < grid.cellCount,
                new Enrichment(study.get(Setting.TARGET), degree, accuracy),
                stage.hints(),
                phase -> journal.begin(phase, grid.vertexCount));
    stage = stage.knowing(u, findings.hints());
    ceiling = DegreeSchedule.ceiling(findings.form());
    findings.warnings().forEach(warning -> journal.warn(warning, warning));
    boolean resolved =
        IntStream.range(0, u.length)
                .filter(vertex -> !scheme.model.fixed[vertex])
                .limit(LEAST_UNKNOWNS)
                .count()
            == LEAST_UNKNOWNS;
    Optional<NonconformityTerms> details =
        study.get(Setting.DETAILS)
            ? Optional.of(new NonconformityTerms(scheme, findings.form()))
            : Optional.empty();
    boolean cheap =
        grid.vertexCount < Math.min(RefinementSchedule.SMALL, study.get(Setting.MAX_VERTICES) / 3)
            && level + 1 < study.get(Setting.MAX_LEVELS);
    roundings = findings.goals().stream().mapToDouble(goal -> goal.doubts().rounding()).toArray();
    Map<String, Solution> upstream = new LinkedHashMap<>();
    discretisation()
        .upstream
        .forEach(
            equation ->
                upstream.put(
                    equation.name(),
                    Solution.of(grid.mesh, Vectors.gather(equation.solution(), grid.ownVertex))));
    List<Estimate> estimates = new ArrayList<>();
    List<Analysis> analyses = new ArrayList<>();
    for (LocalisedError goal : findings.goals()) {
      estimates.add(
          uncertaintyEstimators
              .get(estimates.size())
              .judge(
                  level,
                  goal,
                  resolved && !(implausible && solution == solved),
                  cheap,
                  List.copyOf(upstream.keySet())));
      analyses.add(
          new Analysis(
              Solution.of(grid.mesh, Vectors.gather(goal.dual(), grid.ownVertex)),
              indicators(goal, grid),
              details.map(terms -> terms.of(goal)),
              findings.places().get(analyses.size())));
    }
    accuracy =
        IntStream.range(0, estimates.size())
            .filter(goal -> estimates.get(goal).tolerance() > 0)
            .mapToDouble(
                goal ->
                    estimates.get(goal).tolerance()
                        / (Double.MIN_NORMAL + findings.goals().get(goal).doubts().size()))
            .min()
            .orElse(0);
    Range range = Range.of(u, u.length);
    Level figures =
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
            degree);
    Snapshot snapshot =
        new Snapshot(
            figures,
            solution,
            analyses,
            accurate::get,
            findings.balance(),
            study.get(Setting.TARGET) == TargetValue.VALUE
                ? Optional.empty()
                : Optional.of(new Polynomials(findings.form(), findings.improved())),
            upstream);
    found = findings;
    if (figures.converged()) {
      audit();
    }
    levels.removeIf(earlier -> earlier.index() == level);
    levels.add(figures);
    last = snapshot;
    study.get(Setting.LISTENER).finished(snapshot);
    return snapshot;
  }

  /** Lets the data object to the last solution. */
  private void audit() {
    if (found != null) {
      found.audit().accept(warning -> journal.warn("audit", warning));
    }
  }

  @Override
  public List<double[]> responses(List<Study> variants) {
    if (found == null) {
      throw new IllegalStateException("call estimate() on the current mesh before responses()");
    }
    List<Model> models =
        Stream.concat(
                discretisation().upstream.stream().map(UpstreamEquation::scheme),
                Stream.of(discretisation().scheme))
            .map(scheme -> scheme.model)
            .toList();
    return found
        .responses()
        .of(variants.stream().map(variant -> chain.variant(variant, first, models)).toList());
  }

  private static Indicators indicators(LocalisedError goal, Grid grid) {
    double[][] parts = {goal.absolute(), goal.discretization(), goal.nonconformity(), goal.model()};
    grid.tasks.run(parts.length, part -> parts[part] = Vectors.gather(parts[part], grid.ownCell));
    Indicators indicators = new Indicators(grid.mesh, parts[0], parts[1], parts[2], parts[3]);
    return goal.geometry().length == 0
        ? indicators
        : indicators.withGeometry(Vectors.gather(goal.geometry(), grid.ownCell));
  }

  @Override
  public Marks mark() {
    Snapshot snapshot = last;
    if (snapshot == null || snapshot.level().index() != level) {
      throw new IllegalStateException("call estimate() on the current mesh before mark()");
    }
    workers.checkCancelled();
    journal.begin("mark", mesh().vertexCount());

    MarkingPlanner.Plan plan = planner.plan(snapshot, roundings, ceiling);
    plannedDegree = plan.degree();
    journal.pause();
    return plan.marks();
  }

  @Override
  public Refinement refine(Marks marks) {
    workers.checkCancelled();
    journal.begin("refine", mesh().vertexCount());
    marks.pieces(mesh());
    List<IntFunction<CoefficientTerm>> laws =
        Stream.concat(chain.bindings(), Stream.of(binding))
            .map(
                own ->
                    own.laws(
                        mesh(), stage::zone, study.get(Setting.TARGET) == TargetValue.CORRECTED))
            .toList();
    IntFunction<CoefficientTerm> fitted =
        laws.size() == 1
            ? laws.get(0)
            : cell ->
                CoefficientTerm.of(
                    "equation",
                    laws.stream()
                        .flatMap(own -> Arrays.stream(own.apply(cell).entries()))
                        .toList());
    Grid coarse = stage.grid();
    current = null;
    found = null;
    Refinement refinement = CurvedRefiner.refine(stage, marks, providers, fitted);
    boolean open =
        !needsDonald
            && study.get(Setting.VOLUMES) == Volumes.AUTO
            && providers.keepsDelaunay(stage.volumes()) != (stage.volumes() == Volumes.VORONOI);
    int[] switched =
        marks.accurate().filter(cells -> study.get(Setting.SWITCH_MODEL)).orElse(new int[0]);
    stage =
        stage.refined(
            refinement, switched, open ? LevelState.suitable(refinement.mesh()) : stage.volumes());
    chain.transfer(solution -> Transfer.of(coarse, stage.grid(), refinement, solution));
    solved = null;
    level++;
    degree = plannedDegree;
    journal.pause();
    return refinement;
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
    boolean open = !needsDonald && study.get(Setting.VOLUMES) == Volumes.AUTO;
    stage =
        checkpoint.restore(
            saved,
            stage,
            open ? LevelState.suitable(saved.mesh()) : stage.volumes(),
            study.problem().simplified().isPresent());
    current = null;
    chain.forget();
    resumed = true;
    uncertaintyEstimators.forEach(UncertaintyEstimator::resume);
  }

  /** Whether the mesh is still the user's, whose faults are theirs to mend. */
  private boolean onFirstMesh() {
    return level == 0 && !resumed;
  }

  /** How much rounding alone leaves a goal uncertain on the last level. */
  double rounding(int goal) {
    return roundings[goal];
  }

  /** Refines the whole of a mesh on which the level has failed, and keeps the level's number. */
  void refineUnsolved() {
    refine(
        Marks.of(
            IntStream.range(0, mesh().cellCount()).toArray(),
            DoubleStream.generate(() -> 4).limit(mesh().cellCount()).toArray()));
    level--;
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
