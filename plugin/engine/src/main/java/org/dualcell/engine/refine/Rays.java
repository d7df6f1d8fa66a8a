package org.dualcell.engine.refine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.engine.refine.Complex.Member;
import org.dualcell.engine.shape.Edge;
import org.dualcell.engine.shape.Point;

/** The edges that leave some graded vertices, each with as many halvings as its digits allow. */
final class Rays {
  /** The cells that have any. */
  final Complex touching = new Complex();

  private final Mesh mesh;
  private final Faces faces;
  private final int[] halvings;
  private final Map<Edge, Ray> rays = new LinkedHashMap<>();

  /** Takes the halvings by vertex, of which most are 0. */
  Rays(Mesh mesh, Faces faces, int[] halvings) {
    this.mesh = mesh;
    this.faces = faces;
    this.halvings = halvings;
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      int[] vertices = vertices(cell);
      if (graded(vertices)) {
        touching.add(new Member(vertices, cell));
        for (int inner : select(vertices, true)) {
          for (int outer : select(vertices, false)) {
            rays.computeIfAbsent(
                Edge.of(inner, outer), edge -> new Ray(mesh, inner, outer, halvings[inner]));
          }
        }
      }
    }
    List<List<Ray>> limited = new ArrayList<>(group(ray -> ray.outer));
    // A lone vertex' rings keep their shape only if all its rays have equally many cuts.
    group(ray -> ray.inner).stream().filter(star -> lone(star.get(0).inner)).forEach(limited::add);
    rays.values().forEach(ray -> ray.room = room(ray));
    for (boolean lowered = true; lowered; ) {
      lowered = limited.stream().filter(Rays::shareRoom).count() > 0;
    }
    rays.values().forEach(ray -> ray.halvings = Math.min(ray.room, ray.halvings));
  }

  Collection<List<Ray>> group(Function<Ray, Integer> end) {
    return rays.values().stream()
        .collect(Collectors.groupingBy(end, LinkedHashMap::new, Collectors.toList()))
        .values();
  }

  /** Gives some rays the least of their rooms, and says whether that changed any. */
  private static boolean shareRoom(List<Ray> some) {
    int least = some.stream().mapToInt(ray -> ray.room).min().orElseThrow();
    boolean lowered = some.stream().anyMatch(ray -> ray.room > least);
    some.forEach(ray -> ray.room = least);
    return lowered;
  }

  private boolean lone(int vertex) {
    return touching.at(vertex).stream().allMatch(own -> select(own.vertices, true).length == 1);
  }

  int[] vertices(int cell) {
    return IntStream.rangeClosed(0, mesh.dimension()).map(k -> mesh.vertex(cell, k)).toArray();
  }

  /** Whether rays leave a vertex, rather than end there. */
  boolean leave(int vertex) {
    return halvings[vertex] > 0;
  }

  /** Whether a simplex has rays. */
  boolean graded(int[] vertices) {
    int count = 0;
    for (int vertex : vertices) {
      count += halvings[vertex] > 0 ? 1 : 0;
    }
    return count > 0 && count < vertices.length;
  }

  /** In ascending order, by which neighbours agree on their staircases. */
  int[] select(int[] vertices, boolean inner) {
    return Arrays.stream(vertices)
        .filter(vertex -> halvings[vertex] > 0 == inner)
        .sorted()
        .toArray();
  }

  Ray between(int inner, int outer) {
    return Objects.requireNonNull(rays.get(Edge.of(inner, outer)));
  }

  Set<Integer> facesOf(Ray ray) {
    return faces.sides.around(ray.inner, ray.outer).stream()
        .map(faces::of)
        .collect(Collectors.toSet());
  }

  boolean adjacent(int vertex, int other) {
    return !touching.around(vertex, other).isEmpty();
  }

  /** The most halvings that the digits of the coordinates allow a ray. */
  private int room(Ray ray) {
    double room = Double.MAX_VALUE;
    for (Member cell : touching.around(ray.inner, ray.outer)) {
      Point[] corners =
          Arrays.stream(cell.vertices)
              .mapToObj(vertex -> Point.of(mesh, vertex))
              .toArray(Point[]::new);
      // Rings around a single vertex keep their shape, and at the origin their digits too.
      room =
          Math.min(
              room,
              lone(ray.inner)
                  ? Slivers.thickness(corners) / Point.of(mesh, ray.inner).finest()
                  : Rings.LEAST_MEASURE * Slivers.room(corners));
    }
    return Math.max(0, Math.getExponent(room));
  }
}
