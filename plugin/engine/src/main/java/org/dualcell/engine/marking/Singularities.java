package org.dualcell.engine.marking;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.shape.Point;

/**
 * Each {@link Singularity} of a level, with the error that it claims and the rings that it gets.
 * Vertices claim their cells first, then ridges, and then walls.
 */
public final class Singularities {

  /** The rings that are made ahead add at most so many times the cells that there are. */
  private static final int MOST_ADDED = 4;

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
  public record Graded(double error, int degree, int halvings, double reach, boolean onRidge) {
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
   * @param flow its direction in a cell; 0 if there is none
   */
  public record Suspects(
      Map<Point, Graded> history, BitSet junctions, BitSet poles, IntFunction<Point> flow) {}

  /**
   * Where the run is to end.
   *
   * @param share of the present error
   * @param degree the highest that it may come to
   */
  public record Aim(double share, int degree) {}

  final List<Singularity> found = new ArrayList<>();
  final ErrorMap map;
  private final Mesh mesh;
  private final int degree;
  private final Suspects suspects;
  private final Aim aim;
  private final List<Features> features;
  private final SingularLayers layers;

  /** Finds the singular vertices, and those of some ridges and walls that are. */
  Singularities(ErrorMap map, int degree, Suspects suspects, Aim aim, List<Features> features) {
    this.map = map;
    this.degree = degree;
    this.suspects = suspects;
    this.aim = aim;
    this.features = features;
    mesh = map.mesh;
    layers = new SingularLayers(map, suspects, features);
    claim(new SingularVertices(map, suspects, features).find().mapToObj(List::of).toList());
    claim(layers.ridges());
    claim(layers.walls(degree));
  }

  /** Shares the cells that touch some simplices among those. */
  private void claim(List<List<Integer>> simplices) {
    List<int[]> patches = simplices.stream().map(map.stars::touching).toList();
    int[] claimed = map.touching(simplices);
    double share = ErrorMap.sum(map.rest, claimed) / Vectors.sum(map.errors);
    if (!(share > SIGNIFICANT || (share > 0 && simplices.stream().anyMatch(layers::knownRidge)))) {
      return;
    }
    int affordable = MOST_ADDED * map.errors.length / (mesh.dimension() * claimed.length);
    int[] claims = new int[map.errors.length];
    patches.forEach(patch -> Arrays.stream(patch).forEach(cell -> claims[cell]++));
    for (int k = 0; k < simplices.size(); k++) {
      List<Integer> simplex = simplices.get(k);
      int[] cells = patches.get(k);
      double error = Arrays.stream(cells).mapToDouble(cell -> map.rest[cell] / claims[cell]).sum();
      double power = Math.max(LEAST_POWER, power(simplex, cells));
      int most =
          simplex.size() == 1 && measuredPower(simplex).isPresent()
              ? KNOWN_HALVINGS / Math.max(1, mesh.dimension() - 1)
              : HALVINGS;
      // In 3D a level costs far more than rings do, so those that the aim needs are made at once.
      double excess =
          error
              * simplices.size()
              / (aim.share * Vectors.sum(map.errors))
              * Math.pow((double) degree / aim.degree, 2 * power);
      double needed =
          mesh.dimension() < 3 || features.isEmpty() ? 0 : Math.log(excess) / Math.log(2) / power;
      found.add(
          new Singularity(
              simplex,
              error,
              Arrays.stream(cells).mapToDouble(cell -> 1.0 / claims[cell]).sum(),
              power,
              (int) Math.max(0, Math.min(Math.min(most, affordable), needed)),
              most));
    }
    Arrays.stream(claimed).forEach(cell -> map.rest[cell] = 0);
  }

  /**
   * The terms of a spectrum fall like that power of their degree, if there are enough to tell; but
   * not at a pole or in a layer, and never very slowly. There the last grading tells more.
   */
  private double power(List<Integer> simplex, int[] cells) {
    boolean pole = simplex.size() == 1 && suspects.poles().get(simplex.get(0));
    OptionalDouble measured = measuredPower(simplex);
    if (degree == 2 || pole || map.wall(simplex)) {
      return measured.orElse(pole ? POLE_POWER : FIRST_POWER);
    }
    double spectral =
        CAUTION
            * ErrorMap.mean(map.shape::decay, map.errors, cells)
            / Math.log((degree - 1.0) / (degree - 2));
    return simplex.size() == 1 ? Math.min(spectral, measured.orElse(spectral)) : spectral;
  }

  private OptionalDouble measuredPower(List<Integer> simplex) {
    return simplex.stream()
        .flatMap(
            vertex ->
                Stream.ofNullable(suspects.history().get(Point.of(mesh, vertex)))
                    .map(before -> before.power(map.errorAt(vertex), degree)))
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
        .flatMapToInt(
            own -> Arrays.stream(map.stars.ring(map.stars.touching(own.vertices()), Set.of())))
        .forEach(cells::set);
    return cells;
  }

  /** Adds the gradings that bring them to a level to some marks. */
  Marks grade(Marks marks, ErrorLaw law, double level) {
    Map<Integer, Integer> vertices = new LinkedHashMap<>();
    Map<List<Integer>, Integer> along = new LinkedHashMap<>();
    for (Singularity own : found) {
      int halvings = own.halvings(law, level);
      if (halvings > 0 && own.vertices().size() == 1) {
        vertices.put(own.vertices().get(0), halvings);
      } else if (halvings > 0) {
        along.put(own.vertices(), halvings);
      }
    }
    features.forEach(own -> own.taper(along));
    // Their cells are marked too, for hosts that refine by themselves and know nothing of grading.
    double[] pieces = marks.pieces(mesh);
    Stream.concat(vertices.keySet().stream(), along.keySet().stream().flatMap(List::stream))
        .flatMapToInt(map.stars::at)
        .forEach(cell -> pieces[cell] = Math.max(2, pieces[cell]));
    Marks all = ErrorModel.marks(pieces);
    return marks.metric().map(all::withMetric).orElse(all).withGrading(vertices).withLayers(along);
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
    BitSet ridges = new BitSet();
    marks.layers(mesh).keySet().stream()
        .filter(own -> !map.wall(own))
        .forEach(own -> own.forEach(ridges::set));
    Map<Point, Graded> graded = new HashMap<>();
    halvings.forEach(
        (vertex, count) ->
            graded.put(
                Point.of(mesh, vertex),
                new Graded(
                    map.errorAt(vertex),
                    degree,
                    count,
                    points.containsKey(vertex) ? map.stars.reach(vertex) : 0,
                    ridges.get(vertex))));
    return graded;
  }
}
