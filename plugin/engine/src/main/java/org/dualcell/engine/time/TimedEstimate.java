package org.dualcell.engine.time;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Analysis;
import org.dualcell.Balance;
import org.dualcell.History;
import org.dualcell.ImprovedSolution;
import org.dualcell.InputException;
import org.dualcell.Period;
import org.dualcell.Profile;
import org.dualcell.Quantity;
import org.dualcell.Setting;
import org.dualcell.Solution;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Timing;
import org.dualcell.engine.estimate.Responses;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.Comb;
import org.dualcell.engine.goal.GoalSupport;
import org.dualcell.engine.goal.Peak;
import org.dualcell.engine.goal.Stations;
import org.dualcell.engine.law.Roughness;
import org.dualcell.engine.law.SolvedField;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.problem.DataChecks;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.scheme.FluxBalance;
import org.dualcell.engine.scheme.SchemeSolver;
import org.dualcell.engine.scheme.SchemeSystem;

/**
 * One level's estimate in time. The corrected value is that of the improved solution, of a degree
 * in space and another in time; its uncertainty is a bound on the error of that one's twin.
 */
public final class TimedEstimate {
  /** With the slabs that had to be halved. */
  public final Timeline timeline;

  /** By goal, its entries: one, unless it is a series or a profile. */
  public final List<List<TimedError>> errors = new ArrayList<>();

  private final SchemeMarch scheme;
  private final Twins twins;
  private final ElementMarch march;
  private final GoalParts parts;

  /** These three are by part. */
  private final List<Gauge> gauges;

  private final List<List<TimedError>> ofParts = new ArrayList<>();
  private final List<GoalReadings> goals;
  private final TimedResponses responses;
  private final State last;

  /**
   * How good the improved solution is to be.
   *
   * @param precision the share of each field's range that its solvers may leave
   */
  public record Accuracy(int degree, int timeDegree, double precision) {
    /** No solver confirms less in doubles. */
    public static final double TIGHTEST = 1e-13;
  }

  /**
   * Estimates.
   *
   * @param upstream the scheme's solutions of the earlier equations
   * @param phase hears when the duals and the estimate proper begin
   */
  public TimedEstimate(
      Study study,
      List<SchemeSolver.Solved> upstream,
      SchemeMarch scheme,
      Timeline planned,
      Accuracy accuracy,
      Machinery machinery,
      Consumer<String> phase) {

    this.scheme = scheme;
    Period period = study.get(Setting.TIME).orElseThrow();
    EquationGraph.Group group = scheme.schemes.group;
    List<SolvedField> fields = new ArrayList<>();
    List<DualMarch.Steady> steady = new ArrayList<>();
    Map<Integer, Weighing.Scheme> schemes = new HashMap<>();
    phase.accept("estimate");
    for (EquationGraph.Group earlier :
        group.graph().groups.subList(0, group.graph().groups.size() - 1)) {
      List<SchemeSolver.Solved> own = upstream.subList(earlier.from(), earlier.to());
      Twins pair =
          new Twins(
              new Elements(
                  earlier,
                  own.stream().map(TimedEstimate::outline).toList(),
                  List.copyOf(fields),
                  accuracy.degree),
              1,
              accuracy.precision,
              machinery);
      steady.add(new DualMarch.Steady(pair, pair.start()));
      fields.addAll(pair.elements.fields(steady.get(steady.size() - 1).slab().end()));
      Schemes equations =
          new Schemes(
              earlier,
              own.stream().map(SchemeSolver.Solved::system).toList(),
              upstream.stream()
                  .limit(earlier.from())
                  .map(solved -> solved.system().field(solved.u()))
                  .toList());
      schemes.put(
          earlier.from(),
          scheme(
              equations,
              new State(
                  0, equations.layout().join(own.stream().map(SchemeSolver.Solved::u).toList())),
              machinery));
    }
    Weighing.Scheme main = scheme(scheme.schemes, scheme.record.start, machinery);
    schemes.put(group.from(), main);
    twins =
        new Twins(
            new Elements(group, group.map(this::outline), fields, accuracy.degree),
            accuracy.timeDegree,
            accuracy.precision,
            machinery);
    parts = new GoalParts(study.targets());
    gauges =
        parts.all.stream()
            .map(target -> new Gauge(target, Timing.of(target, period), twins.elements))
            .toList();
    Losses losses = new Losses(twins);
    march =
        ElementMarch.careful(
            planned,
            slabs ->
                new ElementMarch(
                    twins,
                    losses,
                    new LastingModes(twins, main),
                    gauges,
                    slabs,
                    period,
                    study.get(Setting.TARGET) == TargetValue.CORRECTED,
                    machinery));
    timeline = march.timeline;
    last = march.trajectory.get(timeline.size()).end();
    goals =
        IntStream.range(0, gauges.size())
            .mapToObj(
                goal ->
                    new GoalReadings(
                        goal, gauges.get(goal).timing, march, scheme, group.periodic()))
            .toList();
    phase.accept("dual");
    List<Reading> readings = goals.stream().flatMap(goal -> goal.readings.stream()).toList();
    DualMarch duals = new DualMarch(steady, twins, march, gauges, machinery, false);
    Weighing weighing =
        new Weighing(
            twins, losses, readings, gauges, schemes, timeline.size(), study.get(Setting.TARGET));
    weighing.finish(duals.run(readings, weighing), accuracy.precision <= Accuracy.TIGHTEST);
    goals.forEach(
        goal ->
            ofParts.add(
                goal.errors(
                    goal.readings.stream()
                        .map(reading -> weighing.tallies.get(readings.indexOf(reading)))
                        .toList())));
    for (Study.Target target : study.targets()) {
      errors.add(entries(errors.size(), target));
    }
    responses =
        new TimedResponses(
            steady,
            twins,
            new DualMarch(steady, twins, march, gauges, machinery, true),
            goals,
            gauges);
  }

