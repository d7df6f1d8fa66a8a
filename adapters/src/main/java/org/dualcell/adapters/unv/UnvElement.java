package org.dualcell.adapters.unv;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dualcell.adapters.draft.ElementShape;

/**
 * The elements of a universal file, which lists their nodes in the order of a walk along the edges.
 */
final class UnvElement {
  /**
   * The places of the corners and then of the edges' nodes in VTK's order, by the number of nodes.
   */
  private static final Map<Integer, List<Integer>> QUADRATIC_SOLIDS =
      Map.of(
          10, List.of(0, 2, 4, 9, 1, 3, 5, 6, 7, 8),
          13, List.of(0, 2, 4, 6, 12, 1, 3, 5, 7, 8, 9, 10, 11),
          15, List.of(0, 2, 4, 9, 11, 13, 1, 3, 5, 10, 12, 14, 6, 7, 8),
          20, List.of(0, 2, 4, 6, 12, 14, 16, 18, 1, 3, 5, 7, 13, 15, 17, 19, 8, 9, 10, 11));

  private UnvElement() {}

  /** The descriptors of linear elements that Gmsh writes. */
  private static final Map<Integer, ElementShape> LINEAR =
      Map.of(
          21,
          ElementShape.LINE,
          91,
          ElementShape.TRIANGLE,
          94,
          ElementShape.QUADRILATERAL,
          111,
          ElementShape.TETRAHEDRON,
          112,
          ElementShape.PRISM,
          115,
          ElementShape.HEXAHEDRON);

  /**
   * The shape of an element for which the format has no descriptor, such as a quadrilateral of nine
   * nodes. Gmsh gives it that of the linear one, and lists its nodes in its own order.
   */
  static Optional<ElementShape> ofGmsh(int descriptor, int nodes) {
    return Optional.ofNullable(LINEAR.get(descriptor))
        .filter(shape -> nodes > shape.corners() + shape.edges());
  }

  static boolean isAxisymmetric(int descriptor) {
    return descriptor > 80 && descriptor < 90;
  }

  /** Rods, beams and pipes have a further line, for their cross-section. */
  static boolean isBeam(int descriptor) {
    return descriptor < 40;
  }

  /**
   * Nothing for springs, masses and the like, and for a number of nodes that the kind cannot have.
   */
  static Optional<ElementShape> shape(int descriptor, int nodes) {
    ElementShape shape = null;
    if (isBeam(descriptor)) {
      shape = nodes >= 2 && nodes <= 4 ? ElementShape.LINE : null;
    } else if (descriptor < 100) {
      shape =
          switch (nodes) {
            case 3, 6, 7 -> ElementShape.TRIANGLE;
            case 4, 8, 12 -> ElementShape.QUADRILATERAL;
            // The descriptors of cubic triangles end in 3.
            case 9 -> descriptor % 10 == 3 ? ElementShape.TRIANGLE : ElementShape.QUADRILATERAL;
            default -> null;
          };
    } else if (descriptor < 120 || descriptor == 312) {
      shape =
          switch (nodes) {
            case 4, 10 -> ElementShape.TETRAHEDRON;
            case 5, 13 -> ElementShape.PYRAMID;
            case 6, 15 -> ElementShape.PRISM;
            case 8, 20 -> ElementShape.HEXAHEDRON;
            default -> null;
          };
    }
    return Optional.ofNullable(shape);
  }

  /** Where a node of VTK's order stands in the file. */
  static int place(ElementShape shape, int nodes, int node) {
    if (nodes == shape.corners()) {
      return node;
    }
    if (shape.dimension() == 3) {
      return QUADRATIC_SOLIDS.getOrDefault(nodes, List.of()).get(node);
    }
    int order = shape == ElementShape.LINE ? nodes - 1 : nodes / shape.corners();
    int inner = node - shape.corners();
    if (node >= order * shape.corners()) {
      return node; // a centre, which comes last
    }
    return inner < 0 ? node * order : inner / (order - 1) * order + 1 + inner % (order - 1);
  }

  /** That of a beam, a thin shell or a tetrahedron. */
  static int descriptor(int dimension, boolean quadratic) {
    return dimension == 1
        ? (quadratic ? 24 : 21)
        : dimension == 2 ? (quadratic ? 92 : 91) : (quadratic ? 118 : 111);
  }
}
