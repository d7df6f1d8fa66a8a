package org.dualcell.engine.shape;

/** Two vertices in either order, as a key. */
public record Edge(int low, int high) {
  /** The edge between two vertices. */
  public static Edge of(int a, int b) {
    return new Edge(Math.min(a, b), Math.max(a, b));
  }

  /** The end that is not the given one. */
  int other(int end) {
    return low + high - end;
  }

  // A record's own methods are linked at their first call, which costs every run its start-up time.
  @Override
  public int hashCode() {
    return low * 0x9E3779B1 + high;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Edge edge && low == edge.low && high == edge.high;
  }
}
