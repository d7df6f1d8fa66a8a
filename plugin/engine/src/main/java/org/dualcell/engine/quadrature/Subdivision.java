package org.dualcell.engine.quadrature;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dualcell.engine.geometry.CellMaps;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.geometry.Simplex;
import org.dualcell.engine.linalg.Vectors;

/**
 * Bisects one cell or facet at a time, and judges how well a rule of degree 5 integrates the data
 * on each piece; each thread has its own.
 *
 * <p>Where quadratic interpolation of a datum is much better than linear, the datum is smooth and
 * the rule far better still. Where it is not, the rule's error is of the interpolation's order.
 */
final class Subdivision {
  /** Pieces are sampled this far within their corners, so that a jump along a side is not seen. */
  private static final double INSET = 1e-4;

  /** The least share of its error that a piece hands to each half, lest a glimpse be lost. */
  private static final double INHERITED = 0.1;

  /** A simplex within the item; the arrays have an entry per datum. */
  record Piece(
      double[] corners, double share, double[] integral, double[] variation, double[] error) {
    boolean jumps() {
      return IntStream.range(0, error.length)
          .anyMatch(datum -> error[datum] > 0.1 * variation[datum]);
    }
  }

  private final Element element;
  private final List<Datum> data;
  private final Rule rule;
  private final int corners;
  private final int nodes;

  /** The nodes of quadratic interpolation, then the rule's points, on the reference simplex. */
  private final Rule samples;

  private final double[][] values;
  private int item;

  Subdivision(Grid grid, CellMaps maps, int dimension, List<Datum> data) {
    this.element = new Element(grid, grid.linear(), maps);
    this.data = data;
    rule = Rule.high(dimension);
    corners = dimension + 1;
    nodes = corners * (corners + 1) / 2;
    List<Rule> points = new ArrayList<>();
    for (int node = 0; node < nodes; node++) {
      double[] lambda = new double[4];
      lambda[node < corners ? node : Simplex.from(node - corners)] += 0.5;
      lambda[node < corners ? node : Simplex.to(node - corners)] += 0.5;
      points.add(Rule.single(0, lambda));
    }
    points.add(rule);
    double[] inset = new double[4 * corners];
    for (int k = 0; k < inset.length; k++) {
      inset[k] = k % 4 >= corners ? 0 : k % 4 == k / 4 ? 1 - dimension * INSET : INSET;
    }
    samples = Rule.join(points).on(inset, 1);
    values = new double[data.size()][samples.size()];
  }

  /** Moves to an item: the cell itself if {@code opposite} is -1, else that facet of it. */
  Piece load(int index, int cell, int opposite, double[] u) {
    item = index;
    element.load(cell, u);
    return judge(
        Rule.cornersWithout(element.simplex.corners - 1, opposite),
        opposite < 0 ? element.simplex.measure : element.simplex.facetMeasure(opposite));
  }

  private Piece judge(double[] vertices, double share) {
    Rule points =
        vertices.length == 4 * element.simplex.corners && share == element.simplex.measure
            ? samples
            : samples.on(vertices, 1);
    for (int point = 0; point < points.size(); point++) {
      element.moveTo(points, point);
      for (int datum = 0; datum < values.length; datum++) {
        double value = data.get(datum).at(element, item);
        values[datum][point] = Double.isFinite(value) ? value : 0;
      }
    }
    Piece piece =
        new Piece(
            vertices,
            share,
            new double[values.length],
            new double[values.length],
            new double[values.length]);
    for (int datum = 0; datum < values.length; datum++) {
      judge(piece, datum, values[datum]);
    }
    return piece;
  }

