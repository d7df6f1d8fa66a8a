package org.dualcell.hdf;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.MeshField;
import org.dualcell.MeshFile;
import org.dualcell.Part;
import org.dualcell.adapters.draft.Listing;
import org.dualcell.spi.AtomicFile;
import org.dualcell.spi.MeshWriteRequest;

/**
 * Writes the cells as one XDMF file, the tagged facets as another, and the arrays of both in HDF5.
 */
final class XdmfWriter {
  private final MeshFile file;
  private final Mesh mesh;
  private final Listing listing;
  private final String stem;
  private final Map<String, Object> arrays = new LinkedHashMap<>();

  private XdmfWriter(MeshFile file, String stem) {
    this.file = file;
    this.stem = stem;
    mesh = file.mesh();
    listing = new Listing(file, true);
  }

  static List<String> write(MeshWriteRequest request) throws IOException {
    XdmfWriter writer = new XdmfWriter(request.content(), XdmfFormat.stem(request.file()));
    String geometry = writer.geometry();
    String cells = writer.cells(geometry);
    String facets = writer.listing.facets().length == 0 ? "" : writer.facets(geometry);
    writer.writeArrays(request.file().resolveSibling(writer.stem + ".h5"));
    Path beside = request.file().resolveSibling(XdmfFormat.facetFile(request.file()));
    if (!facets.isEmpty()) {
      AtomicFile.write(beside, output -> output.write(facets.getBytes(StandardCharsets.UTF_8)));
      writer.listing.note("the boundary parts are in " + beside.getFileName());
    } else if (Files.exists(beside)) {
      writer.listing.note(beside.getFileName() + " is of an earlier mesh; remove it");
    }
    request.write(output -> output.write(cells.getBytes(StandardCharsets.UTF_8)));
    return writer.listing.notes();
  }

  /** The library writes to a path alone, so its file is copied into place. */
  private void writeArrays(Path target) throws IOException {
    Path scratch = Files.createTempFile("dualcell", ".h5");
    try {
      try (WritableHdfFile data = HdfFile.write(scratch)) {
        arrays.forEach(data::putDataset);
      }
      AtomicFile.write(target, output -> Files.copy(scratch, output));
    } finally {
      Files.deleteIfExists(scratch);
    }
  }

  private String geometry() {
    int axes = listing.level() ? mesh.dimension() : 3;
    return "<Geometry GeometryType=\""
        + "XYZ".substring(0, axes)
        + "\">"
        + reals(listing.nodeCount(), axes, listing::position)
        + "</Geometry>\n";
  }

  private String cells(String geometry) {
    StringBuilder text =
        new StringBuilder(topology(mesh.dimension(), mesh.cellCount(), listing::cell) + geometry);
    if (!mesh.regions().isEmpty()) {
      text.append(
          attribute(
              "region",
              "Cell",
              1,
              integers(mesh.cellCount(), cell -> new int[] {listing.cellTag(cell)})));
    }
    for (MeshField field : file.vertexFields().values()) {
      text.append(
          attribute(
              field.name(),
              "Node",
              field.components(),
              reals(
                  listing.nodeCount(),
                  field.components(),
                  (node, k) -> listing.value(field, node, k))));
    }
    for (MeshField field : file.cellFields().values()) {
      text.append(
          attribute(
              field.name(),
              "Cell",
              field.components(),
              reals(mesh.cellCount(), field.components(), field::value)));
    }
    return grid(text + names(mesh.regions(), mesh.dimension()));
  }

  private String facets(String geometry) {
    int[] facets = listing.facets();
    IntUnaryOperator tags = listing.facetTags();
    return grid(
        topology(mesh.dimension() - 1, facets.length, k -> listing.facet(facets[k]))
            + geometry
            + attribute(
                "boundary",
                "Cell",
                1,
                integers(facets.length, k -> new int[] {tags.applyAsInt(facets[k])}))
            + names(mesh.boundaries(), mesh.dimension() - 1));
  }

  private static String grid(String content) {
    return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        + "<Xdmf Version=\"3.0\">\n"
        + "<Domain>\n"
        + "<Grid Name=\"mesh\" GridType=\"Uniform\">\n"
        + content
        + "</Grid>\n</Domain>\n</Xdmf>\n";
  }

  private String topology(int dimension, int count, IntFunction<int[]> nodes) {
    List<String> types =
        listing.quadratic()
            ? List.of("Edge_3", "Triangle_6", "Tetrahedron_10")
            : List.of("Polyline", "Triangle", "Tetrahedron");
    return "<Topology TopologyType=\""
        + types.get(dimension - 1)
        + "\" NumberOfElements=\""
        + count
        + "\" NodesPerElement=\""
        + nodes.apply(0).length
        + "\">"
        + integers(count, nodes)
        + "</Topology>\n";
  }

  private String attribute(String name, String centre, int components, String item) {
    return "<Attribute Name=\""
        + escaped(name)
        + "\" AttributeType=\""
        + (components == 1 ? "Scalar" : components <= 3 ? "Vector" : "Matrix")
        + "\" Center=\""
        + centre
        + "\">"
        + item
        + "</Attribute>\n";
  }

  /** As meshio keeps them. */
  private String names(List<Part> parts, int dimension) {
    List<String> names =
        parts.stream()
            .filter(part -> !part.name().isEmpty())
            .map(
                part ->
                    "<map key=\""
                        + escaped(part.name())
                        + "\" dim=\""
                        + dimension
                        + "\">"
                        + part.tag()
                        + "</map>")
            .toList();
    return names.isEmpty()
        ? ""
        : "<Information Name=\"Information\" Value=\""
            + names.size()
            + "\"><![CDATA[<main>"
            + String.join("", names)
            + "</main>]]></Information>\n";
  }

  private interface Table {
    double value(int row, int column);
  }

  private String reals(int rows, int columns, Table table) {
    double[][] values = new double[rows][columns];
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        values[row][column] = table.value(row, column);
      }
    }
    return item(values, columns, "NumberType=\"Float\" Precision=\"8\"");
  }

  private String integers(int rows, IntFunction<int[]> row) {
    int[][] values = IntStream.range(0, rows).mapToObj(row).toArray(int[][]::new);
    return item(values, values[0].length, "NumberType=\"Int\" Precision=\"4\"");
  }

  private String item(Object[] rows, int columns, String type) {
    String name = "data" + arrays.size();
    arrays.put(name, rows);
    return "<DataItem Dimensions=\""
        + rows.length
        + " "
        + columns
        + "\" "
        + type
        + " Format=\"HDF\">"
        + escaped(stem)
        + ".h5:/"
        + name
        + "</DataItem>";
  }

  private String escaped(String name) {
    String safe = name.replaceAll("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF]", "?");
    if (!safe.equals(name)) {
      listing.note("characters in names that XML cannot hold are now question marks");
    }
    return safe.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
