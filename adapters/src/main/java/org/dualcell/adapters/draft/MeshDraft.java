package org.dualcell.adapters.draft;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.MeshFile;
import org.dualcell.ReadOptions;

/**
 * What a reader has found in a file: nodes, elements of any shape, groups and fields. Its memory
 * grows with what is added, never with a count that the file claims.
 */
public final class MeshDraft {
  /** The warning for a list of facets that an edit of the file has outdated. */
  public static final String STALE_FACETS =
      "the boundary parts that were stored with the mesh no longer fit it, and were left out;"
          + " choose them with where in the case";

  final LongStream.Builder nodeNumbers = LongStream.builder();
  final DoubleStream.Builder positions = DoubleStream.builder();
  final NumberIndex nodes = new NumberIndex();
  final List<Elements.Builder> elements = Stream.generate(Elements.Builder::new).limit(4).toList();
  final List<Map<Integer, String>> names =
      Stream.<Map<Integer, String>>generate(TreeMap::new).limit(4).toList();
  final Map<String, DraftField> nodeFields = new LinkedHashMap<>();
  final Map<String, DraftField> elementFields = new LinkedHashMap<>();
  final Set<String> notes = new LinkedHashSet<>();
  final List<String> warnings = new ArrayList<>();

  private final int[] corners = new int[ElementShape.MOST_CORNERS];
  final ShapeEvidence evidence = new ShapeEvidence();

  private final EdgeFields edgeFields = new EdgeFields(nodes);
  boolean periodic;

  /** Whether any node lies off the x axis. */
  private boolean offAxis;

  boolean facetsStandTogether;
  final Map<String, DraftSet> sets = new LinkedHashMap<>();

  /** By dimension, the shared list of each tag. */
  private final List<Map<Integer, List<Integer>>> tagLists =
      Stream.<Map<Integer, List<Integer>>>generate(HashMap::new).limit(4).toList();

  /** Where a reader is, for messages. */
  @FunctionalInterface
  public interface Place {
    /** An error that names the place. */
    InputException fault(String message);
  }

  /** Adds a node. A number may come again with the same position. */
  public void node(long number, double x, double y, double z, Place place) {
    if (!Double.isFinite(x) || !Double.isFinite(y) || !Double.isFinite(z)) {
      throw place.fault("node " + number + " has a coordinate that is not finite; correct it");
    }
    nodes.add(number);
    nodeNumbers.add(number);
    positions.add(x).add(y).add(z);
    offAxis |= y != 0 || z != 0;
  }

  /**
   * Adds an element whose nodes have been added.
   *
   * @param groups the tags of its groups; the list is shared, and read only by {@link #finish}
   * @param nodeList the numbers of its nodes, corners first
   */
  public void element(
      ElementShape shape, long number, List<Integer> groups, long[] nodeList, Place place) {
    for (int corner = 0; corner < shape.corners(); corner++) {
      corners[corner] = find(nodeList[corner], number, place);
    }
    elements.get(shape.dimension()).add(shape, number, groups, corners);
  }

  /**
   * Adds the nodes on the edges of an element of higher order, which follow its corners.
   *
   * @param layout the order in which the format lists edges
   */
  public void edgeNodes(
      ElementShape shape, int order, EdgeOrder layout, long number, long[] nodeList, Place place) {
    if (order == 1) {
      return;
    }
    int[][] edges = new int[shape.edges()][order + 1];
    for (int edge = 0; edge < edges.length; edge++) {
      edges[edge][0] = find(nodeList[layout.end(shape, edge, 0)], number, place);
      edges[edge][order] = find(nodeList[layout.end(shape, edge, 1)], number, place);
      for (int k = 1; k < order; k++) {
        edges[edge][k] =
            find(nodeList[shape.corners() + edge * (order - 1) + k - 1], number, place);
      }
    }
    evidence.edgeNodes.add(edges);
  }

