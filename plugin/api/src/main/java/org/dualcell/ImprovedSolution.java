package org.dualcell;

/**
 * The function u+ behind a level's corrected values: continuous, and a polynomial on each cell, be
 * it straight or curved. It is far closer to the true solution than u_T is, but only goals have an
 * error estimate, and it may overshoot at a layer that no goal needs. It is safe to share between
 * threads.
 */
public interface ImprovedSolution {
  /** The degree of its polynomials. */
  int degree();

  /**
   * The value at a point.
   *
   * @throws InputException if the point lies outside the domain
   */
  double valueAt(double... point);

  /**
   * The gradient at a point; where cells meet, that in one of them.
   *
   * @throws InputException if the point lies outside the domain
   */
  double[] gradientAt(double... point);

  /**
   * Its values on a finer mesh with the same regions, which follows curved cells. Each edge is cut
   * into so many parts, from 1 to 100, and the pieces of each cell come in a row. The vertices of
   * the level's mesh keep their numbers.
   */
  Solution sampled(int parts);
}
