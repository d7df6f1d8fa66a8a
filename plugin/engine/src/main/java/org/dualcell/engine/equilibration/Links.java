package org.dualcell.engine.equilibration;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.linalg.Network;
import org.dualcell.engine.problem.Model;

/**
 * The ways in which a flux can change and stay admissible. A link takes a flow out of a cell: into
 * its neighbour, across a mortar, into an electrode, or to the ground, which is a fixed value, a
 * transfer or a reaction. The means of the flows must balance every cell, so they form a {@link
 * Network}; their higher modes are free.
 */
final class Links {
  /** The links through whole sides come first, and have all modes; the others have only a mean. */
  final int throughSides;

  final int count;

  /** By link, the side out of which it leads and that into which, or -1. */
  final int[] sides;

  /** By link, the energy of a unit flow beside that in the cells. */
  final double[] resistances;

  /** By boundary facet, and by mortar segment, its link or -1. */
  final int[] ofFacet;

  final int[] ofSegment;

  /** The cells and then the electrodes and floating parts. */
  final int nodes;

  final Network network;

  private final int[] ends;
  private int next;

  /** Takes the reaction of each cell, and the energy of each side's mean. */
  Links(Model model, SideLoads loads, double[] reactions, IntToDoubleFunction energy) {
    Grid grid = model.grid;
    Map<Integer, Integer> parts = new HashMap<>();
    model.boundaries.stream()
        .filter(BoundaryCondition::floats)
        .forEach(condition -> parts.putIfAbsent(condition.rank(), grid.cellCount + parts.size()));
    nodes = grid.cellCount + parts.size();
    ofFacet = new int[grid.mesh.boundaryFacetCount()];
    ofSegment = new int[loads.segments.size()];
    int most =
        (grid.cells.length + ofFacet.length) / 2
            + ofSegment.length
            + (int) Arrays.stream(reactions).filter(reaction -> reaction > 0).count();
    sides = new int[2 * most];
    ends = new int[2 * most];
    resistances = new double[most];
    for (int side = 0; side < grid.cells.length; side++) {
      int twin = grid.twin(side);
      if (twin > side) {
        add(side, twin, side / grid.corners, twin / grid.corners, 0);
      }
    }
    for (int facet = 0; facet < ofFacet.length; facet++) {
      BoundaryCondition condition = model.boundary(facet);
      // An antiperiodic part fixes the level of u, and no theorem is applied to it.
      double resistance =
          condition.fixed() || condition.sign() < 0 ? 0 : 1 / loads.transfers[facet];
      int end = condition.floats() ? parts.getOrDefault(condition.rank(), nodes) : nodes;
      ofFacet[facet] = add(grid.facetSide(facet), -1, grid.facetCell(facet), end, resistance);
    }
    throughSides = next;
    for (int k = 0; k < ofSegment.length; k++) {
      SideLoads.Segment segment = loads.segments.get(k);
      int side = grid.facetSide(segment.place().facet());
      int other = grid.facetSide(segment.place().other());
      ofSegment[k] =
          model.sign(segment.place()) < 0
              ? -1
              : add(
                  side,
                  other,
                  side / grid.corners,
                  other / grid.corners,
                  segment.glued() ? 0 : 1 / segment.transfer());
    }
    for (int cell = 0; cell < grid.cellCount; cell++) {
      add(-1, -1, cell, nodes, 1 / reactions[cell]);
    }
    count = next;
    double[] conductances = new double[count];
    Arrays.setAll(conductances, link -> 1 / stiffness(link, energy));
    network = new Network(nodes, Arrays.copyOf(ends, 2 * count), conductances, grid.tasks);
  }

  /** Returns its number; -1 if nothing can pass. */
  private int add(int side, int other, int from, int to, double resistance) {
    if (!(resistance < Double.MAX_VALUE) || from == to) {
      return -1;
    }
    sides[2 * next] = side;
    sides[2 * next + 1] = other;
    ends[2 * next] = from;
    ends[2 * next + 1] = to;
    resistances[next] = resistance;
    return next++;
  }

  /** The energy of a unit flow through a link, given that on each side. */
  double stiffness(int link, IntToDoubleFunction energy) {
    return resistances[link]
        + (sides[2 * link] < 0 ? 0 : energy.applyAsDouble(sides[2 * link]))
        + (sides[2 * link + 1] < 0 ? 0 : energy.applyAsDouble(sides[2 * link + 1]));
  }
}
