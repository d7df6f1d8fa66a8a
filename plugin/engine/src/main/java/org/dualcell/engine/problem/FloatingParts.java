package org.dualcell.engine.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.dualcell.InputException;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Places;
import org.dualcell.engine.law.BoundaryCondition;

/** The boundary parts of one grid on which u is an unknown constant. */
final class FloatingParts {
  /** The vertices of each. */
  final List<int[]> groups = new ArrayList<>();

  private final Map<Integer, Double> measures = new TreeMap<>();

  FloatingParts(Grid grid, BoundaryCondition[] conditions) {
    Map<Integer, BoundaryCondition> owners = new TreeMap<>();
    for (int facet = 0; facet < conditions.length; facet++) {
      BoundaryCondition condition = conditions[facet];
      if (condition.kind() == BoundaryCondition.Kind.FLOATING) {
        measures.merge(condition.rank(), grid.mesh.facetMeasure(facet), Double::sum);
        for (int index = 0; index < grid.dimension; index++) {
          owners.put(grid.facetVertex(facet, index), condition);
        }
      }
    }
    for (int k = 0; !owners.isEmpty() && k < conditions.length * grid.dimension; k++) {
      BoundaryCondition condition = conditions[k / grid.dimension];
      int vertex = grid.facetVertex(k / grid.dimension, k % grid.dimension);
      BoundaryCondition owner = owners.getOrDefault(vertex, condition);
      if (condition.fixed() && owner.rank() != condition.rank()) {
        throw new InputException(
            "boundary." + owner.name() + ".total-flux",
            "'"
                + owner.name()
                + "' touches '"
                + condition.name()
                + "' at "
                + Places.of(grid, vertex)
                + ", which sets u too, so the two are short-circuited; leave a gap between them, or"
                + " make them one part");
      }
    }
    for (int rank : measures.keySet()) {
      groups.add(
          owners.entrySet().stream()
              .filter(owner -> owner.getValue().rank() == rank)
              .mapToInt(Map.Entry::getKey)
              .toArray());
    }
  }

  /**
   * A facet's share of its part's total flux. Any sharing serves, as all tests are constant there.
   */
  double load(BoundaryCondition condition, double measure) {
    return condition.totalFlux() * measure / measures.getOrDefault(condition.rank(), measure);
  }
}
