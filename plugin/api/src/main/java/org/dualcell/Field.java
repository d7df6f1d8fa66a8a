package org.dualcell;

import java.util.Optional;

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
}
