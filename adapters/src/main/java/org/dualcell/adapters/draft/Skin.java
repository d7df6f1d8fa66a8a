package org.dualcell.adapters.draft;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dualcell.Mesh;

/** The outer facets of a mesh, and the pairs of them that face each other from close by. */
final class Skin {

  /** Long facets lie in both halves; a halving that gains less would not end. */
  private static final double WORTH_HALVING = 0.98;

  /** Facets face each other if their normals are within about 25 degrees of opposite. */
  private static final double FACING = -0.9;

  /** Boxes grow by this share of their facet's size, which is more than any tolerance here. */
  private static final double MARGIN = 2e-3;

  private static final int LEAF = 8;

  final Mesh mesh;
  private final double[] positions;

  /** By vertex, the least height of an outer facet's cell there; 0 inside. */
  private final double[] scale;

  private final Vector3[] normals;

  /** The least and the greatest x, y and z of each facet. */
  private final double[] boxes;

  Skin(Mesh mesh) {
    this.mesh = mesh;
    int dimension = mesh.dimension();
    positions = new double[3 * mesh.vertexCount()];
    scale = new double[mesh.vertexCount()];
    normals = new Vector3[mesh.boundaryFacetCount()];
    boxes = new double[6 * normals.length];
    for (int facet = 0; facet < normals.length; facet++) {
      int[] own = vertices(facet);
      for (int vertex : own) {
        for (int axis = 0; axis < dimension; axis++) {
          positions[3 * vertex + axis] = mesh.coordinate(vertex, axis);
        }
      }
      Vector3 normal =
          point(own[1])
              .minus(point(own[0]))
              .cross(dimension == 2 ? new Vector3(0, 0, 1) : point(own[2]).minus(point(own[0])));
      normals[facet] = normal.unit();
      double size =
          dimension * (dimension - 1) * mesh.measure(mesh.facetCell(facet)) / normal.length();
      for (int k = 0; k < dimension; k++) {
        size = Math.min(size, point(own[k]).minus(point(own[(k + 1) % dimension])).length());
      }

      for (int axis = 0; axis < 3; axis++) {
        double one = positions[3 * own[0] + axis];
        double two = positions[3 * own[1] + axis];
        double last = positions[3 * own[dimension - 1] + axis];
        boxes[6 * facet + axis] = Math.min(one, Math.min(two, last)) - MARGIN * size;
        boxes[6 * facet + 3 + axis] = Math.max(one, Math.max(two, last)) + MARGIN * size;
      }
      for (int vertex : own) {
        scale[vertex] = scale[vertex] == 0 ? size : Math.min(scale[vertex], size);
      }
    }
  }

  int[] vertices(int facet) {
    int[] own = new int[mesh.dimension()];
    Arrays.setAll(own, k -> mesh.facetVertex(facet, k));
    return own;
  }

  Vector3 point(int vertex) {
    return Vector3.at(positions, vertex);
  }

  double scaleOf(int facet) {
    return Arrays.stream(vertices(facet)).mapToDouble(vertex -> scale[vertex]).min().orElseThrow();
  }

  /** A facet's first vertex, for messages. */
  String place(int facet) {
    return IntStream.range(0, mesh.dimension())
        .mapToObj(axis -> Double.toString(mesh.coordinate(mesh.facetVertex(facet, 0), axis)))
        .collect(Collectors.joining(", ", "(", ")"));
  }

  /** The ascending vertices of an edge or a triangle. */
  static List<Integer> side(int... vertices) {
    int[] sorted = vertices.clone();
    Arrays.sort(sorted);
    return sorted.length == 2
        ? List.of(sorted[0], sorted[1])
        : List.of(sorted[0], sorted[1], sorted[2]);
  }

  List<List<Integer>> edges(int facet) {
    int[] own = vertices(facet);
    return own.length == 2
        ? List.of(side(own))
        : List.of(side(own[0], own[1]), side(own[1], own[2]), side(own[2], own[0]));
  }

  private Vector3 chord(List<Integer> edge) {
    return point(edge.get(1)).minus(point(edge.get(0)));
  }

  /** Whether a point is so near to an edge, and farther from its ends. */
  boolean onEdge(List<Integer> edge, Vector3 place, double near) {
    Vector3 along = chord(edge).unit();
    Vector3 offset = place.minus(point(edge.get(0)));
    return offset.dot(along) > near
        && offset.dot(along) < chord(edge).length() - near
        && offset.cross(along).length() <= near;
  }

