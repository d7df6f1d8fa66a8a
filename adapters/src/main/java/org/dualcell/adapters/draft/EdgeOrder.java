package org.dualcell.adapters.draft;

/** The order in which a format lists the edges of an element of higher order. */
public enum EdgeOrder {
  /** Gmsh's. */
  GMSH(
      "011220",
      "011220303231",
      "0103041214232434",
      "010203121425343545",
      "010304121523263745475667"),
  /** VTK's. */
  VTK(
      "011220",
      "011220031323",
      "0112233004142434",
      "011220344553031425",
      "011223304556677404152637"),
  /** Triangle's, which puts each edge opposite a corner, and TetGen's. */
  TRIANGLE("122001", "230301121302", "", "", "");

  // Each text has the two corners of every edge, a digit each.
  private final String triangle;
  private final String tetrahedron;
  private final String pyramid;
  private final String prism;
  private final String hexahedron;

  EdgeOrder(String triangle, String tetrahedron, String pyramid, String prism, String hexahedron) {
    this.triangle = triangle;
    this.tetrahedron = tetrahedron;
    this.pyramid = pyramid;
    this.prism = prism;
    this.hexahedron = hexahedron;
  }

  /** The corner at one end, 0 or 1, of an edge. */
  int end(ElementShape shape, int edge, int end) {
    String corners =
        switch (shape) {
          case POINT, LINE, QUADRILATERAL -> "01122330";
          case TRIANGLE -> triangle;
          case TETRAHEDRON -> tetrahedron;
          case PYRAMID -> pyramid;
          case PRISM -> prism;
          case HEXAHEDRON -> hexahedron;
        };
    return corners.charAt(2 * edge + end) - '0';
  }
}
