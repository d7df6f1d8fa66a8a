package org.dualcell.hdf;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.dualcell.MeshFile;
import org.dualcell.adapters.draft.DraftField;
import org.dualcell.adapters.draft.DraftSet;
import org.dualcell.adapters.draft.ElementShape;
import org.dualcell.adapters.draft.MeshDraft;
import org.dualcell.hdf.HdfSource.Numbers;
import org.dualcell.spi.MeshReadRequest;
import org.w3c.dom.Element;

/**
 * Reads all grids of a file, and of a time series the last. Grids with equal points share them, so
 * tags and fields that were saved apart come together. Points and cells count from 0.
 */
final class XdmfReader {
  /** Integer cell arrays that hold tags, where a grid has several. */
  private static final List<String> TAG_ARRAYS =
      List.of("region", "gmsh:physical", "medit:ref", "cell_tags", "name_to_read");

  private static final int MOST_GRIDS = 1000;
  private static final int DEEPEST = 10;

  private final MeshReadRequest request;
  private final XdmfDocument document;
  private final MeshDraft draft = new MeshDraft();

  /** The positions and the lists of cells so far, with the number of the first of each. */
  private final List<Placed> geometries = new ArrayList<>();

  private final List<Placed> topologies = new ArrayList<>();

  /** The first point and the dimension of each grid that has given tags. */
  private final Set<List<Long>> tagged = new HashSet<>();

  private long points;
  private long cells;
  private int grids;

  /** The first point is that of the geometry which a topology refers to. */
  private record Placed(double[] values, long firstPoint, long firstCell) {}

  private XdmfReader(MeshReadRequest request) {
    this.request = request;
    document = new XdmfDocument(request);
  }

  static MeshFile read(MeshReadRequest request) throws IOException {
    XdmfReader reader = new XdmfReader(request);
    Element root = reader.document.root();
    reader.readDomains(root, false);
    Optional<Path> facets =
        request
            .file()
            .map(file -> file.resolveSibling(XdmfFormat.facetFile(file)))
            .filter(Files::isRegularFile);
    if (facets.isPresent()) {
      reader.readDomains(
          reader.document.root(String.valueOf(facets.get().getFileName()), root), true);
    }
    return reader.draft.finish(request.name(), request.options());
  }

  private void readDomains(Element root, boolean beside) throws IOException {
    for (Element domain : document.children(root, "Domain")) {
      readGrids(domain, beside, 0);
    }
  }

  private void readGrids(Element parent, boolean beside, int depth) throws IOException {
    List<Element> own = document.children(parent, "Grid");
    if (++grids > MOST_GRIDS || depth > DEEPEST) {
      throw XdmfDocument.fault(
          parent,
          "there are more than "
              + MOST_GRIDS
              + " grids, or they nest too deeply; export a single one");
    }
    if (own.size() > 1 && parent.getAttribute("CollectionType").equalsIgnoreCase("Temporal")) {
      draft.note("'" + parent.getAttribute("Name") + "' has several time steps; the last was kept");
      own = own.subList(own.size() - 1, own.size());
    }
    for (Element grid : own) {
      readGrids(grid, beside, depth + 1);
    }
    List<Element> geometry = document.children(parent, "Geometry");
    List<Element> topology = document.children(parent, "Topology");
    if (depth > 0 && !geometry.isEmpty() && !topology.isEmpty()) {
      readGrid(parent, positions(geometry.get(0)), topology.get(0), beside);
    }
  }

