package org.dualcell.adapters.delaunay;

import static org.dualcell.adapters.delaunay.Triangles.NONE;

import java.util.Arrays;
import org.dualcell.Mesh;
import org.dualcell.Refinement;

/**
 * Makes a refinement of a settled triangulation. Cells come in the order of their parents, and new
 * vertices in the order of their first use, so that neighbours stay close in memory.
 */
final class Assembly {
  private final Mesh original;
  private final Triangulation mesh;
  private final ConstrainedEdges walls;
  private final double[] coordinates;

  /** The given cell that holds each vertex; until it is found, the complement of one near it. */
  private final int[] hosts;

  /** The final number of each new vertex, or 0 while it has none. */
  private final int[] numbers;

  private final int[] cells;
  private final int[] parents;
  private final IntStack facets = new IntStack();
  private final IntStack facetParents = new IntStack();
  private final int firstNew;
  private int vertexCount;

  private Assembly(Mesh original, Triangulation mesh, ConstrainedEdges walls) {
    this.original = original;
    this.mesh = mesh;
    this.walls = walls;
    firstNew = original.vertexCount();
    vertexCount = firstNew;
    coordinates = Arrays.copyOf(original.coordinates(), 2 * mesh.points.count());
    hosts = new int[mesh.points.count()];
    numbers = new int[hosts.length];
    cells = new int[3 * mesh.count];
    parents = new int[mesh.count];
  }

  static Refinement of(Mesh original, Triangulation mesh, ConstrainedEdges walls) {
    return new Assembly(original, mesh, walls).build();
  }

  private Refinement build() {
    for (int cell = 0; cell < mesh.given.count; cell++) {
      hostCorners(cell);
    }
    int[] order = byParent(mesh);
    for (int cell = 0; cell < order.length; cell++) {
      add(cell, order[cell]);
    }
    mesh.threads.forEach(vertexCount - firstNew, k -> locate(firstNew + k));
    return Refinement.of(
        original, coordinates, hosts, cells, parents, facets.toArray(), facetParents.toArray());
  }

  /** Finds a vertex's host from a cell near it. */
  private void locate(int vertex) {
    if (hosts[vertex] < 0) {
      hosts[vertex] =
          mesh.given.locate(~hosts[vertex], coordinates[2 * vertex], coordinates[2 * vertex + 1]);
    }
  }

  private void hostCorners(int cell) {
    for (int side = 4 * cell; side < 4 * cell + 3; side++) {
      hosts[mesh.given.apexes[side]] = cell;
    }
  }

  private static int[] byParent(Triangulation mesh) {
    int[] starts = new int[mesh.given.count + 1];
    for (int triangle = 0; triangle < mesh.count; triangle++) {
      starts[mesh.parent(triangle) + 1]++;
    }
    for (int cell = 1; cell < starts.length; cell++) {
      starts[cell] += starts[cell - 1];
    }
    int[] order = new int[mesh.count];
    for (int triangle = 0; triangle < mesh.count; triangle++) {
      order[starts[mesh.parent(triangle)]++] = triangle;
    }
    return order;
  }

  private void add(int cell, int triangle) {
    int parent = mesh.parent(triangle);
    parents[cell] = parent;
    for (int corner = 0; corner < 3; corner++) {
      int side = 4 * triangle + corner;
      cells[3 * cell + corner] = number(mesh.apexes[side], parent);
      int wall = mesh.walls[side];
      if (wall != NONE && wall < original.facetCount() && mesh.twins[side] < side) {
        facets.push(number(mesh.from(side), parent));
        facets.push(number(mesh.to(side), parent));
        facetParents.push(wall);
      }
    }
  }

  private int number(int vertex, int nearCell) {
    if (vertex < firstNew) {
      return vertex;
    }
    if (numbers[vertex] == 0) {
      coordinates[2 * vertexCount] = mesh.points.x(vertex);
      coordinates[2 * vertexCount + 1] = mesh.points.y(vertex);
      hosts[vertexCount] = walls.hold(vertex) ? walls.host(vertex) : ~nearCell;
      numbers[vertex] = vertexCount++;
    }
    return numbers[vertex];
  }
}
