package org.dualcell.adapters.triangle;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dualcell.Outline;
import org.dualcell.Outline.Point;
import org.dualcell.Outline.Region;
import org.dualcell.Outline.Segment;
import org.dualcell.Part;
import org.dualcell.adapters.draft.MeshDraft;
import org.dualcell.spi.MeshReadRequest;

/** Reads an outline from Triangle's .poly file, or a set of points from a .node file. */
public final class PolyReader {
  private final List<Point> points = new ArrayList<>();
  private final Map<Integer, Point> numbered = new HashMap<>();
  private final List<Segment> segments = new ArrayList<>();
  private final List<Point> holes = new ArrayList<>();
  private final List<Region> regions = new ArrayList<>();

  private record Seed(Point point, double attribute, double maxArea) {}

  private PolyReader() {}

  /** The outline in a .poly file, which takes its vertices from its .node file if it has none. */
  public static Outline outline(MeshReadRequest source) throws IOException {
    PolyReader reader = new PolyReader();
    Rows rows = new Rows(source, new MeshDraft());
    if (reader.readVertices(rows) == 0) {
      Path nodes =
          source
              .sibling("node")
              .orElseThrow(
                  () ->
                      rows.fault(
                          "it has no vertices, and no .node file lies beside it; put that in the"
                              + " same folder"));
      try (MeshReadRequest sibling = MeshReadRequest.open(nodes)) {
        reader.readNodeFile(sibling);
      }
    }
    reader.readSegments(rows);
    for (int left = rows.optionalCount(); left > 0; left--) {
      rows.next(3);
      reader.holes.add(point(rows));
    }
    reader.readRegions(rows);
    return reader.finish(source);
  }

  /** The points in a .node file. */
  public static Outline points(MeshReadRequest source) throws IOException {
    PolyReader reader = new PolyReader();
    reader.readNodeFile(source);
    return reader.finish(source);
  }

  private Outline finish(MeshReadRequest source) {
    return new Outline(source.name(), points, segments, holes, regions, false);
  }

  private void readNodeFile(MeshReadRequest source) throws IOException {
    Rows rows = new Rows(source, new MeshDraft());
    rows.endFile(readVertices(rows));
  }

  private int readVertices(Rows rows) throws IOException {
    rows.next(1);
    int count = rows.count(0);
    int dimension = rows.width() > 1 ? rows.integer(1) : 2;
    if (dimension != 2 && (count > 0 || dimension == 3)) {
      throw rows.fault(
          "the dimension is "
              + dimension
              + ", and only 2D outlines can be meshed; mesh a 3D one with TetGen, and use its .node"
              + " and .ele files");
    }
    for (int vertex = 0; vertex < count; vertex++) {
      rows.next(3);
      Point point = point(rows);
      points.add(point);
      if (numbered.put(rows.integer(0), point) != null) {
        throw rows.fault(
            "vertex "
                + rows.integer(0)
                + " is given twice; correct its number, or the count of vertices");
      }
    }
    return count;
  }

  private void readSegments(Rows rows) throws IOException {
    rows.next(1);
    int count = rows.count(0);
    boolean markers = rows.integer(1) != 0;
    for (int segment = 0; segment < count; segment++) {
      rows.next(3);
      segments.add(new Segment(vertex(rows, 1), vertex(rows, 2), markers ? rows.integer(3) : 0));
    }
  }

  private Point vertex(Rows rows, int column) {
    Point point = numbered.get(rows.integer(column));
    if (point == null) {
      throw rows.fault(
          "the segment uses vertex " + rows.integer(column) + ", which is not defined; correct it");
    }
    return point;
  }

  /** Attributes are tags if all are whole; else they are names, and are numbered from 1. */
  private void readRegions(Rows rows) throws IOException {
    List<Seed> seeds = new ArrayList<>();
    int count = rows.optionalCount();
    for (int left = count; left > 0; left--) {
      rows.next(3);
      // A single value is both the attribute and the area limit.
      double area = rows.real(rows.width() == 4 ? 3 : 4);
      seeds.add(new Seed(point(rows), rows.real(3), area > 0 ? area : Double.POSITIVE_INFINITY));
    }
    rows.refuseMore(count);
    boolean whole = seeds.stream().allMatch(seed -> seed.attribute == (int) seed.attribute);
    Map<Double, Part> parts = new HashMap<>();
    for (Seed seed : seeds) {
      Part part =
          whole
              ? new Part((int) seed.attribute, "")
              : new Part(parts.size() + 1, Double.toString(seed.attribute));
      regions.add(
          new Region(
              seed.point, parts.computeIfAbsent(seed.attribute, unused -> part), seed.maxArea));
    }
  }

  private static Point point(Rows rows) {
    if (!Double.isFinite(rows.real(1)) || !Double.isFinite(rows.real(2))) {
      throw rows.fault("a coordinate is not finite; correct it");
    }
    return new Point(rows.real(1), rows.real(2));
  }
}
