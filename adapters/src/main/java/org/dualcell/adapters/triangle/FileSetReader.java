package org.dualcell.adapters.triangle;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.MeshFile;
import org.dualcell.PointValues;
import org.dualcell.adapters.draft.DraftField;
import org.dualcell.adapters.draft.EdgeOrder;
import org.dualcell.adapters.draft.ElementShape;
import org.dualcell.adapters.draft.MeshDraft;
import org.dualcell.spi.MeshReadRequest;

/**
 * Reads the files of Triangle or TetGen that share a stem. Rows outrank a header's column count.
 */
final class FileSetReader {
  private final MeshReadRequest request;
  private final MeshDraft draft = new MeshDraft();
  private final Map<Integer, List<Integer>> groups = new HashMap<>();
  private final long[] corners = new long[ElementShape.MOST_EDGE_NODES];
  private int dimension;

  /** Each node's number, x, y and z. */
  private final DoubleStream.Builder places = DoubleStream.builder();

  private int nodeCount;
  private boolean quadratic;
  private boolean marked;
  private LongUnaryOperator numbering = number -> number;

  private interface Table {
    void read(Rows rows) throws IOException;
  }

  private FileSetReader(MeshReadRequest request) {
    this.request = request;
  }

  static MeshFile read(MeshReadRequest request) throws IOException {
    return new FileSetReader(request).read();
  }

  /** The points and attributes of a .node file alone. */
  static PointValues points(MeshReadRequest request) throws IOException {
    FileSetReader reader = new FileSetReader(request);
    reader.readNodes(new Rows(request, reader.draft));
    double[] table = reader.places.build().toArray();
    long[] numbers =
        IntStream.range(0, reader.nodeCount).mapToLong(node -> (long) table[4 * node]).toArray();
    Map<String, double[]> fields = new LinkedHashMap<>();
    reader.draft.nodeFields().remove("marker");
    reader
        .draft
        .nodeFields()
        .forEach(
            (name, field) -> field.valuesOf(numbers).ifPresent(values -> fields.put(name, values)));
    return new PointValues(
        IntStream.range(0, 3 * numbers.length)
            .mapToDouble(k -> table[k / 3 * 4 + 1 + k % 3])
            .toArray(),
        numbers,
        fields);
  }

  private MeshFile read() throws IOException {
    Path elements = required("ele");
    read(required("node"), this::readNodes);
    read(elements, this::readCells);
    Optional<Path> facets = request.sibling(dimension == 2 ? "edge" : "face");
    if (facets.isPresent()) {
      read(facets.get(), rows -> rows.endFile(readFacets(rows)));
    }
    Optional<Path> outline = request.sibling("poly");
    if (dimension == 2 && !marked && outline.isPresent()) {
      read(outline.get(), this::readSegments);
    }
    return draft.finish(elements.toString(), request.options());
  }

  private Path required(String extension) {
    return request
        .sibling(extension)
        .orElseThrow(
            () ->
                new InputException(
                    request.name()
                        + " has no ."
                        + extension
                        + " file beside it; a mesh needs both a .node and an .ele file of the same"
                        + " name in one folder"
                        + (Set.of("poly", "node").contains(request.extension())
                            ? ", and an outline must be meshed first, with 'dualcell mesh'"
                            : "")));
  }

  private void read(Path file, Table table) throws IOException {
    try (MeshReadRequest source = MeshReadRequest.open(file)) {
      table.read(new Rows(source, draft));
    }
  }

  private void readNodes(Rows rows) throws IOException {
    rows.next(1);
    nodeCount = rows.count(0);
    dimension = rows.width() > 1 ? rows.integer(1) : 2;
    if (dimension != 2 && dimension != 3) {
      throw rows.fault("the dimension is " + dimension + "; it must be 2 or 3");
    }
    int attributes = rows.count(2);
    boolean markers = rows.integer(3) != 0;
    List<DraftField> fields = List.of();
    for (int node = 0; node < nodeCount; node++) {
      rows.next(1 + dimension);
      if (node == 0) {
        int spare = rows.width() - 1 - dimension;
        fields = attributeFields(Math.min(attributes, spare), draft.nodeFields());
        if (markers && spare > attributes) {
          fields.add(draft.nodeFields().computeIfAbsent("marker", unused -> new DraftField(1)));
        }
      }
      draft.node(
          rows.integer(0), rows.real(1), rows.real(2), dimension == 3 ? rows.real(3) : 0, rows);
      fill(fields, rows, 1 + dimension);
      places
          .add(rows.integer(0))
          .add(rows.real(1))
          .add(rows.real(2))
          .add(dimension == 3 ? rows.real(3) : 0);
    }
    rows.endFile(nodeCount);
  }

