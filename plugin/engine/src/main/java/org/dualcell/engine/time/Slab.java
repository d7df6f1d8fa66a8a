package org.dualcell.engine.time;

import java.util.Arrays;
import java.util.List;
import org.dualcell.engine.linalg.Vectors;

/**
 * The improved solution and its twin on one slab, or in a steady state.
 *
 * @param u the stages of the first, as its system has them
 * @param v those of the twin
 * @param lost what is carried along at its end, as in {@link Losses}
 */
record Slab(SlabSystem improved, double[] u, SlabSystem twin, double[] v, List<double[]> lost) {
  List<State> states() {
    return improved.states(u);
  }

  State end() {
    return last(improved, u);
  }

  State twinEnd() {
    return last(twin, v);
  }

  private static State last(SlabSystem system, double[] stages) {
    int size = system.stepping().unknowns.size();
    return new State(
        system.end(),
        system
            .stepping()
            .unknowns
            .padded(Arrays.copyOfRange(stages, stages.length - size, stages.length)));
  }

  /** A twin at the nodes of another system, in the whole space. */
  static double[] embedded(SlabSystem twin, double[] v, SlabSystem other) {
    List<double[]> stages = twin.states(v).stream().map(State::u).toList();
    return Vectors.join(
        Arrays.stream(other.stepping().radau.nodes)
            .mapToObj(node -> Radau.combine(twin.stepping().radau.shares(node), stages))
            .toList());
  }

  /** About the memory that it takes. */
  long bytes() {
    return 400
        + 8L
            * (u.length
                + v.length
                + 2L * improved.before().u().length
                + lost.stream().mapToLong(own -> own.length).sum());
  }
}
