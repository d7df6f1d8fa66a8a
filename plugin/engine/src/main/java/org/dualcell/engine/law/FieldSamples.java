package org.dualcell.engine.law;

import java.util.Arrays;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** The other fields at the point of a {@link PointState}, each evaluated when it is first read. */
final class FieldSamples {
  private final Environment environment;
  private final PointState reader;
  private final @Nullable Sample[] samples;

  FieldSamples(Environment environment, PointState reader) {
    this.environment = environment;
    this.reader = reader;
    samples = new Sample[environment.fields().size()];
  }

  /** The reader has moved. */
  void forget() {
    for (Sample sample : samples) {
      if (sample != null) {
        sample.placed = false;
      }
    }
  }

  private static int component(int slot) {
    return (slot - PointState.FIELDS) % PointState.PER_FIELD;
  }

  private Sample sample(int slot) {
    int field = (slot - PointState.FIELDS) / PointState.PER_FIELD;
    Sample known = samples[field];
    if (known == null) {
      known = new Sample(environment.fields().get(field));
      samples[field] = known;
    }
    return known;
  }

  void shift(int slot, double amount) {
    sample(slot).shift[component(slot)] = amount;
    forget();
  }

  double read(int slot) {
    Sample sample = sample(slot);
    PointState own = sample.state();
    int component = component(slot);
    return component == 0
        ? own.u
        : component < 4
            ? own.gradient[component - 1]
            : -sample.terms().flux(component - 4, own.gradient, own.u);
  }

  /** The derivative of a component of a field's flux by any field's value or gradient; else 0. */
  double fluxRate(int slot, int by) {
    int axis = component(slot) - 4;
    if (axis < 0 || by > slot) {
      return 0;
    }
    Sample sample = sample(slot);
    PointState own = sample.state();
    Terms terms = sample.terms();
    int within = by - (slot - component(slot));
    sample
        .field
        .materials()
        .apply(own.cell)
        .differentiate(Law.Part.TRANSPORT, own, within < 0 ? by : within, sample.rates);
    double direct =
        within < 0
            ? 0
            : within == PointState.U
                ? -terms.drift[axis]
                : terms.diffusion[3 * axis + within - PointState.GRADIENT];
    return -direct - sample.rates.flux(axis, own.gradient, own.u);
  }

  double step(int slot) {
    Sample sample = sample(slot);
    int component = component(slot);
    double step = sample.state().step(Math.min(component, PointState.GRADIENT));
    return component < 4
        ? step
        : step
            * (Vectors.largest(sample.terms().diffusion)
                + Vectors.largest(sample.terms().drift) * environment.grid().extent());
  }

  private final class Sample {
    private final SolvedField field;
    private final Element element;
    private final PointState state;
    private final Terms terms = new Terms();
    private final Terms rates = new Terms();
    private final double[] shift = new double[4];
    private int loaded = -1;
    private boolean placed;
    private boolean evaluated;

    Sample(SolvedField field) {
      this.field = field;
      element = new Element(environment.grid(), field.function().space(), field.maps());
      state = new PointState(field.environment(), field.range(), FieldSamples.this);
    }

    /** The state of the field's own equation at the reader's point. */
    PointState state() {
      if (!placed) {
        place();
        placed = true;
        evaluated = false;
      }
      return state;
    }

    private void place() {
      if (loaded != reader.cell) {
        loaded = reader.cell;
        element.load(loaded, field.function());
      }
      Rule rule = reader.rule;
      if (rule == null) {
        element.moveTo(reader.lambda, 0);
      } else {
        element.moveTo(rule, reader.point);
      }
      state.moveTo(element);
      state.x = reader.x;
      state.y = reader.y;
      state.z = reader.z;
      state.u += shift[0];
      state.argument = state.roughness.confined(state.u);
      for (int axis = 0; axis < 3; axis++) {
        state.gradient[axis] += shift[axis + 1];
      }
    }

    /** NaN where its law has no value, which the reader's law then shows. */
    Terms terms() {
      if (!evaluated) {
        Material material = field.materials().apply(state.cell);
        if (material.measured) {
          state.takeSideOfData();
        }
        if (!material.evaluate(Law.Part.TRANSPORT, state, terms)) {
          terms.clear();
          Arrays.fill(terms.diffusion, Double.NaN);
        }
        evaluated = true;
      }
      return terms;
    }
  }
}
