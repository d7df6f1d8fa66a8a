package org.dualcell.engine.marking;

import java.util.List;

/**
 * A vertex, an edge or a side at which the error is singular, or lies in a layer far thinner than
 * the cells. A degree hardly helps there: the error falls like a fixed power of the cells' width
 * over the square of the degree, 4/3 at the corner of an L. So they are graded in rings.
 *
 * @param error its part of that of the cells which touch it
 * @param cells its part of their number
 * @param fewest the halvings that it gets if anything is cut
 * @param most the halvings that one level may have
 */
public record Singularity(
    List<Integer> vertices, double error, double cells, double power, int fewest, int most) {
  /** Its error is about that of the cells it was cut from, over this for each degree above 1. */
  private static final double PER_DEGREE = 15;

  /** In 3D its cells are twisted, and span wide angles. */
  private static final double PER_DEGREE_3D = 4;

  private double kept(ErrorLaw law) {
    return error * Math.pow((double) law.degree() / law.next(), 2 * power);
  }

  /** So many that one more would gain less than the level for each of its cells. */
  int halvings(ErrorLaw law, double level) {
    double gain = kept(law) * (1 - Math.pow(2, -power));
    return (int)
        Math.max(
            Double.isFinite(level) ? fewest : 0,
            Math.min(
                most, Math.ceil(Math.log(gain / (level * added(law, 1))) / Math.log(2) / power)));
  }

  /** The error after some. */
  double left(ErrorLaw law, int halvings) {
    double inner = Math.pow(2, -power * halvings);
    return kept(law) * inner
        + (1 - inner)
            * error
            * Math.pow(law.dimension() == 3 ? PER_DEGREE_3D : PER_DEGREE, 1 - law.next());
  }

  /** The cells that they add: a ring cuts a prism from each that touches the singularity. */
  double added(ErrorLaw law, int halvings) {
    return law.dimension() * cells * halvings;
  }
}
