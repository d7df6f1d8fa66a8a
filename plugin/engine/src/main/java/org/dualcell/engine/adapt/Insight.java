package org.dualcell.engine.adapt;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.dualcell.Mesh;
import org.dualcell.engine.dwr.ErrorShape;
import org.dualcell.engine.galerkin.WeakForm;

/**
 * What the planner knows of a level beside its snapshot.
 *
 * @param ceiling the highest degree that it could make use of
 * @param shapes by goal
 */
record Insight(
    int ceiling, List<Supplier<ErrorShape>> shapes, LevelState stage, List<WeakForm> forms) {
  /**
   * Whether thin cells would do harm. Where the diffusion jumps or bends inside cells no direction
   * can be read, and in a 3D flow the iterative solvers stall on them.
   */
  boolean forbidsStretching() {
    return forms.stream().anyMatch(form -> DegreeCeiling.solidFlow(form) || cut(form));
  }

  private static boolean cut(WeakForm form) {
    return Arrays.stream(form.quadrature.cutCells())
        .anyMatch(cell -> form.model.material(cell).diffusion.varies);
  }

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

  /** A number that changes where the condition of any equation does. */
  int condition(int facet) {
    return facet < stage.grid().mesh.boundaryFacetCount()
        ? forms.stream().map(form -> form.model.boundary(facet).rank()).toList().hashCode()
        : -1;
  }
}
