package org.dualcell.engine.fem;

import java.util.Arrays;

/**
 * The rigid motion x -&gt; R x + shift.
 *
 * @param rotation R, by rows of three
 */
public record Isometry(double[] rotation, double[] shift) {
  /** Leaves every point where it is. */
  public static final Isometry IDENTITY =
      new Isometry(new double[] {1, 0, 0, 0, 1, 0, 0, 0, 1}, new double[3]);

  /** The image of a direction. */
  public double[] rotate(double[] vector) {
    double[] image = new double[3];
    Arrays.setAll(image, axis -> Simplex.dot(rotation, axis, vector, 0));
    return image;
  }

  /** The image of a point. */
  public double[] apply(double[] point) {
    double[] image = rotate(point);
    Arrays.setAll(image, axis -> image[axis] + shift[axis]);
    return image;
  }

  /** The motion back. */
  public Isometry inverse() {
    double[] transposed = new double[9];
    Arrays.setAll(transposed, k -> rotation[3 * (k % 3) + k / 3]);
    double[] back = new double[3];
    Arrays.setAll(back, axis -> -Simplex.dot(transposed, axis, shift, 0));
    return new Isometry(transposed, back);
  }

  /** The angle of its rotation, from 0 to pi. */
  public double angle() {
    return Math.acos(Math.max(-1, Math.min(1, (rotation[0] + rotation[4] + rotation[8] - 1) / 2)));
  }
}
