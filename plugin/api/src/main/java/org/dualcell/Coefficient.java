package org.dualcell;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * A function of position and of the solution. It must be pure: it is called from several threads,
 * in no fixed order. No derivative is needed. In 2D, z is 0.
 */
@FunctionalInterface
public interface Coefficient {
  /** The value at a point where the solution is u. */
  double at(double x, double y, double z, double u);

  /** False promises that u is ignored, which spares the nonlinear iteration. */
  default boolean dependsOnSolution() {
    return true;
  }

  /** False promises that x, y and z are ignored. */
  default boolean dependsOnPosition() {
    return true;
  }

  /**
   * What the function can do on a simplex, if that is known. With it, no jump or peak is missed,
   * however narrow; without it, the function is only sampled.
   *
   * @param corners one to four, each starting with x, y, z and u; they must not be changed. One
   *     that reads the {@link Input.Time} may also get the corners of a box.
   */
  default Optional<Enclosure> enclose(double[][] corners) {
    return Optional.empty();
  }

  /**
   * Continuous functions that change sign wherever this one jumps in space. In 2D, the mesh is
   * fitted to those of a diffusion; if they have enclosures, however close their zeros lie.
   */
  default List<Field> switches() {
    return List.of();
  }

  /**
   * The same for the places where its slope jumps. They are fitted to if the target is the
   * corrected value.
   */
  default List<Field> kinks() {
    return List.of();
  }

  /**
   * Its parts that read the {@link Input.Time} and nothing else. Steps end at their jumps and kinks
   * and close in on their pulses, however small these are beside the rest.
   */
  default List<Field> courses() {
    return List.of();
  }

  /**
   * True says that it comes from {@link Data}, which jump too often for quadrature. The mesh is
   * then fitted to its switches whichever term it is. For a switch that says so, cells are first
   * halved until its enclosure is smooth on them.
   */
  default boolean measured() {
    return false;
  }

  /**
   * The further numbers that it depends on. If there are any, the solver calls {@link #given} in
   * place of {@link #at}, and appends their values to all corners, from {@link
   * Enclosure#FIRST_INPUT} on.
   */
  default List<Input> inputs() {
    return List.of();
  }

  /** The value where its {@link #inputs()} have these values. */
  default double given(double[] inputs, double x, double y, double z, double u) {
    return at(x, y, z, u);
  }

  /**
   * Why it must not be used on a simplex, with the remedy, such as data that end before it. The
   * solver asks on the first mesh, where u is NaN, and for the last solution.
   *
   * @param corners as for {@link #enclose}
   */
  default Optional<String> objection(double[][] corners) {
    return Optional.empty();
  }

  /**
   * The partial derivative by u, if it is known; otherwise the solver takes differences. It may
   * read any of this function's inputs.
   */
  default Optional<Coefficient> derivative() {
    return Optional.empty();
  }

  /** The same by one of its {@link #inputs()}. */
  default Optional<Coefficient> derivative(Input input) {
    return Optional.empty();
  }

  /** A function of inputs, position and solution. */
  static Coefficient reading(List<? extends Input> inputs, Input.Reader reader) {
    return new Reading(inputs, reader);
  }

  /** A function of |grad u| alone, such as a B-H curve's reluctivity or a power law's viscosity. */
  static Coefficient ofSlope(DoubleUnaryOperator law) {
    return new Reading.OfSlope(law);
  }
}
