package org.dualcell.engine.marking;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.engine.dwr.ErrorShape;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.shape.Point;

/**
 * Finds each {@link Singularity} of a level: the cells that touch it have far more error than the
 * ring of cells around those. Vertices claim their cells first, then ridges, and then walls.
 */
public final class Singularities {
  /** The cells at a singularity have each this many times that of a cell in their ring. */
  private static final double DOMINANCE = 5;

  /** A wall needs more, since the cells at any rough wall have more error than those behind. */
  private static final double WALL_DOMINANCE = 10;

  /**
   * The edges along it hold at most this share of what they would if the error had no direction.
   */
  private static final double ALONG = 0.5;

  /**
   * Cells whose terms fall faster than this hold no layer. In 3D they are left to the cuts, since a
   * wall's rings run on through all those of its ridges.
   */
  private static final double RESOLVED = 0.9;

  /** The power that is assumed until one is known; between a re-entrant and a convex corner's. */
  private static final double FIRST_POWER = 1.5;

  /** That at a pole, where the error is that of the other function's values. */
  private static final double POLE_POWER = 1;

  /** A spectrum's power counts with this share, since too few rings cost a whole level. */
  private static final double CAUTION = 0.8;

  /** That of Kellogg's checkerboard, the worst that is met. */
  private static final double LEAST_POWER = 0.2;

  /**
   * The most halvings in one level. A layer shows no sign of its thickness until it is resolved,
   * and all beyond that is waste. Only a vertex whose power is known may have the second figure.
   */
  private static final int HALVINGS = 6;

  private static final int KNOWN_HALVINGS = 24;

  /** A vertex is blamed for a neighbour's error if it has so many times as much. */
  private static final double MORE = 1.5;

  /** After so many halvings, the error around a singularity is another. */
  private static final int DEEP = 4;

  /**
   * The vertices, the ridges or the walls must together hold this share of all error. Less is found
   * by chance among any indicators.
   */
  private static final double SIGNIFICANT = 0.2;

  /**
   * What a vertex was like when it was last graded.
   *
   * @param reach how far its cells went; 0 if it was graded with a ridge or a wall
   */
  public record Graded(double error, int degree, int halvings, double reach) {
    /** That of the width by which its error has fallen since. */
    double power(double now, int nextDegree) {
      return Math.log(error / now)
          / Math.max(
              Math.log(2), halvings * Math.log(2) + 2 * Math.log((double) nextDegree / degree));
    }
  }

  /**
   * Where singularities are likely.
   *
   * @param history what the last level's model has {@linkplain ErrorModel#history left}
   * @param junctions the vertices at which two parts of the boundary meet
   * @param poles those at which u or a dual has a point source
   */
  public record Suspects(Map<Point, Graded> history, BitSet junctions, BitSet poles) {}

  /**
   * Where the run is to end.
   *
   * @param share of the present error
   * @param degree the highest that it may come to
   */
  public record Aim(double share, int degree) {}

  final List<Singularity> found = new ArrayList<>();
  final double[] errors;

  /** The errors by cell, but for those that they have claimed. */
  final double[] rest;

  private final Mesh mesh;
  private final ErrorShape shape;
  private final int degree;
  private final Stars stars;
  private final Suspects suspects;
  private final Aim aim;
  private final List<Features> features;

  /** An error at one vertex that is not worth a look. */
  private final double least;

  /** Finds the singular vertices, and those of some ridges and walls that are. */
  Singularities(
      Mesh mesh,
      double[] errors,
      ErrorShape shape,
      int degree,
      Suspects suspects,
      Aim aim,
      List<Features> features) {
    this.mesh = mesh;
    this.errors = errors;
    this.shape = shape;
    this.degree = degree;
    this.suspects = suspects;
    this.aim = aim;
    this.features = features;
    rest = errors.clone();
    stars = new Stars(mesh);
    least = aim.share * Vectors.sum(errors) / mesh.vertexCount();
    claim(vertices().mapToObj(List::of).toList());
    for (Features own : features) {
      claim(own.directions.keySet().stream().filter(simplex -> layered(simplex, own)).toList());
    }
  }

  private IntStream vertices() {
    Set<Integer> poles = suspects.poles.stream().boxed().collect(Collectors.toSet());
    return IntStream.concat(
            suspects.poles.stream()
                .filter(pole -> errorAt(pole) > least)
                .filter(pole -> outweighs(stars.at(pole).toArray(), poles, DOMINANCE)),
            stars
                .peaks(errors)
                .filter(peak -> errorAt(peak) > least)
                .flatMap(
                    peak ->
                        IntStream.of(culprit(peak)).filter(own -> dominant(peak) || dominant(own)))
                .filter(vertex -> !chased(vertex) && !inLayer(vertex)))
        .distinct();
  }

