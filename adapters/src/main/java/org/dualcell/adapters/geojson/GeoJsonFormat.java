package org.dualcell.adapters.geojson;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import org.dualcell.InputException;
import org.dualcell.MeshField;
import org.dualcell.MeshFile;
import org.dualcell.Volumes;
import org.dualcell.adapters.jts.DualPolygons;
import org.dualcell.spi.MeshFormat;
import org.dualcell.spi.MeshReadRequest;
import org.dualcell.spi.MeshWriteRequest;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;

/** Writes the control volumes of a 2D mesh as features, with the vertices' numbers and fields. */
public final class GeoJsonFormat implements MeshFormat {
  /** The provider, as {@link java.util.ServiceLoader} makes it. */
  public GeoJsonFormat() {}

  @Override
  public String id() {
    return "geojson";
  }

  @Override
  public List<String> extensions() {
    return List.of("geojson");
  }

  @Override
  public List<String> variants() {
    return List.of("voronoi", "donald");
  }

  @Override
  public boolean supports(int dimension) {
    return dimension == 2;
  }

  @Override
  public boolean writesDual(String variant) {
    return true;
  }

  @Override
  public MeshFile read(MeshReadRequest request) {
    throw new InputException(
        request.name() + " is an outline, which must be meshed first; run 'dualcell mesh' on it");
  }

  @Override
  public List<String> write(MeshWriteRequest request) throws IOException {
    MeshFile file = request.content();
    List<Geometry> volumes;
    try {
      volumes =
          DualPolygons.of(
              file.mesh(),
              request.variant().isEmpty()
                  ? Volumes.AUTO
                  : Volumes.valueOf(request.variant().toUpperCase(Locale.ROOT)));
    } catch (InputException fault) {
      throw new InputException(request.file() + ": " + fault.getMessage(), fault);
    }
    request.write(output -> Features.write(file, volumes, output));
    return List.of(
        "the file holds the control volumes in the mesh's coordinates, without parts or cell"
            + " fields; give the layer its coordinate system in your GIS");
  }

  /** A class of its own, so that only this format needs the JSON library. */
  private static final class Features {
    static void write(MeshFile file, List<Geometry> volumes, OutputStream output)
        throws IOException {
      JsonGenerator json = new JsonFactory().createGenerator(output);
      json.writeStartObject();
      json.writeStringField("type", "FeatureCollection");
      json.writeArrayFieldStart("features");
      for (int vertex = 0; vertex < volumes.size(); vertex++) {
        json.writeStartObject();
        json.writeStringField("type", "Feature");
        json.writeObjectFieldStart("properties");
        json.writeNumberField("vertex", file.vertexNumber(vertex));
        json.writeNumberField("measure", volumes.get(vertex).getArea());
        for (MeshField field : file.vertexFields().values()) {
          for (int k = 0; k < field.components(); k++) {
            json.writeFieldName(
                (field.name().matches("vertex|measure") ? "field_" : "")
                    + field.name()
                    + (field.components() > 1 ? "_" + (k + 1) : ""));
            if (Double.isFinite(field.value(vertex, k))) {
              json.writeNumber(field.value(vertex, k));
            } else {
              json.writeNull();
            }
          }
        }
        json.writeEndObject();
        geometry(json, volumes.get(vertex));
        json.writeEndObject();
      }
      json.writeEndArray();
      json.writeEndObject();
      json.writeRaw('\n');
      json.flush();
    }

    private static void geometry(JsonGenerator json, Geometry volume) throws IOException {
      boolean several = volume.getNumGeometries() != 1;
      json.writeObjectFieldStart("geometry");
      json.writeStringField("type", several ? "MultiPolygon" : "Polygon");
      json.writeArrayFieldStart("coordinates");
      for (int piece = 0; piece < volume.getNumGeometries(); piece++) {
        Polygon polygon = (Polygon) volume.getGeometryN(piece);
        if (several) {
          json.writeStartArray();
        }
        for (int ring = -1; ring < polygon.getNumInteriorRing(); ring++) {
          Coordinate[] points =
              (ring < 0 ? polygon.getExteriorRing() : polygon.getInteriorRingN(ring))
                  .getCoordinates();
          boolean forwards = Orientation.isCCW(points) == (ring < 0);
          json.writeStartArray();
          for (int k = 0; k < points.length; k++) {
            Coordinate point = points[forwards ? k : points.length - 1 - k];
            json.writeArray(new double[] {point.x, point.y}, 0, 2);
          }
          json.writeEndArray();
        }
        if (several) {
          json.writeEndArray();
        }
      }
      json.writeEndArray();
      json.writeEndObject();
    }
  }
}
