package org.dualcell.adapters.vtu;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Mesh;
import org.dualcell.MeshField;
import org.dualcell.MeshFile;
import org.dualcell.Part;
import org.dualcell.adapters.draft.DraftField;
import org.dualcell.adapters.draft.EdgeOrder;
import org.dualcell.adapters.draft.ElementShape;
import org.dualcell.adapters.draft.Members;
import org.dualcell.adapters.draft.MeshDraft;
import org.dualcell.adapters.draft.StoredShape;
import org.dualcell.spi.MeshReadRequest;

/** Makes a draft of VTK's arrays, from a file of either kind. Points and cells count from 0. */
final class VtkGrid {
  /**
   * Integer cell arrays that hold tags, as Dualcell, meshio, Gmsh, Salome and deal.II call them.
   */
  private static final List<String> TAG_ARRAYS =
      List.of(
          "region",
          "gmsh:physical",
          "CellEntityIds",
          "MaterialIDs",
          "medit:ref",
          "cell_tags",
          "MaterialID");

  /** The name of field data that list a part; see {@link #fieldData(Mesh)}. */
  private static final Pattern PART =
      Pattern.compile("(region|boundary) (-?\\d{1,10})(?: (.*))?", Pattern.DOTALL);

  /** The name of the field data that hold a {@link StoredShape}. */
  private static final String SHAPE = "dualcell shape";

  private final MeshDraft draft = new MeshDraft();
  private final MeshReadRequest request;
  private final long[] corners = new long[ElementShape.MOST_EDGE_NODES];
  private final List<PartList> parts = new ArrayList<>();
  private long pointsBefore;
  private long cellsBefore;

  /** Named numbers, tuple by tuple. */
  record Array(String name, int components, boolean whole, double[] values) {}

  /** The cells of a piece: where the points of each end in the connectivity, and their types. */
  record Cells(double[] connectivity, double[] ends, double[] types) {}

  private record PartList(
      boolean region, int tag, String name, double[] members, MeshDraft.Place place) {}

  VtkGrid(MeshReadRequest request) {
    this.request = request;
  }

  /**
   * What a grid cannot hold of a mesh: {@code region TAG NAME} lists cells, {@code boundary TAG
   * NAME} the vertices of facets, and a last array has the shape.
   */
  static List<Array> fieldData(Mesh mesh) {
    List<Array> arrays = new ArrayList<>();
    Map<Integer, int[]> cells = Members.of(mesh.cellCount(), mesh::cellTags);
    for (Part part : mesh.regions()) {
      arrays.add(list("region", part, 1, IntStream.of(cells.getOrDefault(part.tag(), new int[0]))));
    }
    Map<Integer, int[]> facets = Members.of(mesh.facetCount(), mesh::facetTags);
    int size = mesh.dimension();
    for (Part part : mesh.boundaries()) {
      int[] own = facets.getOrDefault(part.tag(), new int[0]);
      arrays.add(
          list(
              "boundary",
              part,
              size,
              IntStream.range(0, own.length * size)
                  .map(k -> mesh.facetVertex(own[k / size], k % size))));
    }
    if (mesh.shapeSamples().isPresent()) {
      arrays.add(new Array(SHAPE, 1, false, StoredShape.encode(mesh)));
    }
    return arrays;
  }

  private static Array list(String kind, Part part, int components, IntStream members) {
    return new Array(
        kind + " " + part.tag() + (part.name().isEmpty() ? "" : " " + part.name()),
        components,
        true,
        members.asDoubleStream().toArray());
  }

  /** A file's cell fields, after the array {@code region} with the lowest tag of each cell. */
  static List<Array> cellData(MeshFile file) {
    Mesh mesh = file.mesh();
    List<Array> arrays = new ArrayList<>();
    if (!mesh.regions().isEmpty() && !file.cellFields().containsKey("region")) {
      double[] lowest = new double[mesh.cellCount()];
      Arrays.setAll(lowest, cell -> mesh.cellTags(cell).isEmpty() ? 0 : mesh.cellTags(cell).get(0));
      arrays.add(new Array("region", 1, true, lowest));
    }
    arrays.addAll(arrays(file.cellFields()));
    return arrays;
  }