  /** Whether a point is so near to a triangle, and farther from its edges. */
  boolean inFace(int facet, Vector3 place, double near) {
    int[] own = vertices(facet);
    return own.length == 3
        && Math.abs(place.minus(point(own[0])).dot(normals[facet])) <= near
        && IntStream.range(0, 3)
            .allMatch(
                k ->
                    point(own[(k + 1) % 3])
                            .minus(point(own[k]))
                            .unit()
                            .cross(place.minus(point(own[k])))
                            .dot(normals[facet])
                        > near);
  }

  /**
   * Where edges of two triangles pass so near each other, with their ends farther to both sides.
   */
  List<RawMesh.Added> crossings(int facet, int second, double near) {
    List<RawMesh.Added> found = new ArrayList<>();
    for (List<Integer> edge : mesh.dimension() == 3 ? edges(facet) : List.<List<Integer>>of()) {
      for (List<Integer> other : edges(second)) {
        Vector3 normal = chord(edge).cross(chord(other));
        Vector3 offset = point(other.get(0)).minus(point(edge.get(0)));
        double share = offset.cross(chord(other)).dot(normal) / normal.dot(normal);
        double otherShare = offset.cross(chord(edge)).dot(normal) / normal.dot(normal);
        if (Math.min(share, 1 - share) * normal.length() > near * chord(other).length()
            && Math.min(otherShare, 1 - otherShare) * normal.length() > near * chord(edge).length()
            && Math.abs(offset.dot(normal.unit())) <= near) {
          found.add(
              new RawMesh.Added(
                  new int[] {edge.get(0), edge.get(1)}, new double[] {1 - share, share}));
        }
      }
    }
    return found;
  }

  /** For each vertex, the lowest outer one within a share of its scale. */
  int[] twins(double share) {
    return Coincidences.representatives(
        positions, Arrays.stream(scale).map(size -> share * size).toArray());
  }

  /** The pairs of facing facets whose boxes meet, each in both orders. */
  List<int[]> facing() {
    Set<Long> pairs = new TreeSet<>();
    search(IntStream.range(0, normals.length).toArray(), pairs);
    return pairs.stream().map(pair -> new int[] {(int) (pair >> 32), pair.intValue()}).toList();
  }

  /** Halves space until few facets are left, or none can face another. */
  private void search(int[] facets, Set<Long> pairs) {
    boolean alike = true;
    double[] mean = new double[3];
    double[] spread = new double[3];
    for (int facet : facets) {
      // Two normals within 60 degrees of a third do not face each other.
      alike &= normals[facet].dot(normals[facets[0]]) > 0.5;
      for (int axis = 0; axis < 3; axis++) {
        double centre = (boxes[6 * facet + axis] + boxes[6 * facet + 3 + axis]) / 2;
        mean[axis] += centre / facets.length;
        spread[axis] += Math.abs(centre - boxes[6 * facets[0] + axis]);
      }
    }
    if (alike) {
      return;
    }
    int[] axes =
        IntStream.range(0, 3)
            .boxed()
            .sorted(Comparator.comparingDouble(axis -> -spread[axis]))
            .mapToInt(axis -> axis)
            .toArray();
    for (int k = 0; facets.length > LEAF && k < axes.length; k++) {
      int axis = axes[k];
      int[] below =
          Arrays.stream(facets).filter(own -> boxes[6 * own + axis] <= mean[axis]).toArray();
      int[] above =
          Arrays.stream(facets).filter(own -> boxes[6 * own + 3 + axis] >= mean[axis]).toArray();
      // Halving pays if the halves have clearly fewer pairs than the whole.
      if (Math.hypot(below.length, above.length) < WORTH_HALVING * facets.length) {
        search(below, pairs);
        search(above, pairs);
        return;
      }
    }
    for (int one : facets) {
      for (int other : facets) {
        if (normals[one].dot(normals[other]) < FACING && meet(one, other)) {
          pairs.add(((long) one << 32) | other);
        }
      }
    }
  }

  private boolean meet(int one, int other) {
    for (int axis = 0; axis < 3; axis++) {
      if (boxes[6 * one + axis] > boxes[6 * other + 3 + axis]
          || boxes[6 * other + axis] > boxes[6 * one + 3 + axis]) {
        return false;
      }
    }
    return true;
  }
}
