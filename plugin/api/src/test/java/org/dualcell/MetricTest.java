package org.dualcell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MetricTest {
  private static Mesh simplex(int dimension, Random random) {
    return Mesh.builder(
            dimension,
            random.doubles(dimension * (dimension + 1L)).toArray(),
            IntStream.rangeClosed(0, dimension).toArray())
        .build();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theTensorGivesEachEdgeItsLength(int dimension) {
    Random random = new Random(dimension);
    Mesh mesh = simplex(dimension, random);
    double[] normal = random.doubles(dimension).toArray();
    Metric metric = Metric.across(mesh, cell -> 5, cell -> normal);
    double[][] tensor = metric.tensor(0);
    for (int b = 1; b <= dimension; b++) {
      for (int a = 0; a < b; a++) {
        double[] edge = new double[dimension];
        for (int axis = 0; axis < dimension; axis++) {
          edge[axis] =
              mesh.coordinate(mesh.vertex(0, b), axis) - mesh.coordinate(mesh.vertex(0, a), axis);
        }
        double square = 0;
        for (int k = 0; k < dimension * dimension; k++) {
          square +=
              edge[k / dimension] * tensor[k / dimension][k % dimension] * edge[k % dimension];
        }
        assertThat(Math.sqrt(square)).isCloseTo(metric.length(0, a, b), within(1e-9));
      }
    }
    assertThat(metric.pieces(0)).isCloseTo(5, within(1e-9));
    assertThat(Metric.of(mesh, cell -> 7).pieces(0)).isCloseTo(7, within(1e-9));
  }

  @Test
  void lengthsThatNoCellCanHaveAreRefused() {
    Mesh mesh = simplex(2, new Random(1));
    assertThatThrownBy(() -> Metric.of(mesh, new double[] {1, 1, 3}))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("cell 0");
    assertThatThrownBy(() -> Metric.of(mesh, new double[] {1, 1}))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("3 lengths");
  }
}