  static List<Array> arrays(Map<String, MeshField> fields) {
    return fields.values().stream()
        .map(field -> new Array(field.name(), field.components(), false, field.values()))
        .toList();
  }

  /** Whether field data of a name mean anything here. */
  static boolean knows(String name) {
    return name.equals(SHAPE) || PART.matcher(name).matches();
  }

  /** Takes field data, before any piece. */
  void add(Array array, MeshDraft.Place place) {
    Matcher title = PART.matcher(array.name);
    if (array.name.equals(SHAPE)) {
      draft.storedShape(array.values);
    } else if (title.matches()) {
      parts.add(
          new PartList(
              title.group(1).equals("region"),
              (int) Long.parseLong(title.group(2)),
              Objects.requireNonNullElse(title.group(3), ""),
              array.values,
              place));
    }
  }

  void piece(
      double[] positions,
      Cells cells,
      List<Array> pointData,
      List<Array> cellData,
      MeshDraft.Place place) {
    for (int k = 0; k < positions.length; k += 3) {
      draft.node(pointsBefore + k / 3, positions[k], positions[k + 1], positions[k + 2], place);
    }
    String chosen = request.options().tags();
    Optional<Array> tags =
        cellData.stream()
            .filter(
                array -> TAG_ARRAYS.contains(array.name) && array.whole && array.components == 1)
            .filter(array -> chosen.isEmpty())
            .findFirst();
    addCells(
        cells, new Ghosts(pointData, cellData), groups(tags, cellData, cells.ends.length), place);
    pointData.forEach(array -> addField(array, draft.nodeFields(), pointsBefore));
    cellData.stream()
        .filter(array -> tags.filter(own -> own.name.equals(array.name)).isEmpty())
        .forEach(array -> addField(array, draft.elementFields(), cellsBefore));
    pointsBefore += positions.length / 3;
    cellsBefore += cells.ends.length;
  }

  private static void addField(Array array, Map<String, DraftField> fields, long first) {
    if (array.name.equals(Ghosts.ARRAY)) {
      return;
    }
    DraftField field =
        fields.computeIfAbsent(array.name, unused -> new DraftField(array.components));
    if (field.components() == array.components) {
      field.entries(first, array.values);
    }
  }

  private void addCells(
      Cells cells, Ghosts ghosts, IntFunction<List<Integer>> groups, MeshDraft.Place place) {
    int from = 0;
    for (int cell = 0; cell < cells.ends.length; cell++) {
      int type = (int) cells.types[cell];
      int count = (int) cells.ends[cell] - from;
      long number = cellsBefore + cell;
      if (count >= 0
          && (type == CellType.EMPTY
              || ghosts.hide(cell, cells.connectivity, from, from + count))) {
        draft.note("cells that the file marks as hidden, empty or ghosts were left out");
        from += count;
        continue;
      }
      Optional<ElementShape> known = CellType.shape(type, count);
      if (known.isEmpty()
          || cells.ends[cell] < from
          || cells.ends[cell] > cells.connectivity.length) {
        throw place.fault(
            "cell "
                + number
                + " of type "
                + type
                + " with "
                + count
                + " points is damaged or not supported; cut the mesh into triangles or tetrahedra");
      }
      ElementShape shape = known.get();
      for (int piece = 0; piece < CellType.pieces(type, count); piece++) {
        for (int corner = 0; corner < Math.min(count - piece, corners.length); corner++) {
          corners[corner] =
              pointsBefore + (long) cells.connectivity[from + piece + CellType.node(type, corner)];
        }
        draft.element(shape, number, groups.apply(cell), corners, place);
      }
      draft.edgeNodes(
          shape, CellType.order(type, shape, count), EdgeOrder.VTK, number, corners, place);
      if (CellType.bezier(type) && count > shape.corners()) {
        draft.edgeFields().controlPoints();
      }
      from += count;
    }
  }

