package org.dualcell.engine.physics;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.engine.shape.Point;

/** Finds the translation that takes one boundary part to another, from their rims. */
final class Translation {
  /** Two corners agree on the translation to this share of the parts' size. */
  private static final double SAME = 1e-7;

  private Translation() {}

  /**
   * The centroids of the rims give it, but for the chords of a curved rim; where corners give
   * nearly the same and agree, they decide.
   */
  static double[] between(Mesh mesh, int[] facets, int[] others) {
    List<List<Point>> rim = rim(mesh, facets);
    List<List<Point>> otherRim = rim(mesh, others);
    if (rim.isEmpty() || otherRim.isEmpty()) {
      return new double[3];
    }
    Point rough = centroid(otherRim).minus(centroid(rim));
    List<Point> targets = otherRim.stream().flatMap(List::stream).distinct().toList();
    List<Point> shifts = new ArrayList<>();
    for (Point point : rim.stream().flatMap(List::stream).distinct().toList()) {
      Point image = point.plus(rough);
      shifts.add(
          Collections.min(targets, Comparator.comparingDouble(image::distance)).minus(point));
    }
    double same = SAME * rough.length();
    return shifts.stream()
        .filter(shift -> shifts.stream().filter(other -> other.distance(shift) <= same).count() > 1)
        .min(Comparator.comparingDouble(rough::distance))
        .filter(shift -> shift.distance(rough) <= same || !straight(rim))
        .orElse(rough)
        .toArray(3);
  }

  /** Whether the rim has at most the directions of a hexagon, so that its chords are exact. */
  private static boolean straight(List<List<Point>> rim) {
    List<Point> directions = new ArrayList<>();
    for (List<Point> piece : rim) {
      Point along = piece.get(piece.size() - 1).minus(piece.get(0));
      if (piece.size() > 1
          && directions.stream().allMatch(known -> known.cross(along.unit()).length() > SAME)) {
        directions.add(along.unit());
      }
    }
    return directions.size() <= 3;
  }

  /** The ends in 2D, and the outer edges in 3D. */
  private static List<List<Point>> rim(Mesh mesh, int[] facets) {
    Set<List<Integer>> open = new LinkedHashSet<>();
    for (int facet : facets) {
      for (int omitted = 0; omitted < mesh.dimension(); omitted++) {
        int without = omitted;
        List<Integer> piece =
            IntStream.range(0, mesh.dimension())
                .filter(k -> k != without)
                .mapToObj(k -> mesh.facetVertex(facet, k))
                .sorted()
                .toList();
        if (!open.remove(piece)) {
          open.add(piece);
        }
      }
    }
    return open.stream().map(piece -> piece.stream().map(k -> Point.of(mesh, k)).toList()).toList();
  }

  private static Point centroid(List<List<Point>> rim) {
    Point sum = new Point(0, 0, 0);
    double total = 0;
    for (List<Point> piece : rim) {
      double weight = piece.size() == 1 ? 1 : piece.get(0).distance(piece.get(1));
      sum = sum.plus(weight, Point.centroid(piece));
      total += weight;
    }
    return sum.times(1 / total);
  }
}
