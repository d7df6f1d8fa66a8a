package org.dualcell.engine.problem;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.MortarSegment;
import org.dualcell.engine.fem.Places;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.law.PointState;

/** The condition of each boundary facet of one grid. */
final class Boundary {
  final BoundaryCondition[] conditions;
  final FloatingParts floating;
  final Electrodes electrodes;

  private final Grid grid;
  private final byte[] orientations;

  Boundary(
      LevelMesh level, BoundaryClaims claims, Laws laws, List<MortarSegment> mortars, Poles poles) {
    grid = level.grid();
    conditions = new BoundaryCondition[grid.mesh.boundaryFacetCount()];
    Arrays.setAll(
        conditions,
        facet -> {
          BoundaryEntry entry = claims.at(level.facetOrigins()[facet]);
          return laws.condition(
              entry.equals(BoundaryEntry.AXIS) && poles.vanishesOnAxis(facet)
                  ? BoundaryEntry.VANISHING_AXIS
                  : entry,
              level.zone(grid.mesh.facetCell(facet)));
        });
    floating = new FloatingParts(grid, conditions);
    electrodes = new Electrodes(conditions);
    orientations = new byte[conditions.length];
    Arrays.fill(orientations, (byte) 1);
    for (MortarSegment segment : mortars) {
      BoundaryEntry entry = claims.at(level.facetOrigins()[segment.facet()]);
      if (entry.inner()) {
        orient(segment, entry);
      }
    }
  }

  /** Another at a time. */
  Boundary(Boundary other, double time) {
    grid = other.grid;
    orientations = other.orientations;
    floating = other.floating;
    conditions = Model.mapped(other.conditions, condition -> condition.when(time));
    electrodes = other.electrodes.count() == 0 ? other.electrodes : new Electrodes(conditions);
  }

  private void orient(MortarSegment segment, BoundaryEntry entry) {
    List<Integer> own = grid.mesh.cellTags(grid.mesh.facetCell(segment.facet()));
    List<Integer> other = grid.mesh.cellTags(grid.mesh.facetCell(segment.other()));
    List<Integer> side =
        entry.side().isEmpty()
            ? Stream.concat(own.stream(), other.stream())
                .filter(tag -> own.contains(tag) != other.contains(tag))
                .sorted()
                .limit(1)
                .toList()
            : entry.side();
    int orientation = Boolean.compare(Parts.meet(own, side), Parts.meet(other, side));
    if (orientation == 0 && conditions[segment.facet()].any(term -> term.readsNormal)) {
      throw new InputException(
          entry.subject(),
          "its law reads the normal, but "
              + (entry.side().isEmpty()
                  ? "no region tells"
                  : "the region of its side does not tell")
              + " its two sides apart at "
              + Places.of(grid, grid.facetVertex(segment.facet(), 0))
              + "; name a region that lies on just one of them with side");
    }
    orientations[segment.facet()] = (byte) orientation;
    orientations[segment.other()] = (byte) -orientation;
  }

  List<BoundaryCondition> distinct() {
    return Arrays.stream(conditions).distinct().toList();
  }

  /** As {@link Model#orientation}. */
  int orientation(int facet) {
    return facet < orientations.length ? orientations[facet] : 1;
  }

  void moveTo(PointState state, Element element, int facet) {
    state.moveTo(element);
    state.facet = facet;
    state.face(element.normal(grid.mesh.facetCorner(facet)), orientation(facet));
  }
}
