package org.dualcell.engine.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Mesh;
import org.dualcell.engine.fem.Isometry;
import org.dualcell.engine.shape.Point;

/**
 * Finds the rigid motions that may take one boundary part to another, from their rims and normals.
 */
final class Congruence {
  /** Two corners agree on the translation to this share of the parts' size. */
  private static final double SAME = 1e-7;

  /** Unit vectors whose product is shorter are parallel, but for the rounding of a mesh file. */
  private static final double PARALLEL = 1e-4;

  private Congruence() {}

  /**
   * The translation, and then the rotations that turn the first part's mean normal against the
   * other's. A rotation's axis is at right angles to the chord between the parts and to the sum of
   * those normals. For the flat sides of a sector it is so to each normal, which gives more digits.
   */
  static List<Isometry> candidates(Mesh mesh, int[] facets, int[] others) {
    if (mesh.dimension() == 1) {
      return List.of(
          new Isometry(
              Isometry.IDENTITY.rotation(),
              Point.of(mesh, mesh.facetVertex(others[0], 0))
                  .minus(Point.of(mesh, mesh.facetVertex(facets[0], 0)))
                  .toArray(3)));
    }
    List<List<Point>> rim = rim(mesh, facets);
    List<List<Point>> otherRim = rim(mesh, others);
    if (rim.isEmpty() || otherRim.isEmpty()) {
      return List.of(Isometry.IDENTITY);
    }
    Point normal = meanNormal(mesh, facets);
    Point opposed = meanNormal(mesh, others).times(-1);
    Point chord = centroid(otherRim).minus(centroid(rim)).unit();
    Stream<Point> axes =
        mesh.dimension() == 2
            ? Stream.of(new Point(0, 0, 1))
            : Stream.of(normal.cross(opposed), chord.cross(normal.minus(opposed)));
    return Stream.concat(
            Stream.of(Isometry.IDENTITY),
            axes.filter(axis -> axis.length() > PARALLEL && normal.distance(opposed) > PARALLEL)
                .map(axis -> rotation(axis.unit(), normal, opposed)))
        .map(turn -> new Isometry(turn.rotation(), shift(turned(rim, turn), otherRim)))
        .toList();
  }

  /** It depends on the rim alone, so on no chords within. */
  private static Point meanNormal(Mesh mesh, int[] facets) {
    Point sum = Point.ZERO;
    for (int facet : facets) {
      sum = sum.plus(mesh.facetMeasure(facet), Point.at(FacetChoice.normal(mesh, facet), 3, 0));
    }
    return sum.unit();
  }

  /** The rotation about an axis that takes the azimuth of one direction to that of another. */
  private static Isometry rotation(Point axis, Point from, Point to) {
    Point start = from.across(axis).unit();
    Point end = to.across(axis).unit();
    double[] matrix = new double[9];
    for (Point[] pair :
        new Point[][] {{axis, axis}, {start, end}, {axis.cross(start), axis.cross(end)}}) {
      double[] before = pair[0].toArray(3);
      double[] after = pair[1].toArray(3);
      Arrays.setAll(matrix, k -> matrix[k] + after[k / 3] * before[k % 3]);
    }
    return new Isometry(matrix, new double[3]);
  }

  private static List<List<Point>> turned(List<List<Point>> rim, Isometry turn) {
    return rim.stream()
        .map(
            piece ->
                piece.stream().map(point -> Point.at(turn.apply(point.toArray(3)), 3, 0)).toList())
        .toList();
  }

  /**
   * The translation between two rims. Their centroids give it, but for the chords of a curved rim;
   * where corners give nearly the same and agree, they decide.
   */
  private static double[] shift(List<List<Point>> rim, List<List<Point>> otherRim) {
    Point rough = centroid(otherRim).minus(centroid(rim));
    List<Point> targets = otherRim.stream().flatMap(List::stream).distinct().toList();
    List<Point> shifts = new ArrayList<>();
    for (Point point : rim.stream().flatMap(List::stream).distinct().toList()) {
      Point image = point.plus(rough);
      shifts.add(
          Collections.min(targets, Comparator.comparingDouble(image::distance)).minus(point));
    }
    double same = SAME * Math.max(rough.length(), targets.get(0).distance(centroid(otherRim)));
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
