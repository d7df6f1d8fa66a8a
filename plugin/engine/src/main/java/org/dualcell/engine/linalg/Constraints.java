package org.dualcell.engine.linalg;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * What restricts the functions of a space.
 *
 * @param fixed which unknowns are given, or tied in a group; it may be longer than a function
 * @param groups vertices that share one unknown value
 * @param masses each basis function's integral if the mean is given, else empty
 * @param vertices their number; a constant has the same coefficient at each, and no others
 * @param anchor the vertex that is held in a solve if only the mean is given
 */
public record Constraints(
    boolean[] fixed, List<int[]> groups, double[] masses, int vertices, int anchor) {
  /** Whether any unknown belongs to no single place. */
  public boolean global() {
    return !groups.isEmpty() || masses.length > 0;
  }

  /** Makes a function constant on each group, and {@linkplain #center centers} it. */
  public void enforce(double[] function, double mean) {
    for (int[] group : groups) {
      double value = function[group[0]];
      Arrays.stream(group).forEach(vertex -> function[vertex] = value);
    }
    center(function, mean);
  }

  /** Shifts a function to a mean, if masses are given. */
  public void center(double[] function, double mean) {
    if (masses.length > 0) {
      double shift = mean - Vectors.dot(masses, function, 0, masses.length) / measure();
      for (int vertex = 0; vertex < vertices; vertex++) {
        function[vertex] += shift;
      }
    }
  }

  /** The measure of the domain, if the mean is given. */
  public double measure() {
    return Arrays.stream(masses, 0, vertices).sum();
  }

  /**
   * The uniform sink that keeps a given mean, by taking up what a residual leaves in all; else 0.
   */
  public double sink(double[] residual) {
    return masses.length > 0 ? Arrays.stream(residual, 0, vertices).sum() / measure() : 0;
  }

  /**
   * What a residual leaves unbalanced: at free unknowns, and over each group, at its first vertex.
   */
  public double[] unbalanced(double[] residual) {
    double sink = sink(residual);
    IntToDoubleFunction left = k -> residual[k] - (sink == 0 ? 0 : sink * masses[k]);
    double[] unbalanced = new double[residual.length];
    Arrays.setAll(unbalanced, k -> fixed[k] ? 0 : left.applyAsDouble(k));
    groups.forEach(group -> unbalanced[group[0]] = Arrays.stream(group).mapToDouble(left).sum());
    return unbalanced;
  }

  /** The norm of that. */
  public double imbalance(double[] residual) {
    double[] unbalanced = unbalanced(residual);
    return Math.sqrt(Vectors.dot(unbalanced, unbalanced, 0, unbalanced.length));
  }
}
