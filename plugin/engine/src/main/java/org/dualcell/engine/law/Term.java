package org.dualcell.engine.law;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Coefficient;
import org.dualcell.Enclosure;
import org.dualcell.Field;
import org.dualcell.Input;
import org.dualcell.InputException;
import org.dualcell.engine.fem.Places;

/** One term of an equation, a condition or a goal: its functions, and where they came from. */
public final class Term {
  /** Any factor serves whose powers differ, so that equal or opposite entries do not cancel. */
  static final double MIXING = 0.87;

  /** Where a function falls by this factor, however smoothly, its inverse has a peak. */
  private static final double DIP = 8;

  /** Its dotted key, for messages. */
  public final String subject;

  /** Whether it changes within a cell, whatever the solution. */
  public final boolean varies;

  public final boolean readsValue;
  public final boolean readsGradient;
  public final boolean readsJump;
  public final boolean readsNormal;

  /** Whether it reads another field. */
  public final boolean coupled;

  /** Whether any entry comes from data. */
  public final boolean measured;

  /** Whether it reads the time. */
  public final boolean timed;

  /** Whether it is the same at every state of one time. */
  public final boolean constant;

  final BoundFunction[] entries;

  /** The term with these entries. */
  public Term(String subject, List<BoundFunction> entries) {
    this.subject = subject;
    this.entries = entries.toArray(new BoundFunction[0]);
    varies = any(entry -> entry.varies);
    readsValue = any(entry -> entry.readsValue);
    readsGradient = any(entry -> entry.reads(PointState.GRADIENT, PointState.JUMP));
    readsJump = any(entry -> entry.reads(PointState.JUMP, PointState.JUMP + 1));
    readsNormal = any(entry -> entry.reads(PointState.NORMAL, PointState.FIELDS));
    coupled = any(entry -> entry.reads(PointState.FIELDS, Integer.MAX_VALUE));
    timed = any(entry -> entry.timed);
    measured = any(entry -> entry.function.measured());
    constant = !any(entry -> !entry.constant());
  }

  /** The term of one function that reads no input. */
  public static Term of(String subject, Coefficient entry) {
    return new Term(subject, List.of(BoundFunction.of(entry, input -> InputSource.of(Double.NaN))));
  }

  /** The term that is the value in a slot. */
  public static Term ofSlot(String subject, int slot) {
    return new Term(
        subject,
        List.of(
            BoundFunction.of(
                Field.of(new Input.Parameter(subject)), input -> InputSource.ofSlot(slot))));
  }

  private boolean any(Predicate<BoundFunction> test) {
    for (BoundFunction entry : entries) {
      if (test.test(entry)) {
        return true;
      }
    }
    return false;
  }

  /** It at another time. */
  public Term when(double time) {
    return timed
        ? new Term(subject, Arrays.stream(entries).map(entry -> entry.when(time)).toList())
        : this;
  }

  /** Its only entry, if it is constant; a value that is not finite is refused. */
  public double value() {
    double value = entries[0].value();
    if (!Double.isFinite(value)) {
      throw new InputException(
          subject,
          "the value is " + value + "; it must be a finite number that depends on the time alone");
    }
    return value;
  }

  /** The number of its entries. */
  public int size() {
    return entries.length;
  }

  /** The hosts' functions. */
  public Stream<Coefficient> functions() {
    return Arrays.stream(entries).map(entry -> entry.function);
  }

  /** The term of those entries whose functions pass a test. */
  public Term filter(Predicate<Coefficient> test) {
    return new Term(
        subject, Arrays.stream(entries).filter(entry -> test.test(entry.function)).toList());
  }

  /** Whether it depends on the solution in any way. */
  public boolean nonlinear() {
    return readsValue || readsGradient || readsJump;
  }

  /** Whether it is an integrand that is known to be affine in the solution. */
  public boolean affine() {
    return entries[0].affine();
  }

  /** Whether it is known to be 0 everywhere and always. */
  public boolean vanishes() {
    return constant && !timed && !any(entry -> entry.value() != 0);
  }

  /** Whether another is known to be the same function. */
  public boolean sameAs(Term other) {
    return size() == other.size()
        && IntStream.range(0, size()).allMatch(k -> entries[k].sameAs(other.entries[k]));
  }

  /** One entry at a state; if it is rough, its mean over any span of the state. Not checked. */
  public double at(int entry, PointState state) {
    return averaged(state) ? state.roughness.mean(entries[entry], state) : entries[entry].at(state);
  }

