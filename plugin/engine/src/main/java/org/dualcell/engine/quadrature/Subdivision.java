package org.dualcell.engine.quadrature;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.linalg.Vectors;

/**
 * Bisects the pieces of the cell or facet that a sampler has loaded, at a jump if an edge has one.
 */
final class Subdivision {

  /** A jump is located on an edge by so many halvings. */
  private static final int LOCATING = 32;

  /** The least share of its error that a piece hands to each half, lest a glimpse be lost. */
  private static final double INHERITED = 0.1;

  private final PieceSampler sampler;
  private final int edges;

  Subdivision(PieceSampler sampler) {
    this.sampler = sampler;
    edges = sampler.corners * (sampler.corners - 1) / 2;
  }

  /** Halves the pieces in which most may hide, until what can, times the weights, is below 1. */
  List<Piece> reveal(List<Piece> start, double[] weights, int budget) {
    ToDoubleFunction<Piece> hidden =
        piece -> Vectors.dot(piece.hidden(), weights, 0, weights.length);
    PriorityQueue<Piece> worst = new PriorityQueue<>(Comparator.comparingDouble(hidden).reversed());
    worst.addAll(start);
    for (int spent = 0; spent < budget && hidden.applyAsDouble(worst.element()) > 1; spent++) {
      worst.addAll(halves(worst.remove()));
    }
    return List.copyOf(worst);
  }

  /** Halves pieces until each has at most a given measure. */
  List<Piece> uniform(List<Piece> start, double measure) {
    return start.stream().flatMap(piece -> uniform(piece, measure)).toList();
  }

  private Stream<Piece> uniform(Piece whole, double measure) {
    if (whole.share() <= measure) {
      return Stream.of(whole);
    }
    List<double[]> simplices = List.of(whole.corners());
    double share = whole.share();
    for (; share > measure; share /= 2) {
      simplices = simplices.stream().flatMap(simplex -> bisect(simplex).stream()).toList();
    }
    double each = share;
    return simplices.stream().map(simplex -> sampler.part(whole, simplex, each, false));
  }

  /**
   * Halves the worst piece until the weighted errors add up to at most 1, or the budget is spent.
   */
  List<Piece> adapt(List<Piece> start, double[] weights, int budget) {
    ToDoubleFunction<Piece> error =
        piece ->
            Vectors.dot(piece.error(), weights, 0, weights.length)
                + Vectors.dot(piece.hidden(), weights, 0, weights.length);
    PriorityQueue<Piece> worst = new PriorityQueue<>(Comparator.comparingDouble(error).reversed());
    worst.addAll(start);
    double total = start.stream().mapToDouble(error).sum();
    for (int spent = 0; spent < budget && total > 1; spent++) {
      Piece piece = worst.remove();
      total -= error.applyAsDouble(piece);
      for (Piece part : cutAtJump(piece, weights).orElseGet(() -> inheritingHalves(piece))) {
        total += error.applyAsDouble(part);
        worst.add(part);
      }
    }
    return List.copyOf(worst);
  }

  private List<Piece> halves(Piece piece) {
    return bisect(piece.corners()).stream()
        .map(simplex -> sampler.part(piece, simplex, piece.share() / 2, false))
        .toList();
  }

  private List<Piece> inheritingHalves(Piece piece) {
    List<Piece> halves = halves(piece);
    for (Piece half : !sampler.encloses(piece) || piece.blind() ? halves : List.<Piece>of()) {
      Arrays.setAll(
          half.error(), datum -> Math.max(half.error()[datum], INHERITED * piece.error()[datum]));
    }
    return halves;
  }

  /** The two parts of a piece whose worst datum jumps along an edge, cut at the jump. */
  private Optional<List<Piece>> cutAtJump(Piece piece, double[] weights) {
    int datum = greatest(weights.length, k -> weights[k] * piece.error()[k]);
    double[] ends = piece.sampled()[datum];
    int edge = greatest(edges, k -> Math.abs(ends[Simplex.from(k)] - ends[Simplex.to(k)]));
    double[] shares = {PieceSampler.INSET, 1 - PieceSampler.INSET};
    double[] at = {ends[Simplex.from(edge)], ends[Simplex.to(edge)]};
    double height = Math.abs(at[1] - at[0]);
    for (int step = 0; step < LOCATING; step++) {
      double middle = (shares[0] + shares[1]) / 2;
      double value = sampler.alongEdge(datum, piece, edge, middle);
      int replaced = Math.abs(value - at[0]) > Math.abs(value - at[1]) ? 1 : 0;
      shares[replaced] = middle;
      at[replaced] = value;
      if (!(Math.abs(at[1] - at[0]) > PieceSampler.SEEN * height)) {
        return Optional.empty();
      }
    }
    double share = shares[0];
    if (Math.min(share, 1 - share) < 2 * PieceSampler.INSET) {
      return Optional.empty();
    }
    List<double[]> parts = split(piece.corners(), edge, share);
    return Optional.of(
        List.of(
            sampler.part(piece, parts.get(0), (1 - share) * piece.share(), true),
            sampler.part(piece, parts.get(1), share * piece.share(), true)));
  }

  private static int greatest(int count, ToDoubleFunction<Integer> size) {
    return IntStream.range(0, count).boxed().max(Comparator.comparingDouble(size)).orElseThrow();
  }

  /** The halves at the longest edge. */
  private List<double[]> bisect(double[] simplex) {
    return split(simplex, new Subsimplex(simplex, 1).longestEdge(sampler.element.simplex), 0.5);
  }

  /** The part beyond a share of an edge, and the part before it. */
  private static List<double[]> split(double[] simplex, int edge, double share) {
    double[] first = simplex.clone();
    double[] second = simplex.clone();
    for (int k = 0; k < 4; k++) {
      int a = 4 * Simplex.from(edge) + k;
      int b = 4 * Simplex.to(edge) + k;
      first[a] = (1 - share) * simplex[a] + share * simplex[b];
      second[b] = first[a];
    }
    return List.of(first, second);
  }
}
