package org.dualcell.adapters.geojson;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.Outline;
import org.dualcell.PointLayer;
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
  /**
   * The ranges of EPSG's and ESRI's codes that hold projected systems alone. Elsewhere geographic
   * ones lie among them.
   */
  private static final Pattern PROJECTED =
      Pattern.compile(
          "(?is)(.*\\D)?(2\\d{3}|3[0-7]\\d\\d|3857|(2[1-9]|3[0-2])\\d{3}|10[23]\\d{3})|\\s*PROJC.*");

  private final GeometryFactory factory = new GeometryFactory();

  private GeoJsonReader() {}

  /** The outline in a feature collection, a feature or a geometry. */
  public static Outline read(MeshReadRequest source) throws IOException {
    JsonValue root = parse(source);
    List<JsonValue> features = features(root);
    Set<String> known = new LinkedHashSet<>();
    features.forEach(feature -> known.addAll(feature.get("properties").members().keySet()));
    String property = property(source, known);
    GeoJsonReader reader = new GeoJsonReader();
    List<Geometry> geometries = new ArrayList<>();
    List<String> names = new ArrayList<>();
    Envelope box = new Envelope();
    for (JsonValue feature : features) {
      JsonValue geometry = geometryOf(feature);
      if (!geometry.members().isEmpty()) {
        geometries.add(reader.geometry(geometry));
        box.expandToInclude(geometries.get(geometries.size() - 1).getEnvelopeInternal());
        names.add(feature.get("properties").get(property).text());
      }
    }
    Outline outline = Outlines.of(geometries, names, source.name());
    List<String> warnings = new ArrayList<>(ofDegrees(root, box));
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

  /** The points among the features, with their properties. */
  public static PointLayer readPoints(MeshReadRequest source) throws IOException {
    JsonValue root = parse(source);
    List<PointLayer.Feature> points = new ArrayList<>();
    Envelope box = new Envelope();
    for (JsonValue feature : features(root)) {
      Map<String, String> properties = new LinkedHashMap<>();
      feature
          .get("properties")
          .members()
          .forEach((name, value) -> properties.put(name, value.text()));
      for (JsonValue position : positionsOfPoints(geometryOf(feature)).toList()) {
        Coordinate place = coordinate(position);
        box.expandToInclude(place);
        points.add(
            new PointLayer.Feature(
                feature.line(),
                Double.isNaN(place.z)
                    ? List.of(place.x, place.y)
                    : List.of(place.x, place.y, place.z),
                properties));
      }
    }
    return new PointLayer(points, ofDegrees(root, box));
  }

  private static Stream<JsonValue> positionsOfPoints(JsonValue geometry) {
    return switch (geometry.get("type").text()) {
      case "Point" -> Stream.of(geometry.get("coordinates"));
      case "MultiPoint" -> geometry.get("coordinates").items().stream();
      default ->
          geometry.get("geometries").items().stream().flatMap(GeoJsonReader::positionsOfPoints);
    };
  }

  private static JsonValue parse(MeshReadRequest source) throws IOException {
    return JsonValue.parse(TextEncoding.decode(source.input().readAllBytes()), source.name());
  }

  private static List<JsonValue> features(JsonValue root) {
    return root.get("type").text().equals("FeatureCollection")
        ? root.get("features").items()
        : List.of(root);
  }

  private static JsonValue geometryOf(JsonValue feature) {
    return feature.get("type").text().equals("Feature") ? feature.get("geometry") : feature;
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

  /**
   * A warning if the coordinates could be degrees, and the file names no system known as projected.
   */
  private static List<String> ofDegrees(JsonValue root, Envelope box) {
    JsonValue system = root.get("crs").get("properties");
    return new Envelope(-180, 360, -90, 90).contains(box)
            && !PROJECTED.matcher(system.get("name").text() + system.get("code").text()).matches()
        ? List.of(
            "the coordinates of "
                + root.file()
                + " look like degrees of longitude and latitude, but are taken as lengths; if they"
                + " are degrees, project the layer to metres, as with ogr2ogr -t_srs")
        : List.of();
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
        String height = position.items().size() > 2 ? position.items().get(2).text() : "";
        return new Coordinate(
            values[0], values[1], height.isEmpty() ? Double.NaN : Double.parseDouble(height));
      }
    } catch (NumberFormatException noNumber) {
      // It is refused below.
    }
    throw position.fault("a position needs two numbers, as in [10, 20]; correct it");
  }
}
