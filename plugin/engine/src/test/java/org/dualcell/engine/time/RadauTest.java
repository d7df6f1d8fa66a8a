package org.dualcell.engine.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Tasks;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RadauTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5})
  void itIntegratesTwiceItsDegreeAndDifferentiatesOneMore(int degree) {
    Radau radau = Radau.of(degree);
    double[] high = Arrays.stream(radau.nodes).map(node -> Math.pow(node, 2 * degree)).toArray();
    double[] next = Arrays.stream(radau.nodes).map(node -> Math.pow(node, degree + 1)).toArray();

    assertThat(Vectors.dot(Tasks.SERIAL, radau.weights, high))
        .isCloseTo(1.0 / (2 * degree + 1), within(1e-14));
    for (int stage = 0; stage <= degree; stage++) {
      assertThat(Vectors.dot(Tasks.SERIAL, radau.derivative[stage], next))
          .isCloseTo((degree + 1) * Math.pow(radau.nodes[stage], degree), within(1e-12));
    }
  }
}
