package org.dualcell.engine.time;

import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dualcell.engine.linalg.Operator;
import org.dualcell.spi.Tasks;
import org.jspecify.annotations.Nullable;

/** A way to solve some equations slab by slab, and the matrices that all its slabs share. */
final class Stepping {
  /** Fewer unknowns are done before a second thread has started. */
  private static final int SHARED = 400;

  final Semidiscrete equations;
  final Radau radau;
  final Unknowns unknowns;

  /** By field, how much it varies at least. */
  final double[] scales;

  /** The share of that which a solver may leave. */
  final double precision;

  /** The share of its scale that the most advanced field has had so far. */
  final double reached;

  private final AtomicReference<@Nullable Pencil> invariant;

  Stepping(
      Semidiscrete equations, Radau radau, Unknowns unknowns, double[] scales, double precision) {
    this(equations, radau, unknowns, scales, precision, 1, new AtomicReference<>());
  }

  private Stepping(
      Semidiscrete equations,
      Radau radau,
      Unknowns unknowns,
      double[] scales,
      double precision,
      double reached,
      AtomicReference<@Nullable Pencil> invariant) {
    this.reached = reached;
    this.invariant = invariant;
    this.equations = equations;
    this.radau = radau;
    this.unknowns = unknowns;
    this.scales = scales;
    this.precision = precision;
  }

  /** This for a solution that has reached a share of the scales. */
  Stepping after(double share) {
    return new Stepping(equations, radau, unknowns, scales, precision, share, invariant);
  }

  /** This for other equations. */
  Stepping of(Semidiscrete others) {
    return new Stepping(others, radau, unknowns, scales, precision);
  }

  /** The share of its scale that the most advanced field of some stages has, or any has had. */
  double reached(double[] u) {
    double[] sizes = equations.layout().largest(u);
    return IntStream.range(0, sizes.length)
        .mapToDouble(
            field ->
                sizes[field] < scales[field]
                    ? sizes[field] / scales[field]
                    : Math.signum(sizes[field]))
        .reduce(reached, Math::max);
  }

  /** That of a stage. */
  Pencil pencil(State state) {
    Pencil known = invariant.get();
    if (known != null) {
      return known;
    }
    Operator stiffness = unknowns.head(equations.stiffness(state));
    Pencil made =
        new Pencil(
            radau.steady()
                ? stiffness.matrix()
                : equations.capacity(state, state).head(unknowns.size()),
            stiffness,
            unknowns);
    invariant.set(equations.traits().invariant() ? made : null);
    return made;
  }

  /** Something of each stage, side by side where that pays. */
  <T> List<T> each(IntFunction<T> work) {
    return sideBySide(true, radau.stages, work);
  }

  /** The same for so many other things, if that is allowed. */
  <T> List<T> sideBySide(boolean allowed, int count, IntFunction<T> work) {
    AtomicReferenceArray<T> results = new AtomicReferenceArray<>(count);
    (allowed && unknowns.whole() >= SHARED ? unknowns.tasks() : Tasks.SERIAL)
        .run(count, index -> results.set(index, work.apply(index)));
    return IntStream.range(0, count).mapToObj(results::get).toList();
  }
}
