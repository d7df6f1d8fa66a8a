package org.dualcell.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.BiConsumer;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.Refinement;
import org.dualcell.spi.RefinementRequest;
import org.dualcell.spi.Refiner;
import org.junit.jupiter.api.Test;

/**
 * What every {@link Refiner} promises, tried over two rounds in each dimension that it supports, on
 * meshes of unit size, tiny ones, and ones far from the origin.
 */
public abstract class RefinerContract {
  private static final double ROUNDING = 1e-6;

  /** For subclasses. */
  protected RefinerContract() {}

  /** The refiner under test. */
  protected abstract Refiner refiner();

  /** Regions and boundary parts keep their sizes. A hanging node would lengthen the boundary. */
  @Test
  public void keepsTheDomainAndItsParts() {
    refine(
        (request, refinement) -> {
          assertSame(request.mesh(), refinement.parent(), "the parent");
          Samples.requireSameParts(request.mesh(), refinement.mesh());
        });
  }

  /** The cell at the centroid of each marked cell is smaller than that cell was. */
  @Test
  public void replacesMarkedCellsBySmallerOnes() {
    refine(
        (request, refinement) -> {
          Mesh fine = refinement.mesh();
          for (int cell : request.marks().cells()) {
            int successor = fine.locate(Samples.centroid(request.mesh(), cell));
            assertTrue(
                successor >= 0
                    && fine.measure(successor) < (1 - ROUNDING) * request.mesh().measure(cell),
                "marked cell " + cell + " has not shrunk");
          }
        });
  }

  /** Each new vertex lies in its host, and each new cell in the regions of its parent. */
  @Test
  public void tellsWhereTheNewMeshLies() {
    refine(
        (request, refinement) -> {
          Mesh coarse = request.mesh();
          Mesh fine = refinement.mesh();
          double[] point = new double[fine.dimension()];
          for (int vertex = 0; vertex < fine.vertexCount(); vertex++) {
            for (int axis = 0; axis < point.length; axis++) {
              point[axis] = fine.coordinate(vertex, axis);
            }
            for (double weight : coarse.barycentric(refinement.vertexHost(vertex), point)) {
              assertTrue(weight > -ROUNDING, "vertex " + vertex + " lies outside its host");
            }
          }
          for (int cell = 0; cell < fine.cellCount(); cell++) {
            int beneath = coarse.locate(Samples.centroid(fine, cell));
            assertTrue(beneath >= 0, "cell " + cell + " lies outside the domain");
            assertEquals(
                coarse.cellTags(beneath), fine.cellTags(cell), "the regions of cell " + cell);
          }
        });
  }

  private void refine(BiConsumer<RefinementRequest, Refinement> check) {
    Refiner refiner = refiner();
    for (Mesh sample : Samples.meshes(refiner::supports)) {
      Mesh mesh = sample;
      for (double pieces : new double[] {2, 5}) {
        int[] cells = {0, mesh.cellCount() / 2};
        RefinementRequest request =
            new RefinementRequest(mesh, Marks.of(cells, new double[] {pieces, pieces}));
        Refinement refinement = refiner.refine(request);
        check.accept(request, refinement);
        mesh = refinement.mesh();
      }
    }
  }
}
