package org.dualcell.adapters.draft;

/** The shapes of elements. Their corners are in the order that Gmsh and VTK share. */
public enum Shape {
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

  private final int dimension;
  private final int corners;

  Shape(int dimension, int corners) {
    this.dimension = dimension;
    this.corners = corners;
  }

  /** The simplex of a dimension from 1 to 3. */
  public static Shape simplex(int dimension) {
    return dimension == 1 ? LINE : dimension == 2 ? TRIANGLE : TETRAHEDRON;
  }

  /** From 0 for a point to 3 for a solid. */
  public int dimension() {
    return dimension;
  }

  /** The number of corners. */
  public int corners() {
    return corners;
  }

  boolean isSimplex() {
    return corners == dimension + 1;
  }
}
