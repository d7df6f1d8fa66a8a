package org.dualcell.engine.law;

import java.util.Arrays;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** The other fields at the point of a {@link PointState}, each evaluated when it is first read. */
final class FieldSamples {
  /** The components of a field after its value and its gradient. */
  private static final int FLUX = 4;

  static final int GAIN = 7;
  static final int ENTERING = 8;

  private static final double[][] AXES = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  private static final double[] NO_SLOPE = new double[3];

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
    if (component < FLUX) {
      return component == 0 ? own.u : own.gradient[component - 1];
    }
    if (component == ENTERING && !Double.isNaN(reader.entering)) {
      return reader.entering;
    }
    if (component < GAIN) {
      return -sample.terms().flux(component - FLUX, own.gradient, own.u);
    }
    Law law = sample.lawOf(component);
    return component == GAIN || law instanceof BoundaryCondition
        ? sample.gain(law).gain(own.u)
        : -sample.terms().flux(direction(component), own.gradient, own.u);
  }

  /** That along which a component takes the field's flux. */
  private double[] direction(int component) {
    return component == ENTERING
        ? Arrays.stream(reader.outward).map(along -> -along).toArray()
        : AXES[component - FLUX];
  }

  /** The derivative of what a field's law gives by any field's value or gradient; else 0. */
  double rate(int slot, int by) {
    int component = component(slot);
    if (component < FLUX) {
      return 0;
    }
    Sample sample = sample(slot);
    PointState own = sample.state();
    Law law = sample.lawOf(component);
    int within = by - (slot - component);
    boolean ownArgument = within >= 0 && within < FLUX;
    boolean gain = component == GAIN || law instanceof BoundaryCondition;
    Terms terms = gain ? sample.gain(law) : sample.terms();
    // Its law may read its own field by name too.
    double rate = 0;
    for (int argument : ownArgument ? new int[] {within, by} : new int[] {by}) {
      law.differentiate(gain ? Law.Part.SOURCES : Law.Part.TRANSPORT, own, argument, sample.rates);
      rate +=
          gain
              ? sample.rates.gain(own.u)
              : -sample.rates.flux(direction(component), own.gradient, own.u);
    }
    if (!ownArgument) {
      return rate;
    }
    if (gain) {
      return rate - (within == PointState.U ? terms.reaction : 0);
    }
    return rate
        - (within == PointState.U
            ? terms.flux(direction(component), NO_SLOPE, 1)
            : terms.flux(direction(component), AXES[within - PointState.GRADIENT], 0));
  }

  double step(int slot) {
    Sample sample = sample(slot);
    int component = component(slot);
    double step = sample.state().step(Math.min(component, PointState.GRADIENT));
    return component < FLUX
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
    private final Terms gains = new Terms();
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

    /**
     * That which gives a component. What enters where u is set, floats or is periodic is the
     * material's flux.
     */
    Law lawOf(int component) {
      if (component == ENTERING) {
        BoundaryCondition condition = field.conditions().apply(reader.facet);
        if (!condition.fixed()
            && !condition.floats()
            && (condition.inner() || !condition.mortared())) {
          return condition;
        }
      }
      return field.materials().apply(state.cell);
    }

    /** The reaction and the source of a law; NaN where it has no value. */
    Terms gain(Law law) {
      System.arraycopy(reader.normal, 0, state.normal, 0, 3);
      if (law instanceof Material material && material.measured) {
        state.takeSideOfData();
      }
      if (!law.evaluate(Law.Part.SOURCES, state, gains)) {
        gains.source = Double.NaN;
      }
      return gains;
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
