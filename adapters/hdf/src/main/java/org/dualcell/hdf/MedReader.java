package org.dualcell.hdf;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.dualcell.adapters.draft.DraftField;
import org.dualcell.adapters.draft.DraftSet;
import org.dualcell.adapters.draft.ElementShape;
import org.dualcell.adapters.draft.MeshDraft;
import org.jspecify.annotations.Nullable;

/**
 * Reads the first mesh of a MED file, its groups and the last step of its fields. MED lists arrays
 * component by component. Nodes and elements are numbered from 1 in the order of the file.
 */
final class MedReader {
  private static final int GROUP_NAME = 80;
  private static final Pattern TYPE =
      Pattern.compile("(PO|SE|TR|QU|TE|PY|PE|HE)\\d|T10|P1[358]|H2[07]");

  private final HdfSource source;
  private final MeshDraft draft = new MeshDraft();
  private final String mesh;

  /** The sets of each family that has any. */
  private final Map<Integer, List<DraftSet>> families = new HashMap<>();

  /**
   * By the name under which fields know them, the first number and the count of nodes or elements.
   */
  private final Map<String, long[]> tables = new HashMap<>();

  private long elements;

  private MedReader(HdfSource source, String mesh) {
    this.source = source;
    this.mesh = mesh;
  }

  static MeshDraft read(HdfSource source) {
    List<String> meshes = source.children("/ENS_MAA");
    if (meshes.isEmpty()) {
      throw source.fault("/ENS_MAA", "the file holds no mesh; export it with its mesh");
    }
    MedReader reader = new MedReader(source, meshes.get(0));
    if (meshes.size() > 1) {
      reader.draft.warn(
          "of the meshes "
              + String.join(", ", meshes)
              + " only the first was read; export the one that you want alone");
    }
    reader.read("/ENS_MAA/" + reader.mesh);
    return reader.draft;
  }

  private void read(String root) {
    // Before version 3 a mesh has no steps, and holds its families itself.
    String step =
        Stream.concat(
                Stream.of(root), source.children(root).stream().map(name -> root + "/" + name))
            .filter(path -> source.find(path + "/NOE/COO").isPresent())
            .findFirst()
            .orElseThrow(
                () ->
                    source.fault(
                        root, "the mesh lists no nodes; export it as an unstructured mesh"));
    for (String folder : List.of("/FAS/" + mesh, root + "/FAS")) {
      Stream.of(folder + "/ELEME", folder + "/NOEUD", folder).forEach(this::readFamilies);
    }
    readNodes(
        step + "/NOE",
        source.attribute(root, "ESP").isEmpty()
            ? source.attribute(root, "DIM")
            : source.attribute(root, "ESP"));
    for (String type : source.children(step + "/MAI")) {
      readElements(step + "/MAI/" + type, type);
    }
    for (String field : source.children("/CHA")) {
      if (List.of("", mesh).contains(source.attribute("/CHA/" + field, "MAI"))) {
        readField("/CHA/" + field, field.strip());
      }
    }
  }

  private void readFamilies(String folder) {
    for (String family : source.children(folder)) {
      String path = folder + "/" + family;
      if (source.find(path + "/GRO/NOM").isPresent()) {
        families.put(
            Integer.parseInt(source.attribute(path, "NUM")),
            source.texts(path + "/GRO/NOM", GROUP_NAME).stream()
                .filter(name -> !name.isEmpty())
                .map(name -> draft.set(name, 0))
                .toList());
      }
    }
  }

  private void readNodes(String path, String dimension) {
    double[] values = source.numbers(path + "/COO").values();
    int axes = dimension.matches("[123]") ? Integer.parseInt(dimension) : 0;
    if (axes == 0 || values.length % axes != 0) {
      throw source.fault(path, "the coordinates do not fit the mesh's dimension; export it again");
    }
    int count = values.length / axes;
    double[] family = familyOf(path, count);
    MeshDraft.Place place = message -> source.fault(path, message);
    for (int node = 0; node < count; node++) {
      draft.node(
          node + 1L,
          values[node],
          axes > 1 ? values[count + node] : 0,
          axes > 2 ? values[2 * count + node] : 0,
          place);
      for (DraftSet set : families.getOrDefault((int) family[node], List.of())) {
        set.node(node + 1L);
      }
    }
    tables.put("NOE", new long[] {1, count});
  }

