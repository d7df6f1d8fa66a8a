package org.dualcell.adapters.triangle;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.dualcell.Mesh;
import org.dualcell.MeshField;
import org.dualcell.MeshFile;
import org.dualcell.adapters.bytes.NumberWriter;
import org.dualcell.adapters.draft.Listing;
import org.dualcell.spi.MeshWriteRequest;

/**
 * Writes .node, .ele, and .edge or .face, numbered from 1. The last cell attribute is the region.
 */
final class FileSetWriter {
  private final MeshFile file;
  private final Mesh mesh;
  private final Listing listing;

  private FileSetWriter(MeshFile file) {
    this.file = file;
    this.mesh = file.mesh();
    listing = new Listing(file, false);
  }

  static List<String> write(MeshWriteRequest request) throws IOException {
    FileSetWriter writer = new FileSetWriter(request.content());
    String facets = writer.mesh.dimension() == 2 ? "edge" : "face";
    request.writeSibling("node", writer::writeNodes);
    request.writeSibling("ele", writer::writeCells);
    request.writeSibling(facets, writer::writeFacets);
    if (!List.of("node", "ele", facets).contains(request.extension())) {
      writer.listing.note("the files end in .node, .ele and ." + facets);
    }
    writer.listing.dropNames();
    writer.listing.dropPlace();
    return writer.listing.notes();
  }

  private void writeNodes(OutputStream output) throws IOException {
    NumberWriter out = NumberWriter.text(output);
    List<MeshField> fields = List.copyOf(file.vertexFields().values());
    out.int32(mesh.vertexCount())
        .int32(mesh.dimension())
        .int32(columns(fields, "vertex"))
        .int32(0)
        .endRow();
    for (int vertex = 0; vertex < mesh.vertexCount(); vertex++) {
      out.int32(vertex + 1);
      for (int axis = 0; axis < mesh.dimension(); axis++) {
        out.real(mesh.coordinate(vertex, axis));
      }
      writeValues(out, fields, vertex);
      out.endRow();
    }
    out.flush();
  }

  private void writeCells(OutputStream output) throws IOException {
    NumberWriter out = NumberWriter.text(output);
    List<MeshField> fields = List.copyOf(file.cellFields().values());
    boolean tagged = !fields.isEmpty() || !mesh.regions().isEmpty();
    out.int32(mesh.cellCount())
        .int32(mesh.dimension() + 1)
        .int32(columns(fields, "cell") + (tagged ? 1 : 0))
        .endRow();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      out.int32(cell + 1);
      for (int corner = 0; corner <= mesh.dimension(); corner++) {
        out.int32(mesh.vertex(cell, corner) + 1);
      }
      writeValues(out, fields, cell);
      if (tagged) {
        out.int32(listing.cellTag(cell));
      }
      out.endRow();
    }
    out.flush();
  }

  private void writeFacets(OutputStream output) throws IOException {
    NumberWriter out = NumberWriter.text(output);
    IntUnaryOperator markers = listing.facetTags();
    out.int32(mesh.facetCount()).int32(1).endRow();
    for (int facet = 0; facet < mesh.facetCount(); facet++) {
      out.int32(facet + 1);
      for (int corner = 0; corner < mesh.dimension(); corner++) {
        out.int32(mesh.facetVertex(facet, corner) + 1);
      }
      out.int32(markers.applyAsInt(facet)).endRow();
    }
    out.flush();
  }

  private int columns(List<MeshField> fields, String kind) {
    int columns = 0;
    for (MeshField field : fields) {
      String first = "attribute" + (columns + 1);
      columns += field.components();
      if (field.components() > 1 || !field.name().equals(first)) {
        listing.note(
            kind
                + " field '"
                + field.name()
                + "' lost its name and is now "
                + first
                + (field.components() > 1 ? " to attribute" + columns : ""));
      }
    }
    return columns;
  }

  private static void writeValues(NumberWriter out, List<MeshField> fields, int item)
      throws IOException {
    for (MeshField field : fields) {
      for (int component = 0; component < field.components(); component++) {
        out.real(field.value(item, component));
      }
    }
  }
}
