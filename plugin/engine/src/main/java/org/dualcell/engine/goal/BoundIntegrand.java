package org.dualcell.engine.goal;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.dualcell.Input;
import org.dualcell.Integrand;
import org.dualcell.engine.problem.Inputs;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.problem.Site;
import org.dualcell.engine.quadrature.Datum;

/** A goal's integrand, with the inputs of each zone in which it is evaluated. */
final class BoundIntegrand {
  private final Model model;
  private final Function<Integer, Density.Of> bind;
  private final boolean zoned;
  private final Density.Of first;
  private final Map<Integer, Density.Of> byZone = new ConcurrentHashMap<>();

  /** Takes what gives the measure of its part, which is asked at most once. */
  BoundIntegrand(
      Model model, String subject, Integrand integrand, Site site, DoubleSupplier measure) {
    this.model = model;
    double known =
        integrand.inputs().contains(new Input.Measure()) ? measure.getAsDouble() : Double.NaN;
    bind = zone -> new Density.Of(model.bind(subject, integrand, site, zone, () -> known));
    zoned = integrand.inputs().stream().anyMatch(Inputs::zoned);
    first = bind.apply(0);
  }

  Density.Of in(int cell) {
    return zoned
        ? byZone.computeIfAbsent(model.level.zone(model.grid.meshCell[cell]), bind)
        : first;
  }

  /** It times a factor on some items, unless it is too simple to need adaptive quadrature. */
  Optional<Datum> datum(double factor, IntPredicate chosen, IntUnaryOperator cellOf) {
    return first.uniform()
        ? Optional.empty()
        : Optional.of(
            new Datum(
                item -> chosen.test(item) ? in(cellOf.applyAsInt(item)).term() : null,
                factor,
                null,
                !first.affine()));
  }
}
