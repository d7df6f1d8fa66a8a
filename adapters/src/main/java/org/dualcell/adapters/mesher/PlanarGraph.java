package org.dualcell.adapters.mesher;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.dualcell.InputException;
import org.dualcell.Outline;
import org.locationtech.jts.algorithm.ConvexHull;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.index.kdtree.KdNode;
import org.locationtech.jts.index.kdtree.KdTree;
import org.locationtech.jts.index.strtree.STRtree;

/**
 * An outline's distinct vertices, and its segments cut into edges that meet only at their ends.
 * Points within rounding of each other are one, and a segment passes through those that near to it.
 */
final class PlanarGraph {
  private static final double NEAR_SHARE = 1e-12;
  private static final double NEAR_ULPS = 16;

  /** Beyond this extent, or below its inverse, the sixth powers of lengths leave the doubles. */
  private static final double GREATEST_EXTENT = 1e30;

  final List<Coordinate> vertices = new ArrayList<>();
  final Envelope box = new Envelope();

  /** The edges, with the tags of the segments that they lie on. */
  final Map<Edge, Set<Integer>> edges = new LinkedHashMap<>();

  private final List<Line> lines = new ArrayList<>();
  private final Map<KdNode, Integer> numbers = new HashMap<>();
  private final double tolerance;
  private final KdTree index;

  /** Two vertices, the lower first. */
  record Edge(int low, int high) {
    static Edge of(int one, int other) {
      return new Edge(Math.min(one, other), Math.max(one, other));
    }
  }

  private record Line(LineSegment segment, int tag) {}

  PlanarGraph(Outline outline) {
    Set<Coordinate> given = new LinkedHashSet<>();
    outline.points().forEach(point -> given.add(coordinate(point)));
    for (Outline.Segment segment : outline.segments()) {
      LineSegment line = new LineSegment(coordinate(segment.from()), coordinate(segment.to()));
      Collections.addAll(given, line.p0, line.p1);
      lines.add(new Line(line, segment.tag()));
    }
    given.forEach(box::expandToInclude);
    double extent = box.maxExtent();
    if (box.minExtent() == 0) {
      throw new InputException(
          "it encloses no area; give at least three points that are not in line");
    }
    if (extent > GREATEST_EXTENT || extent < 1 / GREATEST_EXTENT) {
      throw new InputException("it measures " + extent + " across; choose another unit of length");
    }
    tolerance =
        Math.max(
            NEAR_SHARE * extent,
            NEAR_ULPS * Math.ulp(Math.abs(box.getMinX()) + Math.abs(box.getMinY()) + extent));
    index = new KdTree(tolerance);
    List<Coordinate> shuffled = new ArrayList<>(given);
    // Points in their order along a line would make the tree a list.
    Collections.shuffle(shuffled, new Random(0));
    shuffled.forEach(index::insert);
    given.forEach(this::add);
    if (lines.isEmpty()) {
      addHull();
    }
    addCrossings();
    lines.forEach(this::cut);
  }

  private static Coordinate coordinate(Outline.Point point) {
    return new Coordinate(point.x() + 0.0, point.y() + 0.0);
  }

  /** The number of the vertex at a place, which is added if it is new. */
  private int add(Coordinate place) {
    return number(index.insert(place));
  }

  private int number(KdNode node) {
    Integer known = numbers.putIfAbsent(node, vertices.size());
    if (known != null) {
      return known;
    }
    vertices.add(node.getCoordinate());
    return vertices.size() - 1;
  }

  private void addHull() {
    Coordinate[] hull =
        new ConvexHull(vertices.toArray(Coordinate[]::new), new GeometryFactory())
            .getConvexHull()
            .getCoordinates();
    for (int end = 1; end < hull.length; end++) {
      lines.add(new Line(new LineSegment(hull[end - 1], hull[end]), 0));
    }
  }

  private void addCrossings() {
    STRtree tree = new STRtree();
    for (int line = 0; line < lines.size(); line++) {
      tree.insert(around(lines.get(line).segment), line);
    }
    for (int line = 0; line < lines.size(); line++) {
      LineSegment one = lines.get(line).segment;
      for (Object found : tree.query(around(one))) {
        LineSegment other = lines.get((Integer) found).segment;
        if ((Integer) found > line && !endsOn(one, other) && !endsOn(other, one)) {
          Optional.ofNullable(one.intersection(other)).ifPresent(this::add);
        }
      }
    }
  }

  private boolean endsOn(LineSegment one, LineSegment other) {
    return other.distance(one.p0) <= tolerance || other.distance(one.p1) <= tolerance;
  }

  private Envelope around(LineSegment segment) {
    Envelope around = new Envelope(segment.p0, segment.p1);
    around.expandBy(tolerance);
    return around;
  }

  private void cut(Line line) {
    LineSegment segment = line.segment;
    List<Integer> stops = new ArrayList<>();
    index.query(
        around(segment),
        node -> {
          if (segment.distance(node.getCoordinate()) <= tolerance) {
            stops.add(number(node));
          }
        });
    stops.sort(Comparator.comparingDouble(stop -> segment.projectionFactor(vertices.get(stop))));
    for (int end = 1; end < stops.size(); end++) {
      Set<Integer> tags =
          edges.computeIfAbsent(
              Edge.of(stops.get(end - 1), stops.get(end)), unused -> new TreeSet<>());
      if (line.tag != 0) {
        tags.add(line.tag);
      }
    }
  }

  /** The least distance between two vertices, or the given reach if none are nearer. */
  double leastDistance(double reach) {
    double least = reach;
    for (Coordinate vertex : vertices) {
      Envelope around = new Envelope(vertex);
      around.expandBy(least);
      for (Object found : index.query(around)) {
        double distance = ((KdNode) found).getCoordinate().distance(vertex);
        least = distance > 0 ? Math.min(least, distance) : least;
      }
    }
    return least;
  }
}
