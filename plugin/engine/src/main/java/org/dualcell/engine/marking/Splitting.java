package org.dualcell.engine.marking;

import java.util.stream.IntStream;
import org.dualcell.Indicators;
import org.dualcell.Marks;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.MarkingRequest;

/**
 * Predicts what refinement does to indicators. A cell's indicator goes as h^(d + order), so cutting
 * it into p pieces divides it by p^rate in all, and gives each piece p^-(1 + rate) of it, with rate
 * = order / d.
 */
final class Splitting {
  /** More pieces would be wasted near a singularity, where the prediction fails. */
  private static final double MOST_PIECES = 64;

  /** A cell that should have fewer pieces is nearer to staying whole than to being halved. */
  private static final double LEAST_PIECES = Math.sqrt(2);

  /** The bits of a double below those that choose its bin: there are 32 bins to a factor of 2. */
  private static final int BIN_SHIFT = 47;

  /** Enough for 128 factors of 2. */
  private static final int BINS = 4096;

  private final double[] indicators;
  private final double rate;

  Splitting(MarkingRequest request) {
    indicators = request.indicators().perCell(Indicators.Kind.ABSOLUTE);
    rate = request.order() / request.mesh().dimension();
  }

  double[] indicators() {
    return indicators;
  }

  private double pieces(double indicator, double level) {
    return Math.min(MOST_PIECES, Math.pow(indicator / level, 1 / (1 + rate)));
  }

  /** Marks cells for two pieces, or for more if that brings each down to the level. */
  Marks towards(int[] cells, double level, double least) {
    double[] pieces = new double[cells.length];
    for (int k = 0; k < cells.length; k++) {
      pieces[k] = Math.max(least, pieces(indicators[cells[k]], level));
    }
    return Marks.of(cells, pieces);
  }

  /** The indicator from which on a cell is marked, when all are to come down to a level. */
  double threshold(double level) {
    return level * Math.pow(LEAST_PIECES, 1 + rate);
  }

  /** The marks that bring every cell down to about a level. */
  Marks towards(double level) {
    double threshold = Math.min(threshold(level), Vectors.largest(indicators));
    return towards(
        IntStream.range(0, indicators.length)
            .filter(cell -> indicators[cell] >= threshold && indicators[cell] > 0)
            .toArray(),
        level,
        LEAST_PIECES);
  }

  /** The level at which the indicators' sum is predicted to shrink by a factor. */
  double levelFor(double reduction) {
    double largest = Vectors.largest(indicators);
    long top = Double.doubleToLongBits(largest) >>> BIN_SHIFT;
    double[] sums = new double[BINS];
    int[] counts = new int[BINS];
    for (double indicator : indicators) {
      int bin =
          (int) Math.min(BINS - 1, top - (Double.doubleToLongBits(indicator + 0.0) >>> BIN_SHIFT));
      sums[bin] += indicator;
      counts[bin]++;
    }
    // Cells so dominant that they take the most pieces cannot give more, so ask no more of them.
    double wanted = Math.max(reduction, 2 * Math.pow(MOST_PIECES, -rate)) * Vectors.sum(sums);
    double low = Math.scalb(largest, -100);
    double high = largest;
    for (int halving = 0; halving < 16; halving++) {
      double level = Math.sqrt(low) * Math.sqrt(high);
      double left = 0;
      for (int bin = 0; bin < BINS; bin++) {
        double pieces = sums[bin] == 0 ? 1 : pieces(sums[bin] / counts[bin], level);
        double made = Math.max(2, pieces);
        left += pieces < LEAST_PIECES ? sums[bin] : sums[bin] / Math.pow(made, rate);
      }
      low = left > wanted ? low : level;
      high = left > wanted ? level : high;
    }
    return low;
  }
}
