package org.dualcell.adapters.jts;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;
import org.locationtech.jts.index.quadtree.Quadtree;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;

/** Valid polygons, any two of which lie apart or one inside the other. */
final class Zones {
  /** An overlap no wider than so many ulps comes from rounding a point on a shared edge. */
  private static final double ROUNDING = 4;

  private record Zone(int number, PreparedGeometry prepared, double area) {
    Geometry polygon() {
      return prepared.getGeometry();
    }
  }

  private final Quadtree nearby = new Quadtree();
  private int count;

  boolean isEmpty() {
    return count == 0;
  }

  void add(Polygon polygon) {
    TopologyValidationError error = new IsValidOp(polygon).getValidationError();
    if (error != null) {
      throw new InputException(
          "polygon "
              + (count + 1)
              + " is invalid: "
              + error.getMessage().toLowerCase(Locale.ROOT)
              + near(error.getCoordinate())
              + "; correct its rings");
    }
    Zone zone = new Zone(count++, PreparedGeometryFactory.prepare(polygon), polygon.getArea());
    around(polygon.getEnvelopeInternal()).forEach(earlier -> check(earlier, zone));
    nearby.insert(polygon.getEnvelopeInternal(), zone);
  }

  /** The number, from 0, of the least polygon that holds a place. */
  Optional<Integer> innermost(Coordinate place) {
    return around(new Envelope(place))
        .filter(zone -> zone.prepared.intersects(zone.polygon().getFactory().createPoint(place)))
        .min(Comparator.comparingDouble(Zone::area))
        .map(Zone::number);
  }

  private Stream<Zone> around(Envelope box) {
    List<Zone> found = new ArrayList<>();
    nearby.query(box, zone -> found.add((Zone) zone));
    return found.stream().filter(zone -> box.intersects(zone.polygon().getEnvelopeInternal()));
  }

  private static void check(Zone earlier, Zone later) {
    Zone outer = earlier.area >= later.area ? earlier : later;
    Geometry inner = (earlier.area >= later.area ? later : earlier).polygon();
    if (!outer.prepared.intersects(inner) || outer.prepared.containsProperly(inner)) {
      return;
    }
    Geometry shared = OverlayNGRobust.overlay(outer.polygon(), inner, OverlayNG.INTERSECTION);
    if (isSliver(shared, inner)) {
      return;
    }
    String both = "polygons " + (earlier.number + 1) + " and " + (later.number + 1);
    Geometry beyond = OverlayNGRobust.overlay(inner, outer.polygon(), OverlayNG.DIFFERENCE);
    if (!isSliver(beyond, inner)) {
      throw new InputException(
          both
              + " overlap"
              + near(shared.getInteriorPoint().getCoordinate())
              + "; cut one out of the other, or clip it to lie inside, and give shared edges the"
              + " same points");
    }
    if (isSliver(OverlayNGRobust.overlay(outer.polygon(), inner, OverlayNG.DIFFERENCE), inner)) {
      throw new InputException(both + " overlap wholly; remove one");
    }
  }

  private static boolean isSliver(Geometry area, Geometry of) {
    Envelope box = of.getEnvelopeInternal();
    double ulp = Math.ulp(Math.abs(box.getMinX()) + Math.abs(box.getMinY()) + box.getDiameter());
    return area.getArea() <= ROUNDING * ulp * area.getLength();
  }

  private static String near(Coordinate place) {
    return " near (" + place.x + ", " + place.y + ")";
  }
}
