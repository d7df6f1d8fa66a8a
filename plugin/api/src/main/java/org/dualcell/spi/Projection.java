package org.dualcell.spi;

import org.dualcell.Field;

/**
 * The true curve or surface on which a part of the mesh lies, such as a face of a host's CAD model.
 * It must be pure, since several threads may call it. Hand it over with {@link
 * org.dualcell.Setting#EXACT_SHAPES}.
 */
@FunctionalInterface
public interface Projection {
  /**
   * The point of the shape that is nearest, or about nearest, to a point near it. The result must
   * lie on the shape to rounding and vary continuously, and a point of the shape must stay in
   * place.
   *
   * @param point as many coordinates as the mesh has dimensions; it may be overwritten
   * @return as many coordinates; not finite if the shape is not found near the point
   */
  double[] project(double[] point);

  /**
   * The shape on which a function is 0, reached by Newton's method along the gradient.
   *
   * @param level a function whose gradient does not vanish on the shape
   * @param size about the length of the shortest edge of the mesh there
   */
  static Projection ontoZeroOf(Field level, double size) {
    return new LevelSet(level, size);
  }
}
