package org.dualcell.adapters.draft;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dualcell.InputException;

/** Gives the points of a plane two coordinates that keep all distances. */
final class Flattening {
  /** Points may leave the plane by this share of their extent, as single precision makes them. */
  private static final double FLAT = 1e-6;

  private static final Vector3 X_AXIS = new Vector3(1, 0, 0);
  private static final Vector3 Y_AXIS = new Vector3(0, 1, 0);
  private static final Vector3 Z_AXIS = new Vector3(0, 0, 1);

  private Flattening() {}

  /**
   * Two coordinates for each x, y, z triple. In a plane across an axis they are exactly the other
   * two. In any other plane the first runs along the shadow of the x axis.
   *
   * @throws InputException if the points lie in no plane
   */
  static double[] flatten(double[] positions, Consumer<String> notes) {
    boolean level = true;
    for (int k = 2; k < positions.length; k += 3) {
      level &= positions[k] == positions[2];
    }
    Vector3 normal = level ? Z_AXIS : normal(positions);
    // Points on one line have no normal; their cells are refused later as degenerate.
    if (!(normal.cross(Z_AXIS).length() > FLAT)) {
      return keep(positions, 0, 1);
    }
    if (normal.cross(Y_AXIS).length() <= FLAT) {
      notes.accept("the mesh lies in a plane of constant y; its x and z serve as x and y");
      return keep(positions, 0, 2);
    }
    if (normal.cross(X_AXIS).length() <= FLAT) {
      notes.accept("the mesh lies in a plane of constant x; its y and z serve as x and y");
      return keep(positions, 1, 2);
    }
    Vector3 first = normal.cross(X_AXIS.cross(normal)).unit();
    Vector3 second = normal.cross(first);
    second = second.y() + FLAT * second.z() < 0 ? second.times(-1) : second;
    notes.accept(
        "the mesh lies in a tilted plane; x runs along "
            + text(first)
            + " and y along "
            + text(second));
    double[] flat = new double[positions.length / 3 * 2];
    for (int point = 0; point < positions.length / 3; point++) {
      flat[2 * point] = Vector3.at(positions, point).dot(first);
      flat[2 * point + 1] = Vector3.at(positions, point).dot(second);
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

  private static double[] keep(double[] positions, int first, int second) {
    double[] flat = new double[positions.length / 3 * 2];
    Arrays.setAll(flat, k -> positions[k / 2 * 3 + (k % 2 == 0 ? first : second)]);
    return flat;
  }

  private static String text(Vector3 axis) {
    return String.format(
        Locale.ROOT, "(%.6f, %.6f, %.6f)", axis.x() + 0.0, axis.y() + 0.0, axis.z() + 0.0);
  }
}
