package org.dualcell.engine.physics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.engine.geometry.CellMaps;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.MortarSegment;
import org.dualcell.engine.geometry.MortarSegments;
import org.dualcell.engine.geometry.Places;
import org.dualcell.engine.shape.Point;

/**
 * The boundary facets that are coupled with others: the two sides of an interface, and periodic
 * parts. Which facets of the first mesh face each other is found once, and binds all later meshes.
 */
final class Seams {
  /** A facet must be covered but for this share; two fits of a curved rim differ by less. */
  private static final double UNCOVERED = 2e-3;

  private final List<Seam> seams = new ArrayList<>();
  private final Set<Long> facing = new HashSet<>();

  /** Two sets of facets of the first mesh; for an interface, the same twice. */
  private record Seam(String subject, BitSet facets, BitSet others, double[] shift, String fault) {}

  void addInterface(String subject, int[] facets) {
    seams.add(
        new Seam(
            subject,
            set(facets),
            set(facets),
            new double[3],
            "has no other side. An interface lies inside the mesh, or holds the touching facets of"
                + " two parts; for the outer boundary, use a boundary condition"));
  }

  void addPeriod(String subject, Mesh mesh, int[] facets, int[] others) {
    double[] shift = Translation.between(mesh, facets, others);
    seams.add(
        new Seam(
            subject,
            set(facets),
            set(others),
            shift,
            "has no counterpart under the translation "
                + Arrays.stream(shift, 0, mesh.dimension())
                    .mapToObj(Places::brief)
                    .collect(Collectors.joining(", ", "(", ")"))
                + ". Periodic parts must be translates of each other, and face opposite ways; a"
                + " rotation or a reflection is not offered"));
  }

  private static BitSet set(int[] facets) {
    BitSet set = new BitSet();
    Arrays.stream(facets).forEach(set::set);
    return set;
  }

  private static long key(int facet, int other) {
    return (long) Math.min(facet, other) << 32 | Math.max(facet, other);
  }

  /** The overlaps on a grid. The first call must be for the first mesh. */
  List<MortarSegment> on(Grid grid, CellMaps maps, int[] origins) {
    boolean first = facing.isEmpty();
    List<MortarSegment> all = new ArrayList<>();
    for (Seam seam : seams) {
      boolean cut = seam.facets.equals(seam.others);
      List<MortarSegment> found =
          MortarSegments.of(
              grid,
              maps,
              pieces(grid, origins, seam.facets),
              pieces(grid, origins, seam.others),
              seam.shift,
              (facet, other) ->
                  (!cut || facet < other)
                      && (first || facing.contains(key(origins[facet], origins[other]))));
      all.addAll(first ? checked(grid, seam, cut ? twinsFirst(grid, found) : found) : found);
    }
    if (first) {
      all.forEach(overlap -> facing.add(key(overlap.facet(), overlap.other())));
    }
    return all;
  }

  private static int[] pieces(Grid grid, int[] origins, BitSet chosen) {
    return IntStream.range(0, grid.mesh.boundaryFacetCount())
        .filter(facet -> chosen.get(origins[facet]))
        .toArray();
  }

  /** A facet with a twin on the same points has no other, however thin the layer behind it. */
  private static List<MortarSegment> twinsFirst(Grid grid, List<MortarSegment> found) {
    Predicate<MortarSegment> twins =
        overlap -> points(grid, overlap.facet()).equals(points(grid, overlap.other()));
    BitSet taken = new BitSet();
    found.stream()
        .filter(twins)
        .forEach(pair -> IntStream.of(pair.facet(), pair.other()).forEach(taken::set));
    return found.stream()
        .filter(twins.or(overlap -> !taken.get(overlap.facet()) && !taken.get(overlap.other())))
        .toList();
  }

  private static Set<Point> points(Grid grid, int facet) {
    return IntStream.range(0, grid.dimension)
        .mapToObj(k -> Point.of(grid.mesh, grid.mesh.facetVertex(facet, k)))
        .collect(Collectors.toSet());
  }

  private static List<MortarSegment> checked(Grid grid, Seam seam, List<MortarSegment> found) {
    Mesh mesh = grid.mesh;
    if (grid.revolved()
        && Math.abs(seam.shift[grid.radial]) > UNCOVERED * Math.abs(seam.shift[1 - grid.radial])) {
      throw new InputException(
          seam.subject,
          "a solid of revolution can be periodic only along its axis; choose other parts");
    }
    double[] covered = new double[mesh.boundaryFacetCount()];
    for (MortarSegment overlap : found) {
      covered[overlap.facet()] += overlap.share();
      covered[overlap.other()] +=
          overlap.share() * mesh.facetMeasure(overlap.facet()) / mesh.facetMeasure(overlap.other());
    }
    boolean curved = mesh.shapeSamples().isPresent();
    for (int facet : IntStream.concat(seam.facets.stream(), seam.others.stream()).toArray()) {
      // Chords of different lengths differ in measure, though they stand for the same arc.
      if (Math.abs(covered[facet] - 1) > (curved ? Math.sqrt(UNCOVERED) : UNCOVERED)) {
        Point middle = Point.centroid(List.copyOf(points(grid, facet)));
        throw new InputException(
            seam.subject,
            (covered[facet] > UNCOVERED ? "part of " : "")
                + "the facet at "
                + Places.of(grid, middle.x(), middle.y(), middle.z())
                + " "
                + seam.fault);
      }
    }
    return found;
  }
}
