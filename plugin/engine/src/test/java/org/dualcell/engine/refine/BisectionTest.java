package org.dualcell.engine.refine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.dualcell.Field;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.MeshQuality;
import org.dualcell.Refinement;
import org.dualcell.Solution;
import org.dualcell.engine.Boxes;
import org.dualcell.engine.Exact;
import org.dualcell.spi.RefinementRequest;

class BisectionTest {
  private static double measure(Mesh mesh, int side) {
    return IntStream.range(0, mesh.facetCount())
        .filter(facet -> mesh.facetTags(facet).contains(side))
        .mapToDouble(mesh::facetMeasure)
        .sum();
  }

  @Property(tries = 8, seed = "4")
  void randomRefinementStaysConformingAndKeepsTags(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 3) int dimension) {
    Random random = new Random(seed);
    Field linear = (x, y, z) -> 1 + 2 * x - y + 3 * z;
    Mesh mesh = Boxes.shaken(dimension, 2, 0.2, seed);
    for (int round = 0; round < 5; round++) {
      int[] marked = random.ints(1 + mesh.cellCount() / 10, 0, mesh.cellCount()).toArray();
      Refinement refinement =
          new Bisection()
              .refine(
                  new RefinementRequest(
                      mesh, Marks.of(marked, random.doubles(marked.length, 1.1, 5).toArray())));
      Mesh fine = refinement.mesh();
      for (int cell : marked) {
        assertThat(
                IntStream.range(0, fine.cellCount())
                    .filter(child -> refinement.cellParent(child) == cell)
                    .count())
            .isGreaterThan(1);
      }
      assertThat(
              Exact.error(
                  Solution.of(fine, refinement.transfer(Boxes.sample(mesh, linear))), linear))
          .isLessThan(1e-13);
      // A hanging vertex would leave unmatched facets inside, and so lengthen the boundary.
      assertThat(
              IntStream.range(0, fine.boundaryFacetCount()).mapToDouble(fine::facetMeasure).sum())
          .isCloseTo(2 * dimension, within(1e-12));
      assertThat(measure(fine, 1 + round % 4)).isCloseTo(1, within(1e-12));
      assertThat(
              IntStream.range(0, fine.cellCount())
                  .filter(cell -> fine.cellTags(cell).contains(1))
                  .mapToDouble(fine::measure)
                  .sum())
          .isCloseTo(0.5, within(1e-12));
      mesh = fine;
    }
  }

  @Property(tries = 4, seed = "5")
  void shapesDoNotDegradeTowardsAPoint(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 3) int dimension) {
    Mesh mesh = Boxes.shaken(dimension, 3, 0.15, seed);
    double first = MeshQuality.of(mesh).minAngle();
    double[] point = new Random(seed).doubles(dimension).toArray();
    for (int round = 0; round < 20 * dimension; round++) {
      mesh =
          new Bisection().refine(new RefinementRequest(mesh, Marks.of(mesh.locate(point)))).mesh();
    }
    assertThat(mesh.measure(mesh.locate(point))).isLessThan(Math.pow(1e-6, dimension));
    assertThat(MeshQuality.of(mesh).minAngle()).isGreaterThan(first / (dimension == 2 ? 2 : 3));
  }
}
