package org.dualcell.benchmarks;

import java.util.Arrays;
import java.util.List;
import org.dualcell.Integrand;
import org.dualcell.Problem;

/**
 * An ellipse, a ring or a spherical shell about the middle of the unit box. Part 0 is its outside.
 *
 * @param height the half axis along y; the others are 1/2
 * @param hole the size of the hole, as a share of the outside
 */
record Round(String mesh, int dimension, double height, double hole) implements Domain {
  @Override
  public int sides() {
    return hole > 0 ? 2 : 1;
  }

  @Override
  public Problem.Where side(int side) {
    return (x, y, z) ->
        (Math.hypot(Math.hypot(x - 0.5, y - 0.5), dimension == 3 ? z - 0.5 : 0) > 0.25)
            == (side == 0);
  }

  @Override
  public double[] normal(int side, double x, double y, double z) {
    double[] slope = {
      4 * (x - 0.5), (y - 0.5) / height / height, dimension == 3 ? 4 * (z - 0.5) : 0
    };
    double length = (side == 0 ? 1 : -1) * Math.hypot(Math.hypot(slope[0], slope[1]), slope[2]);
    return Arrays.stream(slope).map(component -> component / length).toArray();
  }

  @Override
  public double[] point(double[] shares) {
    return place(
        hole + (1 - hole) * shares[0],
        10 * shares[1],
        dimension == 3 ? Math.PI * shares[2] : Math.PI / 2);
  }

  private double[] place(double radius, double around, double down) {
    return new double[] {
      0.5 + 0.5 * radius * Math.sin(down) * Math.cos(around),
      0.5 + height * radius * Math.sin(down) * Math.sin(around),
      dimension == 3 ? 0.5 + 0.5 * radius * Math.cos(down) : 0
    };
  }

  @Override
  public double integrate(Product solution, Integrand integrand, int side) {
    int panels = dimension == 2 ? 60 : 12;
    double sum = 0;
    for (double[] radius :
        side < 0
            ? Product.gauss(hole, 1, panels)
            : List.of(new double[] {side == 0 ? 1 : hole, 1})) {
      for (double[] down :
          dimension == 3
              ? Product.gauss(0, Math.PI, 2 * panels)
              : List.of(new double[] {Math.PI / 2, 1})) {
        for (double[] around : Product.gauss(0, 2 * Math.PI, 4 * panels)) {
          double[] at = place(radius[0], around[0], down[0]);
          double across =
              side < 0
                  ? 0.5 * height
                  : Math.hypot(0.5 * Math.sin(around[0]), height * Math.cos(around[0]));
          double measure =
              radius[0] * across * (dimension == 3 ? 0.5 * radius[0] * Math.sin(down[0]) : 1);
          Product.Jet jet = solution.jet(at[0], at[1], at[2]);
          sum +=
              radius[1]
                  * down[1]
                  * around[1]
                  * measure
                  * integrand.at(
                      at[0],
                      at[1],
                      at[2],
                      jet.value(),
                      jet.gradient()[0],
                      jet.gradient()[1],
                      jet.gradient()[2]);
        }
      }
    }
    return sum;
  }
}
