package org.dualcell.adapters.vtu;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.dualcell.Mesh;
import org.dualcell.MeshField;
import org.dualcell.MeshFile;
import org.dualcell.Part;
import org.dualcell.adapters.draft.Members;
import org.dualcell.adapters.draft.StoredShape;

/**
 * Writes well-formed XML with base64 arrays. The grid holds the cells alone, with the lowest region
 * tag of each in the array {@code region}. Field data hold the parts in full: {@code region TAG
 * NAME} lists cells, and {@code boundary TAG NAME} the vertices of facets.
 */
final class VtuWriter {
  /** The name of the field data that hold a {@link StoredShape}. */
  static final String SHAPE = "dualcell shape";

  private final MeshFile file;
  private final Mesh mesh;
  private final VtuOutput output;

  private VtuWriter(MeshFile file, VtuOutput output) {
    this.file = file;
    this.mesh = file.mesh();
    this.output = output;
  }

  static void write(MeshFile file, VtuOutput output) throws IOException {
    new VtuWriter(file, output).write();
  }

  private void write() throws IOException {
    output.startGrid();
    output.text("<FieldData>\n");
    writeParts();
    if (mesh.shapeSamples().isPresent()) {
      output.reals(SHAPE, 1, StoredShape.encode(mesh));
    }
    output.text("</FieldData>\n");
    output.startPiece(mesh.vertexCount(), mesh.cellCount(), file::position);
    writeCells();
    output.text("<PointData" + activeScalars(file.vertexFields().values()) + ">\n");
    writeFields(file.vertexFields().values());
    output.text("</PointData>\n<CellData>\n");
    if (!mesh.regions().isEmpty() && !file.cellFields().containsKey("region")) {
      int[] lowest = new int[mesh.cellCount()];
      Arrays.setAll(lowest, cell -> mesh.cellTags(cell).isEmpty() ? 0 : mesh.cellTags(cell).get(0));
      output.integers("region", 1, lowest);
    }
    writeFields(file.cellFields().values());
    output.text("</CellData>\n");
    output.endGrid();
  }

  private void writeParts() throws IOException {
    Map<Integer, int[]> cells = members(mesh.cellCount(), mesh::cellTags);
    for (Part part : mesh.regions()) {
      output.integers(title("region", part), 1, cells.getOrDefault(part.tag(), new int[0]));
    }
    Map<Integer, int[]> facets = members(mesh.facetCount(), mesh::facetTags);
    int size = mesh.dimension();
    for (Part part : mesh.boundaries()) {
      int[] own = facets.getOrDefault(part.tag(), new int[0]);
      int[] vertices = new int[own.length * size];
      Arrays.setAll(vertices, k -> mesh.facetVertex(own[k / size], k % size));
      output.integers(title("boundary", part), size, vertices);
    }
  }

  private static String title(String kind, Part part) {
    return kind + " " + part.tag() + (part.name().isEmpty() ? "" : " " + part.name());
  }

  private static Map<Integer, int[]> members(int items, IntFunction<List<Integer>> tagsOf) {
    Members members = new Members();
    for (int item = 0; item < items; item++) {
      members.add(tagsOf.apply(item), item);
    }
    return members.byTag();
  }

  private void writeCells() throws IOException {
    int corners = mesh.dimension() + 1;
    int[] offsets = new int[mesh.cellCount()];
    Arrays.setAll(offsets, cell -> (cell + 1) * corners);
    output.cells(
        mesh.cells(), offsets, mesh.dimension() == 2 ? CellType.TRIANGLE : CellType.TETRAHEDRON);
  }

  private void writeFields(Collection<MeshField> fields) throws IOException {
    for (MeshField field : fields) {
      output.reals(field.name(), field.components(), field.values());
    }
  }

  /** Makes viewers colour by the first scalar field. */
  private String activeScalars(Collection<MeshField> fields) {
    return fields.stream()
        .filter(field -> field.components() == 1)
        .findFirst()
        .map(field -> " Scalars=\"" + output.escaped(field.name()) + "\"")
        .orElse("");
  }
}