  private double[] positions(Element geometry) throws IOException {
    String type = XdmfDocument.attribute(geometry, "GeometryType", "Type").toUpperCase(Locale.ROOT);
    List<Numbers> arrays = document.arrays(geometry);
    int axes = type.isEmpty() || type.endsWith("Z") ? 3 : 2;
    boolean apart = type.contains("_");
    int count = arrays.get(0).values().length / (apart ? 1 : axes);
    if (!type.matches("|XYZ?|X_Y(_Z)?")
        || arrays.size() != (apart ? axes : 1)
        || arrays.stream().anyMatch(array -> array.values().length != count * (apart ? 1 : axes))) {
      throw XdmfDocument.fault(
          geometry,
          "its arrays do not give points of the type '" + type + "'; export an unstructured grid");
    }
    double[] positions = new double[3 * count];
    Arrays.setAll(
        positions,
        k ->
            k % 3 >= axes
                ? 0
                : apart
                    ? arrays.get(k % 3).values()[k / 3]
                    : arrays.get(0).values()[k / 3 * axes + k % 3]);
    return positions;
  }

  private void readGrid(Element grid, double[] positions, Element topology, boolean beside)
      throws IOException {
    MeshDraft.Place place = message -> XdmfDocument.fault(grid, message);
    Optional<Placed> known =
        geometries.stream().filter(own -> Arrays.equals(own.values, positions)).findFirst();
    if (beside && known.isEmpty()) {
      draft.warn(
          XdmfDocument.place(grid)
              + ": its points are not the mesh's, so its facets were left out; write both files"
              + " again");
      return;
    }
    long firstPoint = known.map(Placed::firstPoint).orElse(points);
    if (known.isEmpty()) {
      geometries.add(new Placed(positions, points, 0));
      for (int k = 0; k < positions.length; k += 3) {
        draft.node(points++, positions[k], positions[k + 1], positions[k + 2], place);
      }
    }
    XdmfCells list = new XdmfCells(topology, document.arrays(topology).get(0));
    List<Element> attributes = document.children(grid, "Attribute");
    Optional<Element> tags = tagArray(attributes, list);
    if (tags.isPresent()
        && list.count() > 0
        && !tagged.add(List.of(firstPoint, (long) list.shape(0).dimension()))) {
      if (request.options().tags().isEmpty()) {
        draft.warn(
            XdmfDocument.place(tags.get())
                + ": another array has tagged these elements, so this one gives no parts; to take"
                + " it instead, name it with --tags, or in a case with tags under [import]");
      }
      tags = Optional.empty();
    }
    Optional<Placed> earlier =
        topologies.stream()
            .filter(own -> own.firstPoint == firstPoint && Arrays.equals(own.values, list.listed))
            .findFirst();
    long firstCell = earlier.map(Placed::firstCell).orElse(cells);
    if (earlier.isEmpty() || tags.isPresent()) {
      topologies.add(new Placed(list.listed, firstPoint, cells));
      addCells(
          list,
          tags.isPresent() ? document.arrays(tags.get()).get(0).values() : new double[0],
          firstPoint,
          place);
    }
    for (Element attribute : attributes) {
      if (!tags.equals(Optional.of(attribute))
          || attribute.getAttribute("Name").equals(request.options().tags())) {
        readField(attribute, list, new Placed(positions, firstPoint, firstCell));
      }
    }
    for (Element set : document.children(grid, "Set")) {
      readSet(set, list, new Placed(positions, firstPoint, firstCell));
    }
    for (Element information : document.children(grid, "Information")) {
      readNames(information);
    }
  }

  /** A set of faces or edges gives each by a number within its cell, which XDMF does not define. */
  private void readSet(Element set, XdmfCells list, Placed grid) throws IOException {
    String type = XdmfDocument.attribute(set, "SetType", "Type").toLowerCase(Locale.ROOT);
    String name = set.hasAttribute("Name") ? set.getAttribute("Name") : "set";
    if (!type.matches("|node|cell")) {
      draft.note("the set '" + name + "' lists neither nodes nor cells, and was left out");
      return;
    }
    boolean ofCells = type.equals("cell");
    int count = ofCells ? list.count() : grid.values.length / 3;
    DraftSet members = draft.set(name, 0);
    for (double member : document.arrays(set).get(0).values()) {
      if (!(member >= 0 && member < count)) {
        throw XdmfDocument.fault(
            set,
            "it lists "
                + (long) member
                + ", but the grid has only "
                + count
                + (ofCells ? " cells" : " points")
                + "; export the file again");
      }
      if (ofCells) {
        members.element(grid.firstCell + (long) member);
      } else {
        members.node(grid.firstPoint + (long) member);
      }
    }
  }

