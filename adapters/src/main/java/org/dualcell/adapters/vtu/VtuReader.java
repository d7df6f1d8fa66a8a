package org.dualcell.adapters.vtu;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dualcell.MeshFile;
import org.dualcell.adapters.draft.DraftField;
import org.dualcell.adapters.draft.EdgeOrder;
import org.dualcell.adapters.draft.MeshDraft;
import org.dualcell.adapters.draft.Shape;
import org.dualcell.spi.MeshReadRequest;

/** Reads the pieces of an unstructured grid. Points and cells are numbered from 0, as in VTK. */
final class VtuReader {
  /** Integer cell arrays that hold tags, as Dualcell, meshio, Gmsh and OpenGeoSys call them. */
  private static final List<String> TAG_ARRAYS =
      List.of("region", "gmsh:physical", "CellEntityIds", "MaterialIDs");

  /** The name of field data that list a part; see {@link VtuWriter}. */
  private static final Pattern PART =
      Pattern.compile("(region|boundary) (-?\\d{1,10})(?: (.*))?", Pattern.DOTALL);

  private final VtuDocument document;
  private final MeshDraft draft = new MeshDraft();
  private final long[] corners = new long[Shape.MOST_EDGE_NODES];
  private final List<PartArray> parts = new ArrayList<>();
  private long pointsBefore;
  private long cellsBefore;
  private int dimension = 2;

  private record PartArray(boolean region, int tag, String name, XmlElement array) {}

  private VtuReader(VtuDocument document) {
    this.document = document;
  }

  static MeshFile read(MeshReadRequest request) throws IOException {
    VtuReader reader = new VtuReader(new VtuDocument(request));
    reader.readGrid();
    return reader.draft.finish(request.name());
  }

  private void readGrid() throws IOException {
    XmlElement grid =
        document.root.children("UnstructuredGrid").stream()
            .findFirst()
            .orElseThrow(
                () ->
                    document.root.fault(
                        "the file holds no UnstructuredGrid; save the mesh as a single .vtu file"));
    for (XmlElement array : grid.arrays("FieldData")) {
      if (array.attribute("Name", "").equals(VtuWriter.SHAPE)) {
        draft.storedShape(document.values(array, array.count("NumberOfTuples", "")));
      }
      Matcher title = PART.matcher(array.attribute("Name", ""));
      if (title.matches()) {
        parts.add(
            new PartArray(
                title.group(1).equals("region"),
                (int) Long.parseLong(title.group(2)),
                Objects.requireNonNullElse(title.group(3), ""),
                array));
      }
    }
    for (XmlElement piece : grid.children("Piece")) {
      readPiece(piece);
    }
    for (PartArray part : parts) {
      draft.name(part.region ? dimension : dimension - 1, part.tag, part.name);
      if (!part.region) {
        readFacets(part);
      }
    }
  }

  private void readPiece(XmlElement piece) throws IOException {
    int points = piece.count("NumberOfPoints", "");
    int cells = piece.count("NumberOfCells", "");
    if (cells == 0) {
      return;
    }
    double[] positions = document.values(required(piece, "Points", ""), 3L * points);
    for (int point = 0; point < points; point++) {
      draft.node(
          pointsBefore + point,
          positions[3 * point],
          positions[3 * point + 1],
          positions[3 * point + 2],
          piece);
    }
    List<XmlElement> cellData = new ArrayList<>(piece.arrays("CellData"));
    Optional<XmlElement> tags =
        cellData.stream()
            .filter(
                array ->
                    TAG_ARRAYS.contains(array.attribute("Name", ""))
                        && array.attribute("type", "").contains("Int"))
            .findFirst();
    tags.ifPresent(cellData::remove);
    double[] ends = document.values(required(piece, "Cells", "offsets"), cells);
    readCells(piece, ends, groups(tags, cells));
    readFields(piece.arrays("PointData"), draft.nodeFields(), pointsBefore, points);
    readFields(cellData, draft.elementFields(), cellsBefore, cells);
    pointsBefore += points;
    cellsBefore += cells;
  }