  private double[] familyOf(String path, int count) {
    double[] family =
        source.find(path + "/FAM").isPresent()
            ? source.numbers(path + "/FAM").values()
            : new double[count];
    if (family.length != count) {
      throw source.fault(
          path + "/FAM",
          "it has " + family.length + " entries for " + count + " items; export the mesh again");
    }
    return family;
  }

  private void readElements(String path, String type) {
    if (!TYPE.matcher(type).matches()) {
      throw source.fault(
          path,
          "elements of type "
              + type
              + " are not supported; cut the mesh into triangles or tetrahedra");
    }
    int size = Integer.parseInt(type.replaceAll("\\D", ""));
    ElementShape shape =
        switch (type.substring(0, 2)) {
          case "PO" -> ElementShape.POINT;
          case "SE" -> ElementShape.LINE;
          case "TR" -> ElementShape.TRIANGLE;
          case "QU" -> ElementShape.QUADRILATERAL;
          case "TE", "T1" -> ElementShape.TETRAHEDRON;
          case "HE", "H2" -> ElementShape.HEXAHEDRON;
          default -> size == 5 || size == 13 ? ElementShape.PYRAMID : ElementShape.PRISM;
        };
    double[] listed = source.numbers(path + "/NOD").values();
    if (size < shape.corners() || listed.length % size != 0) {
      throw source.fault(path, "the list of nodes does not fit the type; export the mesh again");
    }
    int count = listed.length / size;
    double[] family = familyOf(path, count);
    tables.put("MAI." + type, new long[] {elements + 1, count});
    MeshDraft.Place place = message -> source.fault(path, message);
    long[] nodes = new long[ElementShape.MOST_EDGE_NODES];
    for (int element = 0; element < count; element++) {
      for (int k = 0; k < size; k++) {
        nodes[k] = (long) listed[k * count + element];
      }
      // In a file without groups, the families are the tags.
      draft.element(
          shape,
          size,
          ++elements,
          families.isEmpty() ? draft.tagged(shape, (int) family[element]) : List.of(),
          nodes,
          place);
      for (DraftSet set : families.getOrDefault((int) family[element], List.of())) {
        set.element(elements);
      }
    }
  }

  private void readField(String root, String name) {
    List<String> steps = source.children(root);
    if (steps.size() > 1) {
      draft.note("field '" + name + "' has several time steps; the last was kept");
    }
    String step = root + "/" + (steps.isEmpty() ? "" : steps.get(steps.size() - 1));
    String components = source.attribute(root, "NCO");
    DraftField field =
        new DraftField(components.matches("[1-9]\\d{0,3}") ? Integer.parseInt(components) : 1);
    boolean whole = !steps.isEmpty();
    for (String support : source.children(step)) {
      for (String profile : source.children(step + "/" + support)) {
        boolean read =
            readValues(
                step + "/" + support + "/" + profile + "/CO", profile, tables.get(support), field);
        whole &= read;
        if (read) {
          (support.equals("NOE") ? draft.nodeFields() : draft.elementFields())
              .putIfAbsent(name, field);
        }
      }
      if (support.equals("NOE")) {
        field = new DraftField(field.components());
      }
    }
    if (!whole) {
      draft.note(
          "field '"
              + name
              + "' has values at Gauss points or by element and node, which were left out");
    }
  }

  /** False unless there is one value per node or element. A profile lists those that have one. */
  private boolean readValues(
      String path, String profile, long @Nullable [] table, DraftField field) {
    if (table == null || source.find(path).isEmpty()) {
      return false;
    }
    double[] values = source.numbers(path).values();
    String list = "/PROFILS/" + profile + "/PFL";
    double[] items =
        source.find(list).isPresent()
            ? source.numbers(list).values()
            : LongStream.rangeClosed(1, table[1]).asDoubleStream().toArray();
    if (values.length != (long) items.length * field.components()) {
      return false;
    }
    for (int item = 0; item < items.length; item++) {
      field.entry(table[0] - 1 + (long) items[item]);
      for (int component = 0; component < field.components(); component++) {
        field.value(values[component * items.length + item]);
      }
    }
    return true;
  }
}
