package org.dualcell.engine.shape;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.engine.fem.Bubble;
import org.dualcell.engine.fem.CellMap;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.linalg.SparseMatrix;
import org.jspecify.annotations.Nullable;

/** The bubbles of a grid by vertex, edge and triangle, and the cells' maps that they make up. */
final class Bubbles {
  /** The outer two of the points at which an edge interpolates, from -1 to 1: Lobatto's. */
  private static final double NODE = Math.sqrt(3.0 / 7);

  final Map<Integer, Bubble> ofVertex = new LinkedHashMap<>();
  final Map<Edge, Bubble> ofEdge = new HashMap<>();

  /** By ascending vertices. */
  final Map<List<Integer>, Bubble> ofTriangle = new HashMap<>();

  final @Nullable CellMap[] maps;

  private final Grid grid;
  private @Nullable SparseMatrix cellsAt;

  Bubbles(Grid grid) {
    this.grid = grid;
    maps = new CellMap[grid.cellCount];
  }

  /** Sets a bubble's vectors, and returns it. */
  static Bubble fill(Bubble bubble, Point... vectors) {
    for (int k = 0; k < vectors.length; k++) {
      System.arraycopy(vectors[k].toArray(3), 0, bubble.coefficients, 3 * k, 3);
    }
    return bubble;
  }

  /** The vectors of the bubble that puts the chord between two points of a manifold onto it. */
  static Point[] modes(Point from, Point to, Manifold manifold) {
    return modes(
        s -> {
          Point chord = from.towards(to, (1 + s) / 2);
          return manifold.project(chord).minus(chord);
        },
        NODE);
  }

  /**
   * Those of the edge's bubble that has some displacements at 0 and at a node on each side of it.
   */
  static Point[] modes(DoubleFunction<Point> displacements, double node) {
    DoubleFunction<Point> quotient = s -> displacements.apply(s).times(4 / (1 - s * s));
    Point middle = quotient.apply(0);
    Point before = quotient.apply(-node);
    Point after = quotient.apply(node);
    return new Point[] {
      middle,
      after.minus(before).times(0.5 / node),
      after.plus(before).plus(-2, middle).times(0.5 / node / node)
    };
  }

  /**
   * Those of the triangle's bubble that has some displacements halfway between each vertex and the
   * opposite edge.
   */
  static Point[] modes(Point... displacements) {
    Point sum = displacements[0].plus(displacements[1]).plus(displacements[2]);
    return Arrays.stream(displacements)
        .map(own -> own.times(4).minus(sum).times(32))
        .toArray(Point[]::new);
  }

  /** Gives every cell the bubbles that it has. */
  void attach() {
    boolean[] touched = new boolean[grid.vertexCount];
    Stream.of(ofVertex.values(), ofEdge.values(), ofTriangle.values())
        .flatMap(Collection::stream)
        .forEach(
            bubble -> Arrays.stream(bubble.vertices).forEach(vertex -> touched[vertex] = true));
    int[] own = new int[grid.corners];
    for (int cell = 0; cell < grid.cellCount; cell++) {
      int count = 0;
      for (int corner = 0; corner < grid.corners; corner++) {
        own[count] = grid.cells[cell * grid.corners + corner];
        count += touched[own[count]] ? 1 : 0;
      }
      Arrays.sort(own, 0, count);
      for (int a = 0; a < count; a++) {
        give(cell, ofVertex.get(own[a]));
        for (int b = a + 1; b < count; b++) {
          give(cell, ofEdge.get(new Edge(own[a], own[b])));
          for (int c = b + 1; c < count; c++) {
            give(cell, ofTriangle.get(List.of(own[a], own[b], own[c])));
          }
        }
      }
    }
  }

  private void give(int cell, @Nullable Bubble bubble) {
    if (bubble != null) {
      CellMap map = Objects.requireNonNullElseGet(maps[cell], CellMap::new);
      map.add(bubble, grid.cells, cell * grid.corners);
      maps[cell] = map;
    }
  }

  /** The bubble of a vertex or an edge, which is made and attached if there was none. */
  Bubble obtain(int... vertices) {
    Supplier<Bubble> fresh =
        () -> {
          Bubble bubble = new Bubble(vertices);
          cellsWith(bubble).forEach(cell -> give(cell, bubble));
          return bubble;
        };
    return vertices.length == 1
        ? ofVertex.computeIfAbsent(vertices[0], unused -> fresh.get())
        : ofEdge.computeIfAbsent(Edge.of(vertices[0], vertices[1]), unused -> fresh.get());
  }

  /** The cells that have all of a bubble's vertices. */
  IntStream cellsWith(Bubble bubble) {
    if (cellsAt == null) {
      cellsAt = grid.linear().cellsAtUnknowns();
    }
    int vertex = bubble.vertices[0];
    return Arrays.stream(cellsAt.columns, cellsAt.start[vertex], cellsAt.start[vertex + 1])
        .filter(cell -> has(cell, bubble.vertices));
  }

  private boolean has(int cell, int[] vertices) {
    int found = 0;
    for (int k = cell * grid.corners; k < (cell + 1) * grid.corners; k++) {
      found += Arrays.binarySearch(vertices, grid.cells[k]) >= 0 ? 1 : 0;
    }
    return found == vertices.length;
  }
}
