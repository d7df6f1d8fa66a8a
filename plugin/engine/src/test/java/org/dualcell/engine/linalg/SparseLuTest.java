package org.dualcell.engine.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dualcell.spi.Tasks;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SparseLuTest {

  /** Time steps apply the factors once, so no iteration would mend a fault in them. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 31, 130, 901})
  void oneSubstitutionSolvesExactly(int size) {
    SplittableRandom random = new SplittableRandom(size);
    int side = (int) Math.sqrt(size);
    int[] start = new int[size + 1];
    IntStream.Builder all = IntStream.builder();
    for (int row = 0; row < size; row++) {
      int[] own =
          IntStream.of(row - side, row, row + 1, row + side + random.nextInt(3))
              .filter(column -> column >= 0 && column < size)
              .sorted()
              .distinct()
              .toArray();
      IntStream.of(own).forEach(all);
      start[row + 1] = start[row] + own.length;
    }
    SparseMatrix matrix =
        new SparseMatrix(
            size, start, all.build().toArray(), random.doubles(start[size], -1, 1).toArray());
    IntStream.range(0, size).forEach(row -> matrix.values[matrix.find(row, row)] += 5);
    double[] truth = random.doubles(size).toArray();
    double[] load = new double[size];
    matrix.multiply(Tasks.SERIAL, truth, load);
    double[] found = new double[size];
    SparseLu.of(matrix, Tasks.SERIAL).apply(load, found);
    assertThat(found).containsExactly(truth, within(1e-13));
  }
}