  /**
   * The error of a few cells shows at any of their corners, and its mean most at that with the
   * fewest cells. The cause is a pole or a junction among them, or else a corner that has much
   * more.
   */
  private int culprit(int peak) {
    double own = errorAt(peak);
    return stars
        .at(peak)
        .flatMap(stars::verticesOf)
        .distinct()
        .filter(other -> other == peak || sum(errors, stars.having(List.of(peak, other))) > own / 2)
        .boxed()
        .max(
            Comparator.comparing((Integer other) -> suspects.poles.get(other))
                .thenComparing(other -> suspects.junctions.get(other))
                .thenComparingDouble(other -> other == peak ? MORE * own : errorAt(other)))
        .orElseThrow();
  }

  /**
   * Whether the last grading has only moved the error here from a vertex nearby. Then it lies in
   * one cell that the rings do not cut, and no vertex is to blame.
   */
  private boolean chased(int vertex) {
    Point place = Point.of(mesh, vertex);
    return !suspects.history.containsKey(place)
        && suspects.history.entrySet().stream()
            .anyMatch(
                old ->
                    old.getKey().distance(place) < old.getValue().reach
                        && errorAt(vertex) > old.getValue().error / 2);
  }

  /**
   * Whether a vertex is only the worst of a layer, and is left to that: of a smooth ridge or wall
   * in 3D, or in 2D of one inside the domain.
   */
  private boolean inLayer(int vertex) {
    if (mesh.dimension() < 3) {
      return features.stream().anyMatch(walls -> walls.at(vertex).isEmpty())
          && !suspects.poles.get(vertex);
    }
    return features.stream()
        .filter(own -> !own.at(vertex).isEmpty())
        .limit(1)
        .anyMatch(own -> own.smoothAt(vertex) && own.at(vertex).stream().anyMatch(this::across));
  }

  private double errorAt(int vertex) {
    return stars.sum(errors, vertex);
  }

  private static double sum(double[] values, int[] cells) {
    double sum = 0;
    for (int cell : cells) {
      sum += values[cell];
    }
    return sum;
  }

  private boolean wall(List<Integer> simplex) {
    return simplex.size() == mesh.dimension() && simplex.size() > 1;
  }

  private boolean layered(List<Integer> simplex, Features own) {
    return simplex.stream().mapToDouble(this::errorAt).sum() > least
        && across(simplex)
        && (knownRidge(simplex) || dominant(simplex, own.around(simplex)));
  }

  /**
   * A ridge that has been graded stays singular, though its rings' own error may hide that. So is
   * the rim of a graded wall: once the layer hides it no more, its rings would not reach through.
   */
  private boolean knownRidge(List<Integer> simplex) {
    return simplex.size() == 2
        && !wall(simplex)
        && simplex.stream()
            .allMatch(vertex -> suspects.history.containsKey(Point.of(mesh, vertex)));
  }

  private boolean dominant(int vertex) {
    return dominant(List.of(vertex), Set.of(vertex));
  }

  /** Whether the cells at a simplex outweigh those around them that touch none of some vertices. */
  private boolean dominant(List<Integer> simplex, Set<Integer> avoided) {
    int[] inner = stars.touching(simplex);
    // A wall's layer must not make its rim look singular, so there the worst cells count most.
    return wall(simplex)
        ? outweighs(inner, avoided, WALL_DOMINANCE)
        : (outweighs(inner, avoided, DOMINANCE)
            && typical(rest, inner) > DOMINANCE * typical(errors, stars.ring(inner, avoided)));
  }

  /** The same for the mean of some cells, and by a factor. */
  private boolean outweighs(int[] inner, Set<Integer> avoided, double factor) {
    int[] ring = stars.ring(inner, avoided);
    return sum(rest, inner) * ring.length > factor * sum(errors, ring) * inner.length;
  }

  /** The mean of some cells' errors, weighted by themselves. */
  private static double typical(double[] errors, int[] cells) {
    return mean(cell -> errors[cell], errors, cells);
  }

  private static double mean(IntToDoubleFunction values, double[] weights, int[] cells) {
    double sum = Math.max(Double.MIN_NORMAL, sum(weights, cells));
    return Arrays.stream(cells)
        .mapToDouble(cell -> weights[cell] / sum * values.applyAsDouble(cell))
        .sum();
  }