  private void readCells(Rows rows) throws IOException {
    rows.next(1);
    int count = rows.count(0);
    int nodes = rows.width() > 1 ? rows.count(1) : dimension + 1;
    int attributes = rows.count(2);
    ElementShape shape = shape(nodes, rows);
    quadratic = nodes > shape.corners();
    List<DraftField> fields = List.of();
    Map<Double, List<Integer>> regions = new HashMap<>();
    for (int cell = 0; cell < count; cell++) {
      rows.next(1 + nodes);
      if (cell == 0) {
        fields =
            attributeFields(Math.min(attributes, rows.width() - 1 - nodes), draft.elementFields());
      }
      fill(fields, rows, 1 + nodes);
      double last = fields.isEmpty() ? 0 : rows.real(nodes + fields.size()) + 0.0;
      // All fractions share one entry, which only records that there are some.
      add(
          shape,
          nodes,
          regions.computeIfAbsent(
              last == (int) last ? last : Double.NaN, unused -> new ArrayList<>()),
          rows);
    }
    rows.endFile(count);
    if (!regions.containsKey(Double.NaN)) {
      draft.elementFields().remove("attribute" + fields.size());
      if (!regions.keySet().equals(Set.of(0.0))) {
        regions.forEach((tag, tags) -> tags.add(tag.intValue()));
      }
    }
  }

  /** Triangles may have three coordinates, as Chaste writes surfaces. */
  private ElementShape shape(int nodes, Rows rows) {
    if (nodes == 3 || nodes == 6) {
      dimension = 2;
    } else if (dimension == 2 || (nodes != 4 && nodes != 10)) {
      throw rows.fault(
          "cells with "
              + nodes
              + " nodes in "
              + dimension
              + "D are not supported; a triangle has 3 or 6, and a tetrahedron 4 or 10");
    }
    return ElementShape.simplex(dimension);
  }

  /** Reads a table of edges, faces or segments, and returns its length. */
  private int readFacets(Rows rows) throws IOException {
    rows.next(1);
    int count = rows.count(0);
    boolean markers = rows.integer(1) != 0;
    int withMidpoints = dimension == 2 ? 3 : 6;
    for (int facet = 0; facet < count; facet++) {
      rows.next(1 + dimension);
      int nodes = quadratic && rows.width() > withMidpoints + 1 ? withMidpoints : dimension;
      int marker = markers ? rows.integer(1 + nodes) : 0;
      if (marker != 0) {
        add(
            ElementShape.simplex(dimension - 1),
            dimension,
            groups.computeIfAbsent(marker, List::of),
            rows);
      }
    }
    marked = markers;
    return count;
  }

  /**
   * The segments count only if they join the mesh's own vertices, which may have other numbers
   * there.
   */
  private void readSegments(Rows rows) throws IOException {
    rows.next(1);
    int own = rows.count(0);
    if (own > 0) {
      double[] table = places.build().toArray();
      Map<List<Double>, Long> numbers = new HashMap<>();
      for (int k = 0; k < table.length; k += 4) {
        numbers.merge(
            List.of(table[k + 1] + 0.0, table[k + 2] + 0.0),
            (long) table[k],
            (one, other) -> Long.MIN_VALUE);
      }
      Map<Long, Long> renamed = new HashMap<>();
      for (int vertex = 0; vertex < own && own == nodeCount; vertex++) {
        rows.next(3);
        Long number = numbers.get(List.of(rows.real(1) + 0.0, rows.real(2) + 0.0));
        if (number != null) {
          renamed.put((long) rows.integer(0), number == Long.MIN_VALUE ? rows.integer(0) : number);
        }
      }
      if (renamed.size() < own) {
        draft.note(
            "the .poly file is the mesh's outline, so its markers were not read; run Triangle with"
                + " -e to get them");
        return;
      }
      numbering = number -> renamed.getOrDefault(number, number);
    }
    readFacets(rows);
    rows.endTable();
  }

  private void add(ElementShape shape, int nodes, List<Integer> tags, Rows rows) {
    for (int corner = 0; corner < nodes; corner++) {
      corners[corner] = numbering.applyAsLong(rows.integer(1 + corner));
    }
    // Facets are numbered as cells are, and must not be taken for those.
    draft.element(
        shape,
        shape.dimension() < dimension ? -1L - rows.integer(0) : rows.integer(0),
        tags,
        corners,
        rows);
    draft.edgeNodes(
        shape, shape.order(nodes, false), EdgeOrder.TRIANGLE, rows.integer(0), corners, rows);
  }

  private static List<DraftField> attributeFields(int count, Map<String, DraftField> named) {
    for (int attribute = 1; attribute <= count; attribute++) {
      named.put("attribute" + attribute, new DraftField(1));
    }
    return new ArrayList<>(named.values());
  }

  private static void fill(List<DraftField> fields, Rows rows, int firstColumn) {
    for (int k = 0; k < fields.size(); k++) {
      fields.get(k).entry(rows.integer(0));
      fields.get(k).value(rows.real(firstColumn + k));
    }
  }
}
