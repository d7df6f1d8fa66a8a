package org.dualcell.engine.fem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.engine.linalg.Vectors;

/** Finds where two sets of boundary facets face each other: the segments of a mortar method. */
public final class MortarSegments {
  /** Facets are tried if they lie within this share of their size, as two chords of an arc do. */
  private static final double MARGIN = 0.15;

  /** Facing facets have normals whose product is below this. */
  private static final double OPPOSED = -0.5;

  /**
   * Facets touch within this share of the larger's size: rounded coordinates, or two fits of a
   * curve.
   */
  private static final double FLAT_GAP = 1e-4;

  private static final double CURVED_GAP = 0.02;

  /** A barycentric coordinate or a share below this is rounding. */
  private static final double ROUNDING = 1e-10;

  /** So are so many units in the last place of a facet's coordinates, as those of a map. */
  private static final double LAST_PLACES = 4;

  /** The steps of the false position by which a curved rim is met. */
  private static final int RIM_STEPS = 4;

  private static final int FEW = 8;

  private final Grid grid;
  private final FacetProjection small;
  private final FacetProjection large;
  private final Isometry motion;
  private final Admission admission;
  private final List<MortarSegment> found = new ArrayList<>();

  /** That of the larger facet. */
  private double rounding;

  /** Says which pairs may overlap. */
  @FunctionalInterface
  public interface Admission {
    /** For a facet of the first set and one of the second. */
    boolean admits(int facet, int other);
  }

  private record Item(int facet, double[] low, double[] high, double[] normal, double size) {
    /** The share of it that is rounding; a sliver of that would be a link of no conductance. */
    double rounding() {
      return ROUNDING
          + Math.min(FLAT_GAP, LAST_PLACES * Math.ulp(Vectors.largest(high) + size) / size);
    }
  }

  /** A vertex of a polygon, in the cells of the smaller and of the larger facet. */
  private record Vertex(double[] own, double[] other, double distance) {}

  private MortarSegments(Grid grid, CellMaps maps, Isometry motion, Admission admission) {
    this.grid = grid;
    this.motion = motion;
    this.admission = admission;
    small = new FacetProjection(grid, maps);
    large = new FacetProjection(grid, maps);
  }

  /** The overlaps of some facets, moved rigidly, with others. */
  public static List<MortarSegment> of(
      Grid grid, CellMaps maps, int[] facets, int[] others, Isometry motion, Admission admission) {
    MortarSegments search = new MortarSegments(grid, maps, motion, admission);
    search.match(search.items(facets, motion), search.items(others, Isometry.IDENTITY));
    return search.found;
  }

  private List<Item> items(int[] facets, Isometry offset) {
    Simplex simplex = new Simplex(grid);
    List<Item> items = new ArrayList<>();
    for (int facet : facets) {
      double[] low = new double[3];
      double[] high = new double[3];
      double size = 0;
      List<double[]> corners =
          IntStream.range(0, grid.dimension)
              .mapToObj(k -> offset.apply(grid.position(grid.facetVertex(facet, k))))
              .toList();
      for (int axis = 0; axis < grid.dimension; axis++) {
        int along = axis;
        DoubleSummaryStatistics range =
            corners.stream().mapToDouble(corner -> corner[along]).summaryStatistics();
        low[axis] = range.getMin();
        high[axis] = range.getMax();
        size = Math.hypot(size, high[axis] - low[axis]);
      }
      simplex.load(grid.facetCell(facet));
      // The end of a segment has no size of its own.
      size = grid.dimension == 1 ? simplex.measure : size;
      for (int axis = 0; axis < 3; axis++) {
        low[axis] -= MARGIN * size;
        high[axis] += MARGIN * size;
      }
      items.add(
          new Item(
              facet, low, high, offset.rotate(simplex.normal(grid.mesh.facetCorner(facet))), size));
    }
    return items;
  }

  /** Halves the first list along its longest axis, and keeps of the second what meets each half. */
  private void match(List<Item> items, List<Item> candidates) {
    double[] low = new double[3];
    double[] high = new double[3];
    Arrays.setAll(low, axis -> items.stream().mapToDouble(item -> item.low[axis]).min().orElse(0));
    Arrays.setAll(
        high, axis -> items.stream().mapToDouble(item -> item.high[axis]).max().orElse(0));
    List<Item> near = candidates.stream().filter(other -> meets(other, low, high)).toList();
    if (items.size() <= FEW || near.isEmpty()) {
      items.forEach(item -> near.forEach(other -> pair(item, other)));
      return;
    }
    int axis = Collections.max(List.of(0, 1, 2), Comparator.comparingDouble(k -> high[k] - low[k]));
    items.sort(Comparator.comparingDouble(item -> item.low[axis] + item.high[axis]));
    match(items.subList(0, items.size() / 2), near);
    match(items.subList(items.size() / 2, items.size()), near);
  }

