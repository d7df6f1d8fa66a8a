package org.dualcell.engine.linalg;

/** The least and the greatest of some values; for none, infinities in the wrong order. */
public record Range(double least, double most) {
  /** That of the first {@code count} values. */
  public static Range of(double[] values, int count) {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < count; k++) {
      least = values[k] < least ? values[k] : least;
      most = values[k] > most ? values[k] : most;
    }
    return new Range(least, most);
  }
}
