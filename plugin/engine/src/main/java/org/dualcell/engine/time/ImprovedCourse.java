package org.dualcell.engine.time;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dualcell.Period;
import org.dualcell.Profile;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Timing;
import org.dualcell.engine.goal.Comb;
import org.dualcell.engine.goal.Sites;
import org.dualcell.engine.goal.Stations;
import org.dualcell.engine.law.Roughness;
import org.dualcell.engine.law.SolvedField;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.scheme.FluxBalance;
import org.dualcell.engine.scheme.SchemeSolver;
import org.dualcell.engine.scheme.SchemeSystem;

/**
 * One level's improved solution and its twin through the period, and what the goals take of them.
 */
public final class ImprovedCourse {

  final SchemeMarch scheme;
  final List<DualMarch.Steady> steady = new ArrayList<>();
  final Twins twins;
  final ElementMarch march;
  final GoalParts parts;

  /** These two are by part, and the sums follow them. */
  final List<Gauge> gauges;

  final List<GoalReadings> goals;
  final List<ProbeSum> sums;

  /** Whether no solver could do better. */
  final boolean tightest;

  private final Map<Integer, Weighing.Scheme> schemes = new HashMap<>();
  private final Losses losses;
  private final Machinery machinery;
  private final TargetValue aim;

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
   * Follows them.
   *
   * @param upstream the scheme's solutions of the earlier equations
   */
  public ImprovedCourse(
      Study study,
      List<SchemeSolver.Solved> upstream,
      SchemeMarch scheme,
      Timeline planned,
      Accuracy accuracy,
      Machinery machinery) {
    this.machinery = machinery;
    aim = study.get(Setting.TARGET);
    tightest = accuracy.precision <= Accuracy.TIGHTEST;
    this.scheme = scheme;
    Period period = study.get(Setting.TIME).orElseThrow();
    EquationGraph.Group group = scheme.schemes.group;
    List<SolvedField> fields = new ArrayList<>();
    for (EquationGraph.Group earlier :
        group.graph().groups.subList(0, group.graph().groups.size() - 1)) {
      List<SchemeSolver.Solved> own = upstream.subList(earlier.from(), earlier.to());
      Twins pair =
          new Twins(
              new Elements(
                  earlier,
                  own.stream().map(ImprovedCourse::outline).toList(),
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
    losses = new Losses(twins);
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
    goals =
        IntStream.range(0, gauges.size())
            .mapToObj(
                goal -> new GoalReadings(goal, gauges.get(goal), march, scheme, group.periodic()))
            .toList();
    sums =
        IntStream.range(0, parts.sums.size())
            .mapToObj(sum -> new ProbeSum(parts.sums.get(sum), sum, twins, march, scheme))
            .toList();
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

  /** What solves the duals; more tightly if they are to give derivatives. */
  DualMarch duals(boolean derivatives) {
    return new DualMarch(steady, twins, march, machinery, derivatives);
  }

  Weighing weighing(List<Reading> readings) {
    return new Weighing(twins, losses, readings, schemes, march.timeline.size(), aim);
  }

  /**
   * A profile at its places but the last: for the scheme, for that with steps twice as long, and
   * for the improved solution.
   */
  List<double[]> stations(Profile profile, int goal) {
    Gauge gauge = gauges.get(parts.combs.get(goal).get(0));
    int field = gauge.measures.get(0).field;
    int slab = march.timeline.slabAt(gauge.timing.times().get(0));
    Model model = twins.elements.model(field);
    Stations stations = new Stations(profile, gauge.target.name(), model);
    Function<SchemeRecord, double[]> ofScheme =
        record -> {
          State state = Objects.requireNonNull(record.profiled.get(march.timeline.ends()[slab]));
          return stations.of(
              model.grid.linear(scheme.schemes.layout().field(state.u(), field)), false);
        };
    return List.of(
        ofScheme.apply(scheme.record),
        ofScheme.apply(scheme.coarse),
        stations.of(twins.elements.function(march.trajectory.get(slab).end().u(), field), true));
  }

  /** As {@link org.dualcell.Run#measure}. */
  public List<double[]> values() {
    return IntStream.range(0, parts.targets.size()).mapToObj(this::values).toList();
  }

  private double[] values(int goal) {
    Study.Target target = parts.targets.get(goal);
    if (Sites.probesOf(target.goal()).isPresent()) {
      return sums.get(parts.sums.indexOf(target)).values;
    }
    double[] own =
        parts.fold(
            goal,
            part ->
                part < goals.size()
                    ? goals.get(part).values()
                    : new double[] {sums.get(part - goals.size()).reading.value},
            (derived, each) ->
                new double[] {
                  derived
                      .function()
                      .applyAsDouble(each.stream().mapToDouble(one -> one[0]).toArray())
                });
    return Comb.profileOf(target)
        .map(profile -> Vectors.join(List.of(stations(profile, goal).get(2), own)))
        .orElse(own);
  }
}
