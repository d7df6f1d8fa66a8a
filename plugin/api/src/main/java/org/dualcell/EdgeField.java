package org.dualcell;

/**
 * What a file holds of a scalar field of a higher degree, beside its values at the vertices. The
 * arrays are lent.
 *
 * @param degree that of its Lagrange elements, from 2; or {@link #OTHER}
 * @param ends for degree 2, two vertices for each edge that it has; an edge may recur
 * @param middles the value in the middle of each
 */
public record EdgeField(int degree, int[] ends, double[] middles) {

  /** In place of a degree: the elements are of another kind, such as Bezier's. */
  public static final int OTHER = 0;
}
