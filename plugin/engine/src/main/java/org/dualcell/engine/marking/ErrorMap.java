package org.dualcell.engine.marking;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import org.dualcell.Mesh;
import org.dualcell.engine.dwr.ErrorShape;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.linalg.Vectors;

/**
 * Where a level's error lies: how that at a vertex, a ridge or a wall compares with that around.
 */
final class ErrorMap {
  /** The cells at a singularity have each this many times that of a cell in their ring. */
  private static final double DOMINANCE = 5;

  /** A wall needs more, since the cells at any rough wall have more error than those behind. */
  private static final double WALL_DOMINANCE = 10;

  /**
   * The edges along it hold at most this share of what they would if the error had no direction.
   */
  private static final double ALONG = 0.5;

  final Mesh mesh;
  final Stars stars;
  final ErrorShape shape;
  final double[] errors;

  /** The errors by cell, but for those that a singularity has claimed. */
  final double[] rest;

  /** An error at one vertex that is not worth a look. */
  final double least;

  /** Takes the errors by cell, and the share of them that may stay. */
  ErrorMap(Mesh mesh, double[] errors, ErrorShape shape, double share) {
    this.mesh = mesh;
    this.errors = errors;
    this.shape = shape;
    rest = errors.clone();
    stars = new Stars(mesh);
    least = share * Vectors.sum(errors) / mesh.vertexCount();
  }

  int[] touching(List<List<Integer>> simplices) {
    return stars.touching(simplices.stream().flatMap(List::stream).distinct().toList());
  }

  /** The mean decay of the cells that touch some simplices. */
  double decay(List<List<Integer>> simplices) {
    return mean(shape::decay, rest, touching(simplices));
  }

  double errorAt(int vertex) {
    return stars.sum(errors, vertex);
  }

  static double sum(double[] values, int[] cells) {
    double sum = 0;
    for (int cell : cells) {
      sum += values[cell];
    }
    return sum;
  }

  boolean wall(List<Integer> simplex) {
    return simplex.size() == mesh.dimension() && simplex.size() > 1;
  }

  boolean dominant(int vertex) {
    return dominant(List.of(vertex), Set.of(vertex));
  }

  /** Whether the cells at a simplex outweigh those around them that touch none of some vertices. */
  boolean dominant(List<Integer> simplex, Set<Integer> avoided) {
    int[] inner = stars.touching(simplex);
    // A wall's layer must not make its rim look singular, so there the worst cells count most.
    return wall(simplex)
        ? outweighs(inner, avoided, WALL_DOMINANCE)
        : (outweighs(inner, avoided, DOMINANCE)
            && typical(rest, inner) > DOMINANCE * typical(errors, stars.ring(inner, avoided)));
  }

  /** The same for a vertex' cells on average, which is all that a pole must show. */
  boolean outweighs(int vertex, Set<Integer> avoided) {
    return outweighs(stars.at(vertex).toArray(), avoided, DOMINANCE);
  }

  private boolean outweighs(int[] inner, Set<Integer> avoided, double factor) {
    int[] ring = stars.ring(inner, avoided);
    return sum(rest, inner) * ring.length > factor * sum(errors, ring) * inner.length;
  }

  /** The mean of some cells' errors, weighted by themselves. */
  private static double typical(double[] errors, int[] cells) {
    return mean(cell -> errors[cell], errors, cells);
  }

  static double mean(IntToDoubleFunction values, double[] weights, int[] cells) {
    double sum = Math.max(Double.MIN_NORMAL, sum(weights, cells));
    return Arrays.stream(cells)
        .mapToDouble(cell -> weights[cell] / sum * values.applyAsDouble(cell))
        .sum();
  }

  /** Whether the error of the cells that have a simplex arises across it, not along it. */
  boolean across(List<Integer> simplex) {
    double along = 0;
    double all = 0;
    for (int cell : stars.having(simplex)) {
      double[] shares = shape.shares(cell);
      for (int edge = 0; edge < shares.length; edge++) {
        if (simplex.contains(mesh.vertex(cell, Simplex.from(edge)))
            && simplex.contains(mesh.vertex(cell, Simplex.to(edge)))) {
          along += errors[cell] * shares[edge];
          all += errors[cell] / shares.length;
        }
      }
    }
    return along < ALONG * all;
  }
}