  private static boolean meets(Item item, double[] low, double[] high) {
    for (int axis = 0; axis < 3; axis++) {
      if (item.low[axis] > high[axis] || item.high[axis] < low[axis]) {
        return false;
      }
    }
    return true;
  }

  private void pair(Item item, Item other) {
    if (meets(item, other.low, other.high)
        && Simplex.dot(item.normal, 0, other.normal, 0) < OPPOSED
        && admission.admits(item.facet, other.facet)) {
      if (item.size <= other.size) {
        clip(item.facet, other, motion);
      } else {
        clip(other.facet, item, motion.inverse());
      }
    }
  }

  private Vertex vertex(double[] own, Isometry offset) {
    double distance = large.project(small.position(own, 0, offset));
    return new Vertex(
        own,
        Arrays.stream(large.lambda).map(share -> Math.abs(share) < rounding ? 0 : share).toArray(),
        distance);
  }

  /** Cuts a facet down to what lies within a larger one, after Sutherland and Hodgman. */
  private void clip(int facet, Item other, Isometry offset) {
    rounding = other.rounding();
    small.load(facet);
    large.load(other.facet);
    double[] corners = Rule.cornersWithout(grid.dimension, grid.mesh.facetCorner(facet));
    List<Vertex> polygon = new ArrayList<>();
    for (int k = 0; k < grid.dimension; k++) {
      polygon.add(vertex(Arrays.copyOfRange(corners, 4 * k, 4 * k + 4), offset));
    }
    for (int side = 0; side < grid.corners; side++) {
      if (side != grid.mesh.facetCorner(other.facet)) {
        polygon = within(polygon, side, offset);
      }
    }
    double gap = other.size * (small.curved() || large.curved() ? CURVED_GAP : FLAT_GAP);
    if (!polygon.stream().allMatch(vertex -> vertex.distance <= gap)) {
      return;
    }
    for (int last = grid.dimension - 1; last < polygon.size(); last++) {
      double[] piece = new double[4 * grid.dimension];
      for (int k = 0; k < grid.dimension; k++) {
        System.arraycopy(
            polygon.get(k == 0 ? 0 : last + k + 1 - grid.dimension).own, 0, piece, 4 * k, 4);
      }
      double share = share(piece, grid.mesh.facetCorner(facet));
      if (share > ROUNDING) {
        found.add(new MortarSegment(facet, other.facet, offset, piece, share));
      }
    }
  }

  private double share(double[] piece, int opposite) {
    if (grid.dimension == 1) {
      return 1;
    }
    int a = (opposite + 1) % grid.corners;
    int b = (opposite + 2) % grid.corners;
    return Math.abs(
        grid.dimension == 2
            ? piece[4 + a] - piece[a]
            : (piece[4 + a] - piece[a]) * (piece[8 + b] - piece[b])
                - (piece[8 + a] - piece[a]) * (piece[4 + b] - piece[b]));
  }

  private List<Vertex> within(List<Vertex> polygon, int side, Isometry offset) {
    List<Vertex> kept = new ArrayList<>();
    if (polygon.stream().noneMatch(vertex -> vertex.other[side] > 0)) {
      return kept;
    }
    for (int k = 0; k < polygon.size(); k++) {
      Vertex from = polygon.get(k);
      Vertex to = polygon.get((k + 1) % polygon.size());
      if (from.other[side] >= 0) {
        kept.add(from);
      }
      if (from.other[side] * to.other[side] < 0 && (k == 0 || grid.dimension == 3)) {
        kept.add(crossing(from, to, side, offset, RIM_STEPS));
      }
    }
    return kept;
  }

  private Vertex crossing(Vertex from, Vertex to, int side, Isometry offset, int steps) {
    double share = from.other[side] / (from.other[side] - to.other[side]);
    double[] own = new double[4];
    Arrays.setAll(own, k -> from.own[k] + share * (to.own[k] - from.own[k]));
    Vertex middle = vertex(own, offset);
    if (steps == 1 || middle.other[side] == 0) {
      return middle;
    }
    return crossing(
        middle.other[side] * from.other[side] < 0 ? from : to, middle, side, offset, steps - 1);
  }
}
