package org.dualcell.engine.time;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Tasks;

/**
 * How the finite elements and the scheme judge a piecewise linear function on one slab, and where
 * they differ. Weighted, that is the paper's eta_T and eta_nc in space. The linear part of the
 * improved solution stands in for u_T, which has other steps.
 */
final class SchemeResidual {
  private final Elements elements;
  private final int stages;

  /** At the vertices the difference of the two residuals, and elsewhere that of the elements. */
  private final double[] residual;

  /** What the linear part misses. */
  private final double[] missed;

  /** Takes the group's scheme, and its state at the start if the slab is the first. */
  SchemeResidual(
      Elements elements, Slab slab, Semidiscrete scheme, Unknowns vertices, Optional<State> start) {
    this.elements = elements;
    SlabSystem system = slab.improved();
    Stepping stepping = system.stepping();
    stages = stepping.radau.stages;
    List<State> linear = slab.states().stream().map(elements::atVertices).toList();
    State before = elements.atVertices(system.before());
    List<double[]> ofElements =
        (start.isPresent()
                ? system
                : new SlabSystem(
                    stepping,
                    padded(before, stepping),
                    system.carried(),
                    system.end(),
                    system.length()))
            .residuals(linear.stream().map(state -> padded(state, stepping)).toList());
    List<double[]> ofScheme =
        new SlabSystem(
                new Stepping(scheme, stepping.radau, vertices, stepping.scales, 0),
                start.orElse(before),
                start.map(scheme::excessOverInitial).orElse(new double[0]),
                system.end(),
                system.length())
            .residuals(linear);
    IntStream.range(0, stages)
        .forEach(
            stage ->
                Vectors.combine(Tasks.SERIAL, 1, ofElements.get(stage), -1, ofScheme.get(stage)));
    residual = Vectors.join(ofElements);
    missed = slab.u().clone();
    Arrays.setAll(missed, k -> k % stepping.unknowns.size() < vertices.size() ? 0 : missed[k]);
  }

  private static State padded(State state, Stepping stepping) {
    return new State(state.time(), stepping.unknowns.padded(state.u()));
  }

  void weigh(DualMarch.Weights dual, Tally tally) {
    int fields = elements.layout().fields;
    int size = residual.length / stages;
    int main = elements.group.graph().main - elements.group.from();
    for (int k = 0; k < residual.length; k++) {
      int unknown = k % size / fields;
      tally.schemeTerms[elements.group.from() + k % fields][unknown] +=
          dual.total()[k] * residual[k] + dual.reactions()[k] * missed[k];
      if (k % fields == main && unknown < tally.weight.length) {
        tally.weight[unknown] += dual.total()[k];
      }
    }
  }
}
