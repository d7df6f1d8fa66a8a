package org.dualcell.engine.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrajectoryTest {
  private static final int SLABS = 40;

  /** Its only value is its number. */
  private static Slab slab(int number) {
    double[] u = {number};
    SlabSystem system = new SlabSystem(null, new State(number, u), new double[0], number, 1);
    return new Slab(system, u, system, u, List.of());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7, SLABS + 1})
  void aWalkBackwardsFindsEachSlabAgainAtMostOnce(int held) {
    List<Integer> found = new ArrayList<>();
    Trajectory trajectory =
        new Trajectory(
            held * slab(0).bytes(),
            (before, number) -> {
              found.add(number);
              return slab((int) before.u()[0] + 1);
            });
    IntStream.rangeClosed(0, SLABS).forEach(number -> trajectory.add(slab(number)));

    for (int number = SLABS; number >= 0; number--) {
      assertThat(trajectory.get(number).u()).containsExactly(number);
    }
    assertThat(found).doesNotHaveDuplicates().hasSize(SLABS / held * (held - 1));
  }
}
