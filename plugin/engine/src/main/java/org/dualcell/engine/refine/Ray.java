package org.dualcell.engine.refine;

import org.dualcell.Mesh;
import org.dualcell.engine.shape.Point;

/** An edge from a graded vertex to another one. */
final class Ray {
  final int inner;
  final int outer;
  int halvings;

  /** The most halvings that it may have. */
  int room;

  /** The halvings that come before its first cut. */
  int skipped;

  /** Whether it belongs to a bundle of its inner end. */
  boolean upright;

  /** The ray whose cuts stand for this one's. */
  Ray bundle = this;

  /** The number of its first cut's vertex, once it has one. */
  int first = -1;

  private final Point from;
  private final Point to;

  Ray(Mesh mesh, int inner, int outer, int halvings) {
    from = Point.of(mesh, inner);
    to = Point.of(mesh, outer);
    this.inner = inner;
    this.outer = outer;
    this.halvings = halvings;
  }

  double length() {
    return from.distance(to);
  }

  Point direction() {
    return to.minus(from).unit();
  }

  /** The place of a cut, which counts from the outer end; beyond the last lies the inner end. */
  Point cut(int ring) {
    return ring == 0
        ? to
        : ring > halvings ? from : from.towards(to, Math.scalb(1.0, -ring - skipped));
  }
}
