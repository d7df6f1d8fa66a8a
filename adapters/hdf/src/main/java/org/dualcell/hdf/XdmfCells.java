package org.dualcell.hdf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dualcell.adapters.draft.Shape;
import org.w3c.dom.Element;

/** The cells of an XDMF topology, of one type or mixed. */
final class XdmfCells {
  /** By their names in lower case. A mixed topology gives each cell's code. */
  private enum Type {
    POLYVERTEX(1, Shape.POINT, 0),
    POLYLINE(2, Shape.LINE, 0),
    POLYGON(3, Shape.TRIANGLE, 0),
    TRIANGLE(4, Shape.TRIANGLE, 3),
    QUADRILATERAL(5, Shape.QUADRILATERAL, 4),
    TETRAHEDRON(6, Shape.TETRAHEDRON, 4),
    PYRAMID(7, Shape.PYRAMID, 5),
    WEDGE(8, Shape.PRISM, 6),
    HEXAHEDRON(9, Shape.HEXAHEDRON, 8),
    EDGE_3(34, Shape.LINE, 3),
    QUADRILATERAL_9(35, Shape.QUADRILATERAL, 9),
    TRIANGLE_6(36, Shape.TRIANGLE, 6),
    QUADRILATERAL_8(37, Shape.QUADRILATERAL, 8),
    TETRAHEDRON_10(38, Shape.TETRAHEDRON, 10),
    PYRAMID_13(39, Shape.PYRAMID, 13),
    WEDGE_15(40, Shape.PRISM, 15),
    WEDGE_18(41, Shape.PRISM, 18),
    HEXAHEDRON_20(48, Shape.HEXAHEDRON, 20),
    HEXAHEDRON_27(50, Shape.HEXAHEDRON, 27);

    final int code;
    final Shape shape;

    /** 0 if the file says. */
    final int nodes;

    Type(int code, Shape shape, int nodes) {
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
  private final List<Shape> shapes = new ArrayList<>();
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
      Shape shape = type == Type.POLYGON && nodes == 4 ? Shape.QUADRILATERAL : type.shape;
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

  Shape shape(int cell) {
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