  /** A cell array of whole numbers that has a usual name, or is the only one. */
  private Optional<Element> tagArray(List<Element> attributes, XdmfCells list) throws IOException {
    List<Element> whole = new ArrayList<>();
    for (Element attribute : attributes) {
      if (attribute.getAttribute("Center").equalsIgnoreCase("Cell")
          && !attribute.hasAttribute("ItemType")) {
        Numbers array = document.arrays(attribute).get(0);
        if (array.whole() && array.values().length == list.count()) {
          whole.add(attribute);
        }
      }
    }
    return whole.stream()
        .filter(own -> whole.size() == 1 || TAG_ARRAYS.contains(own.getAttribute("Name")))
        .findFirst();
  }

  /** Takes a tag for each cell, or none. */
  private void addCells(XdmfCells list, double[] tags, long firstPoint, MeshDraft.Place place) {
    long[] nodes = new long[ElementShape.MOST_EDGE_NODES];
    for (int cell = 0; cell < list.count(); cell++) {
      for (int k = 0; k < list.size(cell); k++) {
        nodes[k] = firstPoint + list.node(cell, k);
      }
      // DOLFIN gives an entity without a tag the greatest unsigned number.
      int tag = tags.length > 0 && tags[cell] == (int) tags[cell] ? (int) tags[cell] : 0;
      ElementShape shape = list.shape(cell);
      draft.element(
          shape,
          list.size(cell),
          cells++,
          tags.length == 0 ? List.of() : draft.tagged(shape, tag),
          nodes,
          place);
    }
  }

  private void readField(Element attribute, XdmfCells list, Placed grid) throws IOException {
    String name = attribute.getAttribute("Name");
    List<Numbers> arrays = document.arrays(attribute);
    String centre = XdmfDocument.attribute(attribute, "Center").toLowerCase(Locale.ROOT);
    double[] values = arrays.get(0).values();
    if (attribute.getAttribute("ItemType").equals("FiniteElementFunction")) {
      boolean constant = attribute.getAttribute("ElementDegree").equals("0");
      centre = constant ? "cell" : "node";
      values =
          attribute.getAttribute("AttributeType").equals("Scalar")
                  && arrays.size() > 1
                  && (constant || attribute.getAttribute("ElementFamily").equals("CG"))
              ? Checkpoints.values(attribute, arrays, list, constant ? -1 : grid.values.length / 3)
              : new double[0];
      if (values.length > 0 && !constant) {
        Checkpoints.addEdges(attribute, arrays, list, grid.firstPoint, draft.edgeFields());
      }
    }
    boolean onCells = centre.equals("cell");
    int items = onCells ? list.count() : grid.values.length / 3;
    if (!centre.matches("|node|cell")
        || values.length == 0
        || items == 0
        || values.length % items != 0) {
      draft.note("field '" + name + "' has no values by point or by cell, and was left out");
      return;
    }
    int components = values.length / items;
    DraftField field =
        (onCells ? draft.elementFields() : draft.nodeFields())
            .computeIfAbsent(name, unused -> new DraftField(components));
    if (field.components() == components) {
      field.entries(onCells ? grid.firstCell : grid.firstPoint, values);
    }
  }

  /** meshio keeps Gmsh's physical names as a document within the document. */
  private void readNames(Element information) throws IOException {
    String text = information.getTextContent().strip();
    if (text.startsWith("<main")) {
      Element names =
          XdmfDocument.parse(
              new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), request.name());
      for (Element name : document.children(names, "map")) {
        if (name.getAttribute("dim").matches("[0-3]")
            && name.getTextContent().strip().matches("-?\\d{1,9}")) {
          draft.name(
              Integer.parseInt(name.getAttribute("dim")),
              Integer.parseInt(name.getTextContent().strip()),
              name.getAttribute("key"));
        }
      }
    }
  }
}
