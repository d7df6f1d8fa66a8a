package org.dualcell.engine.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.engine.galerkin.CouplingMatrix;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.spi.Tasks;

/**
 * Solves the duals of some readings: backwards through the slabs, then for the start, and then for
 * the upstream groups. Each is the transpose of the improved solution's equations.
 */
final class DualMarch {
  /** The share of a dual that each slab's solver may leave, if it is to give derivatives. */
  private static final double TIGHT = 1e-6;

  /**
   * That of all slabs together, if it only weighs the twin's residuals; the gap shows what is
   * missed.
   */
  private static final double LOOSE = 3e-3;

  private static final int FEWEST_SLABS = 30;

  private final List<Steady> upstream;
  private final Twins twins;
  private final Trajectory trajectory;
  private final Timeline timeline;
  private final Machinery machinery;
  private final double tolerance;

  /** A steady group with its solutions. */
  record Steady(Twins twins, Slab slab) {}

  /**
   * One dual on one slab. Vectors hold one stage after another.
   *
   * @param free the weight of each residual, but at fixed unknowns
   * @param total the same with what a flux takes from those
   * @param reactions at fixed unknowns, the weight of their values
   * @param conducted the weight of each value by the diagonal of K, whose rounding is a false sink
   * @param load the derivative of the reading's integrals
   * @param shares by stage and quantity, that of the reading by the quantity; none if it takes
   *     nothing here
   */
  record Weights(
      double[] free,
      double[] total,
      double[] reactions,
      double[] conducted,
      double[] load,
      List<double[]> shares) {}

  /** Hears of each slab on which some dual is not 0. */
  @FunctionalInterface
  interface Visitor {
    /**
     * The index is that of the slab, and -1 for an upstream group; the duals are by the number of
     * their reading.
     */
    void visit(Twins twins, int index, Slab slab, Map<Integer, Weights> duals);
  }

  DualMarch(
      List<Steady> upstream,
      Twins twins,
      ElementMarch march,
      Machinery machinery,
      boolean derivatives) {
    this.upstream = upstream;
    this.twins = twins;
    this.machinery = machinery;
    trajectory = march.trajectory;
    timeline = march.timeline;
    tolerance =
        twins.elements.group.periodic()
            ? Twins.IN_CYCLES * TIGHT
            : derivatives
                ? TIGHT
                : Math.max(TIGHT, LOOSE / Math.max(FEWEST_SLABS, timeline.size()));
  }

  /**
   * Solves, and returns for each reading what a periodic state's gap between its end and its start
   * may add.
   */
  double[] run(List<Reading> readings, Visitor visitor) {
    Elements elements = twins.elements;
    boolean periodic = elements.group.periodic();
    List<double[]> none =
        readings.stream().map(reading -> new double[twins.improved.unknowns.size()]).toList();
    List<double[]> last =
        periodic
            ? Cycle.of(
                none,
                loads -> sweep(readings, loads, (own, index, slab, duals) -> {}),
                elements.layout(),
                TIGHT)
            : none;
    double[] gap = trajectory.get(timeline.size()).end().u();
    List<List<double[]>> drives =
        readings.stream()
            .map(
                reading ->
                    Stream.generate(() -> new double[elements.space.size])
                        .limit(elements.group.from())
                        .toList())
            .toList();
    Visitor driving =
        (own, index, slab, duals) -> {
          visitor.visit(own, index, slab, duals);
          drive(own.elements, index, slab, duals, readings, drives);
        };
    List<double[]> first = sweep(readings, last, driving);
    Slab start = trajectory.get(0);
    Dense.subtract(gap, 1, start.u());
    if (!periodic) {
      // The content of an initial value is its own, whatever stands for it.
      first.forEach(
          load ->
              Arrays.setAll(load, k -> elements.given(k % elements.layout().fields) ? 0 : load[k]));
      solve(twins, 0, start, readings, first, driving);
    }
    for (int group = upstream.size() - 1; group >= 0; group--) {
      Elements own = upstream.get(group).twins.elements;
      solve(
          upstream.get(group).twins,
          -1,
          upstream.get(group).slab,
          readings,
          drives.stream()
              .map(loads -> own.layout().join(loads.subList(own.group.from(), own.group.to())))
              .toList(),
          driving);
    }
    return last.stream()
        .mapToDouble(load -> Math.abs(Vectors.dot(Tasks.SERIAL, load, gap)))
        .toArray();
  }

