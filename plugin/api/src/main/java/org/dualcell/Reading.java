package org.dualcell;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** A function of inputs. Without them, it has no value. */
class Reading implements Coefficient {
  private final List<Input> inputs;
  private final Input.Reader reader;

  Reading(List<? extends Input> inputs, Input.Reader reader) {
    this.inputs = List.copyOf(inputs);
    this.reader = reader;
  }

  @Override
  public double at(double x, double y, double z, double u) {
    return Double.NaN;
  }

  @Override
  public List<Input> inputs() {
    return inputs;
  }

  @Override
  public double given(double[] values, double x, double y, double z, double u) {
    return reader.at(values, x, y, z, u);
  }

  /** One that ignores u. */
  static class OfPosition extends Reading implements Field {
    OfPosition(List<? extends Input> inputs, Input.Reader reader) {
      super(inputs, reader);
    }

    @Override
    public double at(double x, double y, double z) {
      return Double.NaN;
    }
  }

  /** A function of the gradient's length. */
  static final class OfSlope extends OfPosition {
    OfSlope(DoubleUnaryOperator law) {
      super(
          List.of(new Input.Gradient(0), new Input.Gradient(1), new Input.Gradient(2)),
          (g, x, y, z, u) -> law.applyAsDouble(Math.sqrt(g[0] * g[0] + g[1] * g[1] + g[2] * g[2])));
    }

    @Override
    public boolean dependsOnPosition() {
      return false;
    }
  }

  /** An input itself. Two are equal if their inputs are, which is how a solver recognises one. */
  static final class Identity extends OfPosition {
    Identity(Input input) {
      super(List.of(input), (values, x, y, z, u) -> values[0]);
    }

    @Override
    public Optional<Coefficient> derivative(Input input) {
      return Optional.of(Field.constant(inputs().contains(input) ? 1 : 0));
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Identity identity && inputs().equals(identity.inputs());
    }

    @Override
    public int hashCode() {
      return inputs().hashCode();
    }

    @Override
    public boolean dependsOnPosition() {
      return false;
    }

    @Override
    public Optional<Enclosure> enclose(double[][] corners) {
      Box box = Box.around(corners, Enclosure.FIRST_INPUT + 1);
      return Optional.of(
          Enclosure.smooth(box.low()[Enclosure.FIRST_INPUT], box.high()[Enclosure.FIRST_INPUT]));
    }
  }

  /** A function of the time alone. */
  record OfTime(DoubleUnaryOperator course) implements Field {
    @Override
    public double at(double x, double y, double z) {
      return Double.NaN;
    }

    @Override
    public double given(double[] values, double x, double y, double z, double u) {
      return course.applyAsDouble(values[0]);
    }

    @Override
    public List<Input> inputs() {
      return List.of(new Input.Time());
    }

    @Override
    public boolean dependsOnPosition() {
      return false;
    }
  }
}
