package org.dualcell.engine.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.dualcell.spi.Tasks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkTest {
  @Test
  void parallelLinksShareAFlowAsTheyConduct() {
    double[] flows = new double[3];
    new Network(2, new int[] {0, 1, 0, 1, 1, 2}, new double[] {1, 3, 5}, Tasks.SERIAL)
        .balance(new double[] {-8, 0}, flows, new double[2]);
    assertThat(flows).containsExactly(new double[] {2, 6, 8}, within(1e-12));
  }

  @Test
  void whatAPartWithoutAGroundHoldsIsReported() {
    Network network = new Network(3, new int[] {0, 1, 2, 3}, new double[] {1, 1}, Tasks.SERIAL);
    assertThat(network.balance(new double[] {3, -1, 7}, new double[2], new double[3])).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void everyNodeBalancesToRoundingAtAnyContrast(long seed) {
    Random random = new Random(seed);
    int side = 40;
    int nodes = side * side;
    int[] ends = new int[4 * nodes];
    for (int node = 0; node < nodes; node++) {
      int[] own = {
        node, Math.min(nodes, node + 1), node, node + side < nodes ? node + side : nodes
      };
      System.arraycopy(own, 0, ends, 4 * node, 4);
    }
    double[] conductances =
        random.doubles(2L * nodes, -4, 4).map(exponent -> Math.pow(10, exponent)).toArray();
    double[] left = Arrays.copyOf(random.doubles(nodes, -1, 1).toArray(), nodes + 1);
    double[] flows = new double[conductances.length];
    new Network(nodes, ends, conductances, Tasks.SERIAL)
        .balance(Arrays.copyOf(left, nodes), flows, new double[nodes]);
    for (int link = 0; link < flows.length; link++) {
      left[ends[2 * link]] += flows[link];
      left[ends[2 * link + 1]] -= flows[link];
    }
    assertThat(Vectors.largest(Arrays.copyOf(left, nodes))).isLessThan(1e-13);
  }
}
