package org.dualcell.adapters.medit;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Predicate;
import org.dualcell.adapters.draft.Shape;

/** The tables of a Medit file that concern a mesh, with their codes in the binary form. */
enum Keyword {
  DIMENSION("Dimension", 3, Shape.POINT, 0),
  END("End", 54, Shape.POINT, 0),
  VERTICES("Vertices", 4, Shape.POINT, 1),
  EDGES("Edges", 5, Shape.LINE, 2),
  TRIANGLES("Triangles", 6, Shape.TRIANGLE, 3),
  QUADRILATERALS("Quadrilaterals", 7, Shape.QUADRILATERAL, 4),
  TETRAHEDRA("Tetrahedra", 8, Shape.TETRAHEDRON, 4),
  PRISMS("Prisms", 9, Shape.PRISM, 6),
  HEXAHEDRA("Hexahedra", 10, Shape.HEXAHEDRON, 8),
  PYRAMIDS("Pyramids", 49, Shape.PYRAMID, 5),
  EDGES_P2("EdgesP2", 25, Shape.LINE, 3),
  TRIANGLES_P2("TrianglesP2", 24, Shape.TRIANGLE, 6),
  QUADRILATERALS_Q2("QuadrilateralsQ2", 27, Shape.QUADRILATERAL, 9),
  TETRAHEDRA_P2("TetrahedraP2", 30, Shape.TETRAHEDRON, 10),
  PRISMS_P2("PrismsP2", 86, Shape.PRISM, 18),
  HEXAHEDRA_Q2("HexahedraQ2", 33, Shape.HEXAHEDRON, 27),
  PYRAMIDS_P2("PyramidsP2", 87, Shape.PYRAMID, 14),
  AT_VERTICES("SolAtVertices", 62, Shape.POINT, -1),
  AT_TRIANGLES("SolAtTriangles", 64, Shape.TRIANGLE, -1),
  AT_QUADRILATERALS("SolAtQuadrilaterals", 65, Shape.QUADRILATERAL, -1),
  AT_TETRAHEDRA("SolAtTetrahedra", 66, Shape.TETRAHEDRON, -1),
  AT_PRISMS("SolAtPrisms", 67, Shape.PRISM, -1),
  AT_HEXAHEDRA("SolAtHexahedra", 68, Shape.HEXAHEDRON, -1),
  AT_PYRAMIDS("SolAtPyramids", 26, Shape.PYRAMID, -1);

  final String word;
  final int code;
  final Shape shape;

  /** Those of an element; -1 for a table of values. */
  final int nodes;

  Keyword(String word, int code, Shape shape, int nodes) {
    this.word = word;
    this.code = code;
    this.shape = shape;
    this.nodes = nodes;
  }

  static Optional<Keyword> find(Predicate<Keyword> test) {
    return Arrays.stream(values()).filter(test).findFirst();
  }

  static Keyword of(Shape shape, int nodes) {
    return find(keyword -> keyword.shape == shape && keyword.nodes == nodes).orElseThrow();
  }
}
