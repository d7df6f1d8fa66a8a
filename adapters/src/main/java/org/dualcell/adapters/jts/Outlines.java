package org.dualcell.adapters.jts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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
import org.locationtech.jts.index.quadtree.Quadtree;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;

/** Turns JTS geometries into outlines, for {@link Meshing} to mesh. */
public final class Outlines {
  /** An overlap no wider than so many ulps comes from rounding a point on a shared edge. */
  private static final double ROUNDING = 4;

  /**
   * Half the width of such a strip, as a share of the polygon: far above rounding, and below any
   * cell.
   */
  private static final double STRIP = 1e-9;

  private final List<Outline.Point> points = new ArrayList<>();
  private final List<Segment> segments = new ArrayList<>();
  private final List<Polygon> polygons = new ArrayList<>();
  private final List<Part> partOfPolygon = new ArrayList<>();
  private final Map<String, Part> regionNames = new HashMap<>();

  /** The lines that are no rings of polygons, with their names. */
  private final List<Map.Entry<String, Geometry>> lines = new ArrayList<>();

  private final Quadtree nearby = new Quadtree();
  private int lineCount;

  private Outlines() {}

  /**
   * The outline of a geometry, whose z is ignored. Polygons are the regions 1, 2 and so on, and may
   * share edges or parts of them. Each ring is a boundary part, numbered from 1 in the same order.
   * Lines are further parts, which may lie inside. Without polygons, the domain is what the lines
   * enclose, or else the convex hull of the points.
   *
   * @param name how messages call the geometry
   * @throws InputException if polygons are invalid or overlap
   */
  public static Outline of(Geometry geometry, String name) {
    return of(List.of(geometry), List.of(""), name);
  }

  /**
   * As {@link #of(Geometry, String)}, with a name for each geometry. Polygons of one name are one
   * region, and lines of one name one part; an empty name joins nothing.
   */
  public static Outline of(List<? extends Geometry> geometries, List<String> names, String name) {
    if (names.size() != geometries.size()) {
      throw new InputException(name + ": give one name for each geometry");
    }
    Outlines parts = new Outlines();
    try {
      for (int k = 0; k < names.size(); k++) {
        parts.add(geometries.get(k), names.get(k));
      }
      List<Part> named = parts.addLines();
      return new Outline(
          name,
          parts.points,
          parts.segments,
          List.of(),
          parts.regions(),
          !parts.polygons.isEmpty(),
          named,
          List.of());
    } catch (InputException fault) {
      throw new InputException(name + ": " + fault.getMessage(), fault);
    }
  }

  /** Lines take the tags after those of the rings. */
  private List<Part> addLines() {
    Map<String, Part> named = new LinkedHashMap<>();
    List<Part> parts = new ArrayList<>();
    for (Map.Entry<String, Geometry> line : lines) {
      Part part = named.get(line.getKey());
      if (part == null || part.name().isEmpty()) {
        part = new Part(++lineCount, line.getKey());
        named.put(part.name(), part);
        parts.add(part);
      }
      addSegments(line.getValue(), part.tag());
    }
    return polygons.isEmpty()
        ? parts.stream().filter(part -> !part.name().isEmpty()).toList()
        : parts;
  }

  private void addSegments(Geometry geometry, int tag) {
    Coordinate[] line = geometry.getCoordinates();
    for (int end = 1; end < line.length; end++) {
      segments.add(new Segment(point(line[end - 1]), point(line[end]), tag));
    }
  }

  /**
   * A seed in each face that the lines make of a polygon. Rounding may add slivers, so lines cut as
   * thin strips.
   */
  private List<Region> regions() {
    List<Region> regions = new ArrayList<>();
    for (int k = 0; k < polygons.size(); k++) {
      Geometry faces = polygons.get(k);
      Envelope box = faces.getEnvelopeInternal();
      for (Map.Entry<String, Geometry> line : lines) {
        if (box.intersects(line.getValue().getEnvelopeInternal())) {
          faces =
              OverlayNGRobust.overlay(
                  faces,
                  line.getValue().buffer(STRIP * box.getDiameter(), 1),
                  OverlayNG.DIFFERENCE);
        }
      }
      for (int face = 0; face < faces.getNumGeometries() && !faces.isEmpty(); face++) {
        regions.add(
            new Region(
                point(faces.getGeometryN(face).getInteriorPoint().getCoordinate()),
                partOfPolygon.get(k),
                Double.POSITIVE_INFINITY));
      }
    }
    return regions;
  }

  private void add(Geometry geometry, String name) {
    if (geometry.isEmpty()) {
      return;
    }
    if (geometry instanceof GeometryCollection) {
      for (int member = 0; member < geometry.getNumGeometries(); member++) {
        add(geometry.getGeometryN(member), name);
      }
    } else if (geometry instanceof Polygon polygon) {
      addPolygon(polygon, name);
    } else if (geometry instanceof LineString) {
      Arrays.stream(geometry.getCoordinates()).forEach(Outlines::point);
      lines.add(Map.entry(name, geometry));
    } else {
      points.add(point(geometry.getCoordinate()));
    }
  }

  private void addPolygon(Polygon polygon, String name) {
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
    for (Object earlier : nearby.query(polygon.getEnvelopeInternal())) {
      checkApart((Integer) earlier, polygon);
    }
    nearby.insert(polygon.getEnvelopeInternal(), polygons.size());
    polygons.add(polygon);
    Geometry rings = polygon.getBoundary();
    for (int ring = 0; ring < rings.getNumGeometries(); ring++) {
      addSegments(rings.getGeometryN(ring), ++lineCount);
    }
    partOfPolygon.add(
        name.isEmpty()
            ? new Part(tag, "")
            : regionNames.computeIfAbsent(name, unused -> new Part(tag, name)));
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
