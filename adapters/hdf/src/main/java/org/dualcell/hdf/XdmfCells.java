package org.dualcell.hdf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dualcell.adapters.draft.ElementShape;
import org.w3c.dom.Element;

/** The cells of an XDMF topology, of one type or mixed. */
final class XdmfCells {
  /** By their names in lower case. A mixed topology gives each cell's code. */
  private enum Type {
    POLYVERTEX(1, ElementShape.POINT, 0),
    POLYLINE(2, ElementShape.LINE, 0),
    POLYGON(3, ElementShape.TRIANGLE, 0),
    TRIANGLE(4, ElementShape.TRIANGLE, 3),
    QUADRILATERAL(5, ElementShape.QUADRILATERAL, 4),
    TETRAHEDRON(6, ElementShape.TETRAHEDRON, 4),
    PYRAMID(7, ElementShape.PYRAMID, 5),
    WEDGE(8, ElementShape.PRISM, 6),
    HEXAHEDRON(9, ElementShape.HEXAHEDRON, 8),
    EDGE_3(34, ElementShape.LINE, 3),
    QUADRILATERAL_9(35, ElementShape.QUADRILATERAL, 9),
    TRIANGLE_6(36, ElementShape.TRIANGLE, 6),
    QUADRILATERAL_8(37, ElementShape.QUADRILATERAL, 8),
    TETRAHEDRON_10(38, ElementShape.TETRAHEDRON, 10),
    PYRAMID_13(39, ElementShape.PYRAMID, 13),
    WEDGE_15(40, ElementShape.PRISM, 15),
    WEDGE_18(41, ElementShape.PRISM, 18),
    HEXAHEDRON_20(48, ElementShape.HEXAHEDRON, 20),
    HEXAHEDRON_27(50, ElementShape.HEXAHEDRON, 27);

    final int code;
    final ElementShape shape;

    /** 0 if the file says. */
    final int nodes;

    Type(int code, ElementShape shape, int nodes) {
      this.code = code;
      this.shape = shape;
      this.nodes = nodes;
    }

    /** A name may be short, as Tri_6 is. */
    boolean isCalled(String name) {
      String[] sides = name.toUpperCase(Locale.ROOT).split("_", 2);
      return sides[0].length() > 2
          && name().startsWith(sides[0])
          && (sides.length == 1 ? !name().contains("_") : name().endsWith("_" + sides[1]));
    }
  }

  final double[] listed;
  private final List<ElementShape> shapes = new ArrayList<>();
  private final int[] bounds;
  private final long base;

  XdmfCells(Element topology, HdfSource.Numbers array) {
    listed = array.values();
    String name = XdmfDocument.attribute(topology, "TopologyType", "Type");
    base = XdmfDocument.attribute(topology, "BaseOffset").equals("1") ? 1 : 0;
    Type[] types = Type.values();
    Optional<Type> uniform = Arrays.stream(types).filter(type -> type.isCalled(name)).findFirst();
    if (uniform.isEmpty() && !name.equalsIgnoreCase("Mixed")) {
      throw XdmfDocument.fault(
          topology,
          "the type '"
              + name
              + "' is not supported; export an unstructured grid of linear or quadratic cells");
    }
    String given = XdmfDocument.attribute(topology, "NodesPerElement");
    int stated =
        given.matches("\\d{1,3}")
            ? Integer.parseInt(given)
            : array.shape().length > 1 ? array.shape()[1] : 0;
    IntStream.Builder ends = IntStream.builder();
    for (int at = 0; at < listed.length; ) {
      Type type = uniform.isPresent() ? uniform.get() : coded(types, listed[at++], topology);
      int nodes =
          type.nodes > 0
              ? type.nodes
              : uniform.isPresent() ? stated : at < listed.length ? (int) listed[at++] : 0;
      ElementShape shape =
          type == Type.POLYGON && nodes == 4 ? ElementShape.QUADRILATERAL : type.shape;
      if (nodes > listed.length - at || (type.nodes == 0 && nodes != shape.corners())) {
        throw XdmfDocument.fault(
            topology,
            "cell "
                + shapes.size()
                + " with "
                + nodes
                + " nodes is damaged or not supported; cut the mesh into triangles or tetrahedra");
      }
      shapes.add(shape);
      ends.add(at).add(at + nodes);
      at += nodes;
    }
    bounds = ends.build().toArray();
    String count = XdmfDocument.attribute(topology, "NumberOfElements");
    if (!count.isEmpty() && !count.equals(Integer.toString(count()))) {
      throw XdmfDocument.fault(
          topology, "it has " + count() + " cells, and not " + count + "; export the file again");
    }
  }

  private static Type coded(Type[] types, double code, Element topology) {
    for (Type type : types) {
      if (type.code == code) {
        return type;
      }
    }
    throw XdmfDocument.fault(
        topology,
        "the cell type " + code + " is not supported; cut the mesh into triangles or tetrahedra");
  }

  int count() {
    return shapes.size();
  }

  ElementShape shape(int cell) {
    return shapes.get(cell);
  }

  int size(int cell) {
    return bounds[2 * cell + 1] - bounds[2 * cell];
  }

  /** A node of a cell, from 0. */
  long node(int cell, int k) {
    return (long) listed[bounds[2 * cell] + k] - base;
  }
}