  private static Weighing.Scheme scheme(Schemes equations, State start, Machinery machinery) {
    return new Weighing.Scheme(
        new Tabulated(equations, start),
        Unknowns.of(equations, equations.systems.get(0).model().grid.linear(), 1, machinery),
        start);
  }

  private static Elements.Outline outline(SchemeSolver.Solved solved) {
    double[] u = solved.u();
    return outline(
        solved.system(),
        u,
        Range.of(u, u.length),
        Heights.of(solved.system().model().grid, u),
        new FluxBalance(solved.system().scheme(), u, new double[u.length]));
  }

  private Elements.Outline outline(int field) {
    SchemeRecord record = scheme.record;
    return outline(
        scheme.schemes.at(record.start).get(field),
        scheme.schemes.layout().field(record.start.u(), field),
        record.range(field),
        record.heights.get(field),
        record.firstBalances.get(field));
  }

  /** The laws are surveyed anew, over just the range that the scheme has reached. */
  private static Elements.Outline outline(
      SchemeSystem system, double[] start, Range range, double[] heights, FluxBalance balance) {
    Model model =
        system
            .of(system.model().with(Roughness.UNKNOWN))
            .confinedAround(range)
            .model()
            .surveyedOver(range);
    return new Elements.Outline(
        model,
        range,
        Heights.atLeast(heights, model.grid, range),
        model.grid.linear(start),
        balance,
        system.field(start).flows());
  }

  /** Those of a goal; if it needs a value that is not reached, the nearest approach to that. */
  private List<TimedError> entries(int goal, Study.Target target) {
    List<TimedError> own =
        unreached(goal)
            .map(ofParts::get)
            .orElseGet(
                () ->
                    parts.fold(
                        goal,
                        ofParts::get,
                        (derived, each) ->
                            List.of(
                                TimedError.of(
                                    target,
                                    derived,
                                    each.stream().map(one -> one.get(0)).toList()))));
    return Stream.concat(
            Comb.profileOf(target).stream()
                .flatMap(
                    profile -> stations(profile, target.name(), parts.combs.get(goal)).stream()),
            own.stream())
        .toList();
  }

  /** The entries of a profile but its last. */
  private List<TimedError> stations(Profile profile, String name, List<Integer> combs) {
    Gauge gauge = gauges.get(combs.get(0));
    int field = gauge.measures.get(0).field;
    int slab = timeline.slabAt(gauge.timing.times().get(0));
    Model model = twins.elements.model(field);
    Stations stations = new Stations(profile, name, model);
    Function<SchemeRecord, double[]> ofScheme =
        record -> {
          State state = Objects.requireNonNull(record.profiled.get(timeline.ends()[slab]));
          return stations.of(
              model.grid.linear(scheme.schemes.layout().field(state.u(), field)), false);
        };
    return TimedError.along(
        combs.stream().map(comb -> ofParts.get(comb).get(0)).toList(),
        List.of(
            ofScheme.apply(scheme.record),
            ofScheme.apply(scheme.coarse),
            stations.of(
                twins.elements.function(march.trajectory.get(slab).end().u(), field), true)));
  }

  private Optional<Integer> unreached(int goal) {
    return parts.fold(
        goal,
        part -> Optional.of(part).filter(own -> !goals.get(own).reached()),
        (derived, each) -> each.stream().flatMap(Optional::stream).findFirst());
  }

  /** The timing of a value that a goal asks for, and that is not reached. */
  public Optional<Timing> missed(int goal) {
    return unreached(goal).map(part -> gauges.get(part).timing);
  }

  /** That of the improved solution. */
  public Space space() {
    return twins.elements.space;
  }

  /** The form of one of the study's own fields at the end. */
  public WeakForm form(int field) {
    return twins.elements.at(last).get(field).form();
  }

  /** Its improved solution at the end. */
  public ImprovedSolution improved(int field) {
    return improved(last, field);
  }

