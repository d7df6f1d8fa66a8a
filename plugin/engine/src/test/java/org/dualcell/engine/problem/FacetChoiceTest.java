package org.dualcell.engine.problem;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.junit.jupiter.api.Test;

class FacetChoiceTest {
  /** The unit square, with a vertex at x = 0.3 on its lower side. */
  private static final Mesh SQUARE =
      Mesh.of(
          2, new double[] {0, 0, 0.3, 0, 1, 0, 1, 1, 0, 1}, new int[] {0, 1, 4, 1, 3, 4, 1, 2, 3});

  private static boolean cuts(Mesh mesh, Problem.Where where) {
    return new FacetChoice(mesh, where)
        .cutsAny(IntStream.range(0, mesh.boundaryFacetCount()).toArray());
  }

  @Test
  void aPartThatEndsJustBesideAVertexCutsItsFacet() {
    assertThat(cuts(SQUARE, (x, y, z) -> y < 1e-3 && x < 0.31)).isTrue();
    assertThat(cuts(SQUARE, (x, y, z) -> y < 1e-3 && x < 0.29)).isTrue();
    assertThat(cuts(SQUARE, (x, y, z) -> y < 1e-3 && x < 0.3 + 1e-6)).isFalse();
  }

  @Test
  void anAllowanceMayReachRoundACorner() {
    Mesh tetrahedron =
        Mesh.of(3, new double[] {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1}, new int[] {0, 1, 2, 3});
    assertThat(cuts(SQUARE, (x, y, z) -> x > 0.99)).isFalse();
    assertThat(cuts(tetrahedron, (x, y, z) -> z < 0.01)).isFalse();
    assertThat(cuts(tetrahedron, (x, y, z) -> z < 0.2)).isTrue();
  }
}
