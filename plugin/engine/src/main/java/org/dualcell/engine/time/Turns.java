package org.dualcell.engine.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.dualcell.Period;
import org.dualcell.engine.linalg.Vectors;

/** Finds the crests and troughs of a function of the time from samples. */
final class Turns {
  /** The samples are doubled from the first number to the second, until each turn has the third. */
  private static final int FEWEST = 1 << 9;

  private static final int MOST = 1 << 20;
  private static final int PER_TURN = 8;

  /** Shifts the samples unevenly, so that no wave keeps step with them. */
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  /** A wave below this share of the function's size may be rounding. */
  private static final double FAINT = 1e-12;

  private Turns() {}

  /** Their times, rising; none if it turns without end. */
  static List<Double> of(DoubleUnaryOperator course, Period period) {
    for (int count = FEWEST; count <= MOST; count *= 2) {
      double spacing = period.length() / count;
      double[] times =
          IntStream.range(0, count)
              .mapToDouble(k -> period.start() + spacing * (k + (k + 1.0) * k * GOLDEN % 1))
              .toArray();
      List<Double> turns = among(times, Arrays.stream(times).map(course).toArray());
      if (PER_TURN * turns.size() <= count) {
        return turns;
      }
    }
    return List.of();
  }

  private static List<Double> among(double[] times, double[] values) {
    List<Double> turns = new ArrayList<>();
    double faint = FAINT * Vectors.largest(values);
    double direction = 0;
    for (int k = 1, last = 0; k < times.length; k++) {
      double change = values[k] - values[last];
      if (Math.abs(change) > faint) {
        if (change * direction < 0) {
          turns.add(times[last]);
        }
        direction = Math.signum(change);
        last = k;
      }
    }
    return turns;
  }
}
