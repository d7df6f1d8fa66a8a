package org.dualcell;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * What a goal integrates: a pure, thread-safe function of position, solution and gradient. No
 * derivative is needed. In 2D, z and uz are 0.
 */
@FunctionalInterface
public interface Integrand {
  /** The value at a point. */
  double at(double x, double y, double z, double u, double ux, double uy, double uz);

  /** True promises a function that is affine in u and its gradient, which can spare a solve. */
  default boolean linear() {
    return false;
  }

  /** False promises that x, y and z are ignored. */
  default boolean dependsOnPosition() {
    return true;
  }

  /** False promises that ux, uy and uz are ignored. */
  default boolean dependsOnGradient() {
    return true;
  }

  /** As {@link Coefficient#enclose}, for corners that hold x, y, z, u, ux, uy and uz. */
  default Optional<Enclosure> enclose(double[][] corners) {
    return Optional.empty();
  }

  /** As {@link Coefficient#inputs}. */
  default List<Input> inputs() {
    return List.of();
  }

  /** The value where its {@link #inputs()} have these values. */
  default double given(
      double[] inputs, double x, double y, double z, double u, double ux, double uy, double uz) {
    return at(x, y, z, u, ux, uy, uz);
  }

  /** As {@link Coefficient#courses}. */
  default List<Field> courses() {
    return List.of();
  }

  /** As {@link Coefficient#objection}. */
  default Optional<String> objection(double[][] corners) {
    return Optional.empty();
  }

  /** As {@link Coefficient#derivative()}. */
  default Optional<Integrand> derivative() {
    return Optional.empty();
  }

  /** The same by one of its inputs, or for an {@link Input.Gradient} by ux, uy or uz. */
  default Optional<Integrand> derivative(Input input) {
    return Optional.empty();
  }

  /** The integrand u. */
  static Integrand solution() {
    return weighted(Field.constant(1));
  }

  /** The integrand weight(x) u. */
  static Integrand weighted(Field weight) {
    return new Integrand() {
      @Override
      public double at(double x, double y, double z, double u, double ux, double uy, double uz) {
        return weight.at(x, y, z) * u;
      }

      @Override
      public List<Input> inputs() {
        return weight.inputs();
      }

      @Override
      public double given(
          double[] inputs,
          double x,
          double y,
          double z,
          double u,
          double ux,
          double uy,
          double uz) {
        return weight.given(inputs, x, y, z, 0) * u;
      }

      @Override
      public Optional<String> objection(double[][] corners) {
        return weight.objection(corners);
      }

      @Override
      public Optional<Integrand> derivative() {
        return Optional.of(of(weight));
      }

      @Override
      public boolean linear() {
        return true;
      }

      @Override
      public boolean dependsOnPosition() {
        return weight.dependsOnPosition();
      }

      @Override
      public boolean dependsOnGradient() {
        return false;
      }

      @Override
      public Optional<Enclosure> enclose(double[][] corners) {
        double most =
            Arrays.stream(corners).mapToDouble(corner -> Math.abs(corner[3])).max().orElse(0);
        return weight
            .enclose(corners)
            .map(
                known -> {
                  double size = most * Math.max(-known.low(), known.high());
                  return new Enclosure(-size, size, most * known.rough(), known.smooth());
                });
      }
    };
  }

  /** An integrand that does not depend on the gradient. */
  static Integrand of(Coefficient density) {
    return new Integrand() {
      @Override
      public double at(double x, double y, double z, double u, double ux, double uy, double uz) {
        return density.at(x, y, z, u);
      }

      @Override
      public List<Input> inputs() {
        return density.inputs();
      }

      @Override
      public double given(
          double[] inputs,
          double x,
          double y,
          double z,
          double u,
          double ux,
          double uy,
          double uz) {
        return density.given(inputs, x, y, z, u);
      }

      @Override
      public Optional<Integrand> derivative() {
        return density.derivative().map(Integrand::of);
      }

      @Override
      public Optional<Integrand> derivative(Input input) {
        return density.derivative(input).map(Integrand::of);
      }

      @Override
      public boolean linear() {
        return !density.dependsOnSolution();
      }

      @Override
      public boolean dependsOnPosition() {
        return density.dependsOnPosition();
      }

      @Override
      public boolean dependsOnGradient() {
        return false;
      }

      @Override
      public Optional<Enclosure> enclose(double[][] corners) {
        return density.enclose(corners);
      }

      @Override
      public Optional<String> objection(double[][] corners) {
        return density.objection(corners);
      }
    };
  }
}
