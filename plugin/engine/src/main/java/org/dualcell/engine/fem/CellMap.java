package org.dualcell.engine.fem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Maps a straight cell onto the curved one that it stands for, by a sum of {@link Bubble}s. */
public final class CellMap {
  private final List<Bubble> bubbles = new ArrayList<>(4);
  private final List<int[]> corners = new ArrayList<>(4);

  /** Adds a bubble of the cell whose vertices start at {@code cells[first]}. */
  public void add(Bubble bubble, int[] cells, int first) {
    int[] own = new int[bubble.vertices.length];
    for (int k = 0; k < own.length; k++) {
      while (cells[first + own[k]] != bubble.vertices[k]) {
        own[k]++;
      }
    }
    bubbles.add(bubble);
    corners.add(own);
  }

  /** A copy, to which more can be added. */
  public CellMap copy() {
    CellMap copy = new CellMap();
    copy.bubbles.addAll(bubbles);
    copy.corners.addAll(corners);
    return copy;
  }

  /** The bubbles. */
  public List<Bubble> bubbles() {
    return bubbles;
  }

  /**
   * Puts the displacement at a point into {@code jet}, and then its derivative by each coordinate.
   */
  public void evaluate(double[] lambda, int start, double[] jet) {
    Arrays.fill(jet, 0);
    for (int k = 0; k < bubbles.size(); k++) {
      bubbles.get(k).addTo(jet, corners.get(k), lambda, start);
    }
  }
}
