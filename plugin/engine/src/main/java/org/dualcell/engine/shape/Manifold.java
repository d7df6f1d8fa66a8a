package org.dualcell.engine.shape;

import java.util.function.UnaryOperator;

/**
 * The true curve or surface near one sampled facet or edge.
 *
 * @param projection moves a point that is near it onto it
 * @param deviation how far the true shape may lie from it
 * @param basis how it is known
 */
public record Manifold(UnaryOperator<Point> projection, double deviation, Basis basis) {
  /** How a manifold is known. Where two disagree, the earlier counts. */
  public enum Basis {
    /** The user gave it. */
    GIVEN,
    /** It is a plane, or an algebraic shape that fits all its samples. */
    RECOGNISED,
    /** It interpolates its samples. */
    RECONSTRUCTED
  }

  /** The point moved onto the manifold. */
  public Point project(Point point) {
    return projection.apply(point);
  }
}
