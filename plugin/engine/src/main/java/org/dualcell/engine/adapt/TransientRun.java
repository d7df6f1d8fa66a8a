package org.dualcell.engine.adapt;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dualcell.Balance;
import org.dualcell.InputException;
import org.dualcell.Level;
import org.dualcell.Marks;
import org.dualcell.MeshFile;
import org.dualcell.Period;
import org.dualcell.Setting;
import org.dualcell.Snapshot;
import org.dualcell.Solution;
import org.dualcell.Study;
import org.dualcell.engine.dwr.Enrichment;
import org.dualcell.engine.estimate.Responses;
import org.dualcell.engine.fem.Basis;
import org.dualcell.engine.goal.GoalSupport;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.time.ImprovedCourse;
import org.dualcell.engine.time.Machinery;
import org.dualcell.engine.time.SchemeMarch;
import org.dualcell.engine.time.TimedEstimate;
import org.jspecify.annotations.Nullable;

/** The run of a study that is followed in time. Each level has one mesh for the whole period. */
final class TransientRun extends AdaptiveRun {
  /** The first degree, whose twin is quadratic; on a line, one more. */
  private static final int FIRST_DEGREE = 3;

  /** The degree in time that a law with a jump or a kink in u can make use of. */
  private static final int ROUGH_DEGREE = 2;

  /** A mesh on which the steps fail is refined up to so many vertices. */
  private static final int FINEST_UNSOLVED = 600;

  /** The share of the heap in which the improved solution is kept for the duals. */
  private static final double KEPT = 0.2;

  /** The precision of the solvers for values that are to be differenced. */
  private static final double SMOOTH = 1e-11;

  /** The name under which a checkpoint has the plan. */
  private static final String PLAN = "steps in time";

  private final EquationGraph.Group group;
  private final TimedAssessor assessor;
  private StepPlan plan;
  private @Nullable SchemeMarch scheme;
  private @Nullable Solution solution;
  private TimedAssessor.@Nullable Assessed assessed;

  TransientRun(Study study, Optional<AdaptiveRun> earlier) {
    super(study, earlier);
    Period period = study.get(Setting.TIME).orElseThrow();
    group = graph.groups.get(graph.groups.size() - 1);
    List<Model> models = models();
    graph.forEach(place -> TimeChecks.check(graph.nodes.get(place), models.get(place), period));
    study
        .targets()
        .forEach(
            target ->
                target
                    .goal()
                    .quantities()
                    .forEach(
                        quantity ->
                            GoalSupport.of(
                                    quantity, target, models.get(graph.placeOf(quantity, target)))
                                .warning()
                                .ifPresent(journal::warn)));
    assessor = new TimedAssessor(study, graph, journal);
    plan = StepPlan.of(study);
    if (continuing && earlier.orElseThrow() instanceof TransientRun before) {
      plan = plan.resumed(before.plan.numbers(0));
    }
    atLeast(FIRST_DEGREE + (mesh().dimension() == 1 ? 1 : 0));
    begin();
  }

  private void atLeast(int degree) {
    enrichment =
        new Enrichment(
            enrichment.target(),
            study.get(Setting.DEGREE) > 0
                ? enrichment.degree()
                : Math.max(enrichment.degree(), Math.min(Basis.HIGHEST, degree)),
            enrichment.accuracy());
  }

  @Override
  List<Model> models() {
    return discretisation().models();
  }

  @Override
  boolean begun() {
    return scheme != null;
  }

  private Machinery machinery() {
    return new Machinery(
        providers.solver(),
        providers.solvesByDefault(),
        workers,
        time -> {
          workers.checkCancelled();
          journal.reached(time);
        },
        (long) (KEPT * (double) Runtime.getRuntime().maxMemory()));
  }

  @Override
  public Solution solve() {
    assessed = null;
    journal.begin("volumes", mesh().vertexCount());
    Discretiser.Discretisation posed = discretisation();
    journal.begin("solve", mesh().vertexCount());
    SchemeMarch march =
        new SchemeMarch(
            study,
            group,
            posed.systems().subList(group.from(), group.to()),
            posed.upstream().stream().map(own -> own.system().field(own.u())).toList(),
            plan.timeline(),
            plan.stepsTaken(),
            machinery());
    scheme = march;
    solution = march.last(graph.main - group.from());
    journal.pause();
    return solution;
  }

