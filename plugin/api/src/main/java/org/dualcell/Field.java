package org.dualcell;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/** A function of position alone, as pure as any {@link Coefficient}. */
@FunctionalInterface
public interface Field extends Coefficient {
  /** The value at a point. */
  double at(double x, double y, double z);

  @Override
  default double at(double x, double y, double z, double u) {
    return at(x, y, z);
  }

  @Override
  default boolean dependsOnSolution() {
    return false;
  }

  /** The field with this value everywhere. */
  static Field constant(double value) {
    return new Field() {
      @Override
      public double at(double x, double y, double z) {
        return value;
      }

      @Override
      public boolean dependsOnPosition() {
        return false;
      }

      @Override
      public Optional<Enclosure> enclose(double[][] corners) {
        return Optional.of(Enclosure.smooth(value, value));
      }
    };
  }

  /** An input as it is. The fields of equal inputs are equal. */
  static Field of(Input input) {
    return new Reading.Identity(input);
  }

  /** A {@linkplain Study#parameter parameter} of the study. */
  static Field parameter(String name) {
    return of(new Input.Parameter(name));
  }

  /** A function of the {@link Input.Time} alone. */
  static Field ofTime(DoubleUnaryOperator course) {
    return new Reading.OfTime(course);
  }

  /** A function of inputs and position; the reader must ignore u. */
  static Field reading(List<? extends Input> inputs, Input.Reader reader) {
    return new Reading.OfPosition(inputs, reader);
  }
}
