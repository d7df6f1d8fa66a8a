package org.dualcell.engine.physics;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.MortarSegment;
import org.dualcell.engine.geometry.Places;
import org.dualcell.engine.geometry.Rule;

/** Refuses a problem whose solution could be shifted by a constant on some piece of the mesh. */
public final class NullSpaceCheck {
  private NullSpaceCheck() {}

  /**
   * Checks that each connected piece has a set value, a transfer or a reaction, or else that the
   * mean is given.
   *
   * @throws InputException naming a point of a piece that has none
   */
  public static void check(Model model) {
    Grid grid = model.grid;
    int[] piece = pieces(model);
    boolean[] anchored = new boolean[grid.vertexCount];
    Element element = new Element(grid, grid.linear());
    double[] zero = new double[grid.vertexCount];
    Rule inside = Rule.high(grid.dimension);
    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      BoundaryCondition wall = model.wall(facet);
      for (int index = 0; index < grid.dimension; index++) {
        int vertex = grid.facetVertex(facet, index);
        anchored[piece[vertex]] |=
            wall.kind() == BoundaryCondition.Kind.VALUE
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
    boolean whole = Arrays.stream(piece).allMatch(root -> root == 0);
    if (model.mean.isPresent() && (!whole || anchored[0])) {
      throw new InputException(
          "equation.mean",
          whole
              ? "a value, a transfer, a reaction or a source that depends on u fixes the level of u"
                  + " already; remove the mean"
              : "one mean cannot fix the levels of several disconnected pieces; set a value or a"
                  + " transfer on each");
    }
    for (int vertex = 0; model.mean.isEmpty() && vertex < piece.length; vertex++) {
      if (!anchored[piece[vertex]]) {
        throw new InputException(
            "boundary",
            "nothing fixes the level of u"
                + (whole
                    ? ""
                    : " on the disconnected piece of the mesh at " + Places.of(grid, vertex))
                + ": any constant could be added to it. Set a value or a transfer on some part of"
                + " its boundary, add a reaction, or give equation.mean");
      }
    }
  }

  /** For each vertex, the lowest vertex that cells, seams and floating parts connect it with. */
  private static int[] pieces(Model model) {
    Grid grid = model.grid;
    int[] parent = IntStream.range(0, grid.vertexCount).toArray();
    for (int first = 0; first < grid.cells.length; first += grid.corners) {
      for (int corner = 1; corner < grid.corners; corner++) {
        join(parent, grid.cells[first], grid.cells[first + corner]);
      }
    }
    for (MortarSegment overlap : model.overlaps) {
      BoundaryCondition wall = model.wall(overlap.facet());
      if (wall.kind() == BoundaryCondition.Kind.GLUED || !wall.contact().vanishes()) {
        join(parent, grid.facetVertex(overlap.facet(), 0), grid.facetVertex(overlap.other(), 0));
      }
    }
    model
        .constraints
        .groups()
        .forEach(group -> Arrays.stream(group).forEach(vertex -> join(parent, group[0], vertex)));
    for (int vertex = 0; vertex < parent.length; vertex++) {
      parent[vertex] = parent[parent[vertex]];
    }
    return parent;
  }

  private static void join(int[] parent, int vertex, int other) {
    int a = root(parent, vertex);
    int b = root(parent, other);
    parent[Math.max(a, b)] = Math.min(a, b);
  }

  private static int root(int[] parent, int vertex) {
    while (parent[vertex] != vertex) {
      parent[vertex] = parent[parent[vertex]];
      vertex = parent[vertex];
    }
    return vertex;
  }
}