  @Override
  public Snapshot estimate(Solution given) {
    SchemeMarch march = scheme;
    if (given != solution || march == null) {
      throw outside();
    }
    TimedEstimate estimate =
        new TimedEstimate(
            course(march, plan.precision()), phase -> journal.begin(phase, mesh().vertexCount()));
    plan = plan.with(estimate.timeline);
    TimedAssessor.Assessed found =
        assessor.assess(level, stage, discretisation().upstream(), march, given, estimate);
    assessed = found;
    return finish(found.snapshot());
  }

  private ImprovedCourse course(SchemeMarch march, double precision) {
    journal.begin("estimate", mesh().vertexCount());
    return new ImprovedCourse(
        study,
        discretisation().upstream(),
        march,
        plan.timeline(),
        new ImprovedCourse.Accuracy(enrichment.degree(), plan.degree(), precision),
        machinery());
  }

  @Override
  public List<double[]> measure() {
    solve();
    return course(Objects.requireNonNull(scheme), Math.min(SMOOTH, plan.precision())).values();
  }

  @Override
  public Snapshot judge(Solution atVertices, double[] middles) {
    throw outside();
  }

  private static InputException outside() {
    return new InputException(
        "time",
        "a solution from outside cannot yet be judged in time, as that needs its whole course;"
            + " let Dualcell solve it");
  }

  @Override
  Map<String, Balance> improvedBalances() {
    return assessed()
        .map(own -> own.estimate().balances())
        .map(balances -> Snapshots.byField(graph, place -> balances.get(place - group.from())))
        .orElse(Map.of());
  }

  private Optional<TimedAssessor.Assessed> assessed() {
    return Optional.ofNullable(assessed);
  }

  @Override
  Level governing(Level finished) {
    return assessed().map(TimedAssessor.Assessed::governing).orElse(finished);
  }

  @Override
  Optional<String> unanswered() {
    return assessed().flatMap(own -> assessor.unanswered(own.snapshot().level()));
  }

  @Override
  void audit() {
    assessed().ifPresent(own -> own.estimate().audit());
  }

  @Override
  Optional<Function<List<Responses.Variant>, List<double[]>>> responder() {
    return assessed().map(own -> own.estimate()::responses);
  }

  @Override
  Marks marks(Snapshot snapshot) {
    return assessed()
        .flatMap(own -> own.inSpace().map(inSpace -> planner.marks(inSpace, insight(own))))
        .orElseGet(Marks::of);
  }

  private Insight insight(TimedAssessor.Assessed own) {
    return insight(own.snapshot(), group.map(own.estimate()::form), own.shapes());
  }

  private StepPlan nextPlan() {
    return assessed()
        .map(
            own ->
                StepPlanner.next(
                    plan,
                    own.leading(),
                    IntStream.range(0, group.size())
                            .anyMatch(field -> own.estimate().form(field).model.roughness().any())
                        ? ROUGH_DEGREE
                        : StepPlan.HIGHEST))
        .orElse(plan);
  }

  @Override
  boolean advancesInTime() {
    StepPlan next = nextPlan();
    return next.timeline().size() > plan.timeline().size()
        || !next.with(plan.timeline()).equals(plan);
  }

  @Override
  int advance() {
    int degree =
        assessed()
            .flatMap(own -> own.inSpace().map(inSpace -> planner.nextDegree(inSpace, insight(own))))
            .orElse(enrichment.degree());
    plan = nextPlan();
    scheme = null;
    solution = null;
    assessed = null;
    return degree;
  }

  @Override
  int finestUnsolved() {
    return FINEST_UNSOLVED;
  }

  @Override
  public MeshFile checkpoint() {
    return Checkpoint.withNumbers(super.checkpoint(), PLAN, plan.numbers(enrichment.degree()));
  }

  @Override
  public void resume(MeshFile saved) {
    super.resume(saved);
    double[] numbers = Checkpoint.numbers(saved, PLAN);
    if (numbers.length > 4) {
      plan = plan.resumed(numbers);
      atLeast((int) numbers[0]);
    }
  }
}