  private ImprovedSolution improved(State state, int field) {
    return twins.elements.polynomials(state, field);
  }

  /** As {@link Analysis#place()}, at a time of the goal's. */
  public List<Double> place(int goal) {
    return parts.whole(goal).stream().mapToObj(this::placeOfPart).findFirst().orElse(List.of());
  }

  private List<Double> placeOfPart(int goal) {
    Gauge gauge = gauges.get(goal);
    if (gauge.measures.size() > 1
        || !(gauge.measures.get(0).quantity.plain() instanceof Quantity.Extremum)) {
      return List.of();
    }
    Map.Entry<Integer, double[]> taken =
        Objects.requireNonNull(goals.get(goal).own().weights.lastEntry());
    int stage =
        IntStream.range(0, taken.getValue().length)
            .boxed()
            .max(Comparator.comparingDouble(node -> taken.getValue()[node]))
            .orElseThrow();
    return gauge
        .take(
            gauge.measures.get(0),
            twins.elements.at(march.trajectory.get(taken.getKey()).states().get(stage)))
        .support()
        .peak()
        .map(Peak::place)
        .orElse(List.of());
  }

  /** The frames and the curves, with each field under a name. */
  public History history(List<String> names) {
    List<History.Frame> frames = new ArrayList<>();
    for (State frame : scheme.record.frames) {
      Map<String, Solution> fields = new LinkedHashMap<>();
      Map<String, ImprovedSolution> improved = new LinkedHashMap<>();
      for (int field = 0; field < names.size(); field++) {
        fields.put(names.get(field), scheme.solution(frame, field));
        if (!march.frames.isEmpty()) {
          improved.put(names.get(field), improved(march.frames.get(frames.size()), field));
        }
      }
      frames.add(
          new History.Frame(
              frame.time(),
              Collections.unmodifiableMap(fields),
              Collections.unmodifiableMap(improved)));
    }
    return new History(
        frames,
        curves(scheme.record.traces, (trace, step) -> List.of(new Trace.Place(step, 1))),
        curves(march.traces, Trace::samples));
  }

  /** By goal, its trace at some places of each slab; none unless it was taken at all. */
  private List<List<History.Sample>> curves(
      List<Trace> traces, BiFunction<Trace, Integer, List<Trace.Place>> places) {
    return IntStream.range(0, errors.size())
        .mapToObj(
            goal ->
                parts.whole(goal).stream()
                    .mapToObj(traces::get)
                    .flatMap(
                        trace ->
                            IntStream.rangeClosed(0, trace.size())
                                .boxed()
                                .flatMap(slab -> places.apply(trace, slab).stream())
                                .map(own -> new History.Sample(trace.time(own), trace.at(own))))
                    .toList())
        .map(
            curve ->
                curve.stream().anyMatch(own -> Double.isNaN(own.value()))
                    ? List.<History.Sample>of()
                    : curve)
        .toList();
  }

  /** By field, the balance of its improved solution. It takes another pass over the slabs. */
  public List<Balance> balances() {
    return PeriodBalance.of(twins.elements, march);
  }

  /** As {@link Responses#of}. */
  public List<double[]> responses(List<Responses.Variant> variants) {
    List<double[]> changes = responses.of(variants);
    return IntStream.range(0, variants.size())
        .mapToObj(k -> ofGoals(new GoalParts(variants.get(k).targets()), changes.get(k)))
        .toList();
  }

  /** The changes of a variant's goals, from those of its parts. */
  private double[] ofGoals(GoalParts variant, double[] changes) {
    IntFunction<Double> corrected = part -> ofParts.get(part).get(0).corrected;
    return IntStream.range(0, errors.size())
        .mapToDouble(
            goal ->
                parts.whole(goal).isPresent()
                    ? changes[parts.whole(goal).getAsInt()]
                    : variant.value(goal, part -> corrected.apply(part) + changes[part])
                        - parts.value(goal, corrected))
        .toArray();
  }

  /**
   * Lets the laws and the integrands object to the least and the greatest values that the scheme
   * has reached.
   *
   * @throws InputException if one does
   */
  public void audit() {
    for (State state :
        List.of(
            new State(scheme.record.start.time(), scheme.record.lowest),
            new State(last.time(), scheme.record.highest))) {
      List<SchemeSystem> systems = scheme.schemes.at(state);
      scheme.schemes.group.forEach(
          field -> {
            Model model = systems.get(field).model();
            DataChecks objections =
                new DataChecks(
                    model,
                    List.of(model.grid.linear(scheme.schemes.layout().field(state.u(), field))));
            objections.checkLaws();
            gauges.forEach(
                gauge ->
                    gauge.measures.stream()
                        .filter(measure -> measure.field == field)
                        .forEach(
                            measure ->
                                GoalSupport.of(measure.quantity, gauge.target, model)
                                    .check(objections)));
          });
    }
  }
}