  /** The listed regions hold while the array of tags agrees with them; a filter edits only that. */
  private IntFunction<List<Integer>> groups(Optional<Array> tags, List<Array> cellData, int cells) {
    if (parts.stream().anyMatch(PartList::region)) {
      Optional<List<List<Integer>>> listed = listedRegions(cells);
      Predicate<Array> agrees =
          array ->
              listed.isPresent()
                  && IntStream.range(0, cells)
                      .allMatch(
                          cell ->
                              array.values[cell]
                                  == (listed.get().get(cell).isEmpty()
                                      ? 0
                                      : Collections.min(listed.get().get(cell))));
      Optional<Array> own =
          cellData.stream().filter(array -> array.name.equals("region")).findFirst();
      if (listed.isPresent() && own.filter(Array::whole).filter(agrees.negate()).isEmpty()) {
        if (own.filter(agrees.negate()).isPresent() && request.options().tags().isEmpty()) {
          draft.warn(
              "the real array 'region' differs from the regions that were stored with the mesh, and"
                  + " was read as a field; if it holds the tags, say so with --tags region, or in a"
                  + " case with tags = \"region\" under [import]");
        }
        return listed.get()::get;
      }
      draft.note("the regions in the field data are out of date, and were not used");
    }
    if (tags.isEmpty()) {
      return cell -> List.of();
    }
    Array array = tags.get();
    // Gmsh writes -1 for an element in no group.
    double none = array.name.equals("CellEntityIds") ? -1 : 0;
    boolean zeroIsTag = array.name.startsWith("MaterialID");
    Map<Double, List<Integer>> shared = new HashMap<>();
    return cell ->
        shared.computeIfAbsent(
            array.values[cell],
            tag -> zeroIsTag || (tag != 0 && tag != none) ? List.of(tag.intValue()) : List.of());
  }

  /** Nothing if a list names a cell that the grid lacks. */
  private Optional<List<List<Integer>>> listedRegions(int cells) {
    List<List<Integer>> groups = new ArrayList<>(Collections.nCopies(cells, List.of()));
    for (PartList part : parts) {
      Map<List<Integer>, List<Integer>> extended = new HashMap<>();
      for (double cell : part.region ? part.members : new double[0]) {
        if (!(cell >= 0 && cell < cells)) {
          return Optional.empty();
        }
        groups.set(
            (int) cell,
            extended.computeIfAbsent(
                groups.get((int) cell),
                old -> Stream.concat(old.stream(), Stream.of(part.tag)).toList()));
      }
    }
    return Optional.of(groups);
  }

  MeshFile finish() {
    int dimension = draft.dimension();
    List<PartList> boundaries = parts.stream().filter(part -> !part.region).toList();
    parts.stream()
        .filter(PartList::region)
        .forEach(part -> draft.name(dimension, part.tag, part.name));
    if (boundaries.stream()
        .flatMapToDouble(part -> Arrays.stream(part.members))
        .anyMatch(point -> !draft.hasNode((long) point))) {
      draft.warn(MeshDraft.STALE_FACETS);
      boundaries = List.of();
    }
    long number = cellsBefore;
    for (PartList part : boundaries) {
      draft.facetsStandTogether();
      draft.name(dimension - 1, part.tag, part.name);
      List<Integer> tags = List.of(part.tag);
      for (int first = 0; first + dimension <= part.members.length; first += dimension) {
        for (int corner = 0; corner < dimension; corner++) {
          corners[corner] = (long) part.members[first + corner];
        }
        draft.element(ElementShape.simplex(dimension - 1), number++, tags, corners, part.place);
      }
    }
    return draft.finish(request.name(), request.options());
  }
}
