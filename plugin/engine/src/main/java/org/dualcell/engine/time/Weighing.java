package org.dualcell.engine.time;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.dualcell.TargetValue;
import org.dualcell.engine.bound.Contribution;
import org.dualcell.engine.bound.Uncertainty;
import org.dualcell.engine.bound.UncertaintyPart;

/**
 * Weighs the residuals of each slab with the duals of some readings, into a {@link Tally} for each.
 */
final class Weighing implements DualMarch.Visitor {
  /** Sums over many cells and slabs, and the solvers' last steps, lose about three digits. */
  private static final double ROUNDING = 1e-13;

  final List<Tally> tallies;
  private final List<Reading> readings;
  private final List<DataErrors> data;
  private final List<CarriedErrors> carried;
  private final Losses losses;
  private final TargetValue target;
  private final double[] shares;
  private final boolean rough;

  /** By the place of its first equation, each group's scheme. */
  private final Map<Integer, Scheme> schemes;

  /** A group's finite volume equations, their unknowns, and their first state. */
  record Scheme(Semidiscrete equations, Unknowns unknowns, State start) {}

  Weighing(
      Twins twins,
      Losses losses,
      List<Reading> readings,
      Map<Integer, Scheme> schemes,
      int slabs,
      TargetValue target) {
    this.readings = readings;
    this.losses = losses;
    this.schemes = schemes;
    this.target = target;
    Elements elements = twins.elements;
    shares = elements.space.shares();
    rough = elements.rough();
    tallies =
        readings.stream()
            .map(
                reading ->
                    new Tally(elements.model(0).grid, elements.space, elements.group.to(), slabs))
            .toList();
    data = tallies.stream().map(DataErrors::new).toList();
    carried =
        tallies.stream().map(tally -> new CarriedErrors(losses, elements.layout(), tally)).toList();
  }

  @Override
  public void visit(Twins twins, int index, Slab slab, Map<Integer, DualMarch.Weights> duals) {
    Elements elements = twins.elements;
    Scheme scheme = Objects.requireNonNull(schemes.get(elements.group.from()));
    TwinResidual twin = new TwinResidual(twins, slab, shares);
    SchemeResidual linear =
        new SchemeResidual(
            elements,
            slab,
            scheme.equations,
            scheme.unknowns,
            Optional.of(scheme.start).filter(start -> index == 1 && !elements.group.periodic()));
    duals.forEach(
        (k, dual) -> {
          twin.weigh(
              dual, index, readings.get(k).interpolation.getOrDefault(index, 0.0), tallies.get(k));
          linear.weigh(dual, tallies.get(k));
          Optional.ofNullable(readings.get(k).cancelled.get(index))
              .ifPresent(size -> tallies.get(k).add(UncertaintyPart.STEPS, index, size));
        });
    elements.group.forEach(
        field -> {
          DataErrors.Instant instant = new DataErrors.Instant(twins, slab, field, target);
          duals.forEach(
              (k, dual) -> {
                data.get(k).addLaws(instant, dual);
                if (!dual.shares().isEmpty()) {
                  data.get(k).addGoal(readings.get(k).gauges.of(index), instant, dual);
                }
                if (index == 1 && elements.given(field)) {
                  data.get(k).addInitial(instant, dual);
                }
              });
          if (index > 0 && losses.carries(field)) {
            Losses.Medium medium = losses.medium(slab.end(), field);
            Losses.Lost primal = losses.ofSolution(slab, field, medium);
            duals.forEach(
                (k, dual) -> carried.get(k).add(index, slab, field, medium, primal, dual));
          }
        });
  }

  /**
   * Completes the tallies.
   *
   * @param unclosed by reading, what a periodic state's iteration has left
   * @param tightest whether no solver could do better
   */
  void finish(double[] unclosed, boolean tightest) {
    for (int k = 0; k < tallies.size(); k++) {
      Tally tally = tallies.get(k);
      Reading reading = readings.get(k);

      double unexplained =
          reading.gap
              - tally.explained
              + tally.unsettled
              - reading.interpolation.values().stream().mapToDouble(Double::doubleValue).sum();
      double rounding =
          ROUNDING * (Math.abs(reading.value) + tally.size) + Math.ulp(1.0) * tally.conducted;
      double beyond = Math.max(0, Math.abs(unexplained) - rounding);
      // With rough laws that is mostly what the twin's wider averages change.
      data.get(k).finish(rough ? Uncertainty.SAFETY * beyond : 0);
      carried.get(k).addTo(tally);
      tally.addEverywhere(UncertaintyPart.LINEARISATION, rough ? 0 : beyond);
      tally.uncertainty =
          tally.uncertainty.plus(
              List.of(
                  Contribution.of(UncertaintyPart.ROUNDING, rounding),
                  Contribution.of(
                      tightest ? UncertaintyPart.ROUNDING : UncertaintyPart.ITERATION,
                      Uncertainty.SAFETY * (Math.abs(tally.unsettled) + unclosed[k]))));
    }
  }
}
