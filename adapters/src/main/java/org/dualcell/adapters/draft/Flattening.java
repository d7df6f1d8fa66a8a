package org.dualcell.adapters.draft;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dualcell.InputException;

/**
 * Gives the points of a plane two coordinates that keep all distances.
 *
 * @param axes the direction of each coordinate
 */
record Flattening(List<Vector3> axes) {
  /** Points may leave the plane by this share of their extent, as single precision makes them. */
  private static final double FLAT = 1e-6;

  private static final Vector3 X_AXIS = new Vector3(1, 0, 0);
  private static final Vector3 Y_AXIS = new Vector3(0, 1, 0);
  private static final Vector3 Z_AXIS = new Vector3(0, 0, 1);

  /** Keeps all three coordinates. */
  static final Flattening NONE = new Flattening(List.of(X_AXIS, Y_AXIS, Z_AXIS));

  /** Keeps x alone. */
  static final Flattening LINE = new Flattening(List.of(X_AXIS));

  /**
   * The plane of some x, y, z triples. In a plane across an axis its coordinates are exactly the
   * other two. In any other plane the first runs along the shadow of the x axis.
   *
   * @throws InputException if the points lie in no plane
   */
  static Flattening of(double[] positions, Consumer<String> notes) {
    boolean level = true;
    for (int k = 2; k < positions.length; k += 3) {
      level &= positions[k] == positions[2];
    }
    Vector3 normal = level ? Z_AXIS : normal(positions);
    // Points on one line have no normal; their cells are refused later as degenerate.
    if (!(normal.cross(Z_AXIS).length() > FLAT)) {
      return new Flattening(List.of(X_AXIS, Y_AXIS));
    }
    if (normal.cross(Y_AXIS).length() <= FLAT) {
      notes.accept("the mesh lies in a plane of constant y; its x and z serve as x and y");
      return new Flattening(List.of(X_AXIS, Z_AXIS));
    }
    if (normal.cross(X_AXIS).length() <= FLAT) {
      notes.accept("the mesh lies in a plane of constant x; its y and z serve as x and y");
      return new Flattening(List.of(Y_AXIS, Z_AXIS));
    }
    Vector3 first = normal.cross(X_AXIS.cross(normal)).unit();
    Vector3 second = normal.cross(first);
    second = second.y() + FLAT * second.z() < 0 ? second.times(-1) : second;
    notes.accept(
        "the mesh lies in a tilted plane; x runs along "
            + text(first)
            + " and y along "
            + text(second));
    return new Flattening(List.of(first, second));
  }

  /** The coordinates of x, y, z triples. */
  double[] apply(double[] positions) {
    double[] flat = new double[positions.length / 3 * axes.size()];
    for (int axis = 0; axis < axes.size(); axis++) {
      Vector3 along = axes.get(axis);
      int kept = NONE.axes.indexOf(along);
      for (int point = 0; point < positions.length / 3; point++) {
        flat[axes.size() * point + axis] =
            kept >= 0 ? positions[3 * point + kept] : Vector3.at(positions, point).dot(along);
      }
    }
    return flat;
  }

  private static Vector3 normal(double[] positions) {
    Vector3 span = farthest(positions, Vector3::length);
    Vector3 normal = span.cross(farthest(positions, offset -> offset.cross(span).length())).unit();
    double height =
        Math.abs(farthest(positions, offset -> Math.abs(offset.dot(normal))).dot(normal));
    if (height > FLAT * span.length() + 8 * Math.ulp(Vector3.at(positions, 0).length())) {
      throw new InputException(
          "the cells form a curved or closed surface, not a flat domain or a volume; mesh the"
              + " volume (in Gmsh: add a Physical Volume and mesh with -3), or put all nodes in one"
              + " plane");
    }
    return normal;
  }

  /** The offset from the first point that is largest by some measure. */
  private static Vector3 farthest(double[] positions, ToDoubleFunction<Vector3> measure) {
    Vector3 origin = Vector3.at(positions, 0);
    return IntStream.range(0, positions.length / 3)
        .mapToObj(point -> Vector3.at(positions, point).minus(origin))
        .max(Comparator.comparingDouble(measure))
        .orElseThrow();
  }

  private static String text(Vector3 axis) {
    return String.format(
        Locale.ROOT, "(%.6f, %.6f, %.6f)", axis.x() + 0.0, axis.y() + 0.0, axis.z() + 0.0);
  }
}
