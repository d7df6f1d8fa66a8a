package org.dualcell.testkit;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.spi.Projection;
import org.junit.jupiter.api.Test;

/** The projection onto a function's zeros keeps the contract, in map coordinates too. */
class ProjectionContractTest extends ProjectionContract {
  @Override
  protected Projection projection() {
    return Projection.ontoZeroOf(
        (x, y, z) -> Math.pow((x - 5e5) / 0.3, 2) + Math.pow((y - 5.4e6) / 0.15, 2) - 1, 0.05);
  }

  @Override
  protected List<double[]> pointsOnShape() {
    return IntStream.range(0, 7)
        .mapToObj(k -> new double[] {5e5 + 0.3 * Math.cos(k), 5.4e6 + 0.15 * Math.sin(k)})
        .toList();
  }

  @Override
  protected double reach() {
    return 0.03;
  }

  @Test
  void aProjectionThatStopsHalfwayFails() {
    ProjectionContract halfway =
        new ProjectionContractTest() {
          @Override
          protected Projection projection() {
            Projection whole = super.projection();
            return point -> {
              double[] image = whole.project(point.clone());
              return new double[] {(point[0] + image[0]) / 2, (point[1] + image[1]) / 2};
            };
          }
        };
    assertThatThrownBy(halfway::movesNearPointsOntoTheShape).hasMessageContaining("second image");
  }
}
