package org.dualcell.adapters.delaunay;

import static org.dualcell.adapters.delaunay.Triangles.NONE;

/**
 * Chooses and inserts new vertices, after Ruppert. A point encroaches on a piece of wall if it lies
 * in the circle that has the piece as its diameter. No vertex does so once a call returns, unless
 * precision has run out.
 */
final class Insertion {

  /**
   * A cut lies so many heights beyond the foot of a vertex, which then no longer faces an obtuse
   * angle.
   */
  private static final double CLEARANCE = 1.5;

  /** No triangle is split for its size if that gives edges of fewer ulps. */
  private static final double LEAST_EDGE = 1000;

  /** The same for its shape, with room to mend the smallest triangles. */
  private static final double LEAST_MENDED_EDGE = 200;

  /** The least height, in ulps, of a triangle made by cutting a wall for size or shape. */
  private static final double LEAST_HEIGHT = 50;

  /** The same for a cut that the Delaunay property needs, which may use the room left. */
  private static final double LEAST_NEEDED_HEIGHT = 4;

  /** The sine of the least angle that a cut may make, well above what a mesh calls flat. */
  private static final double FLAT = 1e-13;

  private final Triangulation mesh;
  private final Points points;
  private final ConstrainedEdges walls;
  private final IntStack cavity = new IntStack();

  Insertion(Triangulation mesh, ConstrainedEdges walls) {
    this.mesh = mesh;
    this.walls = walls;
    points = mesh.points;
  }

  /** Cuts the touched walls until no vertex encroaches on them. */
  void conform() {
    while (!mesh.touchedWalls.isEmpty()) {
      int side = mesh.touchedWalls.pop();
      if (mesh.walls[side] != NONE
          && points.obtuse(mesh.apexes[side], mesh.from(side), mesh.to(side))) {
        cut(side, walls.hold(mesh.apexes[side]) ? foot(side) : 0.5, LEAST_NEEDED_HEIGHT);
      }
    }
  }

  /**
   * The share of a side that lies before the foot of its apex. One cut there settles two walls that
   * run close together, where halving takes many. A foot too near an end gives way to a point far
   * enough inwards for its own foot to serve on the other wall.
   */
  private double foot(int side) {
    int from = mesh.from(side);
    int to = mesh.to(side);
    double squared = points.squaredDistance(from, to);
    double height = points.cross(from, to, mesh.apexes[side]) / squared;
    double share = points.dot(from, to, mesh.apexes[side]) / squared;
    double nearer = Math.min(share, 1 - share);
    double fromEnd = nearer > height / 2 ? nearer : Math.min(0.5, nearer + CLEARANCE * height);
    return share < 0.5 ? fromEnd : 1 - fromEnd;
  }

  /** Splits a triangle that is too large, and tells whether a vertex was added. */
  boolean shrink(int triangle) {
    return split(triangle, Double.POSITIVE_INFINITY, LEAST_EDGE);
  }

  /**
   * Splits a triangle that is too thin.
   *
   * @param reach how far the point may lie from the shortest edge, in that edge's lengths; a
   *     farther one is drawn in, to become Üngör's off-centre
   * @return whether a vertex was added
   */
  boolean mend(int triangle, double reach) {
    return split(triangle, reach, LEAST_MENDED_EDGE);
  }

  /** Inserts a triangle's circumcentre, or cuts a wall on which that would encroach. */
  private boolean split(int triangle, double reach, double leastEdge) {
    int side = mesh.shortestSide(triangle);
    int apex = mesh.apexes[side];
    int a = mesh.from(side);
    int b = mesh.to(side);
    double rise = Math.min(reach, points.dot(apex, a, b) / points.cross(apex, a, b) / 2);
    double dx = points.x(b) - points.x(a);
    double dy = points.y(b) - points.y(a);
    double least = leastEdge * points.ulp(a);
    if (!((dx * dx + dy * dy) * (0.25 + rise * rise) > least * least) || rise < 0) {
      return false;
    }
    double x = points.x(a) + (dx / 2 - rise * dy);
    double y = points.y(a) + (dy / 2 + rise * dx);
    int host = mesh.walk(triangle, x, y);
    int obstacle = host < 0 ? ~host : encroached(host, x, y);
    if (obstacle == NONE) {
      mesh.insert(host, x, y);
    } else if (mesh.walls[obstacle] == NONE || !cut(obstacle, 0.5, LEAST_HEIGHT)) {
      return false;
    }
    conform();
    return true;
  }

  /** A side on a wall that a point would face and encroach on, if its host touches any wall. */
  private int encroached(int host, double x, double y) {
    int first = 4 * host;
    if (!walls.hold(mesh.apexes[first])
        && !walls.hold(mesh.apexes[first + 1])
        && !walls.hold(mesh.apexes[first + 2])) {
      return NONE;
    }
    cavity.clear();
    for (int side = first; side < first + 3; side++) {
      cavity.push(side);
    }
    for (int steps = 3 * mesh.count; steps > 0 && !cavity.isEmpty(); steps--) {
      int side = cavity.pop();
      int twin = mesh.twins[side];
      if (mesh.walls[side] != NONE) {
        if (points.dot(x, y, mesh.from(side), mesh.to(side)) < 0) {
          return side;
        }
      } else if (points.inCircle(x, y, mesh.from(side), mesh.to(side), mesh.apexes[twin])) {
        cavity.push(Triangles.next(twin));
        cavity.push(Triangles.previous(twin));
      }
    }
    return NONE;
  }

  /**
   * Cuts a side on a wall after a share of its length. Next to a wedge's tip it cuts at a power of
   * two from the tip instead, so that the wedge's walls do not cut each other without end.
   */
  private boolean cut(int side, double share, double leastHeight) {
    boolean backwards = walls.isTip(mesh.to(side));
    int start = backwards ? mesh.to(side) : mesh.from(side);
    int end = backwards ? mesh.from(side) : mesh.to(side);
    double length = points.distance(start, end);
    double along =
        walls.isTip(start) ? Math.scalb(1.0, Math.getExponent(length / 1.5)) / length : share;
    double x = points.x(start) + along * (points.x(end) - points.x(start));
    double y = points.y(start) + along * (points.y(end) - points.y(start));
    double least = leastHeight * Math.max(points.ulp(start), points.ulp(end));
    int twin = mesh.twins[side];
    if (along * length * walls.opening(start) < least
        || !halvesStand(side, x, y, least)
        || (twin != NONE && !halvesStand(twin, x, y, least))) {
      return false;
    }
    walls.place(points.count(), mesh.walls[side]);
    mesh.split(side, x, y);
    return true;
  }

  private boolean halvesStand(int side, double x, double y, double leastHeight) {
    return stands(Triangles.next(side), x, y, leastHeight)
        && stands(Triangles.previous(side), x, y, leastHeight);
  }

  private boolean stands(int side, double x, double y, double leastHeight) {
    int a = mesh.from(side);
    int b = mesh.to(side);
    return points.cross(x, y, a, b) > leastHeight * points.distance(a, b)
        && points.shape(x, y, a, b) > FLAT * FLAT;
  }
}
