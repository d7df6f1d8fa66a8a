package org.dualcell.adapters.geojson;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.dualcell.InputException;
import org.dualcell.Outline;
import org.dualcell.Spelling;
import org.dualcell.adapters.jts.Outlines;
import org.dualcell.spi.MeshReadRequest;
import org.dualcell.spi.TextEncoding;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;

/** Reads an outline whose polygons are regions and whose lines are parts, named by a property. */
public final class GeoJsonReader {
  private final GeometryFactory factory = new GeometryFactory();

  private GeoJsonReader() {}

  /** The outline in a feature collection, a feature or a geometry. */
  public static Outline read(MeshReadRequest source) throws IOException {
    JsonValue root =
        JsonValue.parse(TextEncoding.decode(source.input().readAllBytes()), source.name());
    List<JsonValue> features =
        root.get("type").text().equals("FeatureCollection")
            ? root.get("features").items()
            : List.of(root);
    Set<String> known = new LinkedHashSet<>();
    features.forEach(feature -> known.addAll(feature.get("properties").members().keySet()));
    String property = property(source, known);
    GeoJsonReader reader = new GeoJsonReader();
    List<Geometry> geometries = new ArrayList<>();
    List<String> names = new ArrayList<>();
    Envelope box = new Envelope();
    for (JsonValue feature : features) {
      JsonValue geometry =
          feature.get("type").text().equals("Feature") ? feature.get("geometry") : feature;
      if (!geometry.members().isEmpty()) {
        geometries.add(reader.geometry(geometry));
        box.expandToInclude(geometries.get(geometries.size() - 1).getEnvelopeInternal());
        names.add(feature.get("properties").get(property).text());
      }
    }
    Outline outline = Outlines.of(geometries, names, source.name());
    List<String> warnings = new ArrayList<>();
    if (inDegrees(root.get("crs").get("properties").get("name").text(), box)) {
      warnings.add(
          "the coordinates of "
              + source.name()
              + " look like degrees of longitude and latitude, but are taken as lengths; if"
              + " they are degrees, project the layer to metres, as with ogr2ogr -t_srs");
    }
    if (!known.isEmpty() && !known.contains(property)) {
      warnings.add(
          "the parts of "
              + source.name()
              + " have only numbers; name them by one of the properties "
              + String.join(", ", known)
              + " with --tags, or in a case with tags under [import]");
    }
    return new Outline(
        outline.name(),
        outline.points(),
        outline.segments(),
        outline.holes(),
        outline.regions(),
        outline.regionsOnly(),
        outline.lines(),
        warnings);
  }

  /** The user's choice, or else "name" in any letter case, or else the only one. */
  private static String property(MeshReadRequest source, Set<String> known) {
    String chosen = Spelling.among(source.options().tags(), known);
    if (!chosen.isEmpty() && !known.contains(chosen)) {
      throw new InputException(source.name() + ": " + Spelling.unknown("property", chosen, known));
    }
    return chosen.isEmpty()
        ? known.stream()
            .filter(name -> name.equalsIgnoreCase("name") || known.size() == 1)
            .findFirst()
            .orElse("")
        : chosen;
  }

  private static boolean inDegrees(String system, Envelope box) {
    return (system.isEmpty() || system.matches(".*(CRS8[34]|:4326|:4258|:4269)"))
        && new Envelope(-180, 180, -90, 90).contains(box);
  }

  private Geometry geometry(JsonValue value) {
    JsonValue coordinates = value.get("coordinates");
    return switch (value.get("type").text()) {
      case "Point" -> point(coordinates);
      case "LineString" -> line(coordinates);
      case "Polygon" -> polygon(coordinates);
      case "MultiPoint" -> several(coordinates, this::point);
      case "MultiLineString" -> several(coordinates, this::line);
      case "MultiPolygon" -> several(coordinates, this::polygon);
      case "GeometryCollection" -> several(value.get("geometries"), this::geometry);
      default ->
          throw value.fault(
              "'"
                  + value.get("type").text()
                  + "' is no type of geometry; export the layer as GeoJSON again");
    };
  }

  private Geometry several(JsonValue list, Function<JsonValue, Geometry> reader) {
    return factory.createGeometryCollection(
        list.items().stream().map(reader).toArray(Geometry[]::new));
  }

  private Geometry point(JsonValue position) {
    return factory.createPoint(coordinate(position));
  }

  private Geometry line(JsonValue list) {
    if (list.items().size() == 1) {
      throw list.fault("a line needs two positions; correct it");
    }
    return factory.createLineString(coordinates(list));
  }

  private Geometry polygon(JsonValue list) {
    List<LinearRing> rings = new ArrayList<>();
    for (JsonValue ring : list.items()) {
      Coordinate[] points = coordinates(ring);
      if (points.length < 4 || !points[0].equals2D(points[points.length - 1])) {
        throw ring.fault("a ring needs four positions, and must end where it starts; close it");
      }
      rings.add(factory.createLinearRing(points));
    }
    return rings.isEmpty()
        ? factory.createPolygon()
        : factory.createPolygon(rings.get(0), rings.stream().skip(1).toArray(LinearRing[]::new));
  }

  private static Coordinate[] coordinates(JsonValue list) {
    return list.items().stream().map(GeoJsonReader::coordinate).toArray(Coordinate[]::new);
  }

  private static Coordinate coordinate(JsonValue position) {
    try {
      double[] values =
          position.items().stream()
              .limit(2)
              .mapToDouble(item -> Double.parseDouble(item.text()))
              .toArray();
      if (values.length == 2 && Double.isFinite(values[0] + values[1])) {
        return new Coordinate(values[0], values[1]);
      }
    } catch (NumberFormatException noNumber) {
      // It is refused below.
    }
    throw position.fault("a position needs two numbers, as in [10, 20]; correct it");
  }
}
