package org.dualcell.engine.law;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dualcell.Coefficient;
import org.dualcell.Enclosure;
import org.dualcell.Field;
import org.dualcell.Input;
import org.dualcell.Integrand;
import org.jspecify.annotations.Nullable;

/**
 * A host's function with a source for each of its inputs, and so a function of a {@link
 * PointState}. Its derivatives are the host's where it gives them; the engine's only difference
 * quotient of a law stands in where it does not.
 */
public final class BoundFunction {
  final Coefficient function;
  private final List<Input> inputs;
  private final InputSource[] sources;

  /** Whether it is a law, which reads the gradient as the {@link Environment} relaxes it. */
  private final boolean law;

  /** Whether it is affine in the solution, so that a wide step is exact and loses no digits. */
  private final boolean affine;

  final boolean readsValue;
  final boolean varies;
  final boolean timed;
  private final boolean constant;
  private final double value;

  /** By input and lastly for u, the host's derivative, once it has been asked for. */
  private final AtomicReferenceArray<@Nullable Optional<BoundFunction>> derivatives;

  private BoundFunction(
      Coefficient function, Function<Input, InputSource> scope, boolean law, boolean affine) {
    this.function = function;
    this.law = law;
    this.affine = affine;
    inputs = function.inputs();
    sources = inputs.stream().map(scope).toArray(InputSource[]::new);
    readsValue = function.dependsOnSolution();
    timed = Arrays.stream(sources).anyMatch(InputSource::timed);
    varies = function.dependsOnPosition() || Arrays.stream(sources).anyMatch(InputSource::varies);
    constant = !readsValue && !varies && !reads(0, Integer.MAX_VALUE);
    value =
        constant
            ? call(Arrays.stream(sources).mapToDouble(InputSource::constant).toArray(), 0, 0, 0, 0)
            : Double.NaN;
    derivatives = new AtomicReferenceArray<>(sources.length + 1);
  }

  /** A coefficient of a law. */
  public static BoundFunction of(Coefficient coefficient, Function<Input, InputSource> scope) {
    return new BoundFunction(coefficient, scope, true, false);
  }

  /** An integrand of a goal. */
  public static BoundFunction of(Integrand integrand, Function<Input, InputSource> scope) {
    return new BoundFunction(
        new IntegrandCoefficient(integrand),
        scope,
        false,
        integrand.linear()
            && integrand.inputs().stream().noneMatch(Input.Gradient.class::isInstance));
  }

  /** It at another time. */
  BoundFunction when(double time) {
    return timed
        ? new BoundFunction(
            function,
            input ->
                input instanceof Input.Time
                    ? InputSource.ofTime(time)
                    : sources[inputs.indexOf(input)],
            law,
            affine)
        : this;
  }

  /** Whether it reads a slot from one up to before another. */
  boolean reads(int from, int to) {
    for (InputSource source : sources) {
      if (source.slot() >= from && source.slot() < to) {
        return true;
      }
    }
    return false;
  }

  /** Whether it is the same at every state. */
  boolean constant() {
    return constant;
  }

  /** Its value, if it is constant. */
  double value() {
    return value;
  }

  boolean affine() {
    return affine;
  }

  /** The slot whose value it is, if it is just that; else -1. */
  int identity() {
    return sources.length == 1 && function.equals(Field.of(inputs.get(0))) ? sources[0].slot() : -1;
  }

  boolean sameAs(BoundFunction other) {
    return (constant && other.constant)
        ? value == other.value
        : function.equals(other.function)
            && IntStream.range(0, sources.length)
                .allMatch(k -> sources[k].sameAs(other.sources[k]));
  }

  private double call(double[] given, double x, double y, double z, double u) {
    return given.length == 0 ? function.at(x, y, z, u) : function.given(given, x, y, z, u);
  }

  private double[] gather(PointState state) {
    double[] given = state.inputs(sources.length);
    for (int k = 0; k < given.length; k++) {
      given[k] = sources[k].at(state, law);
    }
    return given;
  }

  /** Its value at a state; not checked. */
  double at(PointState state) {
    if (constant) {
      return value;
    }
    return sources.length == 0
        ? function.at(state.x, state.y, state.z, state.argument)
        : function.given(gather(state), state.x, state.y, state.z, state.argument);
  }

  /** Its derivative by an argument of the state, through all its inputs; always finite. */
  double rate(PointState state, int by) {
    double sum = by == PointState.U && readsValue ? partial(state, sources.length) : 0;
    for (int k = 0; by != PointState.U && k < sources.length; k++) {
      double inner = sources[k].slot() < 0 ? 0 : state.rate(sources[k].slot(), by);
      sum += inner == 0 ? 0 : inner * partial(state, k);
    }
    return sum;
  }

  /** The partial derivative by an input, or by u for the index after the last. */
  private double partial(PointState state, int index) {
    if (index == sources.length && state.reach > 0) {
      return quotient(state, index, state.reach);
    }
    Optional<BoundFunction> known = derivative(index);
    double exact = known.isPresent() ? known.get().at(state) : Double.NaN;
    if (Double.isFinite(exact)) {
      return exact;
    }
    int slot = index == sources.length ? PointState.U : sources[index].slot();
    return quotient(
        state, index, state.step(slot) / (affine && slot < PointState.JUMP ? PointState.STEP : 1));
  }

  @SuppressWarnings("NullableOptional") // null says that the host has not been asked
  private Optional<BoundFunction> derivative(int index) {
    Optional<BoundFunction> known = derivatives.get(index);
    if (known == null) {
      known =
          (index == sources.length ? function.derivative() : function.derivative(inputs.get(index)))
              .filter(slope -> inputs.containsAll(slope.inputs()))
              .map(
                  slope ->
                      new BoundFunction(
                          slope, input -> sources[inputs.indexOf(input)], law, false));
      derivatives.set(index, known);
    }
    return known;
  }

  /** Central, but one-sided where the function has no value on one side, and 0 where on neither. */
  private double quotient(PointState state, int index, double step) {
    double above = shifted(state, index, step);
    double below = shifted(state, index, -step);
    if (Double.isFinite(above - below)) {
      return (above - below) / (2 * step);
    }
    double oneSided = (Double.isFinite(above) ? above - at(state) : at(state) - below) / step;
    return Double.isFinite(oneSided) ? oneSided : 0;
  }

  private double shifted(PointState state, int index, double shift) {
    double[] given = gather(state);
    double u = state.argument;
    if (index < given.length) {
      given[index] += shift;
    } else {
      u = law && state.reach > 0 ? state.roughness.confined(u + shift) : u + shift;
    }
    return call(given, state.x, state.y, state.z, u);
  }

  /** It as a function of u alone, with all else as at a state. */
  Section section(PointState state) {
    return new Section(function, corner(state), gather(state).clone());
  }

  /** The corners of a simplex, as {@link Coefficient#enclose} takes them. */
  double[][] corners(PointState[] states) {
    double[][] corners = new double[states.length][];
    Arrays.setAll(corners, k -> corner(states[k]));
    return corners;
  }

  private double[] corner(PointState state) {
    double[] corner = new double[Enclosure.FIRST_INPUT + sources.length];
    corner[0] = state.x;
    corner[1] = state.y;
    corner[2] = state.z;
    corner[3] = state.argument;
    System.arraycopy(state.gradient, 0, corner, 4, 3);
    System.arraycopy(gather(state), 0, corner, Enclosure.FIRST_INPUT, sources.length);
    return corner;
  }
}
