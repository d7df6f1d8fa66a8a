package org.dualcell;

/**
 * A number beside x, y, z and u that the solver supplies to a {@link Coefficient} or an {@link
 * Integrand}.
 */
public sealed interface Input {
  /**
   * A component of the outward unit normal; for conditions and integrands on the boundary. On an
   * interface it points out of that one's {@linkplain Problem#side side}.
   *
   * @param axis 0 for x
   */
  record Normal(int axis) implements Input {}

  /**
   * A field on the cells of the study's mesh. Refinement keeps the sides across which it jumps, and
   * it costs what regions do.
   *
   * @param field the field
   * @param component from 0
   */
  record OnCells(MeshField field, int component) implements Input {}

  /**
   * A field on the vertices of the study's mesh, linear in each of its cells.
   *
   * @param field the field
   * @param component from 0
   */
  record OnVertices(MeshField field, int component) implements Input {}

  /**
   * The solution of an {@linkplain Problem#upstream upstream problem}, or a derivative.
   *
   * @param name that problem's
   * @param axis the direction of the derivative, from 0, or {@link Quantity.Point#VALUE}
   */
  record Upstream(String name, int axis) implements Input {}

  /**
   * A component of an upstream problem's flux -(A grad u - d u), such as Darcy's.
   *
   * @param name that problem's
   * @param axis from 0
   */
  record UpstreamFlux(String name, int axis) implements Input {}

  /**
   * A component of grad u, for the terms of an {@link Equation}. A diffusion that reads it may
   * vanish or be infinite where it is 0, but the flux must grow with the gradient.
   *
   * @param axis 0 for x
   */
  record Gradient(int axis) implements Input {}

  /** On an interface, u on its {@linkplain Problem#side side} less u on the other. */
  record Jump() implements Input {}

  /**
   * The length, area or volume, on the true shape, of the region or part that the function is given
   * for. For the equation it is that of the whole domain.
   */
  record Measure() implements Input {}

  /** The time, in a study with a {@link Setting#TIME}. */
  record Time() implements Input {}

  /**
   * A {@linkplain Study#parameter parameter} of the study.
   *
   * @param name its name
   */
  record Parameter(String name) implements Input {}

  /** The value of a {@linkplain Problem#field field}, or of an upstream problem. */
  static Input field(String name) {
    return new Upstream(name, Quantity.Point.VALUE);
  }

  /** Its derivative along an axis, 0 for x. */
  static Input derivative(String name, int axis) {
    return new Upstream(name, axis);
  }

  /** A pure function of inputs, position and solution. */
  @FunctionalInterface
  interface Reader {
    /** The value, given those of the inputs in their order. It must not change or keep them. */
    double at(double[] inputs, double x, double y, double z, double u);
  }
}
