package org.dualcell.adapters.abaqus;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.Part;
import org.dualcell.adapters.bytes.NumberWriter;
import org.dualcell.adapters.draft.Listing;

/**
 * Writes a model without parts. Regions are element sets, and boundary parts surfaces and node
 * sets.
 */
final class AbaqusWriter {
  /** Abaqus reads at most so many entries of a line. */
  private static final int PER_LINE = 16;

  private static final int LONGEST_NAME = 70;

  private final Mesh mesh;
  private final Listing listing;
  private final NumberWriter out;
  private final Set<String> names = new HashSet<>();

  AbaqusWriter(MeshFile file, Listing listing, OutputStream output) {
    mesh = file.mesh();
    this.listing = listing;
    out = NumberWriter.withCommas(output);
  }

  void write() throws IOException {
    out.line("*Heading\nA mesh from Dualcell\n*Node");
    for (int node = 0; node < listing.nodeCount(); node++) {
      out.int32(node + 1);
      for (int axis = 0; axis < (listing.level() ? mesh.dimension() : 3); axis++) {
        out.real(listing.position(node, axis));
      }
      out.endRow();
    }
    out.line("*Element, type=" + (mesh.dimension() == 3 ? "C3D" : "CPS") + listing.cell(0).length);
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      out.int32(cell + 1).fromOne(listing.cell(cell)).endRow();
    }
    Map<Integer, int[]> cells = listing.regionCells();
    for (Part part : mesh.regions()) {
      list("*Elset, elset=" + name(part, "region"), cells.getOrDefault(part.tag(), new int[0]));
    }
    Map<Integer, int[]> facets = listing.partFacets();
    for (Part part : mesh.boundaries()) {
      int[] own =
          Arrays.stream(facets.getOrDefault(part.tag(), new int[0]))
              .map(k -> listing.facets()[k])
              .toArray();
      String name = name(part, "boundary");
      list(
          "*Nset, nset=" + name,
          Arrays.stream(own)
              .flatMap(facet -> Arrays.stream(listing.facet(facet)))
              .sorted()
              .distinct()
              .toArray());
      out.line("*Surface, type=ELEMENT, name=" + name);
      for (int facet : own) {
        // The faces S2, S3 and so on lie opposite these corners.
        int face =
            (mesh.dimension() == 2 ? "201" : "3201").indexOf('0' + mesh.facetCorner(facet)) + 1;
        out.line((mesh.facetCell(facet) + 1) + ", S" + face);
      }
    }
    out.flush();
    listing.dropFields();
  }

  private void list(String card, int[] items) throws IOException {
    out.line(card);
    for (int from = 0; from < items.length; from += PER_LINE) {
      out.fromOne(Arrays.copyOfRange(items, from, Math.min(items.length, from + PER_LINE)))
          .endRow();
    }
  }

  /** Names are unique in any letter case, and start with a letter. */
  private String name(Part part, String kind) {
    String name =
        (part.name().matches("[A-Za-z].*") ? part.name() : kind + "_" + part.label())
            .replaceAll("[^\\w-]", "_");
    StringBuilder free =
        new StringBuilder(name.substring(0, Math.min(name.length(), LONGEST_NAME)));
    while (!names.add(AbaqusLines.key(free.toString()))) {
      free.append('_');
    }
    listing.note("sets have no tags, so parts are known by their names alone");
    if (!part.name().contentEquals(free)) {
      listing.note(kind + " " + part.label() + " is now called " + free);
    }
    return free.toString();
  }
}
