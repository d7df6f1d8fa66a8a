package org.dualcell;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The least and the greatest value in blocks of a raster; each level halves rows and columns. */
final class Pyramid {
  /** A range is taken from the finest level on which it spans no more blocks each way. */
  private static final int BLOCKS = 6;

  private final List<double[]> lows = new ArrayList<>();
  private final List<double[]> highs = new ArrayList<>();
  private final int columns;

  /** Shares the values. NaN counts for nothing. */
  Pyramid(double[] values, int columns) {
    this.columns = columns;
    lows.add(values);
    highs.add(values);
    for (int level = 0; lows.get(level).length > 1; level++) {
      lows.add(halved(lows.get(level), width(level), 1));
      highs.add(halved(highs.get(level), width(level), -1));
    }
  }

  private int width(int level) {
    return ((columns - 1) >> level) + 1;
  }

  private static double[] halved(double[] fine, int width, int sign) {
    int half = (width + 1) / 2;
    double[] coarse = new double[half * ((fine.length / width + 1) / 2)];
    Arrays.fill(coarse, sign * Double.POSITIVE_INFINITY);
    for (int k = 0; k < fine.length; k++) {
      int block = k / width / 2 * half + k % width / 2;
      coarse[block] = sign * fine[k] < sign * coarse[block] ? fine[k] : coarse[block];
    }
    return coarse;
  }

  /** Bounds, low and high, on the pixels from one column and row to another, both included. */
  double[] range(int left, int right, int top, int bottom) {
    int level = 0;
    while (Math.max(right - left, bottom - top) >> level > BLOCKS) {
      level++;
    }
    double[] range = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
    for (int row = top >> level; row <= bottom >> level; row++) {
      for (int column = left >> level; column <= right >> level; column++) {
        double low = lows.get(level)[row * width(level) + column];
        double high = highs.get(level)[row * width(level) + column];
        range[0] = low < range[0] ? low : range[0];
        range[1] = high > range[1] ? high : range[1];
      }
    }
    return range;
  }
}
