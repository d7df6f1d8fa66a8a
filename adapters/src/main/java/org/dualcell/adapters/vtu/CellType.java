package org.dualcell.adapters.vtu;

import java.util.Optional;
import org.dualcell.adapters.draft.ElementShape;

/** VTK's cell type numbers. */
final class CellType {
  static final int EMPTY = 0;
  static final int LINE = 3;
  static final int TRIANGLE = 5;
  static final int TETRAHEDRON = 10;
  static final int POLYGON = 7;
  static final int POLYLINE = 4;
  static final int HEXAHEDRON = 12;

  static final int STRIP = 6;
  static final int PIXEL = 8;
  static final int VOXEL = 11;
  private static final int FIRST_QUADRATIC = 21;
  private static final int FIRST_BEZIER = 75;

  private CellType() {}

  /** That of the simplex of a dimension. */
  static int simplex(int dimension) {
    return dimension == 1 ? LINE : dimension == 2 ? TRIANGLE : TETRAHEDRON;
  }

  /** The shape of a cell of a type with that many nodes, if it is a supported one. */
  static Optional<ElementShape> shape(int type, int nodes) {
    ElementShape shape =
        switch (type) {
          case 1, 2 -> ElementShape.POINT;
          case LINE, POLYLINE, 21, 35, 68, 75 -> ElementShape.LINE;
          case TRIANGLE, STRIP, 22, 34, 69, 76 -> ElementShape.TRIANGLE;
          case POLYGON -> nodes == 3 ? ElementShape.TRIANGLE : ElementShape.QUADRILATERAL;
          case PIXEL, 9, 23, 28, 30, 70, 77 -> ElementShape.QUADRILATERAL;
          case TETRAHEDRON, 24, 71, 78 -> ElementShape.TETRAHEDRON;
          case VOXEL, HEXAHEDRON, 25, 29, 33, 72, 79 -> ElementShape.HEXAHEDRON;
          case 13, 26, 31, 32, 73, 80 -> ElementShape.PRISM;
          case 14, 27, 37, 74, 81 -> ElementShape.PYRAMID;
          default -> null;
        };
    boolean linear = type >= TRIANGLE && type <= 14 && type != STRIP;
    return Optional.ofNullable(shape)
        .filter(known -> linear ? nodes == known.corners() : nodes >= known.corners());
  }

  /**
   * The order of a cell's edges. A Bezier cell counts as linear: its nodes are not on its edges.
   */
  static int order(int type, ElementShape shape, int nodes) {
    return type < FIRST_QUADRATIC || bezier(type) ? 1 : shape.order(nodes, false);
  }

  static boolean bezier(int type) {
    return type >= FIRST_BEZIER;
  }

  /**
   * How many shapes a cell holds, each starting one node later: more than one in a strip or a
   * polyline.
   */
  static int pieces(int type, int nodes) {
    return type == STRIP ? nodes - 2 : type == POLYLINE ? nodes - 1 : 1;
  }

  /** Where a node of the shape stands. Pixels and voxels list theirs row by row. */
  static int node(int type, int corner) {
    return type == PIXEL || type == VOXEL ? corner ^ ((corner >> 1) & 1) : corner;
  }
}
