package org.dualcell.engine.problem;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.law.PointState;
import org.jspecify.annotations.Nullable;

/**
 * The vertices at which u is set, with their values. Where two entries meet, that of the lower rank
 * decides.
 */
final class DirichletValues {
  final boolean[] fixed;

  /** On the straight cells; floating parts have none. */
  private final Map<Integer, Double> values = new HashMap<>();

  private final BitSet given = new BitSet();

  /** The values at the vertices that the maps move. */
  private final Map<Integer, Double> moved = new HashMap<>();

  /** Without a state it takes no values, as while the fields that they read are unknown. */
  DirichletValues(LevelMesh level, Boundary boundary, @Nullable PointState state) {
    Grid grid = level.grid();
    fixed = new boolean[grid.vertexCount];
    Map<Integer, Integer> ranks = new HashMap<>();
    Element element = new Element(grid, grid.linear(), level.maps());
    for (int k = 0; k < boundary.conditions.length * grid.corners; k++) {
      int facet = k / grid.corners;
      int corner = k % grid.corners;
      BoundaryCondition condition = boundary.conditions[facet];
      int vertex = grid.cells[grid.facetCell(facet) * grid.corners + corner];
      if (!condition.fixed()
          || corner == grid.mesh.facetCorner(facet)
          || condition.rank() >= ranks.getOrDefault(vertex, Integer.MAX_VALUE)) {
        continue;
      }
      fixed[vertex] = true;
      ranks.put(vertex, condition.rank());
      if (condition.kind() == BoundaryCondition.Kind.DIRICHLET) {
        given.set(vertex);
      }
      if (condition.kind() == BoundaryCondition.Kind.DIRICHLET && state != null) {
        double[] lambda = new double[4];
        lambda[corner] = 1;
        element.load(grid.facetCell(facet));
        element.moveTo(lambda, 0);
        boundary.moveTo(state, element, facet);
        if (level.maps().movedVertices().contains(vertex)) {
          moved.put(vertex, condition.value().require(state));
        }
        state.moveTo(element.simplex, lambda, 0);
        values.put(vertex, condition.value().require(state));
      }
    }
  }

  boolean given(int vertex) {
    return given.get(vertex);
  }

  void set(double[] function) {
    values.forEach((vertex, value) -> function[vertex] = value);
  }

  void setMoved(double[] function) {
    moved.forEach((vertex, value) -> function[vertex] = value);
  }
}
