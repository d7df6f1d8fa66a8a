package org.dualcell.engine.goal;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.quadrature.Datum;
import org.dualcell.engine.scheme.FluxBalance;

/**
 * A quantity's own measure of a field, if it has one, and what that field does through its readers.
 */
final class SumSupport extends GoalSupport {
  private final Optional<GoalSupport> own;
  private final List<CouplingSupport> couplings;

  SumSupport(Optional<GoalSupport> own, List<CouplingSupport> couplings) {
    super(own.map(support -> support.subject).orElse("goal"));
    this.own = own;
    this.couplings = couplings;
  }

  @Override
  public Optional<GoalSupport> own() {
    return own;
  }

  @Override
  public List<CouplingSupport> couplings() {
    return couplings;
  }

  @Override
  public BitSet atGivenFluxes() {
    return own.map(GoalSupport::atGivenFluxes).orElseGet(BitSet::new);
  }

  @Override
  public Optional<Datum> inCells() {
    return own.flatMap(GoalSupport::inCells);
  }

  @Override
  public Optional<Datum> onFacets() {
    return own.flatMap(GoalSupport::onFacets);
  }

  @Override
  public Optional<Peak> peak() {
    return own.flatMap(GoalSupport::peak);
  }

  @Override
  public GoalFunctional functional(WeakForm form, FluxBalance fluxBalance) {
    return Stream.concat(own.stream(), couplings.stream())
        .map(support -> support.functional(form, fluxBalance))
        .reduce(GoalFunctional::plus)
        .orElseGet(() -> new GoalFunctional(form, subject, List.of()));
  }

  /** The couplings are no part of the scheme's value. */
  @Override
  public double value(WeakForm straight, FluxBalance fluxBalance, double integrals, boolean same) {
    return own.map(
            support ->
                support.value(
                    straight,
                    fluxBalance,
                    support.functional(straight, fluxBalance).integrate(straight.solution),
                    true))
        .orElse(0.0);
  }
}
