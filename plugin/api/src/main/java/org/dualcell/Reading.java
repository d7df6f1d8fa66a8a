package org.dualcell;

import java.util.List;
import java.util.Optional;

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

  /** An input itself. */
  static final class Identity extends OfPosition {
    Identity(Input input) {
      super(List.of(input), (values, x, y, z, u) -> values[0]);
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
}
