package org.dualcell.adapters.jts;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.dualcell.InputException;
import org.dualcell.Meshing;
import org.dualcell.Outline;
import org.dualcell.Outline.Region;
import org.dualcell.Outline.Segment;
import org.dualcell.Part;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;

/** Turns JTS geometries into outlines, for {@link Meshing} to mesh. */
public final class Outlines {
  /** An overlap no wider than so many ulps comes from rounding a point on a shared edge. */
  private static final double ROUNDING = 4;

  private final List<Outline.Point> points = new ArrayList<>();
  private final List<Segment> segments = new ArrayList<>();
  private final List<Polygon> polygons = new ArrayList<>();
  private final List<Region> regions = new ArrayList<>();
  private int lineCount;

  private Outlines() {}

  /**
   * The outline of a geometry, whose z is ignored. Polygons are the regions 1, 2 and so on, and may
   * share edges or parts of them. Each ring is a boundary part, numbered from 1 in the same order.
   * Without polygons, the domain is what the lines enclose, or else the convex hull of the points.
   *
   * @param name how messages call the geometry
   * @throws InputException if polygons are invalid, overlap or come with lines
   */
  public static Outline of(Geometry geometry, String name) {
    Outlines parts = new Outlines();
    try {
      parts.add(geometry);
    } catch (InputException fault) {
      throw new InputException(name + ": " + fault.getMessage(), fault);
    }
    int rings = parts.polygons.stream().mapToInt(polygon -> 1 + polygon.getNumInteriorRing()).sum();
    if (rings > 0 && parts.lineCount > rings) {
      throw new InputException(
          name + " has both polygons and lines; remove the lines, or cut the polygons along them");
    }
    return new Outline(name, parts.points, parts.segments, List.of(), parts.regions, rings > 0);
  }

  private void add(Geometry geometry) {
    if (geometry.isEmpty()) {
      return;
    }
    if (geometry instanceof GeometryCollection) {
      for (int member = 0; member < geometry.getNumGeometries(); member++) {
        add(geometry.getGeometryN(member));
      }
    } else if (geometry instanceof Polygon polygon) {
      addPolygon(polygon);
    } else if (geometry instanceof LineString) {
      lineCount++;
      Coordinate[] line = geometry.getCoordinates();
      for (int end = 1; end < line.length; end++) {
        segments.add(new Segment(point(line[end - 1]), point(line[end]), lineCount));
      }
    } else {
      points.add(point(geometry.getCoordinate()));
    }
  }

  private void addPolygon(Polygon polygon) {
    int tag = polygons.size() + 1;
    TopologyValidationError error = new IsValidOp(polygon).getValidationError();
    if (error != null) {
      throw new InputException(
          "polygon "
              + tag
              + " is invalid: "
              + error.getMessage().toLowerCase(Locale.ROOT)
              + near(error.getCoordinate())
              + "; correct its rings");
    }
    for (int earlier = 0; earlier < polygons.size(); earlier++) {
      checkApart(earlier, polygon);
    }
    polygons.add(polygon);
    add(polygon.getBoundary());
    regions.add(
        new Region(
            point(polygon.getInteriorPoint().getCoordinate()),
            new Part(tag, ""),
            Double.POSITIVE_INFINITY));
  }

  private void checkApart(int earlier, Polygon polygon) {
    Envelope box = polygon.getEnvelopeInternal();
    if (!box.intersects(polygons.get(earlier).getEnvelopeInternal())) {
      return;
    }
    Geometry shared =
        OverlayNGRobust.overlay(polygons.get(earlier), polygon, OverlayNG.INTERSECTION);
    double ulp = Math.ulp(Math.abs(box.getMinX()) + Math.abs(box.getMinY()) + box.getDiameter());
    if (shared.getArea() > ROUNDING * ulp * shared.getLength()) {
      throw new InputException(
          "polygons "
              + (earlier + 1)
              + " and "
              + (polygons.size() + 1)
              + " overlap"
              + near(shared.getInteriorPoint().getCoordinate())
              + "; cut one out of the other, and give shared edges the same points");
    }
  }

  private static String near(Coordinate place) {
    return " near (" + place.x + ", " + place.y + ")";
  }

  private static Outline.Point point(Coordinate place) {
    return new Outline.Point(place.x, place.y);
  }
}
