package org.dualcell.engine.fem;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dualcell.Mesh;
import org.jspecify.annotations.Nullable;

/**
 * Freudenthal's subdivision of a mesh: every edge is cut into equal parts. Each cell takes its
 * corners by ascending vertex, so that the pieces of neighbours fit.
 */
public final class Lattice {
  /** A vertex, by its steps towards each corner of one cell that has it. */
  private record Node(int cell, int[] steps) {}

  /** The same for all its cells: each vertex of the mesh that it steps towards, with the steps. */
  private record Key(long first, long second, long third, long fourth) {
    @Override
    public int hashCode() {
      return Long.hashCode(((first * 1_000_003 + second) * 1_000_003 + third) * 1_000_003 + fourth);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key key
          && first == key.first
          && second == key.second
          && third == key.third
          && fourth == key.fourth;
    }
  }

  private final Mesh mesh;
  private final int parts;
  private final int corners;
  private final List<Node> nodes;
  private final Map<Key, Integer> numbers = new HashMap<>();
  private final int[] cells;

  /** The pieces of one simplex, as places among its points. */
  private final List<Integer> pattern = new ArrayList<>();

  private final List<List<Integer>> points = new ArrayList<>();

  /** Subdivides a mesh. Its vertices keep their numbers. */
  public Lattice(Mesh mesh, int parts) {
    this.mesh = mesh;
    this.parts = parts;
    corners = mesh.dimension() + 1;
    nodes = new ArrayList<>(Collections.nCopies(mesh.vertexCount(), new Node(0, new int[0])));
    findPattern();
    cells = new int[Math.multiplyExact(mesh.cellCount(), pattern.size())];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      subdivide(cell);
    }
  }

  /**
   * The paths along the axes from each point of a cube, as far as they keep descending coordinates.
   */
  private void findPattern() {
    int dimension = corners - 1;
    Map<List<Integer>, Integer> places = new LinkedHashMap<>();
    for (int start = 0; start < Math.pow(parts, dimension); start++) {
      int[] at = {parts, start % parts, start / parts % parts, start / parts / parts, 0};
      walk(at, 0, List.of(), places);
    }
    points.addAll(places.keySet());
  }

  private void walk(
      int[] at, int taken, List<List<Integer>> before, Map<List<Integer>, Integer> places) {
    List<Integer> steps = List.of(at[0] - at[1], at[1] - at[2], at[2] - at[3], at[3]);
    if (Collections.min(steps) < 0) {
      return;
    }
    List<List<Integer>> path = new ArrayList<>(before);
    path.add(steps);
    for (int k = 0; path.size() == corners && k < corners; k++) {
      places.putIfAbsent(path.get(k), places.size());
      pattern.add(places.getOrDefault(path.get(k), 0));
    }
    for (int axis = 1; axis < corners; axis++) {
      if ((taken >> axis & 1) == 0) {
        int[] next = at.clone();
        next[axis]++;
        walk(next, taken | 1 << axis, path, places);
      }
    }
  }

  private int[] ranked(int cell) {
    int[] ranked = new int[corners];
    for (int corner = 0; corner < corners; corner++) {
      int rank = 0;
      for (int other = 0; other < corners; other++) {
        rank += mesh.vertex(cell, other) < mesh.vertex(cell, corner) ? 1 : 0;
      }
      ranked[rank] = corner;
    }
    return ranked;
  }

  private void subdivide(int cell) {
    int[] ranked = ranked(cell);
    int[] own = new int[points.size()];
    for (int point = 0; point < own.length; point++) {
      own[point] = number(cell, ranked, points.get(point));
    }
    for (int k = 0; k < pattern.size(); k++) {
      cells[cell * pattern.size() + k] = own[pattern.get(k)];
    }
  }

  private int number(int cell, int[] ranked, List<Integer> point) {
    Node node = new Node(cell, new int[4]);
    long[] key = new long[4];
    for (int rank = 0, next = 0; rank < corners; rank++) {
      int steps = point.get(rank);
      int vertex = mesh.vertex(cell, ranked[rank]);
      node.steps[ranked[rank]] = steps;
      if (steps == parts) {
        nodes.set(vertex, node);
        return vertex;
      } else if (steps > 0) {
        key[next++] = (long) vertex * parts + steps;
      }
    }
    Integer known = numbers.putIfAbsent(new Key(key[0], key[1], key[2], key[3]), nodes.size());
    if (known == null) {
      nodes.add(node);
    }
    return known == null ? nodes.size() - 1 : known;
  }

  /** The number of vertices. */
  public int vertexCount() {
    return nodes.size();
  }

  /** The pieces' vertices, in either orientation. The array is shared. */
  public int[] cells() {
    return cells;
  }

  /** The number of pieces of each cell, which come in a row. */
  public int piecesPerCell() {
    return pattern.size() / corners;
  }

  /** The centres of a cell's pieces, by four barycentric coordinates each. */
  public double[] centres(int cell) {
    int[] ranked = ranked(cell);
    double[] lambda = new double[4 * piecesPerCell()];
    for (int k = 0; k < pattern.size(); k++) {
      List<Integer> steps = points.get(pattern.get(k));
      for (int rank = 0; rank < corners; rank++) {
        lambda[4 * (k / corners) + ranked[rank]] += (double) steps.get(rank) / parts / corners;
      }
    }
    return lambda;
  }

  /** A cell of the mesh that has a vertex. */
  public int cell(int vertex) {
    return nodes.get(vertex).cell;
  }

  /** The vertex's four barycentric coordinates in that cell. */
  public double[] lambda(int vertex) {
    double[] lambda = new double[4];
    for (int corner = 0; corner < corners; corner++) {
      lambda[corner] = (double) nodes.get(vertex).steps[corner] / parts;
    }
    return lambda;
  }
}