  private void readCells(XmlElement piece, double[] ends, List<List<Integer>> groups)
      throws IOException {
    double[] types = document.values(required(piece, "Cells", "types"), ends.length);
    XmlElement connectivity = required(piece, "Cells", "connectivity");
    double[] nodes = document.values(connectivity, (long) ends[ends.length - 1]);
    int from = 0;
    for (int cell = 0; cell < ends.length; cell++) {
      int type = (int) types[cell];
      int count = (int) ends[cell] - from;
      Optional<Shape> known = CellType.shape(type, count);
      if (known.isEmpty() || ends[cell] < from || ends[cell] > nodes.length) {
        throw connectivity.fault(
            "cell "
                + (cellsBefore + cell)
                + " of type "
                + type
                + " with "
                + count
                + " points is damaged or not supported; cut the mesh into triangles or tetrahedra");
      }
      Shape shape = known.get();
      for (int corner = 0; corner < Math.min(count, corners.length); corner++) {
        corners[corner] = pointsBefore + (long) nodes[from + CellType.node(type, corner)];
      }
      draft.element(shape, cellsBefore + cell, groups.get(cell), corners, connectivity);
      draft.edgeNodes(
          shape,
          CellType.order(type, shape, count),
          EdgeOrder.VTK,
          cellsBefore + cell,
          corners,
          connectivity);
      dimension = Math.max(dimension, shape.dimension());
      from += count;
    }
  }

  /** The tags of each cell: from the listed regions if there are any, and else from an array. */
  private List<List<Integer>> groups(Optional<XmlElement> tags, int cells) throws IOException {
    List<List<Integer>> groups = new ArrayList<>(Collections.nCopies(cells, List.of()));
    List<PartArray> regions = parts.stream().filter(PartArray::region).toList();
    if (regions.isEmpty() && tags.isPresent()) {
      double[] values = document.values(tags.get(), cells);
      boolean zeroIsTag = tags.get().attribute("Name", "").equals("MaterialIDs");
      Map<Integer, List<Integer>> shared = new HashMap<>();
      for (int cell = 0; cell < cells; cell++) {
        if (values[cell] > 0 || zeroIsTag) {
          groups.set(cell, shared.computeIfAbsent((int) values[cell], List::of));
        }
      }
    }
    for (PartArray region : regions) {
      Map<List<Integer>, List<Integer>> extended = new HashMap<>();
      for (double cell : members(region, 1)) {
        if (!(cell >= 0 && cell < cells)) {
          throw region.array.fault(
              "region " + region.tag + " lists a cell that the grid lacks; remove this field data");
        }
        groups.set(
            (int) cell,
            extended.computeIfAbsent(
                groups.get((int) cell),
                old -> Stream.concat(old.stream(), Stream.of(region.tag)).toList()));
      }
    }
    return groups;
  }

  private void readFacets(PartArray part) throws IOException {
    double[] vertices = members(part, dimension);
    List<Integer> tags = List.of(part.tag);
    for (int facet = 0; facet < vertices.length / dimension; facet++) {
      for (int corner = 0; corner < dimension; corner++) {
        corners[corner] = (long) vertices[facet * dimension + corner];
      }
      draft.element(Shape.simplex(dimension - 1), facet, tags, corners, part.array);
    }
  }

  private double[] members(PartArray part, int components) throws IOException {
    return document.values(part.array, (long) components * part.array.count("NumberOfTuples", ""));
  }

  private void readFields(
      List<XmlElement> arrays, Map<String, DraftField> fields, long first, int items)
      throws IOException {
    for (XmlElement array : arrays) {
      String name = array.attribute("Name", "");
      int components = Math.max(1, array.count("NumberOfComponents", "1"));
      DraftField field = fields.computeIfAbsent(name, unused -> new DraftField(components));
      if (!array.attribute("type", "").matches("(Float|U?Int)\\d+")
          || field.components() != components) {
        continue;
      }
      double[] values = document.values(array, (long) components * items);
      for (int k = 0; k < values.length; k++) {
        if (k % components == 0) {
          field.entry(first + k / components);
        }
        field.value(values[k]);
      }
    }
  }

  /** The array of a name in a section; for an empty name, the first. */
  private static XmlElement required(XmlElement piece, String section, String name) {
    return piece.arrays(section).stream()
        .filter(array -> name.isEmpty() || array.attribute("Name", "").equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                piece.fault(
                    "the piece lacks its "
                        + (name.isEmpty() ? section : name)
                        + "; export the file again"));
  }
}