  /** From the weights of the last state to those of the first. */
  private List<double[]> sweep(List<Reading> readings, List<double[]> last, Visitor visitor) {
    List<double[]> loads = last;
    for (int index = timeline.size(); index > 0; index--) {
      machinery.progress().accept(timeline.ends()[index]);
      int own = index;
      if (loads.stream().allMatch(load -> Vectors.largest(load) == 0)
          && readings.stream().noneMatch(reading -> reading.weights.containsKey(own))) {
        continue;
      }
      Slab slab = trajectory.get(index);
      Map<Integer, Weights> duals = solve(twins, index, slab, readings, loads, visitor);
      UnaryOperator<double[]> passing = slab.improved().weightOfStart(slab.states());
      loads =
          IntStream.range(0, readings.size())
              .mapToObj(
                  k ->
                      Optional.ofNullable(duals.get(k))
                          .map(dual -> passing.apply(dual.total))
                          .orElseGet(() -> new double[twins.improved.unknowns.size()]))
              .toList();
    }
    return loads;
  }

  private Map<Integer, Weights> solve(
      Twins own,
      int index,
      Slab slab,
      List<Reading> readings,
      List<double[]> ends,
      Visitor visitor) {
    int[] active =
        IntStream.range(0, readings.size())
            .filter(
                k -> Vectors.largest(ends.get(k)) > 0 || readings.get(k).weights.containsKey(index))
            .toArray();
    Map<Integer, Weights> duals = new TreeMap<>();
    if (active.length > 0) {
      SlabMatrix adjoint = slab.improved().matrix(slab.u()).transposed();
      Map<Map.Entry<Gauge, Integer>, Gauge.Linearised> known = new HashMap<>();
      List<State> states = slab.states();
      for (int k : active) {
        Reading reading = readings.get(k);
        duals.put(
            k,
            dual(
                adjoint,
                ends.get(k),
                reading.weights.getOrDefault(index, new double[0]),
                stage ->
                    known.computeIfAbsent(
                        Map.entry(reading.gauges.at(index, stage), stage),
                        key ->
                            key.getKey()
                                .linearised(
                                    states.get(stage),
                                    () -> slab.improved().residuals(states).get(stage)))));
      }
      visitor.visit(own, index, slab, duals);
    }
    return duals;
  }

  private Weights dual(
      SlabMatrix adjoint, double[] end, double[] weights, IntFunction<Gauge.Linearised> goal) {
    int size = end.length;
    double[] load = new double[adjoint.pencils().size() * size];
    double[] total = new double[load.length];
    List<double[]> shares = new ArrayList<>();
    for (int stage = 0; stage < weights.length; stage++) {
      double weight = weights[stage];
      Gauge.Linearised own =
          weight == 0
              ? new Gauge.Linearised(0, new double[0], new double[0], new double[0])
              : goal.apply(stage);
      for (int k = 0; k < own.load().length; k++) {
        load[stage * size + k] = weight * own.load()[k];
      }
      for (int k = 0; k < own.essential().length; k++) {
        total[stage * size + k] = weight * own.essential()[k];
      }
      shares.add(Arrays.stream(own.slopes()).map(slope -> weight * slope).toArray());
    }
    double[] right = load.clone();
    for (int k = 0; k < size; k++) {
      right[load.length - size + k] += end[k];
    }
    double[] free = new double[load.length];
    adjoint.solve(
        Vectors.largest(total) == 0 ? right : adjoint.residual(right, total), free, tolerance);
    Dense.subtract(total, -1, free);
    double[] reactions = adjoint.residual(right, total);
    boolean[] fixed = adjoint.stepping().unknowns.constraints().fixed();
    Arrays.setAll(reactions, k -> fixed[k % size] ? reactions[k] : 0);
    double[] conducted = new double[load.length];
    Arrays.setAll(
        conducted, k -> total[k] * adjoint.pencils().get(k / size).conductances[k % size]);
    return new Weights(free, total, reactions, conducted, load, shares);
  }

  /** Adds what a slab's equations and goals owe to upstream fields to the loads of those. */
  private void drive(
      Elements elements,
      int index,
      Slab slab,
      Map<Integer, Weights> duals,
      List<Reading> readings,
      List<List<double[]>> drives) {
    EquationGraph.Group group = elements.group;
    List<State> states = group.from() == 0 ? List.of() : slab.states();
    for (int stage = 0; stage < states.size(); stage++) {
      int own = stage;
      List<CouplingMatrix.Solved> fields = elements.at(states.get(stage));
      group.forEach(
          reader ->
              IntStream.range(0, group.from())
                  .filter(place -> group.graph().reads(group.from() + reader, place))
                  .forEach(
                      place -> {
                        SparseMatrix coupling = elements.coupling(fields.get(reader), place);
                        duals.forEach(
                            (k, dual) ->
                                Dense.subtract(
                                    drives.get(k).get(place),
                                    -1,
                                    coupling.transposedTimes(
                                        elements
                                            .layout()
                                            .field(
                                                Vectors.split(dual.total, states.size()).get(own),
                                                reader))));
                      }));
      duals.forEach(
          (k, dual) -> {
            if (!dual.shares.isEmpty()) {
              readings
                  .get(k)
                  .gauges
                  .of(index)
                  .addUpstream(states.get(own), dual.shares.get(own), drives.get(k));
            }
          });
    }
  }
}
