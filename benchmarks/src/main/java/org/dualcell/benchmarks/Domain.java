package org.dualcell.benchmarks;

import org.dualcell.Integrand;
import org.dualcell.Problem;

/** Where a random problem is posed. All lie within the unit square or cube. */
interface Domain {
  /** The name of its mesh in the folder testdata, without the ending. */
  String mesh();

  /** The number of its boundary parts. */
  int sides();

  /** Which facets of the first mesh belong to a part. */
  Problem.Where side(int side);

  /** The outward unit normal on a part. */
  double[] normal(int side, double x, double y, double z);

  /** A point well inside, from three numbers between 0.2 and 0.8. */
  double[] point(double[] shares);

  /** The integral over the domain, or over a part if that is not -1. */
  double integrate(Product solution, Integrand integrand, int side);

  /** The unit square or cube, whose part 2 * axis + end lies where that coordinate is the end. */
  record Box(String mesh, int dimension) implements Domain {
    @Override
    public int sides() {
      return 2 * dimension;
    }

    @Override
    public Problem.Where side(int side) {
      return (x, y, z) -> Math.abs((side < 2 ? x : side < 4 ? y : z) - side % 2) < 1e-9;
    }

    @Override
    public double[] normal(int side, double x, double y, double z) {
      double[] normal = new double[3];
      normal[side / 2] = 2 * (side % 2) - 1;
      return normal;
    }

    @Override
    public double[] point(double[] shares) {
      return new double[] {shares[0], shares[1], shares[2] * (dimension - 2)};
    }

    @Override
    public double integrate(Product solution, Integrand integrand, int side) {
      return solution.integrate(integrand, side);
    }
  }
}