  /** Adds an element with any nodes on its edges, which follow the corners in VTK's order. */
  public void element(
      ElementShape shape,
      int nodeCount,
      long number,
      List<Integer> groups,
      long[] nodeList,
      Place place) {
    element(shape, number, groups, nodeList, place);
    edgeNodes(shape, shape.order(nodeCount, false), EdgeOrder.VTK, number, nodeList, place);
  }

  /**
   * The groups of an element with one tag. A 0 is a tag only for cells, and only if others have
   * another.
   */
  public List<Integer> tagged(ElementShape shape, int tag) {
    return tagLists
        .get(shape.dimension())
        .computeIfAbsent(tag, own -> own == 0 ? new ArrayList<>() : List.of(own));
  }

  /** The set of a name. A new one gets the tag if that is free, and for 0 any. */
  public DraftSet set(String name, int tag) {
    return sets.computeIfAbsent(name, unused -> new DraftSet(name, tag));
  }

  /** Says that if one listed facet belongs to no cell, all are outdated. */
  public void facetsStandTogether() {
    facetsStandTogether = true;
  }

  /** Whether a node has been added. */
  public boolean hasNode(long number) {
    return nodes.find(number) >= 0;
  }

  /**
   * That of the cells so far. Lines count only along the x axis; elsewhere they are the rim of a
   * surface that was not meshed.
   */
  public int dimension() {
    return !elements.get(3).isEmpty()
        ? 3
        : elements.get(2).isEmpty() && !elements.get(1).isEmpty() && !offAxis ? 1 : 2;
  }

  private int find(long node, long element, Place place) {
    int found = nodes.find(node);
    if (found < 0) {
      throw place.fault(
          "element "
              + element
              + " uses node "
              + node
              + ", which is not defined; add the node or export the mesh again");
    }
    return found;
  }

  /** Says that the nodes from now on lie on a CAD entity. */
  public void nodesOn(int dimension, int entity) {
    evidence.entities.nodesOn(nodes.count(), dimension, entity);
  }

  /** Says that the elements of a dimension from now on belong to a CAD entity. */
  public void elementsOf(int dimension, int entity) {
    evidence.entities.elementsOf(dimension, elements.get(dimension).count(), entity);
  }

  /** Says that a CAD entity has another, of one dimension less, in its boundary. */
  public void bounded(int dimension, int entity, int by) {
    evidence.entities.bounded(dimension, entity, by);
  }

  /** Takes what {@link StoredShape} has written, which outranks all other signs of the shape. */
  public void storedShape(double[] numbers) {
    evidence.stored(numbers);
  }

  /** Says that the file pairs sides as periodic. */
  public void periodic() {
    periodic = true;
  }

  /** Says that the elements are sections of a solid of revolution. */
  public void axisymmetric() {
    note(
        "the elements are axisymmetric, but a case is plane unless it names the axis: give axis ="
            + " \"y\" under [geometry] if x is the radius");
  }

  /** Names the group that has a dimension and a tag. */
  public void name(int dimension, int tag, String name) {
    names.get(dimension).put(tag, name);
  }

  /** The fields on nodes by name, to be filled. */
  public Map<String, DraftField> nodeFields() {
    return nodeFields;
  }

  /** What those have on edges, as far as no nodes there tell it. */
  public EdgeFields edgeFields() {
    return edgeFields;
  }

  /** The fields on elements by name, to be filled. */
  public Map<String, DraftField> elementFields() {
    return elementFields;
  }

  /** Records, once, something that was changed or left out. */
  public void note(String note) {
    notes.add(note);
  }

  /** Records something that may be a mistake in the file. */
  public void warn(String warning) {
    warnings.add(warning);
  }

  /**
   * The mesh of the elements of the highest dimension. Call it once.
   *
   * @throws InputException if they form no mesh; the message starts with the file's name
   */
  public MeshFile finish(String file, ReadOptions options) {
    if (tagLists.get(dimension()).size() > 1) {
      tagged(ElementShape.simplex(dimension()), 0).add(0);
    }
    try {
      return MeshAssembly.assemble(this, options);
    } catch (InputException fault) {
      throw new InputException(file + ": " + fault.getMessage(), fault);
    }
  }
}
