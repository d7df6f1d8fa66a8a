package org.dualcell.engine.problem;

import java.util.Arrays;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.MortarSegment;
import org.dualcell.engine.fem.Places;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.law.PointState;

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
    check(model, "give equation.mean");
  }

  /** The same for a steady or periodic start in time, which has no mean to give. */
  public static void checkStart(Model model) {
    check(model, "give an initial value in place of \"steady\" or \"periodic\"");
  }

  private static void check(Model model, String lastResort) {
    Grid grid = model.grid;
    int[] piece = pieces(model, segment -> true);
    boolean[] anchored = new boolean[grid.vertexCount];
    anchors(model).forEach(vertex -> anchored[piece[vertex]] = true);
    model.forEachInjection(
        false,
        (place, well) ->
            anchored[piece[grid.cells[place.cell() * grid.corners]]] |= well.rate() > 0);
    boolean whole = Arrays.stream(piece).allMatch(root -> root == 0);
    if (model.mean.isPresent() && (!whole || anchored[0])) {
      throw new InputException(
          "equation.mean",
          whole
              ? "a value, a transfer, a reaction, antiperiodic parts or a source that depends on u"
                  + " fixes the level of u already; remove the mean"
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
                + " its boundary, add a reaction, or "
                + lastResort);
      }
    }
  }

  /** A vertex of each facet and cell whose law ties the level of u. */
  private static IntStream anchors(Model model) {
    Grid grid = model.grid;
    Element element = new Element(grid, grid.linear());
    PointState state = model.newState();
    // A constant cannot change its sign from one side of a piece to the other.
    int[] even =
        model.mortars.isEmpty()
            ? new int[0]
            : pieces(model, segment -> !antiperiodic(model, segment));
    return Stream.of(
            IntStream.range(0, grid.mesh.boundaryFacetCount())
                .filter(facet -> anchors(model, facet, element, state))
                .map(facet -> grid.facetVertex(facet, 0)),
            IntStream.range(0, grid.cellCount)
                .filter(cell -> anchors(model.material(cell), cell, element, state))
                .map(cell -> grid.cells[cell * grid.corners]),
            model.mortars.stream()
                .filter(
                    segment ->
                        antiperiodic(model, segment)
                            && even[grid.facetVertex(segment.facet(), 0)]
                                == even[grid.facetVertex(segment.other(), 0)])
                .mapToInt(segment -> grid.facetVertex(segment.facet(), 0)))
        .flatMapToInt(vertices -> vertices);
  }

  private static boolean antiperiodic(Model model, MortarSegment segment) {
    return model.sign(segment) < 0;
  }

  private static boolean anchors(Model model, int facet, Element element, PointState state) {
    BoundaryCondition condition = model.boundary(facet);
    if (condition.kind() == BoundaryCondition.Kind.ELECTRODE) {
      return false;
    }
    boolean anchors =
        condition.kind() == BoundaryCondition.Kind.DIRICHLET
            || condition.readsValue()
            || (!condition.inner() && !condition.entering().vanishes())
            || condition.jumpSource().readsValue
            || condition.transfer().coupled;
    double[] corners =
        Rule.cornersWithout(model.grid.dimension, model.grid.mesh.facetCorner(facet));
    element.load(model.grid.facetCell(facet));
    for (int start = 0; !anchors && start < corners.length; start += 4) {
      element.moveTo(corners, start);
      model.moveToFacet(state, element, facet);
      // One that is not admissible is refused when it is evaluated, with a better message.
      anchors = condition.transfer().at(0, state) != 0;
    }
    return anchors;
  }

  private static boolean anchors(Material material, int cell, Element element, PointState state) {
    boolean anchors =
        !material.supply.vanishes()
            || material.reaction.coupled
            || material.reaction.readsValue
            || material.source.readsValue;
    Rule inside = Rule.high(state.grid.dimension);
    for (int point = 0; material.reactive && !anchors && point < inside.size(); point++) {
      element.load(cell);
      element.moveTo(inside, point);
      state.moveTo(element);
      anchors = material.reaction.at(0, state) != 0;
    }
    return anchors;
  }

  /**
   * For each vertex, the lowest one that cells, electrodes, floating parts and some mortars connect
   * it with.
   */
  private static int[] pieces(Model model, Predicate<MortarSegment> counted) {
    Grid grid = model.grid;
    int[] parent = IntStream.range(0, grid.vertexCount).toArray();
    for (int first = 0; first < grid.cells.length; first += grid.corners) {
      for (int corner = 1; corner < grid.corners; corner++) {
        join(parent, grid.cells[first], grid.cells[first + corner]);
      }
    }
    for (MortarSegment segment : model.mortars) {
      BoundaryCondition condition = model.boundary(segment.facet());
      if (counted.test(segment)
          && (condition.kind() == BoundaryCondition.Kind.GLUED
              || !condition.contact().vanishes())) {
        join(parent, grid.facetVertex(segment.facet(), 0), grid.facetVertex(segment.other(), 0));
      }
    }
    model
        .constraints
        .groups()
        .forEach(group -> Arrays.stream(group).forEach(vertex -> join(parent, group[0], vertex)));
    for (int electrode = 0; electrode < model.electrodes().count(); electrode++) {
      int[] facets = model.electrodes().facets(electrode);
      Arrays.stream(facets)
          .forEach(
              facet -> join(parent, grid.facetVertex(facets[0], 0), grid.facetVertex(facet, 0)));
    }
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
