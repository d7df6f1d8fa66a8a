package org.dualcell.engine.time;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.dualcell.Quantity;
import org.dualcell.Study;
import org.dualcell.Timing;
import org.dualcell.engine.goal.Sites;
import org.dualcell.engine.linalg.Vectors;

/**
 * Probes at their own times, as one reading. At each node in time it takes the probes of the slab,
 * each with its share of that node.
 */
final class ProbeSum implements Reading.Gauges {

  final Reading reading;

  /** By probe, the improved solution. */
  final double[] values;

  private final Study.Target target;
  private final Elements elements;
  private final double end;
  private final double ofScheme;
  private final double ofCoarse;
  private final Map<Integer, List<Term>> bySlab = new HashMap<>();

  /** A probe with its share of each node of one slab. */
  private record Term(Quantity.Probe probe, double[] shares) {}

  /** The number is its own among the study's sums. */
  ProbeSum(Study.Target target, int number, Twins twins, ElementMarch march, SchemeMarch scheme) {
    this.target = target;
    elements = twins.elements;
    Timeline timeline = march.timeline;
    end = timeline.ends()[timeline.size()];
    ofScheme = scheme.record.sums.get(number).total();
    ofCoarse = scheme.coarse.sums.get(number).total();
    Quantity.Probes probes = Sites.probesOf(target.goal()).orElseThrow();
    int field = Measure.fieldOf((Quantity) target.goal(), target, elements.group);
    Sites sites = new Sites(probes, target.name(), elements.model(field));
    Function<State, double[]> atPlaces =
        state -> sites.atPlaces(elements.function(state.u(), field), true);
    List<Trace> improved = traces(march, twins.improved.radau, Slab::states, atPlaces);
    List<Trace> twin =
        traces(march, twins.twin.radau, slab -> slab.twin().states(slab.v()), atPlaces);
    reading = new Reading(this, improved.get(0), twin.get(0));
    values = new double[probes.probes().size()];
    for (int k = 0; k < values.length; k++) {
      Quantity.Probe probe = probes.probes().get(k);
      Trace own = improved.get(sites.placeOf(k));
      double time = timeline.snapped(probe.time().orElse(end));
      Reading one =
          new Reading(this, own, twin.get(sites.placeOf(k)))
              .add(
                  1,
                  own.place(Math.max(own.end(0), Math.min(end, time)), elements.group.periodic()));
      values[k] = one.value;
      add(probe, one);
    }
    reading.interpolation.forEach(
        (slab, sum) -> reading.cancelled.merge(slab, -Math.abs(sum), Double::sum));
    reading.cancelled.replaceAll((slab, size) -> Math.max(0, size));
  }

  /** By place. The trajectory is walked backwards, which is the quick way. */
  private static List<Trace> traces(
      ElementMarch march,
      Radau radau,
      Function<Slab, List<State>> stages,
      Function<State, double[]> atPlaces) {
    Timeline timeline = march.timeline;
    Deque<List<double[]>> slabs = new ArrayDeque<>();
    for (int slab = timeline.size(); slab >= 0; slab--) {
      slabs.push(stages.apply(march.trajectory.get(slab)).stream().map(atPlaces).toList());
    }
    List<Trace> traces =
        Arrays.stream(slabs.pop().get(0))
            .mapToObj(value -> new Trace(radau, timeline.ends()[0], value))
            .toList();
    for (int slab = 1; slab <= timeline.size(); slab++) {
      List<double[]> nodes = slabs.pop();
      for (int place = 0; place < traces.size(); place++) {
        int own = place;
        double[] values = nodes.stream().mapToDouble(node -> node[own]).toArray();
        traces.get(place).add(timeline.ends()[slab], timeline.fresh(slab), values, 0);
      }
    }
    return traces;
  }

  private void add(Quantity.Probe probe, Reading one) {
    reading.value += probe.weight() * one.value;
    reading.gap += probe.weight() * one.gap;
    one.interpolation.forEach(
        (slab, gain) -> {
          reading.interpolation.merge(slab, probe.weight() * gain, Double::sum);
          reading.cancelled.merge(slab, Math.abs(probe.weight() * gain), Double::sum);
        });
    one.weights.forEach(
        (slab, shares) -> {
          bySlab.computeIfAbsent(slab, own -> new ArrayList<>()).add(new Term(probe, shares));
          reading.weights.put(
              slab, Arrays.stream(shares).map(own -> 1.0 / shares.length).toArray());
        });
  }

  @Override
  public Gauge at(int slab, int stage) {
    return gauge(slab, shares -> shares.length * shares[stage]);
  }

  @Override
  public Gauge of(int slab) {
    return gauge(slab, Vectors::sum);
  }

  private Gauge gauge(int slab, ToDoubleFunction<double[]> share) {
    Quantity probes =
        new Quantity.Probes(
            Objects.requireNonNull(bySlab.get(slab)).stream()
                .map(
                    term ->
                        new Quantity.Probe(
                            term.probe.at(),
                            OptionalDouble.empty(),
                            term.probe.weight() * share.applyAsDouble(term.shares)))
                .toList());
    return new Gauge(
        new Study.Target(
            target.name(),
            target.goal() instanceof Quantity.OfField named ? probes.of(named.field()) : probes,
            target.tolerance()),
        Timing.at(end),
        elements);
  }

  /** Its error, given the tally of its reading. */
  TimedError error(Tally tally) {
    return new TimedError(end, ofScheme, ofCoarse, reading.value, tally, 1, 1);
  }
}
