package org.dualcell.engine.quadrature;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;

/** Rules for functions whose singularity has a known place. */
public final class GradedRule {
  /** A piece takes a plain rule if a pole is this many of its diameters from its centroid. */
  private static final double CLEAR = 1.3;

  /** The slabs along a ray from a pole have this ratio, which Gauss's 10 points follow to 1e-9. */
  private static final double RATIO = 4;

  private static final int ALONG_RAYS = 19;

  /** They end where this share of the measure is left. */
  private static final double INNERMOST = 1e-10;

  private final Simplex cell;
  private final List<double[]> poles;
  private final int degree;

  private GradedRule(Simplex cell, List<double[]> poles, int degree) {
    this.cell = cell;
    this.poles = poles;
    this.degree = degree;
  }

  /**
   * A rule for a cell, or for its side opposite a corner, on which a function has a logarithm or a
   * pole of the order that Duffy's rays cancel. It is empty if all poles are far.
   *
   * @param poles their barycentric coordinates; at most one may lie in the cell
   */
  public static Optional<Rule> about(Simplex cell, int opposite, List<double[]> poles, int degree) {
    GradedRule rule = new GradedRule(cell, poles, degree);
    Subsimplex whole = new Subsimplex(Rule.cornersWithout(cell.corners - 1, opposite), 1);
    return poles.stream()
        .filter(
            pole ->
                Arrays.stream(pole).allMatch(share -> share >= 0)
                    && (opposite < 0 || pole[opposite] == 0))
        .findFirst()
        .map(pole -> rule.rays(opposite, pole))
        .or(() -> rule.clear(whole) ? Optional.empty() : Optional.of(rule.halved(whole)));
  }

  /** The cones from a pole over each side that does not hold it. */
  private Rule rays(int opposite, double[] pole) {
    int dimension = cell.corners - (opposite < 0 ? 1 : 2);
    // In 3D there is no logarithm, and the rays leave a polynomial.
    Rule ray =
        towards(
            1,
            1,
            dimension == 3 ? 1 : Math.pow(INNERMOST, 1.0 / dimension),
            RATIO,
            Rule.of(1, ALONG_RAYS));
    List<Rule> layers = new ArrayList<>();
    for (int apex = 0; apex < cell.corners; apex++) {
      if (pole[apex] > 0) {
        int own = apex;
        double[] corners =
            IntStream.range(0, cell.corners)
                .filter(corner -> corner != own && corner != opposite)
                .boxed()
                .flatMapToDouble(corner -> Arrays.stream(Rule.corner(corner)))
                .toArray();
        Rule base =
            dimension == 1
                ? Rule.single(pole[apex], corners)
                : halved(new Subsimplex(corners, pole[apex]));
        for (int point = 0; point < ray.size(); point++) {
          double depth = ray.points()[4 * point + 1];
          double[] shrunk = new double[4 * cell.corners];
          Arrays.setAll(shrunk, k -> (1 - depth) * pole[k % 4] + (k % 4 == k / 4 ? depth : 0));
          layers.add(
              base.on(shrunk, ray.weights()[point] * dimension * Math.pow(depth, dimension - 1)));
        }
      }
    }
    return Rule.join(layers);
  }

  private Rule halved(Subsimplex piece) {
    if (clear(piece)) {
      return Rule.of(piece.corners().length / 4 - 1, degree).on(piece.corners(), piece.share());
    }
    int edge = piece.longestEdge(cell);
    return Rule.join(
        List.of(
            halved(piece.half(Simplex.from(edge), Simplex.to(edge))),
            halved(piece.half(Simplex.to(edge), Simplex.from(edge)))));
  }

  private boolean clear(Subsimplex piece) {
    double[] corners = piece.corners();
    double[] centroid = new double[4];
    for (int k = 0; k < corners.length; k++) {
      centroid[k % 4] += corners[k] / (corners.length / 4.0);
    }
    int edge = piece.longestEdge(cell);
    double squared = cell.squaredDistance(corners, Simplex.from(edge), corners, Simplex.to(edge));
    return poles.stream()
            .allMatch(pole -> cell.squaredDistance(pole, 0, centroid, 0) > CLEAR * CLEAR * squared)
        || squared < INNERMOST * INNERMOST * cell.diameter() * cell.diameter();
  }

  /**
   * A rule on slabs of a cell that thin towards a face, which has a bit for each of its corners.
   *
   * @param least the innermost slab is no thicker than this share of the cell
   * @param ratio of the depths of two cuts
   */
  public static Rule towards(int dimension, int face, double least, double ratio, Rule rule) {
    return on(
        new Subsimplex(Rule.cornersWithout(dimension, -1), 1).towards(face, depths(least, ratio)),
        rule);
  }

  private static double[] depths(double least, double ratio) {
    return DoubleStream.concat(
            DoubleStream.of(0),
            DoubleStream.iterate(1, depth -> depth * ratio > least, depth -> depth / ratio))
        .sorted()
        .toArray();
  }

  private static Rule on(List<Subsimplex> parts, Rule rule) {
    return Rule.join(parts.stream().map(part -> rule.on(part.corners(), part.share())).toList());
  }
}
