package org.dualcell.engine.marking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.dualcell.Indicators;
import org.dualcell.Mesh;
import org.dualcell.Services;
import org.dualcell.engine.Boxes;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.MarkingRequest;
import org.dualcell.spi.MarkingStrategy;
import org.junit.jupiter.api.Test;

class StrategiesTest {
  private static final Mesh MESH = Boxes.regular(2, 10);

  private static int[] mark(String id, double[] values, Map<String, Object> options) {
    return Services.load()
        .find(MarkingStrategy.class, id)
        .mark(new MarkingRequest(Indicators.of(MESH, values), 0, 1e-3, 0.5, options))
        .cells();
  }

  @Property(tries = 60, seed = "6")
  void doerflerMarksAsFewCellsAsSortingWould(
      @ForAll long seed,
      @ForAll @DoubleRange(min = 0.01, max = 1) double fraction,
      @ForAll boolean ties) {
    double[] values =
        new Random(seed).ints(MESH.cellCount(), 0, ties ? 4 : 1 << 20).asDoubleStream().toArray();
    double bulk = fraction * Vectors.sum(values);
    double[] sorted = Arrays.stream(values).sorted().toArray();
    int fewest = 0;
    for (double sum = 0; sum < bulk; fewest++) {
      sum += sorted[sorted.length - 1 - fewest];
    }
    int[] marked = mark("doerfler", values, Map.of("fraction", fraction));
    assertThat(marked).hasSize(fewest);
    assertThat(Vectors.sum(Vectors.gather(values, marked))).isGreaterThanOrEqualTo(bulk);
  }

  @Test
  void theOthersMarkWhatTheirNamesSay() {
    double[] values = IntStream.rangeClosed(1, 200).asDoubleStream().toArray();
    assertThat(mark("maximum", values, Map.of("fraction", 0.99))).containsExactly(197, 198, 199);
    assertThat(mark("fixed-fraction", values, Map.of("fraction", 0.01))).containsExactly(198, 199);
    assertThat(mark("equidistribution", values, Map.of())).hasSize(150);
    assertThat(mark("uniform", values, Map.of())).hasSize(200);
  }

  @Test
  void zeroIndicatorsMarkNothing() {
    assertThat(mark("doerfler", new double[200], Map.of())).isEmpty();
    assertThat(mark("doerfler", new double[200], Map.of("fraction", 1))).isEmpty();
  }

  @Test
  void badOptionsAreRefused() {
    assertThatThrownBy(() -> mark("doerfler", new double[200], Map.of("fration", 0.5)))
        .hasMessageContaining("did you mean 'fraction'");
    assertThatThrownBy(() -> mark("maximum", new double[200], Map.of("fraction", 2)))
        .hasMessageContaining("at most 1");
  }
}
