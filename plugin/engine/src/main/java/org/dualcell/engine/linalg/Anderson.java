package org.dualcell.engine.linalg;

import java.util.ArrayList;
import java.util.List;

/** Anderson's acceleration of an iteration x = g(x). For an affine g it is GMRES. */
public final class Anderson {
  /** Each direction keeps two vectors, so memory limits them. */
  private static final int DIRECTIONS = 40;

  /** A change of the residual that is this nearly a sum of earlier ones tells only of rounding. */
  private static final double DEPENDENT = 1e-10;

  private final double[] weights;

  /** The changes of the weighted residual, made orthonormal, and those of g that go with them. */
  private final List<double[]> residualChanges = new ArrayList<>();

  private final List<double[]> imageChanges = new ArrayList<>();
  private double[] lastResidual = new double[0];
  private double[] lastImage = new double[0];
  private double left;

  /** For vectors whose entries count by these weights, which repeat. */
  public Anderson(double[] weights) {
    this.weights = weights;
  }

  /** The next iterate, from one and its image. */
  public double[] next(double[] x, double[] image) {
    double[] residual = new double[x.length];
    for (int first = 0; first < weights.length; first++) {
      for (int k = first; k < x.length; k += weights.length) {
        residual[k] = weights[first] * (image[k] - x[k]);
      }
    }
    if (lastImage.length > 0) {
      Dense.subtract(lastResidual, 1, residual);
      Dense.subtract(lastImage, 1, image);
      learn(lastResidual, lastImage);
    }
    lastResidual = residual.clone();
    lastImage = image.clone();
    double[] next = image.clone();
    project(residual, next);
    left = Math.sqrt(Vectors.dot(residual, residual, 0, x.length) / x.length);
    return next;
  }

  /** The root mean square of the weighted residual that the last iterate is expected to have. */
  public double left() {
    return left;
  }

  private void learn(double[] residual, double[] image) {
    if (residualChanges.size() == DIRECTIONS) {
      residualChanges.clear();
      imageChanges.clear();
    }
    double before = Math.sqrt(Vectors.dot(residual, residual, 0, residual.length));
    project(residual, image);
    double length = Math.sqrt(Vectors.dot(residual, residual, 0, residual.length));
    if (length > DEPENDENT * before) {
      for (int k = 0; k < residual.length; k++) {
        residual[k] /= length;
        image[k] /= length;
      }
      residualChanges.add(residual);
      imageChanges.add(image);
    }
  }

  private void project(double[] residual, double[] image) {
    for (int k = 0; k < residualChanges.size(); k++) {
      double share = Vectors.dot(residualChanges.get(k), residual, 0, residual.length);
      Dense.subtract(residual, share, residualChanges.get(k));
      Dense.subtract(image, share, imageChanges.get(k));
    }
  }
}
