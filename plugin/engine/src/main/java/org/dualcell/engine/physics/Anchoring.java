package org.dualcell.engine.physics;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Rule;

/** Refuses a problem whose solution could be shifted by a constant on some piece of the mesh. */
public final class Anchoring {
  private Anchoring() {}

  /**
   * Checks that each connected piece has a set value, a transfer or a reaction.
   *
   * @throws InputException naming a point of a piece that has none
   */
  public static void check(Model model) {
    Grid grid = model.grid;
    int[] piece = pieces(grid);
    boolean[] anchored = new boolean[grid.vertexCount];
    Element element = new Element(grid, grid.linear());
    double[] zero = new double[grid.vertexCount];
    Rule inside = Rule.high(grid.dimension);
    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      Wall wall = model.wall(facet);
      for (int index = 0; index < grid.dimension; index++) {
        int vertex = grid.facetVertex(facet, index);
        anchored[piece[vertex]] |=
            wall.fixed()
                || wall.nonlinear()
                || wall.transferAt(
                        grid,
                        grid.coordinate(vertex, 0),
                        grid.coordinate(vertex, 1),
                        grid.coordinate(vertex, 2),
                        0)
                    > 0;
      }
    }
    for (int cell = 0; cell < grid.cellCount; cell++) {
      Material material = model.material(cell);
      int root = piece[grid.cells[cell * grid.corners]];
      anchored[root] |= material.reaction.nonlinear() || material.source.nonlinear();
      for (int point = 0; material.reactive && !anchored[root] && point < inside.size(); point++) {
        element.load(cell, zero);
        element.moveTo(inside, point);
        anchored[root] = material.reaction.at(grid, 0, element.x, element.y, element.z, 0) != 0;
      }
    }
    for (int vertex = 0; vertex < piece.length; vertex++) {
      if (!anchored[piece[vertex]]) {
        boolean whole = Arrays.stream(piece).allMatch(root -> root == 0);
        throw new InputException(
            "boundary",
            "nothing fixes the level of u"
                + (whole ? "" : " on the disconnected piece of the mesh at " + grid.place(vertex))
                + ": any constant could be added to it. Set a value or a transfer on some part of"
                + " its boundary, or add a reaction");
      }
    }
  }

  /** For each vertex, the lowest vertex that cells connect it with. */
  private static int[] pieces(Grid grid) {
    int[] parent = IntStream.range(0, grid.vertexCount).toArray();
    for (int first = 0; first < grid.cells.length; first += grid.corners) {
      for (int corner = 1; corner < grid.corners; corner++) {
        int a = root(parent, grid.cells[first]);
        int b = root(parent, grid.cells[first + corner]);
        parent[Math.max(a, b)] = Math.min(a, b);
      }
    }
    for (int vertex = 0; vertex < parent.length; vertex++) {
      parent[vertex] = parent[parent[vertex]];
    }
    return parent;
  }

  private static int root(int[] parent, int vertex) {
    while (parent[vertex] != vertex) {
      parent[vertex] = parent[parent[vertex]];
      vertex = parent[vertex];
    }
    return vertex;
  }
}
