package org.dualcell.adapters.jts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dualcell.InputException;
import org.dualcell.Meshing;
import org.dualcell.Outline;
import org.dualcell.Outline.Region;
import org.dualcell.Outline.Segment;
import org.dualcell.Part;
import org.dualcell.adapters.mesher.FaceSeeds;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Polygon;

/** Turns JTS geometries into outlines, for {@link Meshing} to mesh. */
public final class Outlines {

  private final List<Outline.Point> points = new ArrayList<>();
  private final List<Segment> segments = new ArrayList<>();
  private final Zones polygons = new Zones();
  private final List<Part> partOfPolygon = new ArrayList<>();
  private final Map<String, Part> regionNames = new HashMap<>();

  /** The lines that are no rings of polygons, with their names. */
  private final List<Map.Entry<String, Geometry>> lines = new ArrayList<>();

  private int lineCount;

  private Outlines() {}

  /**
   * The outline of a geometry, whose z is ignored. Polygons are the regions 1, 2 and so on, and may
   * share edges or parts of them. One that lies inside another is a zone of it, and takes that
   * area. Each ring is a boundary part, numbered from 1 in the same order. Lines are further parts,
   * which may lie inside. Without polygons, the domain is what the lines enclose, or else the
   * convex hull of the points.
   *
   * @param name how messages call the geometry
   * @throws InputException if polygons are invalid or overlap in part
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

  /** A seed in each face that lies in a polygon. */
  private List<Region> regions() {
    List<Region> regions = new ArrayList<>();
    for (Outline.Point seed :
        polygons.isEmpty() ? List.<Outline.Point>of() : FaceSeeds.of(points, segments)) {
      polygons
          .innermost(new Coordinate(seed.x(), seed.y()))
          .ifPresent(
              polygon ->
                  regions.add(
                      new Region(seed, partOfPolygon.get(polygon), Double.POSITIVE_INFINITY)));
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
    int tag = partOfPolygon.size() + 1;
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

  private static Outline.Point point(Coordinate place) {
    return new Outline.Point(place.x, place.y);
  }
}