  /** The derivative of that by an argument. Without averaging, u counts as the span's middle. */
  public double rate(int entry, PointState state, int by) {
    boolean end = by == PointState.SPAN_START || by == PointState.SPAN_END;
    if (averaged(state) && (end || by == PointState.U)) {
      return state.roughness.meanRate(entries[entry], state, by);
    }
    return constant
        ? 0
        : end ? entries[entry].rate(state, PointState.U) / 2 : entries[entry].rate(state, by);
  }

  private boolean averaged(PointState state) {
    return readsValue && !Double.isNaN(state.spanStart) && state.roughness.has(this);
  }

  /** Its only entry at a state; a value that is not finite is refused. */
  public double require(PointState state) {
    double value = at(0, state);
    if (!Double.isFinite(value)) {
      throw notFinite(state);
    }
    return value;
  }

  /** A mixture of the entries that shows the roughness of each; not checked. */
  public double blend(PointState state) {
    double sum = 0;
    for (int entry = 0; entry < entries.length; entry++) {
      sum = MIXING * sum + at(entry, state);
    }
    return sum;
  }

  /** For a diffusion, the term of the entries on its diagonal. */
  public Term diagonal() {
    int order = (int) Math.sqrt(entries.length);
    return new Term(
        subject, IntStream.range(0, order).mapToObj(k -> entries[k * (order + 1)]).toList());
  }

  /** The sum of the entries' inverses; not checked. */
  public double inverses(PointState state) {
    double sum = 0;
    for (int entry = 0; entry < entries.length; entry++) {
      sum += 1 / at(entry, state);
    }
    return sum;
  }

  /** As {@link Enclosure#rough} for that sum on a simplex; NaN if it is not known. */
  public double roughnessOfInverses(PointState[] corners) {
    double sum = 0;
    for (BoundFunction entry : entries) {
      sum +=
          entry
              .function
              .enclose(entry.corners(corners))
              .map(
                  known ->
                      known.low() <= 0
                          ? Double.POSITIVE_INFINITY
                          : 1 / known.low()
                              - 1
                                  / (known.high() > DIP * known.low()
                                      ? known.high()
                                      : Math.min(known.high(), known.low() + known.rough())))
              .orElse(Double.NaN);
    }
    return sum;
  }

  /** What the entries can do on a simplex, taken together, if all tell. */
  public Optional<Enclosure> enclose(PointState[] corners) {
    return union(entries.length, k -> entries[k].function.enclose(entries[k].corners(corners)));
  }

  static Optional<Enclosure> union(int count, IntFunction<Optional<Enclosure>> enclosures) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    double rough = 0;
    boolean smooth = true;
    for (int k = 0; k < count; k++) {
      Optional<Enclosure> known = enclosures.apply(k);
      if (known.isEmpty()) {
        return known;
      }
      low = Math.min(low, known.get().low());
      high = Math.max(high, known.get().high());
      rough = Math.max(rough, known.get().rough());
      smooth &= known.get().smooth();
    }
    return Optional.of(new Enclosure(low, high, rough, smooth));
  }

  /** Why one entry must not be used on a simplex, if there is a reason. */
  public Optional<String> objection(int entry, PointState[] corners) {
    return entries[entry].function.objection(entries[entry].corners(corners));
  }

  /** It as a function of u alone, with all else as at a state. */
  public Probe probe(PointState state) {
    return new Probe(this, Arrays.stream(entries).map(entry -> entry.section(state)).toList());
  }

  InputException notFinite(PointState state) {
    return fault(
        state, String.valueOf(blend(state)), "it must be a finite number throughout the mesh");
  }

  InputException negative(PointState state) {
    return fault(state, "negative (" + Places.brief(at(0, state)) + ")", "it must be at least 0");
  }

  /** What is found of it at a state, with all of that state that it reads. */
  public InputException fault(PointState state, String finding, String remedy) {
    List<String> arguments = new ArrayList<>();
    if (readsValue) {
      arguments.add("u = " + Places.brief(state.argument));
    }
    if (readsGradient) {
      arguments.add("the gradient " + Places.of(state.grid, state.gradient));
    }
    if (readsJump) {
      arguments.add("the jump " + Places.brief(state.read(PointState.JUMP, true)));
    }
    return new InputException(
        subject,
        "the "
            + subject.substring(subject.lastIndexOf('.') + 1)
            + " is "
            + finding
            + " at "
            + Places.of(state.grid, state.x, state.y, state.z)
            + (arguments.isEmpty() ? "" : " for " + String.join(" and ", arguments))
            + "; "
            + remedy);
  }
}
