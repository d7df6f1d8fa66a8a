package org.dualcell.adapters.medit;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.MeshField;
import org.dualcell.MeshFile;
import org.dualcell.adapters.bytes.NumberWriter;
import org.dualcell.adapters.draft.ElementShape;
import org.dualcell.adapters.draft.Listing;

/** Writes a Medit file as text, or as binary of version 2, the last that MMG reads. */
final class MeditWriter {
  private final MeshFile file;
  private final Mesh mesh;
  private final Listing listing;
  private final NumberWriter out;
  private final boolean binary;
  private final int axes;

  /** The number of bytes of a binary file, up to the end of the current table. */
  private long length = 8;

  MeditWriter(MeshFile file, Listing listing, OutputStream output, boolean binary)
      throws IOException {
    this.file = file;
    this.listing = listing;
    this.binary = binary;
    mesh = file.mesh();
    axes = listing.level() ? mesh.dimension() : 3;
    out = binary ? NumberWriter.binary(output) : NumberWriter.text(output);
    if (binary) {
      out.int32(1).int32(2);
    } else {
      out.line("MeshVersionFormatted 2");
    }
    table(Keyword.DIMENSION, axes, 0);
  }

  /** Starts a table, whose count the given bytes follow. */
  private void table(Keyword keyword, int count, long bytes) throws IOException {
    length += 12 + bytes;
    if (binary) {
      if (length > Integer.MAX_VALUE) {
        throw new InputException("a binary Medit file holds at most 2 GB; write a .mesh file");
      }
      out.int32(keyword.code).int32((int) length);
    } else {
      out.line(keyword.word);
    }
    out.int32(count).endRow();
  }

  private void end() throws IOException {
    if (binary) {
      out.int32(Keyword.END.code).int32(0).flush();
    } else {
      out.line(Keyword.END.word);
    }
  }

  void writeMesh() throws IOException {
    table(Keyword.VERTICES, listing.nodeCount(), (8L * axes + 4) * listing.nodeCount());
    for (int node = 0; node < listing.nodeCount(); node++) {
      for (int axis = 0; axis < axes; axis++) {
        out.real(listing.position(node, axis));
      }
      out.int32(0).endRow();
    }
    int[] facets = listing.facets();
    IntUnaryOperator tags = listing.facetTags();
    List<int[]> bare = mesh.dimension() == 3 ? listing.untaggedBorders() : List.of();
    // MMG gives a triangle that is not listed its cell's tag, which may be a boundary part's too.
    elements(
        mesh.dimension() - 1,
        facets.length + bare.size(),
        k -> k < facets.length ? listing.facet(facets[k]) : bare.get(k - facets.length),
        k -> k < facets.length ? tags.applyAsInt(facets[k]) : 0);
    elements(mesh.dimension(), mesh.cellCount(), listing::cell, listing::cellTag);
    end();
  }

  private void elements(int dimension, int count, IntFunction<int[]> nodes, IntUnaryOperator tags)
      throws IOException {
    if (count > 0) {
      int size = nodes.apply(0).length;
      table(Keyword.of(ElementShape.simplex(dimension), size), count, 4L * (size + 1) * count);
    }
    for (int element = 0; element < count; element++) {
      out.fromOne(nodes.apply(element)).int32(tags.applyAsInt(element)).endRow();
    }
  }

  void writeFields() throws IOException {
    values(Keyword.AT_VERTICES, List.copyOf(file.vertexFields().values()), listing.nodeCount());
    values(
        Keyword.of(ElementShape.simplex(mesh.dimension()), -1),
        List.copyOf(file.cellFields().values()),
        mesh.cellCount());
    end();
  }

  /** A field that is no scalar, vector or tensor is written as a scalar per component. */
  private void values(Keyword keyword, List<MeshField> fields, int count) throws IOException {
    if (fields.isEmpty()) {
      return;
    }
    List<Integer> types = new ArrayList<>();
    for (MeshField field : fields) {
      String first = "solution" + (types.size() + 1);
      OptionalInt type =
          IntStream.rangeClosed(1, 4)
              .filter(own -> MeditFormat.components(own, axes) == field.components())
              .findFirst();
      types.addAll(
          type.isPresent() ? List.of(type.getAsInt()) : Collections.nCopies(field.components(), 1));
      if (!field.name().equals(first) || type.isEmpty()) {
        listing.note(
            "field '"
                + field.name()
                + "' lost its name and is now "
                + first
                + (type.isEmpty() ? " to solution" + types.size() : ""));
      }
    }
    table(
        keyword,
        count,
        4L
            + 4L * types.size()
            + 8L * count * fields.stream().mapToInt(MeshField::components).sum());
    out.int32(types.size());
    for (int type : types) {
      out.int32(type);
    }
    out.endRow();
    for (int item = 0; item < count; item++) {
      for (MeshField field : fields) {
        for (int k = 0; k < field.components(); k++) {
          out.real(
              keyword == Keyword.AT_VERTICES
                  ? listing.value(field, item, k)
                  : field.value(item, k));
        }
      }
      out.endRow();
    }
  }
}
