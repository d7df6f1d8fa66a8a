package org.dualcell.engine.adapt;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.dualcell.Mesh;
import org.dualcell.engine.dwr.ErrorShape;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.shape.Point;

/**
 * What the planner knows of a level beside its snapshot.
 *
 * @param ceiling the highest degree that it could make use of
 * @param shapes by goal
 */
record Insight(
    int ceiling,
    List<Supplier<ErrorShape>> shapes,
    LevelState stage,
    List<WeakForm> forms,
    Foci foci) {
  /** The vertices at which two parts of the boundary meet. */
  BitSet junctions() {
    Mesh mesh = stage.grid().mesh;
    Map<Integer, Object> first = new HashMap<>();
    BitSet junctions = new BitSet();
    for (int facet = 0; facet < mesh.boundaryFacetCount(); facet++) {
      int own = facet;
      Object parts = forms.stream().map(form -> form.model.boundary(own)).toList();
      for (int corner = 0; corner < mesh.dimension(); corner++) {
        int vertex = mesh.facetVertex(facet, corner);
        if (!first.computeIfAbsent(vertex, key -> parts).equals(parts)) {
          junctions.set(vertex);
        }
      }
    }
    return junctions;
  }

  /** The velocity of the last equation that has one, in the middle of a mesh's cell; else 0. */
  Point flow(int cell) {
    Grid grid = stage.grid();
    Point flow = Point.ZERO;
    for (WeakForm form : forms) {
      if (form.model.convective) {
        PointForm law = form.atPoints(grid.linear());
        law.load(grid.ownCell[cell], form.solution);
        law.element.moveTo(Rule.centroid(grid.dimension, -1), 0);
        law.linearise();
        flow = Point.at(law.tangent.transport, 3, 0);
      }
    }
    return flow;
  }

  /** A number that changes where the condition of any equation does. */
  int condition(int facet) {
    return facet < stage.grid().mesh.boundaryFacetCount()
        ? forms.stream().map(form -> form.model.boundary(facet).rank()).toList().hashCode()
        : -1;
  }
}
