package org.dualcell.engine.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.dualcell.SolverException;
import org.dualcell.engine.linalg.Anderson;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.Interleaving;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Tasks;

/**
 * Finds the state that a period leads back to, by Anderson's acceleration of period after period.
 */
final class Cycle {
  /** Each mode that outlasts a period takes about one. */
  private static final int MOST_PERIODS = 200;

  /** No iteration can confirm less in doubles. */
  private static final double TIGHTEST = 1e-13;

  private Cycle() {}

  /**
   * The vectors that are their own images, all found side by side.
   *
   * @param precision the share of its greatest size that each field may be off
   */
  static List<double[]> of(
      List<double[]> guesses,
      UnaryOperator<List<double[]>> period,
      Interleaving layout,
      double precision) {
    List<double[]> images = period.apply(guesses);
    List<double[]> weights =
        images.stream()
            .map(
                image ->
                    Arrays.stream(layout.largest(image))
                        .map(size -> size > Double.MIN_NORMAL ? 1 / size : 0)
                        .toArray())
            .toList();
    List<Anderson> accelerations = weights.stream().map(Anderson::new).toList();
    List<double[]> iterates = guesses;
    for (int count = 0; count < MOST_PERIODS; count++) {
      List<double[]> next = new ArrayList<>();
      boolean settled = true;
      for (int k = 0; k < guesses.size(); k++) {
        next.add(accelerations.get(k).next(iterates.get(k), images.get(k)));
        double[] change = next.get(k).clone();
        Dense.subtract(change, 1, iterates.get(k));
        settled &=
            Vectors.dot(Tasks.SERIAL, weights.get(k), layout.largest(change))
                    <= Math.max(TIGHTEST, precision)
                || (count > 1 && accelerations.get(k).left() <= TIGHTEST);
      }
      if (settled) {
        return next;
      }
      iterates = next;
      images = period.apply(iterates);
    }
    throw new SolverException(
        "no periodic state was found in "
            + MOST_PERIODS
            + " periods; check that the losses can balance the sources, or give an initial value"
            + " and follow several periods");
  }
}
