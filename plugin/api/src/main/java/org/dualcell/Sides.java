package org.dualcell;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The facets that make up a mesh's shape, as {@link ShapeSamples#sides()} numbers them. */
final class Sides {
  private Sides() {}

  /** The sides on the boundary, between regions or with a tag, ascending. */
  @SuppressWarnings("ReferenceEquality") // equal sets of tags share one list
  static int[] of(Mesh mesh) {
    int corners = mesh.dimension() + 1;
    BitSet sides = new BitSet();
    for (int facet = 0; facet < mesh.facetCount(); facet++) {
      sides.set(mesh.facetCell(facet) * corners + mesh.facetCorner(facet));
    }
    int[] neighbors = mesh.simplices.neighbors;
    boolean mixed = false;
    for (int cell = 1; !mixed && cell < mesh.cellCount(); cell++) {
      mixed = mesh.cellTags(cell) != mesh.cellTags(0);
    }
    for (int cell = 0; mixed && cell < mesh.cellCount(); cell++) {
      List<Integer> tags = mesh.cellTags(cell);
      for (int side = cell * corners; side < (cell + 1) * corners; side++) {
        if (neighbors[side] > cell && mesh.cellTags(neighbors[side]) != tags) {
          sides.set(side);
        }
      }
    }
    return sides.stream().toArray();
  }

  /** One of a side's vertices. */
  static int vertex(Mesh mesh, int side, int index) {
    int corners = mesh.dimension() + 1;
    return mesh.vertex(side / corners, (side + 1 + index) % corners);
  }

  /** A side's centroid, with three coordinates. */
  static double[] centroid(Mesh mesh, int side) {
    double[] centroid = new double[3];
    for (int axis = 0; axis < mesh.dimension(); axis++) {
      for (int index = 0; index < mesh.dimension(); index++) {
        centroid[axis] += mesh.coordinate(vertex(mesh, side, index), axis) / mesh.dimension();
      }
    }
    return centroid;
  }

  /** The sides as samples of which nothing is said. */
  static ShapeSamples sample(Mesh mesh) {
    int dimension = mesh.dimension();
    int[] sides = of(mesh);
    int[] facets = new int[dimension * sides.length];
    int[] pointAfter = new int[mesh.vertexCount()];
    DoubleStream.Builder points = DoubleStream.builder();
    for (int k = 0, count = 0; k < facets.length; k++) {
      int vertex = vertex(mesh, sides[k / dimension], k % dimension);
      if (pointAfter[vertex] == 0) {
        pointAfter[vertex] = ++count;
        for (int axis = 0; axis < dimension; axis++) {
          points.add(mesh.coordinate(vertex, axis));
        }
      }
      facets[k] = pointAfter[vertex] - 1;
    }
    return new ShapeSamples(
        ShapeSamples.Source.VERTICES,
        dimension,
        points.build().toArray(),
        facets,
        groups(mesh, sides),
        new int[0],
        List.of(),
        sides,
        IntStream.range(0, sides.length).toArray());
  }

  /** For each side, a number up to 0 that it shares with those of the same parts and regions. */
  private static int[] groups(Mesh mesh, int[] sides) {
    int corners = mesh.dimension() + 1;
    List<List<Integer>> parts = new ArrayList<>(Collections.nCopies(sides.length, List.of()));
    for (int facet = 0; facet < mesh.facetCount(); facet++) {
      parts.set(
          Arrays.binarySearch(sides, mesh.facetCell(facet) * corners + mesh.facetCorner(facet)),
          mesh.facetTags(facet));
    }
    Map<List<Object>, Integer> known = new HashMap<>();
    int[] groups = new int[sides.length];
    for (int k = 0; k < sides.length; k++) {
      int across = mesh.simplices.neighbors[sides[k]];
      List<Integer> own = mesh.cellTags(sides[k] / corners);
      Object regions = across < 0 ? own : new HashSet<>(List.of(own, mesh.cellTags(across)));
      groups[k] = known.computeIfAbsent(List.of(parts.get(k), regions), unused -> -known.size());
    }
    return groups;
  }
}
