package org.dualcell.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.Field;
import org.dualcell.Integrand;

/**
 * The solution u = offset + the product of one profile per axis, on the unit square or cube.
 *
 * @param dimension 2 or 3
 * @param offset a constant
 * @param profiles three, of which 2D has {@link Profile#ONE} last
 */
record Product(int dimension, double offset, List<Profile> profiles) implements Field {
  private static final double[] GAUSS_POINTS = {0.06943184420297371, 0.33000947820757187};
  private static final double[] GAUSS_WEIGHTS = {0.17392742256872692, 0.32607257743127305};
  private static final int PANELS = 40;

  /** The solution, its gradient and its Hessian at a point. */
  record Jet(double value, double[] gradient, double[][] hessian) {}

  @Override
  public double at(double x, double y, double z) {
    return offset
        + profiles.get(0).value().applyAsDouble(x)
            * profiles.get(1).value().applyAsDouble(y)
            * profiles.get(2).value().applyAsDouble(z);
  }

  private double[] derivatives(int axis, double at) {
    Profile profile = profiles.get(axis);
    return new double[] {
      profile.value().applyAsDouble(at),
      profile.slope().applyAsDouble(at),
      profile.curvature().applyAsDouble(at)
    };
  }

  Jet jet(double x, double y, double z) {
    double[] a = derivatives(0, x);
    double[] b = derivatives(1, y);
    double[] c = derivatives(2, z);
    double xy = a[1] * b[1] * c[0];
    double xz = a[1] * b[0] * c[1];
    double yz = a[0] * b[1] * c[1];
    return new Jet(
        offset + a[0] * b[0] * c[0],
        new double[] {a[1] * b[0] * c[0], a[0] * b[1] * c[0], a[0] * b[0] * c[1]},
        new double[][] {
          {a[2] * b[0] * c[0], xy, xz}, {xy, a[0] * b[2] * c[0], yz}, {xz, yz, a[0] * b[0] * c[2]}
        });
  }

  /** The integral over the box, or over its side 2 * axis + end if that is not -1. */
  double integrate(Integrand integrand, int side) {
    List<List<double[]>> axes = IntStream.range(0, 3).mapToObj(axis -> nodes(axis, side)).toList();
    double sum = 0;
    for (double[] a : axes.get(0)) {
      for (double[] b : axes.get(1)) {
        for (double[] c : axes.get(2)) {
          sum +=
              a[1]
                  * b[1]
                  * c[1]
                  * integrand.at(
                      a[0],
                      b[0],
                      c[0],
                      offset + a[2] * b[2] * c[2],
                      a[3] * b[2] * c[2],
                      a[2] * b[3] * c[2],
                      a[2] * b[2] * c[3]);
        }
      }
    }
    return sum;
  }

  /** Position, weight, value and slope at Gauss points; the last panel shrinks towards a layer. */
  private List<double[]> nodes(int axis, int side) {
    if (axis >= dimension || (side >= 0 && side / 2 == axis)) {
      return List.of(node(axis, axis >= dimension ? 0 : side % 2, 1));
    }
    List<double[]> nodes = new ArrayList<>();
    double finest = profiles.get(axis).name().equals("layer") ? 1e-10 : 1;
    for (double from = 0; from < 1; ) {
      double length =
          1 - from <= 1.5 / PANELS && 1 - from <= finest
              ? 1 - from
              : Math.min(1.0 / PANELS, finest < 1 ? (1 - from) / 2 : 1);
      gauss(from, from + length, 1).forEach(point -> nodes.add(node(axis, point[0], point[1])));
      from += length;
    }
    return nodes;
  }

  /** Position and weight of four Gauss points on each of some equal panels. */
  static List<double[]> gauss(double from, double to, int panels) {
    double length = (to - from) / panels;
    List<double[]> nodes = new ArrayList<>();
    for (int k = 0; k < 2 * panels; k++) {
      double start = from + length * Math.floorDiv(k, 2);
      nodes.add(new double[] {start + length * GAUSS_POINTS[k % 2], length * GAUSS_WEIGHTS[k % 2]});
      nodes.add(
          new double[] {start + length * (1 - GAUSS_POINTS[k % 2]), length * GAUSS_WEIGHTS[k % 2]});
    }
    return nodes;
  }

  private double[] node(int axis, double at, double weight) {
    double[] derivatives = derivatives(axis, at);
    return new double[] {at, weight, derivatives[0], derivatives[1]};
  }
}
