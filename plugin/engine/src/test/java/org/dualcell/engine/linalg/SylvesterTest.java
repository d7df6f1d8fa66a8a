package org.dualcell.engine.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SylvesterTest {
  private static final int SIZE = 150;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 6})
  void itFindsTheVectorsThatMadeTheLoads(int count) {
    SplittableRandom random = new SplittableRandom(count);
    double[] diagonal = random.doubles(SIZE, 0, 0.5).toArray();
    UnaryOperator<double[]> operator =
        x ->
            IntStream.range(0, SIZE)
                .mapToDouble(k -> diagonal[k] * x[k] + 0.1 * x[(k + 1) % SIZE])
                .toArray();
    double[][] mixing =
        Stream.generate(() -> random.doubles(count, -0.5, 0.5).toArray())
            .limit(count)
            .toArray(double[][]::new);
    List<double[]> truth =
        Stream.generate(() -> random.doubles(SIZE).toArray()).limit(count).toList();
    List<double[]> loads = truth.stream().map(double[]::clone).toList();
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < count; j++) {
        Dense.subtract(loads.get(i), -mixing[i][j], operator.apply(truth.get(j)));
      }
    }

    assertThat(Vectors.join(Sylvester.solve(operator, mixing, loads, 1e-11)))
        .containsExactly(Vectors.join(truth), within(1e-9));
  }
}
