package org.dualcell.cli.output;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dualcell.CurvedPart;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.MeshQuality;
import org.dualcell.Part;

/** A mesh's counts, parts and quality, for people or for programs. */
public final class MeshSummary {

  private final MeshFile file;
  private final Mesh mesh;
  private final MeshQuality quality;
  private final List<CurvedPart> shapes;
  private final List<Extent> regions;
  private final List<Extent> boundaries;

  /** How much of the mesh a part holds, in cells or facets. */
  private static final class Extent {
    final Part part;
    int count;
    double measure;

    Extent(Part part) {
      this.part = part;
    }
  }

  /** Measures a mesh, in time proportional to its size. */
  public MeshSummary(MeshFile file, List<CurvedPart> shapes) {
    this.shapes = shapes;
    this.file = file;
    mesh = file.mesh();
    quality = MeshQuality.of(mesh);
    regions = extents(mesh.regions(), mesh.cellCount(), mesh::cellTags, mesh::measure);
    boundaries = extents(mesh.boundaries(), mesh.facetCount(), mesh::facetTags, mesh::facetMeasure);
  }

  private static List<Extent> extents(
      List<Part> parts, int items, IntFunction<List<Integer>> tags, IntToDoubleFunction measure) {
    Map<Integer, Extent> byTag = new LinkedHashMap<>();
    parts.forEach(part -> byTag.put(part.tag(), new Extent(part)));
    for (int item = 0; item < items; item++) {
      for (Integer tag : tags.apply(item)) {
        Extent extent = Objects.requireNonNull(byTag.get(tag));
        extent.count++;
        extent.measure += measure.applyAsDouble(item);
      }
    }
    return List.copyOf(byTag.values());
  }

  /** One JSON object. */
  public String json() {
    return new Json()
        .with("dimension", mesh.dimension())
        .with("vertices", mesh.vertexCount())
        .with("cells", mesh.cellCount())
        .with("measure", mesh.measure())
        .with("boundaryFacets", mesh.boundaryFacetCount())
        .with("untaggedBoundaryFacets", untagged())
        .with("minAngle", quality.minAngle())
        .with("maxAngle", quality.maxAngle())
        .with("delaunay", quality.delaunay())
        .with("nonDelaunayFacets", quality.nonDelaunayFacets())
        .with("regions", json(regions, "cells"))
        .with("boundaries", json(boundaries, "facets"))
        .with("shapes", shapes.stream().map(MeshSummary::json).toList())
        .with("vertexFields", List.copyOf(file.vertexFields().keySet()))
        .with("cellFields", List.copyOf(file.cellFields().keySet()))
        .with("notes", file.notes())
        .with("warnings", file.warnings())
        .text();
  }

  private static Json json(CurvedPart shape) {
    return new Json()
        .with("kind", shape.kind())
        .with("parts", shape.parts())
        .with("facets", shape.facets())
        .with("radius", shape.radius())
        .with("doubt", shape.doubt())
        .with("followed", shape.followed());
  }

  private static List<Json> json(List<Extent> extents, String items) {
    return extents.stream()
        .map(
            extent ->
                new Json()
                    .with("tag", extent.part.tag())
                    .with("name", extent.part.name())
                    .with("measure", extent.measure)
                    .with(items, extent.count))
        .toList();
  }

  /** Lines of text. */
  public String text() {
    int kind = mesh.dimension() - 1;
    List<String> lines = new ArrayList<>();
    lines.add(line("dimension", "%d", mesh.dimension()));
    lines.add(line("vertices", "%d", mesh.vertexCount()));
    lines.add(
        line(List.of("segments", "triangles", "tetrahedra").get(kind), "%d", mesh.cellCount()));
    lines.add(line(List.of("length", "area", "volume").get(kind), "%.10g", mesh.measure()));
    lines.add(
        line(
            "boundary facets",
            "%d, of which %d in no part",
            mesh.boundaryFacetCount(),
            untagged()));
    if (kind > 0) {
      lines.add(
          line(
              kind == 1 ? "angles" : "dihedral angles",
              "%.1f to %.1f degrees",
              quality.minAngle(),
              quality.maxAngle()));
    }
    lines.add(line("Voronoi scheme", "%s", suitability()));
    regions.forEach(extent -> lines.add(describe("region", extent, "cells")));
    boundaries.forEach(extent -> lines.add(describe("boundary", extent, "facets")));
    shapes.stream()
        .collect(
            Collectors.groupingBy(
                this::describe, LinkedHashMap::new, Collectors.summingInt(CurvedPart::facets)))
        .forEach((shape, facets) -> lines.add(line("shape", "%s; facets: %d", shape, facets)));
    file.vertexFields().keySet().forEach(name -> lines.add(line("vertex field", "%s", name)));
    file.cellFields().keySet().forEach(name -> lines.add(line("cell field", "%s", name)));
    return String.join("\n", lines);
  }

  private String suitability() {
    return quality.delaunay()
        ? "suited: the mesh is boundary-conforming Delaunay"
        : "not suited: "
            + quality.nonDelaunayFacets()
            + " facets are not Delaunay; Donald volumes are used by default";
  }

  private long untagged() {
    return IntStream.range(0, mesh.boundaryFacetCount())
        .filter(facet -> mesh.facetTags(facet).isEmpty())
        .count();
  }

  private String describe(CurvedPart shape) {
    return shape.kind()
        + (shape.radius() > 0
            ? " of radius "
                + new BigDecimal(shape.radius(), new MathContext(8))
                    .stripTrailingZeros()
                    .toPlainString()
            : "")
        + (shape.parts().isEmpty() ? "" : " at \"" + String.join("\", \"", shape.parts()) + "\"")
        + (!shape.followed()
            ? shape.kind().contains("fillet")
                ? ", taken as flat"
                : ", only suggested: set geometry.shape = \"smooth\" to follow it"
            : shape.doubt() > 0
                ? String.format(Locale.ROOT, ", known to %.1e", shape.doubt())
                : ", exact");
  }

  private static String describe(String kind, Extent extent, String items) {
    String name = extent.part.name().isEmpty() ? "" : "\"" + extent.part.name() + "\", ";
    return line(
        kind + " " + extent.part.tag(),
        "%s%d %s, measure %.10g",
        name,
        extent.count,
        items,
        extent.measure);
  }

  @SuppressWarnings("AnnotateFormatMethod") // the annotation would add a dependency
  private static String line(String label, String format, Object... values) {
    return String.format(Locale.ROOT, "%-16s ", label) + String.format(Locale.ROOT, format, values);
  }
}
