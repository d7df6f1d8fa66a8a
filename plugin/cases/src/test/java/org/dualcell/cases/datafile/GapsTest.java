package org.dualcell.cases.datafile;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.dualcell.Data;
import org.junit.jupiter.api.Test;

class GapsTest {
  /** Each pixel's value is its number, so the result says which was taken. */
  @Test
  void theNearestPixelIsThatOfASearchThroughAll() {
    Random random = new Random(3);
    for (int trial = 0; trial < 200; trial++) {
      Data.Pixels pixels =
          new Data.Pixels(0, 0, 1, 0.2 + 3 * random.nextDouble(), 1 + random.nextInt(15));
      double[] values = new double[pixels.columns() * (1 + random.nextInt(15))];
      double share = random.nextDouble() / 3;
      int sure = random.nextInt(values.length);
      for (int pixel = 0; pixel < values.length; pixel++) {
        values[pixel] = pixel == sure || random.nextDouble() < share ? pixel : Double.NaN;
      }
      double[] filled = Gaps.filledByNearest(new PixelGrid(pixels, values, false));
      for (int pixel = 0; pixel < values.length; pixel++) {
        int from = pixel;
        assertThat(distance(pixels, pixel, (int) filled[pixel]))
            .isEqualTo(
                IntStream.range(0, values.length)
                    .filter(other -> !Double.isNaN(values[other]))
                    .mapToDouble(other -> distance(pixels, from, other))
                    .min()
                    .orElseThrow());
      }
    }
  }

  private static double distance(Data.Pixels pixels, int one, int other) {
    int rows = one / pixels.columns() - other / pixels.columns();
    return Math.hypot(one % pixels.columns() - other % pixels.columns(), pixels.height() * rows);
  }
}
