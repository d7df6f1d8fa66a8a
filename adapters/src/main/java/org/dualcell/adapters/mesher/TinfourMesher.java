package org.dualcell.adapters.mesher;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.MeshQuality;
import org.dualcell.Outline;
import org.dualcell.Part;
import org.dualcell.PointLayer;
import org.dualcell.ReadOptions;
import org.dualcell.ShapeSamples;
import org.dualcell.adapters.delaunay.BoundedRefinement;
import org.dualcell.adapters.draft.BuiltMeshes;
import org.dualcell.adapters.geojson.GeoJsonReader;
import org.dualcell.adapters.triangle.PolyReader;
import org.dualcell.spi.MeshReadRequest;
import org.dualcell.spi.Mesher;
import org.dualcell.spi.MeshingRequest;

/**
 * Meshes outlines, and reads them from .poly, .wkt, GeoJSON and lone .node files. Tinfour makes the
 * first triangulation, which is then refined as by the refiner {@code delaunay}.
 *
 * <p>An outline's size is by default a tenth of the root of its area, and its least angle 25
 * degrees. An existing mesh has neither by default.
 */
public final class TinfourMesher implements Mesher {
  private static final double DEFAULT_ANGLE = 25;
  private static final double DEFAULT_EDGES_ACROSS = 10;

  /** An angle this many degrees below the one asked for is put down to rounding. */
  private static final double ANGLE_SLACK = 0.01;

  /** The constructor that {@link ServiceLoader} calls. */
  public TinfourMesher() {}

  @Override
  public String id() {
    return "tinfour";
  }

  @Override
  public Optional<Outline> read(MeshReadRequest source) throws IOException {
    return switch (source.extension()) {
      case "poly" -> Optional.of(PolyReader.outline(source));
      case "wkt" -> Optional.of(WktReader.read(source));
      case "geojson", "json" -> Optional.of(GeoJsonReader.read(source));
      case "node" ->
          source.sibling("ele").isPresent()
              ? Optional.empty()
              : Optional.of(PolyReader.points(source));
      default -> Optional.empty();
    };
  }

  @Override
  public Optional<PointLayer> readPoints(MeshReadRequest source) throws IOException {
    return source.extension().matches("(geo)?json")
        ? Optional.of(GeoJsonReader.readPoints(source))
        : Optional.empty();
  }

  @Override
  public MeshFile imported(MeshFile content, String name, ReadOptions options) {
    return BuiltMeshes.imported(content, name, options);
  }

  @Override
  public MeshFile mesh(Outline outline, MeshingRequest request) {
    List<String> notes = new ArrayList<>();
    CoarseMesh coarse = new CoarseMesh(outline, notes::add);
    double size = request.size().orElse(Math.sqrt(coarse.mesh().measure()) / DEFAULT_EDGES_ACROSS);
    double angle = request.minAngle().orElse(DEFAULT_ANGLE);
    Mesh fine = BoundedRefinement.refine(coarse.mesh(), size, coarse::maxArea, angle);
    Mesh mesh = coarse.withoutSpareTag(fine);
    MeshFile file =
        reviewed(
            mesh.withShape(ShapeSamples.inherited(coarse.withoutSpareTag(coarse.mesh()), mesh)),
            angle,
            notes);
    List<String> warnings = new ArrayList<>(outline.warnings());
    warnings.addAll(file.warnings());
    Set<Part> kept = Set.copyOf(mesh.boundaries());
    for (Part line : outline.lines()) {
      if (!kept.contains(line)) {
        warnings.add(
            "the line '"
                + line.label()
                + "' lies outside the domain, and was left out; if it is a side, give it the"
                + " polygon's own points");
      }
    }
    return file.withRemarks(file.notes(), warnings);
  }

  @Override
  public MeshFile improve(Mesh mesh, MeshingRequest request) {
    double angle = request.minAngle().orElse(0);
    Mesh fine =
        BoundedRefinement.refine(
            mesh,
            request.size().orElse(Double.POSITIVE_INFINITY),
            cell -> Double.POSITIVE_INFINITY,
            angle);
    return reviewed(fine, angle, new ArrayList<>());
  }

  private static MeshFile reviewed(Mesh mesh, double angle, List<String> notes) {
    MeshQuality quality = MeshQuality.of(mesh);
    if (quality.minAngle() < angle - ANGLE_SLACK) {
      notes.add(
          String.format(
              Locale.ROOT,
              "the least angle is %.3g degrees, since thin cells must stay in sharp corners",
              quality.minAngle()));
    }
    List<String> warnings =
        quality.delaunay()
            ? List.of()
            : List.of(
                quality.nonDelaunayFacets()
                    + " edges are not Delaunay, for lack of precision; move the domain nearer to"
                    + " the origin, or remove its finest features");
    return MeshFile.of(mesh).withRemarks(notes, warnings);
  }
}
