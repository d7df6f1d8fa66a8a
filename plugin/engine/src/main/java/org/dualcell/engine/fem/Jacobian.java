package org.dualcell.engine.fem;

/** A cell's map and its derivative at one point at a time; each thread has its own. */
public final class Jacobian {
  private final Simplex simplex;
  private final double[] jet = new double[15];
  private final double[] matrix = new double[9];

  /** For each corner, the determinant times the gradient of its coordinate on the curved cell. */
  public final double[] scaledSlope = new double[12];

  /** The curved measure over the straight one. */
  public double determinant;

  /** For whichever cell the simplex holds. */
  public Jacobian(Simplex simplex) {
    this.simplex = simplex;
  }

  /** A component of the displacement. */
  public double displacement(int axis) {
    return jet[axis];
  }

  /** Moves to the point whose barycentric coordinates begin at {@code start}. */
  public void moveTo(CellMap map, double[] lambda, int start) {
    map.evaluate(lambda, start, jet);
    double[] slope = simplex.slope;
    for (int row = 0; row < 3; row++) {
      for (int column = 0; column < 3; column++) {
        matrix[3 * row + column] =
            (row == column ? 1 : 0)
                + jet[3 + row] * slope[column]
                + jet[6 + row] * slope[3 + column]
                + jet[9 + row] * slope[6 + column]
                + jet[12 + row] * slope[9 + column];
      }
    }
    for (int row = 0; row < 3; row++) {
      int a = 3 * ((row + 1) % 3);
      int b = 3 * ((row + 2) % 3);
      double first = matrix[a + 1] * matrix[b + 2] - matrix[a + 2] * matrix[b + 1];
      double second = matrix[a + 2] * matrix[b] - matrix[a] * matrix[b + 2];
      double third = matrix[a] * matrix[b + 1] - matrix[a + 1] * matrix[b];
      determinant =
          first * matrix[3 * row] + second * matrix[3 * row + 1] + third * matrix[3 * row + 2];
      for (int corner = 0; corner < 12; corner += 3) {
        scaledSlope[corner + row] =
            first * slope[corner] + second * slope[corner + 1] + third * slope[corner + 2];
      }
    }
  }
}
