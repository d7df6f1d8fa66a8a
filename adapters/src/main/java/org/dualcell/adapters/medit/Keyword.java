package org.dualcell.adapters.medit;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Predicate;
import org.dualcell.adapters.draft.ElementShape;

/** The tables of a Medit file that concern a mesh, with their codes in the binary form. */
enum Keyword {
  DIMENSION("Dimension", 3, ElementShape.POINT, 0),
  END("End", 54, ElementShape.POINT, 0),
  VERTICES("Vertices", 4, ElementShape.POINT, 1),
  EDGES("Edges", 5, ElementShape.LINE, 2),
  TRIANGLES("Triangles", 6, ElementShape.TRIANGLE, 3),
  QUADRILATERALS("Quadrilaterals", 7, ElementShape.QUADRILATERAL, 4),
  TETRAHEDRA("Tetrahedra", 8, ElementShape.TETRAHEDRON, 4),
  PRISMS("Prisms", 9, ElementShape.PRISM, 6),
  HEXAHEDRA("Hexahedra", 10, ElementShape.HEXAHEDRON, 8),
  PYRAMIDS("Pyramids", 49, ElementShape.PYRAMID, 5),
  EDGES_P2("EdgesP2", 25, ElementShape.LINE, 3),
  TRIANGLES_P2("TrianglesP2", 24, ElementShape.TRIANGLE, 6),
  QUADRILATERALS_Q2("QuadrilateralsQ2", 27, ElementShape.QUADRILATERAL, 9),
  TETRAHEDRA_P2("TetrahedraP2", 30, ElementShape.TETRAHEDRON, 10),
  PRISMS_P2("PrismsP2", 86, ElementShape.PRISM, 18),
  HEXAHEDRA_Q2("HexahedraQ2", 33, ElementShape.HEXAHEDRON, 27),
  PYRAMIDS_P2("PyramidsP2", 87, ElementShape.PYRAMID, 14),
  AT_VERTICES("SolAtVertices", 62, ElementShape.POINT, -1),
  AT_TRIANGLES("SolAtTriangles", 64, ElementShape.TRIANGLE, -1),
  AT_QUADRILATERALS("SolAtQuadrilaterals", 65, ElementShape.QUADRILATERAL, -1),
  AT_TETRAHEDRA("SolAtTetrahedra", 66, ElementShape.TETRAHEDRON, -1),
  AT_PRISMS("SolAtPrisms", 67, ElementShape.PRISM, -1),
  AT_HEXAHEDRA("SolAtHexahedra", 68, ElementShape.HEXAHEDRON, -1),
  AT_PYRAMIDS("SolAtPyramids", 26, ElementShape.PYRAMID, -1);

  final String word;
  final int code;
  final ElementShape shape;

  /** Those of an element; -1 for a table of values. */
  final int nodes;

  Keyword(String word, int code, ElementShape shape, int nodes) {
    this.word = word;
    this.code = code;
    this.shape = shape;
    this.nodes = nodes;
  }

  static Optional<Keyword> find(Predicate<Keyword> test) {
    return Arrays.stream(values()).filter(test).findFirst();
  }

  static Keyword of(ElementShape shape, int nodes) {
    return find(keyword -> keyword.shape == shape && keyword.nodes == nodes).orElseThrow();
  }
}
