package org.dualcell;

import java.util.List;

/**
 * A plane domain that is yet to be meshed: see {@link Meshing}. It is all that the segments
 * enclose, less the holes, or the convex hull of the points if there are no segments. Segments may
 * cross, overlap or end inside the domain, and points may repeat.
 *
 * @param name how messages call it
 * @param points places that are to be vertices, beside the ends of the segments
 * @param segments lines that are to be made of edges
 * @param holes a point in each enclosed face that is not part of the domain
 * @param regions a point in each face that has a tag; of two in one face, the later counts
 * @param regionsOnly whether the domain is just the faces with a region, and only its boundary
 *     takes the segments' tags, but for those of the lines
 * @param lines the parts that are named, and hold inside the domain too
 * @param warnings what may be a mistake in its file
 */
public record Outline(
    String name,
    List<Point> points,
    List<Segment> segments,
    List<Point> holes,
    List<Region> regions,
    boolean regionsOnly,
    List<Part> lines,
    List<String> warnings) {
  /** An outline without named lines or warnings. */
  public Outline(
      String name,
      List<Point> points,
      List<Segment> segments,
      List<Point> holes,
      List<Region> regions,
      boolean regionsOnly) {
    this(name, points, segments, holes, regions, regionsOnly, List.of(), List.of());
  }

  /** Copies the lists. */
  public Outline {
    points = List.copyOf(points);
    segments = List.copyOf(segments);
    holes = List.copyOf(holes);
    regions = List.copyOf(regions);
    lines = List.copyOf(lines);
    warnings = List.copyOf(warnings);
  }

  /** A place in the plane, with finite coordinates. */
  public record Point(double x, double y) {
    /** Checks the coordinates. */
    public Point {
      if (!Double.isFinite(x) || !Double.isFinite(y)) {
        throw new InputException("the point (" + x + ", " + y + ") is not finite; correct it");
      }
    }
  }

  /** A straight line, and the tag of its boundary part or 0 for none. */
  public record Segment(Point from, Point to, int tag) {}

  /**
   * The face around a seed, its region, and the largest area of its cells, which may be infinite.
   */
  public record Region(Point seed, Part part, double maxArea) {
    /** Checks the area. */
    public Region {
      if (!(maxArea > 0)) {
        throw new InputException("the area limit of region " + part.label() + " must be positive");
      }
    }
  }
}
