package org.dualcell.engine.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Isometry;
import org.dualcell.engine.fem.MortarSegment;
import org.dualcell.engine.fem.MortarSegments;
import org.dualcell.engine.fem.Places;
import org.dualcell.engine.shape.Point;

/**
 * The boundary facets that are coupled with others: the two sides of an interface, and periodic
 * parts. Which facets of the first mesh face each other is found once, and binds all later meshes.
 */
final class Mortars {
  /** A facet must be covered but for this share; two fits of a curved rim differ by less. */
  private static final double UNCOVERED = 2e-3;

  private final List<Pair> pairs = new ArrayList<>();
  private final Set<Long> facing = new HashSet<>();

  /**
   * Two sets of facets of the first mesh; for an interface, the same twice.
   *
   * @param motions those that may take the first to the second; after the first mesh, the one that
   *     does
   */
  private record Pair(String subject, BitSet facets, BitSet others, List<Isometry> motions) {
    boolean cut() {
      return facets.equals(others);
    }
  }

  void addInterface(String subject, int[] facets) {
    pairs.add(new Pair(subject, set(facets), set(facets), List.of(Isometry.IDENTITY)));
  }

  void addPeriod(String subject, Mesh mesh, int[] facets, int[] others) {
    pairs.add(
        new Pair(subject, set(facets), set(others), Congruence.candidates(mesh, facets, others)));
  }

  private static BitSet set(int[] facets) {
    BitSet set = new BitSet();
    Arrays.stream(facets).forEach(set::set);
    return set;
  }

  private static long key(int facet, int other) {
    return (long) Math.min(facet, other) << 32 | Math.max(facet, other);
  }

  /** The segments on a level. The first call must be for the first mesh. */
  List<MortarSegment> on(LevelMesh level) {
    if (facing.isEmpty()) {
      List<MortarSegment> all =
          IntStream.range(0, pairs.size()).boxed().flatMap(k -> settle(level, k).stream()).toList();
      all.forEach(segment -> facing.add(key(segment.facet(), segment.other())));
      return all;
    }
    int[] origins = level.facetOrigins();
    return pairs.stream()
        .flatMap(
            pair ->
                segments(
                    level,
                    pair,
                    pair.motions.get(0),
                    (facet, other) -> facing.contains(key(origins[facet], origins[other])))
                    .stream())
        .toList();
  }

  private static List<MortarSegment> segments(
      LevelMesh level, Pair pair, Isometry motion, MortarSegments.Admission admission) {
    boolean cut = pair.cut();
    return MortarSegments.of(
        level.grid(),
        level.maps(),
        level.facetsIn(pair.facets::get),
        level.facetsIn(pair.others::get),
        motion,
        (facet, other) -> (!cut || facet < other) && admission.admits(facet, other));
  }

  /** Keeps the first of a pair's motions that covers both its sets. */
  private List<MortarSegment> settle(LevelMesh level, int index) {
    Grid grid = level.grid();
    Pair pair = pairs.get(index);
    List<String> gaps = new ArrayList<>();
    for (Isometry motion : pair.motions) {
      List<MortarSegment> found = segments(level, pair, motion, (facet, other) -> true);
      found = pair.cut() ? twinsFirst(grid, found) : found;
      Optional<String> gap = gap(grid, pair, found);
      if (gap.isEmpty()) {
        requireAlongAxis(grid, pair, motion);
        pairs.set(index, new Pair(pair.subject, pair.facets, pair.others, List.of(motion)));
        return found;
      }
      gaps.add(gap.get());
    }
    throw new InputException(
        pair.subject,
        gaps.get(0)
            + (pair.cut()
                ? " has no other side. An interface lies inside the mesh, or holds the touching"
                    + " facets of two parts; for the outer boundary, use a boundary condition"
                : " has no counterpart under the translation "
                    + Places.of(grid, pair.motions.get(0).shift())
                    + ", and no rotation fits. Periodic parts must be translates or rotations of"
                    + " each other, with the domain on opposite sides; a reflection is not"
                    + " offered"));
  }

  private static void requireAlongAxis(Grid grid, Pair pair, Isometry motion) {
    if (grid.revolved()
        && !pair.cut()
        && (motion.angle() > 0
            || Math.abs(motion.shift()[grid.radial])
                > UNCOVERED * Math.abs(motion.shift()[1 - grid.radial]))) {
      throw new InputException(
          pair.subject,
          "a solid of revolution can be periodic only along its axis; choose other parts");
    }
  }

  /** A facet with a twin on the same points has no other, however thin the layer behind it. */
  private static List<MortarSegment> twinsFirst(Grid grid, List<MortarSegment> found) {
    Predicate<MortarSegment> twins =
        segment -> points(grid, segment.facet()).equals(points(grid, segment.other()));
    BitSet taken = new BitSet();
    found.stream()
        .filter(twins)
        .forEach(pair -> IntStream.of(pair.facet(), pair.other()).forEach(taken::set));
    return found.stream()
        .filter(twins.or(segment -> !taken.get(segment.facet()) && !taken.get(segment.other())))
        .toList();
  }

  private static Set<Point> points(Grid grid, int facet) {
    return IntStream.range(0, grid.dimension)
        .mapToObj(k -> Point.of(grid.mesh, grid.mesh.facetVertex(facet, k)))
        .collect(Collectors.toSet());
  }

  /** Names a facet that some segments leave uncovered. */
  private static Optional<String> gap(Grid grid, Pair pair, List<MortarSegment> found) {
    Mesh mesh = grid.mesh;
    double[] covered = new double[mesh.boundaryFacetCount()];
    for (MortarSegment segment : found) {
      covered[segment.facet()] += segment.share();
      covered[segment.other()] +=
          segment.share() * mesh.facetMeasure(segment.facet()) / mesh.facetMeasure(segment.other());
    }
    // Chords of different lengths differ in measure, though they stand for the same arc.
    double allowed = mesh.shapeSamples().isPresent() ? Math.sqrt(UNCOVERED) : UNCOVERED;
    return IntStream.concat(pair.facets.stream(), pair.others.stream())
        .filter(facet -> Math.abs(covered[facet] - 1) > allowed)
        .mapToObj(
            facet ->
                (covered[facet] > UNCOVERED ? "part of " : "")
                    + "the facet at "
                    + Places.of(grid, Point.centroid(List.copyOf(points(grid, facet))).toArray(3)))
        .findFirst();
  }
}
