package org.dualcell.adapters.draft;

import java.util.List;

/** The shapes of elements. Their corners are in the order that Gmsh and VTK share. */
public enum ElementShape {
  POINT(0, 1),
  LINE(1, 2),
  TRIANGLE(2, 3),
  QUADRILATERAL(2, 4),
  TETRAHEDRON(3, 4),
  PYRAMID(3, 5),
  PRISM(3, 6),
  HEXAHEDRON(3, 8);

  /** No shape has more corners. */
  public static final int MOST_CORNERS = 8;

  /** No element has a higher order. */
  private static final int HIGHEST_ORDER = 10;

  /** No element has more nodes on its corners and edges. */
  public static final int MOST_EDGE_NODES = MOST_CORNERS + 12 * (HIGHEST_ORDER - 1);

  private final int dimension;
  private final int corners;

  ElementShape(int dimension, int corners) {
    this.dimension = dimension;
    this.corners = corners;
  }

  /** The simplex of a dimension from 0 to 3. */
  public static ElementShape simplex(int dimension) {
    return List.of(POINT, LINE, TRIANGLE, TETRAHEDRON).get(dimension);
  }

  /** From 0 for a point to 3 for a solid. */
  public int dimension() {
    return dimension;
  }

  /** The number of corners. */
  public int corners() {
    return corners;
  }

  /** The number of edges. */
  public int edges() {
    return switch (this) {
      case POINT -> 0;
      case LINE -> 1;
      case TRIANGLE, QUADRILATERAL -> corners;
      case TETRAHEDRON -> 6;
      case PYRAMID -> 8;
      case PRISM -> 9;
      case HEXAHEDRON -> 12;
    };
  }

  /** The number of nodes of a Lagrange element that has all of them, inner ones too. */
  int nodes(int order) {
    int row = order + 1;
    return switch (this) {
      case POINT -> 1;
      case LINE -> row;
      case TRIANGLE -> row * (row + 1) / 2;
      case QUADRILATERAL -> row * row;
      case TETRAHEDRON -> row * (row + 1) * (row + 2) / 6;
      case PYRAMID -> row * (row + 1) * (2 * row + 1) / 6;
      case PRISM -> row * row * (row + 1) / 2;
      case HEXAHEDRON -> row * row * row;
    };
  }

  /** The order of an element with so many nodes, which may be on its edges alone. */
  public int order(int nodes, boolean onlyOnEdges) {
    int order = 1;
    while (this != POINT && nodes(order) < nodes && order < HIGHEST_ORDER) {
      order++;
    }
    return this == POINT || (nodes(order) == nodes && !onlyOnEdges)
        ? order
        : Math.min(HIGHEST_ORDER, 1 + (nodes - corners) / edges());
  }

  boolean isSimplex() {
    return corners == dimension + 1;
  }
}