  /** Whether the error of the cells that have a simplex arises across it, not along it. */
  private boolean across(List<Integer> simplex) {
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

  /** Shares the cells that touch some simplices among those. */
  private void claim(List<List<Integer>> simplices) {
    List<int[]> patches = simplices.stream().map(stars::touching).toList();
    int[] claimed = patches.stream().flatMapToInt(Arrays::stream).distinct().toArray();
    double share = sum(rest, claimed) / Vectors.sum(errors);
    if (!(share > SIGNIFICANT || (share > 0 && simplices.stream().anyMatch(this::knownRidge)))
        || (simplices.get(0).size() == 3
            && degree > 2
            && mean(shape::decay, rest, claimed) > RESOLVED)) {
      return;
    }
    int[] claims = new int[errors.length];
    patches.forEach(patch -> Arrays.stream(patch).forEach(cell -> claims[cell]++));
    for (int k = 0; k < simplices.size(); k++) {
      List<Integer> simplex = simplices.get(k);
      int[] cells = patches.get(k);
      double error = Arrays.stream(cells).mapToDouble(cell -> rest[cell] / claims[cell]).sum();
      double power = Math.max(LEAST_POWER, power(simplex, cells));
      int most =
          simplex.size() == 1 && measuredPower(simplex).isPresent()
              ? KNOWN_HALVINGS / Math.max(1, mesh.dimension() - 1)
              : HALVINGS;
      // In 3D a level costs far more than rings do, so those that the aim needs are made at once.
      double excess =
          error
              * simplices.size()
              / (aim.share * Vectors.sum(errors))
              * Math.pow((double) degree / aim.degree, 2 * power);
      double needed =
          mesh.dimension() < 3 || features.isEmpty() ? 0 : Math.log(excess) / Math.log(2) / power;
      found.add(
          new Singularity(
              simplex,
              error,
              Arrays.stream(cells).mapToDouble(cell -> 1.0 / claims[cell]).sum(),
              power,
              (int) Math.max(0, Math.min(most, needed)),
              most));
    }
    Arrays.stream(claimed).forEach(cell -> rest[cell] = 0);
  }

  /**
   * The terms of a spectrum fall like that power of their degree, if there are enough to tell; but
   * not at a pole or in a layer, and never very slowly. There the last grading tells more.
   */
  private double power(List<Integer> simplex, int[] cells) {
    boolean pole = simplex.size() == 1 && suspects.poles.get(simplex.get(0));
    OptionalDouble measured = measuredPower(simplex);
    if (degree == 2 || pole || wall(simplex)) {
      return measured.orElse(pole ? POLE_POWER : FIRST_POWER);
    }
    double spectral =
        CAUTION * mean(shape::decay, errors, cells) / Math.log((degree - 1.0) / (degree - 2));
    return simplex.size() == 1 ? Math.min(spectral, measured.orElse(spectral)) : spectral;
  }

  private OptionalDouble measuredPower(List<Integer> simplex) {
    return simplex.stream()
        .flatMap(
            vertex ->
                Stream.ofNullable(suspects.history.get(Point.of(mesh, vertex)))
                    .map(before -> before.power(errorAt(vertex), degree)))
        .mapToDouble(Double::doubleValue)
        .average();
  }

  /**
   * The cells that are not to be cut: those at a deep grading, and those around them, whose error
   * is mostly what the singularity spreads. In 3D all at a ridge or a wall wait, since its rings
   * multiply each cell that a cut adds.
   */
  BitSet waiting(ErrorLaw law, double level) {
    BitSet cells = new BitSet();
    found.stream()
        .filter(
            own ->
                own.halvings(law, level)
                    >= (mesh.dimension() == 3 && own.vertices().size() > 1 ? 1 : DEEP))
        .flatMapToInt(own -> Arrays.stream(stars.ring(stars.touching(own.vertices()), Set.of())))
        .forEach(cells::set);
    return cells;
  }

  /** Adds the gradings that bring them to a level to some marks. */
  Marks grade(Marks marks, ErrorLaw law, double level) {
    Map<Integer, Integer> vertices = new LinkedHashMap<>();
    Map<List<Integer>, Integer> layers = new LinkedHashMap<>();
    for (Singularity own : found) {
      int halvings = own.halvings(law, level);
      if (halvings > 0 && own.vertices().size() == 1) {
        vertices.put(own.vertices().get(0), halvings);
      } else if (halvings > 0) {
        layers.put(own.vertices(), halvings);
      }
    }
    features.forEach(own -> own.taper(layers));
    // Their cells are marked too, for hosts that refine by themselves and know nothing of grading.
    double[] pieces = marks.pieces(mesh);
    Stream.concat(vertices.keySet().stream(), layers.keySet().stream().flatMap(List::stream))
        .flatMapToInt(stars::at)
        .forEach(cell -> pieces[cell] = Math.max(2, pieces[cell]));
    Marks all = ErrorModel.marks(pieces);
    return marks.metric().map(all::withMetric).orElse(all).withGrading(vertices).withLayers(layers);
  }

  /** What the next level needs to measure the powers, if some marks make it. */
  Map<Point, Graded> history(Marks marks) {
    Map<Integer, Integer> points = marks.grading(mesh);
    Map<Integer, Integer> halvings = new HashMap<>(points);
    marks
        .layers(mesh)
        .forEach(
            (simplex, count) ->
                simplex.forEach(vertex -> halvings.merge(vertex, count, Math::max)));
    Map<Point, Graded> graded = new HashMap<>();
    halvings.forEach(
        (vertex, count) ->
            graded.put(
                Point.of(mesh, vertex),
                new Graded(
                    errorAt(vertex),
                    degree,
                    count,
                    points.containsKey(vertex) ? stars.reach(vertex) : 0)));
    return graded;
  }
}
