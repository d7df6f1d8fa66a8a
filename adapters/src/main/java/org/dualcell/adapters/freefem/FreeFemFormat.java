package org.dualcell.adapters.freefem;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.regex.Pattern;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.adapters.bytes.NumberWriter;
import org.dualcell.adapters.bytes.Tokenizer;
import org.dualcell.adapters.draft.ElementShape;
import org.dualcell.adapters.draft.Listing;
import org.dualcell.adapters.draft.MeshDraft;
import org.dualcell.spi.MeshFormat;
import org.dualcell.spi.MeshReadRequest;
import org.dualcell.spi.MeshWriteRequest;

/**
 * The text that FreeFem++'s savemesh writes: three counts, then vertices, cells and labelled
 * facets, each with a tag at the end of its row.
 */
public final class FreeFemFormat implements MeshFormat {
  private static final Pattern START = Pattern.compile("\\s*\\d+[ \\t]+\\d+[ \\t]+\\d+[ \\t]*\\R");

  /** The provider, as {@link java.util.ServiceLoader} makes it. */
  public FreeFemFormat() {}

  @Override
  public String id() {
    return "freefem";
  }

  @Override
  public List<String> extensions() {
    return List.of("msh");
  }

  @Override
  public boolean borrowsExtensions() {
    return true;
  }

  @Override
  public boolean recognizes(String start) {
    return START.matcher(start).lookingAt();
  }

  @Override
  public MeshFile read(MeshReadRequest request) throws IOException {
    Tokenizer text = Tokenizer.of(request.input(), request.name());
    MeshDraft draft = new MeshDraft();
    int[] counts = {text.count(), text.count(), text.count()};
    double[] row = new double[5];
    int axes = 0;
    for (int node = 1; node <= counts[0]; node++) {
      axes = row(text, row, axes, 3) - 1;
      draft.node(node, row[0], row[1], axes == 3 ? row[2] : 0, text::fault);
    }
    int corners = 0;
    long[] nodes = new long[row.length];
    for (long element = 1; element <= (long) counts[1] + counts[2]; element++) {
      corners =
          row(text, row, element == counts[1] + 1L ? corners - 1 : corners, axes == 3 ? 4 : 3) - 1;
      ElementShape shape = ElementShape.simplex(corners - 1);
      Arrays.setAll(nodes, k -> (long) row[k]);
      draft.element(shape, element, draft.tagged(shape, (int) row[corners]), nodes, text::fault);
    }
    if (text.hasWord()) {
      throw text.fault("there are more rows than the first line announces; correct its counts");
    }
    if (!text.endedLine()) {
      draft.warn(
          request.name() + " ends without a line break; check that its last row is not cut short");
    }
    return draft.finish(request.name(), request.options());
  }

  /**
   * Reads a row and returns its length.
   *
   * @param entries how many come before the tag; 0 for a first row, which may have up to the most
   */
  private static int row(Tokenizer text, double[] row, int entries, int most) throws IOException {
    int length = 0;
    do {
      row[length++] = text.real();
    } while (length < row.length && text.hasWordInLine());
    if (entries > 0 ? length != entries + 1 : (length < most || length > most + 1)) {
      throw text.fault(
          "a row has "
              + length
              + " numbers, so a count in the first line is false, or the file is damaged; export it"
              + " again");
    }
    return length;
  }

  @Override
  public List<String> write(MeshWriteRequest request) throws IOException {
    Listing listing = new Listing(request.content(), false);
    request.write(output -> write(request.content().mesh(), listing, output));
    listing.dropNames();
    listing.dropFields();
    listing.dropPlace();
    return listing.notes();
  }

  /** FreeFem++ needs every boundary facet, with a label or not. */
  private static void write(Mesh mesh, Listing listing, OutputStream output) throws IOException {
    NumberWriter out = NumberWriter.text(output);
    IntUnaryOperator labels = listing.facetTags();
    int[] onVertices = new int[mesh.vertexCount()];
    for (int facet : listing.facets()) {
      Arrays.stream(listing.facet(facet))
          .forEach(vertex -> onVertices[vertex] = labels.applyAsInt(facet));
    }
    out.int32(mesh.vertexCount()).int32(mesh.cellCount()).int32(mesh.facetCount()).endRow();
    for (int vertex = 0; vertex < mesh.vertexCount(); vertex++) {
      for (int axis = 0; axis < mesh.dimension(); axis++) {
        out.real(mesh.coordinate(vertex, axis));
      }
      out.int32(onVertices[vertex]).endRow();
    }
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      out.fromOne(listing.cell(cell)).int32(listing.cellTag(cell)).endRow();
    }
    for (int facet = 0; facet < mesh.facetCount(); facet++) {
      out.fromOne(listing.facet(facet)).int32(labels.applyAsInt(facet)).endRow();
    }
    out.flush();
  }
}
