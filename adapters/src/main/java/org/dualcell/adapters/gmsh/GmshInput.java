package org.dualcell.adapters.gmsh;

import java.io.IOException;
import java.util.List;
import org.dualcell.InputException;
import org.dualcell.adapters.bytes.Tokenizer;
import org.dualcell.adapters.draft.EdgeOrder;
import org.dualcell.adapters.draft.ElementShape;
import org.dualcell.adapters.draft.MeshDraft;

/**
 * The numbers of an MSH file, whether it is text or binary, and the records that versions share.
 */
final class GmshInput implements MeshDraft.Place {
  final Tokenizer text;
  final MeshDraft draft;
  final boolean binary;
  private final boolean wideSizes;
  private final long[] nodes = new long[ElementShape.MOST_EDGE_NODES];

  GmshInput(Tokenizer text, MeshDraft draft, boolean binary, boolean wideSizes) {
    this.text = text;
    this.draft = draft;
    this.binary = binary;
    this.wideSizes = wideSizes;
  }

  @Override
  public InputException fault(String message) {
    return text.fault(message);
  }

  /** Moves to where the numbers start, after a line of text. */
  void startData() throws IOException {
    if (binary) {
      text.skipLine();
    }
  }

  /** A C int. */
  int integer() throws IOException {
    long value = number(false);
    if (value != (int) value) {
      throw fault("the tag " + value + " is too large; use tags below 2^31");
    }
    return (int) value;
  }

  /** The number of a node or element: a size_t if wide, else an int. */
  long number(boolean wide) throws IOException {
    if (!binary) {
      return text.integer();
    }
    return wide && wideSizes ? text.int64() : text.int32();
  }

  /** A count that is a size_t. */
  int count() throws IOException {
    return checked(number(true));
  }

  /** A count that is text in binary files too. */
  int textCount() throws IOException {
    return checked(text.integer());
  }

  int checked(long count) {
    if (count < 0 || count > Integer.MAX_VALUE) {
      throw fault(
          "the count "
              + count
              + " is not between 0 and "
              + Integer.MAX_VALUE
              + "; the file is damaged, so export it again");
    }
    return (int) count;
  }

  int dimension(long dimension) {
    if (dimension < 0 || dimension > 3) {
      throw fault(
          "the dimension "
              + dimension
              + " is not between 0 and 3; the file is damaged, so export it again");
    }
    return (int) dimension;
  }

  double real() throws IOException {
    return binary ? text.float64() : text.real();
  }

  void skipReals(int count) throws IOException {
    for (int k = 0; k < count; k++) {
      real();
    }
  }

  void skipIntegers(int count) throws IOException {
    for (int k = 0; k < count; k++) {
      number(false);
    }
  }

  /** The rest of a line, without its quotes. */
  String name() throws IOException {
    String line = text.restOfLine();
    int last = line.lastIndexOf('"');
    return line.startsWith("\"") && last > 0 ? line.substring(1, last) : line;
  }

  ElementType type(int code) {
    return ElementType.of(code)
        .orElseThrow(
            () ->
                fault(
                    "element type "
                        + code
                        + " is not supported; mesh with triangles, quadrilaterals, tetrahedra,"
                        + " hexahedra, prisms or pyramids"));
  }

  /** Reads the position of a node. */
  void node(long number) throws IOException {
    draft.node(number, real(), real(), real(), this);
  }

  /** Reads the nodes of an element. */
  void element(ElementType type, long number, List<Integer> groups, boolean wide)
      throws IOException {
    for (int k = 0; k < type.nodes(); k++) {
      long node = number(wide);
      if (k < nodes.length) {
        nodes[k] = node;
      }
    }
    draft.element(type.shape(), number, groups, nodes, this);
    draft.edgeNodes(type.shape(), type.order(), EdgeOrder.GMSH, number, nodes, this);
  }
}