  private void judge(Piece piece, int datum, double[] sampled) {
    double[] lambda = rule.points();
    double misfit = 0;
    double noise = 0;
    for (int point = 0; point < rule.size(); point++) {
      double weight = piece.share * rule.weights()[point];
      double rest = sampled[nodes + point];
      piece.integral[datum] += weight * rest;
      noise += weight * (1e-12 * Math.abs(rest) + 1e-5 * Math.abs(rest - sampled[0]));
      for (int corner = 0; corner < corners; corner++) {
        rest -= lambda[4 * point + corner] * sampled[corner];
      }
      piece.variation[datum] += weight * Math.abs(rest);
      for (int node = corners; node < nodes; node++) {
        int a = Simplex.from(node - corners);
        int b = Simplex.to(node - corners);
        rest -=
            4
                * lambda[4 * point + a]
                * lambda[4 * point + b]
                * (sampled[node] - (sampled[a] + sampled[b]) / 2);
      }
      misfit += weight * Math.abs(rest);
    }
    piece.variation[datum] += noise;
    double roughness = Math.min(1, 2 * misfit / piece.variation[datum]);
    piece.error[datum] = misfit > noise ? 0.3 * misfit * roughness * roughness * roughness : 0;
  }

  /** The pieces of at most a given measure. */
  List<Piece> uniform(Piece whole, double measure) {
    if (whole.share <= measure) {
      return List.of(whole);
    }
    List<double[]> simplices = List.of(whole.corners);
    double share = whole.share;
    for (; share > measure; share /= 2) {
      List<double[]> halves = new ArrayList<>();
      simplices.forEach(simplex -> halves.addAll(halves(simplex)));
      simplices = halves;
    }
    List<Piece> pieces = new ArrayList<>();
    for (double[] simplex : simplices) {
      pieces.add(judge(simplex, share));
    }
    return pieces;
  }

  /**
   * Halves the worst piece until the weighted errors add up to at most 1, or the budget is spent.
   */
  List<Piece> adapt(List<Piece> start, double[] weights, int budget) {
    ToDoubleFunction<Piece> error = piece -> Vectors.dot(piece.error, weights, 0, weights.length);
    PriorityQueue<Piece> worst = new PriorityQueue<>(Comparator.comparingDouble(error).reversed());
    worst.addAll(start);
    double total = start.stream().mapToDouble(error).sum();
    for (int spent = 0; spent < budget && total > 1; spent++) {
      Piece piece = worst.remove();
      total -= error.applyAsDouble(piece);
      for (double[] simplex : halves(piece.corners)) {
        Piece half = judge(simplex, piece.share / 2);
        Arrays.setAll(
            half.error, datum -> Math.max(half.error[datum], INHERITED * piece.error[datum]));
        total += error.applyAsDouble(half);
        worst.add(half);
      }
    }
    return List.copyOf(worst);
  }

  /**
   * A rule on all the pieces of a whole. The smallest mostly lie on a jump, and need no high
   * degree.
   */
  Rule rule(List<Piece> pieces, Piece whole) {
    return Rule.join(
        pieces.stream()
            .map(
                piece ->
                    (piece.share < whole.share / 50 && piece.jumps() ? Rule.low(corners - 1) : rule)
                        .on(piece.corners, piece.share / whole.share))
            .toList());
  }

  private List<double[]> halves(double[] simplex) {
    int longest = 0;
    double most = 0;
    for (int edge = 0; edge < nodes - corners; edge++) {
      double squared = 0;
      for (int axis = 0; axis < 3; axis++) {
        double extent = 0;
        for (int k = 0; k < 4; k++) {
          extent +=
              (simplex[4 * Simplex.from(edge) + k] - simplex[4 * Simplex.to(edge) + k])
                  * element.simplex.offset[3 * k + axis];
        }
        squared += extent * extent;
      }
      if (squared > 1.0001 * most) {
        most = squared;
        longest = edge;
      }
    }
    double[] first = simplex.clone();
    double[] second = simplex.clone();
    for (int k = 0; k < 4; k++) {
      int a = 4 * Simplex.from(longest) + k;
      int b = 4 * Simplex.to(longest) + k;
      first[a] = (simplex[a] + simplex[b]) / 2;
      second[b] = first[a];
    }
    return List.of(first, second);
  }
}
