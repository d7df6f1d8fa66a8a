package org.dualcell.adapters.draft;

import java.util.ArrayList;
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

/**
 * What a reader has found in a file: nodes, elements of any shape, groups and fields. Its memory
 * grows with what is added, never with a count that the file claims.
 */
public final class MeshDraft {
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

  private final int[] corners = new int[Shape.MOST_CORNERS];
  private boolean higherOrder;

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
  }

  /**
   * Adds an element whose nodes have been added.
   *
   * @param groups the tags of its groups; the list is shared, and read only by {@link #finish}
   * @param nodeList the numbers of its nodes, corners first
   * @param nodeCount the number of its nodes, of which only the corners need be in the list
   */
  public void element(
      Shape shape, long number, List<Integer> groups, long[] nodeList, int nodeCount, Place place) {
    for (int corner = 0; corner < shape.corners(); corner++) {
      corners[corner] = nodes.find(nodeList[corner]);
      if (corners[corner] < 0) {
        throw place.fault(
            "element "
                + number
                + " uses node "
                + nodeList[corner]
                + ", which is not defined; add the node or export the mesh again");
      }
    }
    higherOrder |= nodeCount > shape.corners();
    elements.get(shape.dimension()).add(shape, number, groups, corners);
  }

  /** Names the group that has a dimension and a tag. */
  public void name(int dimension, int tag, String name) {
    names.get(dimension).put(tag, name);
  }

  /** The fields on nodes by name, to be filled. */
  public Map<String, DraftField> nodeFields() {
    return nodeFields;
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
  public MeshFile finish(String file) {
    if (higherOrder) {
      note("higher-order elements were reduced to their corners, so curved edges are straight");
    }
    try {
      return MeshAssembly.assemble(this);
    } catch (InputException fault) {
      throw new InputException(file + ": " + fault.getMessage(), fault);
    }
  }
}
