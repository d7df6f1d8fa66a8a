package org.dualcell.adapters.unv;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.MeshField;
import org.dualcell.MeshFile;
import org.dualcell.Part;
import org.dualcell.adapters.draft.ElementShape;
import org.dualcell.adapters.draft.Listing;

/**
 * Writes the datasets 2411, 2412, 2477 and 2414 in their fixed columns. Facets follow the cells.
 */
final class UnvWriter {
  private static final String MARK = "    -1\n";
  private static final int ELEMENT = 8;

  private final MeshFile file;
  private final Mesh mesh;
  private final Listing listing;
  private final Writer out;

  UnvWriter(MeshFile file, Listing listing, OutputStream output) {
    this.file = file;
    this.listing = listing;
    mesh = file.mesh();
    out = new BufferedWriter(new OutputStreamWriter(output, StandardCharsets.UTF_8));
  }

  void write() throws IOException {
    out.write(MARK + "  2411\n");
    for (int node = 0; node < listing.nodeCount(); node++) {
      integers(node + 1, 1, 1, 11);
      for (int axis = 0; axis < 3; axis++) {
        column(Double.toString(listing.position(node, axis)), 25);
      }
      out.write('\n');
    }
    out.write(MARK + MARK + "  2412\n");
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      element(cell + 1, mesh.dimension(), listing.cell(cell));
    }
    int[] facets = listing.facets();
    for (int k = 0; k < facets.length; k++) {
      element(mesh.cellCount() + k + 1, mesh.dimension() - 1, listing.facet(facets[k]));
    }
    out.write(MARK + MARK + "  2477\n");
    Set<Integer> taken = new HashSet<>(Set.of(0));
    groups(mesh.regions(), listing.regionCells(), 1, taken);
    groups(mesh.boundaries(), listing.partFacets(), mesh.cellCount() + 1, taken);
    out.write(MARK);
    int label = 0;
    for (MeshField field : file.vertexFields().values()) {
      result(++label, field, true);
    }
    for (MeshField field : file.cellFields().values()) {
      result(++label, field, false);
    }
    out.flush();
  }

  private void element(int number, int dimension, int[] nodes) throws IOException {
    // Gmsh takes a material for a group, so there is none.
    integers(number, UnvElement.descriptor(dimension, listing.quadratic()), 1, 0, 7, nodes.length);
    if (dimension == 1) {
      integers(0, 0, 0);
    }
    int[] listed = new int[nodes.length];
    for (int k = 0; k < nodes.length; k++) {
      listed[UnvElement.place(ElementShape.simplex(dimension), nodes.length, k)] = nodes[k] + 1;
    }
    integers(listed);
  }

  /**
   * Regions and boundary parts share their numbers here, so a part without a name gets its tag as
   * one.
   */
  private void groups(List<Part> parts, Map<Integer, int[]> members, int first, Set<Integer> taken)
      throws IOException {
    Set<Integer> own = parts.stream().map(Part::tag).collect(Collectors.toSet());
    for (Part part : parts) {
      int number = part.tag();
      for (int free = 1;
          number < 0 || taken.contains(number) || (number != part.tag() && own.contains(number));
          free++) {
        number = free;
      }
      taken.add(number);
      if (number != part.tag()) {
        listing.note(
            "groups need distinct positive numbers, so part "
                + part.label()
                + " now has the tag "
                + number);
      }
      int[] elements = members.getOrDefault(part.tag(), new int[0]);
      integers(number, 0, 0, 0, 0, 0, 0, elements.length);
      out.write(line(part.label()));
      integers(
          Arrays.stream(elements)
              .flatMap(element -> IntStream.of(ELEMENT, first + element, 0, 0))
              .toArray());
    }
  }

  private void result(int label, MeshField field, boolean onNodes) throws IOException {
    out.write(MARK + "  2414\n");
    integers(label);
    out.write(line(field.name()));
    integers(onNodes ? 1 : 2);
    out.write("NONE\n".repeat(5));
    // Of an unknown model and analysis: a scalar, a vector or neither, in double precision.
    integers(
        0,
        0,
        field.components() == 1 ? 1 : field.components() == 3 ? 2 : 0,
        94,
        4,
        field.components());
    integers(new int[10]);
    out.write(("  0.00000E+00".repeat(6) + "\n").repeat(2));
    for (int item = 0; item < (onNodes ? listing.nodeCount() : mesh.cellCount()); item++) {
      integers(onNodes ? new int[] {item + 1} : new int[] {item + 1, field.components()});
      for (int k = 0; k < field.components(); k++) {
        double value = onNodes ? listing.value(field, item, k) : field.value(item, k);
        out.write(
            String.format(Locale.ROOT, " %12.5E", value)
                + (k % 6 == 5 || k == field.components() - 1 ? "\n" : ""));
      }
    }
    out.write(MARK);
    listing.note("the format gives fields six digits");
  }

  private String line(String name) {
    String safe = name.replaceAll("\\p{Cc}", " ").strip().replaceFirst("^-1$", "minus 1");
    if (!safe.equals(name)) {
      listing.note("a name does not fit on a line as it is, and is now '" + safe + "'");
    }
    return safe + "\n";
  }

  /** Lines of eight columns. */
  private void integers(int... values) throws IOException {
    for (int k = 0; k < values.length; k++) {
      column(Integer.toString(values[k]), 10);
      if (k % 8 == 7 || k == values.length - 1) {
        out.write('\n');
      }
    }
  }

  private void column(String text, int width) throws IOException {
    out.write(" ".repeat(Math.max(1, width - text.length())) + text);
  }
}
