package org.dualcell.engine.time;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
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
import org.dualcell.Quantity;
import org.dualcell.Solution;
import org.dualcell.Study;
import org.dualcell.Timing;
import org.dualcell.engine.estimate.Responses;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.Comb;
import org.dualcell.engine.goal.GoalSupport;
import org.dualcell.engine.goal.Peak;
import org.dualcell.engine.problem.DataChecks;
import org.dualcell.engine.problem.Model;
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

  private final ImprovedCourse course;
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

  /** Estimates; the phase hears when the duals begin. */
  public TimedEstimate(ImprovedCourse course, Consumer<String> phase) {
    this.course = course;
    scheme = course.scheme;
    twins = course.twins;
    march = course.march;
    parts = course.parts;
    gauges = course.gauges;
    goals = course.goals;
    timeline = march.timeline;
    last = march.trajectory.get(timeline.size()).end();
    phase.accept("dual");
    List<Reading> readings =
        Stream.concat(
                goals.stream().flatMap(goal -> goal.readings.stream()),
                course.sums.stream().map(sum -> sum.reading))
            .toList();
    Weighing weighing = course.weighing(readings);
    weighing.finish(course.duals(false).run(readings, weighing), course.tightest);
    Function<Reading, Tally> tally = reading -> weighing.tallies.get(readings.indexOf(reading));
    goals.forEach(goal -> ofParts.add(goal.errors(goal.readings.stream().map(tally).toList())));
    course.sums.forEach(sum -> ofParts.add(List.of(sum.error(tally.apply(sum.reading)))));
    parts.targets.forEach(target -> errors.add(entries(errors.size(), target)));
    responses = new TimedResponses(course.steady, twins, course.duals(true), goals, gauges);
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
                    profile ->
                        TimedError.along(
                            parts.combs.get(goal).stream()
                                .map(comb -> ofParts.get(comb).get(0))
                                .toList(),
                            course.stations(profile, goal))
                            .stream()),
            own.stream())
        .toList();
  }

  private Optional<Integer> unreached(int goal) {
    return parts.fold(
        goal,
        part -> Optional.of(part).filter(own -> own < goals.size() && !goals.get(own).reached()),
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
    if (!course.sums.isEmpty()) {
      throw new InputException(
          "sensitivity", "probes in time have no sensitivities yet; give each a goal of its own");
    }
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
