package org.dualcell.engine.physics;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.Part;
import org.dualcell.Problem;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Spot;
import org.dualcell.engine.shape.CurvedCells;
import org.dualcell.engine.shape.Point;

/** A problem on one grid: a material per cell, a wall per boundary facet, and the wells. */
public final class Model {
  public final Grid grid;

  /** The maps of its cells onto the true shape, which the scheme does not use. */
  public final CurvedCells maps;

  /** Whether the solution is set at each vertex. */
  public final boolean[] fixed;

  /** Whether any coefficient or condition depends on the solution. */
  public final boolean nonlinear;

  /** Whether any cell has a velocity. */
  public final boolean convective;

  /** The laws that have been found rough in u. */
  public final RoughLaws rough;

  /** The distinct materials. */
  public final List<Material> materials;

  /** The distinct walls. */
  public final List<Wall> walls;

  private final Binding binding;
  private final int[] facetOrigins;
  private final Material[] materialOfCell;
  private final double[] prescribed;

  /** The values at the fixed vertices that the maps move. */
  private final Map<Integer, Double> movedValues = new HashMap<>();

  private final List<Spot.Located> wells = new ArrayList<>();

  /** Visits the pieces of which an integral over the problem consists; each thread has its own. */
  public interface Visitor {
    /** A cell. */
    void cell(int cell);

    /** A boundary facet. */
    void facet(int facet);

    /** A point source. */
    default void well(Spot spot, double rate) {}
  }

  Model(Binding binding, Grid grid, CurvedCells maps, int[] facetOrigins, IntPredicate accurate) {
    this.binding = binding;
    rough = binding.rough;
    this.grid = grid;
    this.maps = maps;
    this.facetOrigins = facetOrigins;
    materialOfCell = binding.materials.assign(grid, accurate);
    Set<Material> distinct = new LinkedHashSet<>();
    for (int cell = 0; cell < grid.cellCount; cell++) {
      if (cell == 0 || materialOfCell[cell] != materialOfCell[cell - 1]) {
        distinct.add(materialOfCell[cell]);
      }
    }
    materials = List.copyOf(distinct);
    fixed = new boolean[grid.vertexCount];
    prescribed = new double[grid.vertexCount];
    Map<Integer, Wall> byRank = new TreeMap<>();
    int[] ranks = new int[grid.vertexCount];
    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      Wall wall = binding.walls.at(facetOrigins[facet]);
      byRank.put(wall.rank(), wall);
      for (int index = 0; wall.fixed() && index < grid.dimension; index++) {
        int vertex = grid.facetVertex(facet, index);
        if (!fixed[vertex] || wall.rank() < ranks[vertex]) {
          fixed[vertex] = true;
          ranks[vertex] = wall.rank();
          prescribed[vertex] =
              wall.valueAt(
                  grid,
                  grid.coordinate(vertex, 0),
                  grid.coordinate(vertex, 1),
                  grid.coordinate(vertex, 2));
          if (maps.movedVertices().contains(vertex)) {
            Point place = maps.position(grid, vertex);
            movedValues.put(vertex, wall.valueAt(grid, place.x(), place.y(), place.z()));
          }
        }
      }
    }
    walls = List.copyOf(byRank.values());
    nonlinear =
        materials.stream().anyMatch(material -> material.nonlinear)
            || walls.stream().anyMatch(Wall::nonlinear);
    convective = materials.stream().anyMatch(material -> material.convective);
    for (Problem.Well well : binding.problem.wells()) {
      if (!Double.isFinite(well.rate())) {
        throw new InputException(
            "well", "a well's rate is " + well.rate() + "; give a finite number");
      }
      wells.add(Spot.find(grid, maps, well.at(), "well"));
    }
  }

  /** The same problem with the accurate model in every cell. */
  public Model accurate() {
    return new Model(binding, grid, maps, facetOrigins, cell -> true);
  }

  /** A cell's material. */
  public Material material(int cell) {
    return materialOfCell[cell];
  }

  /** A boundary facet's wall. */
  public Wall wall(int facet) {
    return binding.walls.at(facetOrigins[facet]);
  }

  /** Whether the linearised operator is its own adjoint. */
  public boolean selfAdjoint() {
    return !convective && materials.stream().noneMatch(material -> material.diffusion.nonlinear());
  }

  /** Sets the boundary values in a function's coefficients. */
  public void prescribe(double[] function) {
    for (int vertex = 0; vertex < fixed.length; vertex++) {
      function[vertex] = fixed[vertex] ? prescribed[vertex] : function[vertex];
    }
  }

  /** The same for a function on the mapped cells. */
  public void prescribeOnShape(double[] function) {
    prescribe(function);
    movedValues.forEach((vertex, value) -> function[vertex] = value);
  }

  /** The facets, interior ones too, of a boundary entry with a test, or of a part of the mesh. */
  public int[] facetsOf(String label, String subject) {
    IntPredicate part = binding.walls.part(label, subject);
    return IntStream.range(0, facetOrigins.length)
        .filter(facet -> part.test(facetOrigins[facet]))
        .toArray();
  }

  /** The labels of all boundary parts and of the entries that define their own. */
  public List<String> boundaryLabels() {
    return Stream.concat(
            grid.mesh.boundaries().stream().map(Part::label), binding.walls.ownNames().stream())
        .distinct()
        .toList();
  }

  /**
   * Visits every piece. A visitor may add to the unknowns of the cell in hand.
   *
   * @param mapped whether wells are wanted in the mapped cells, or else in the straight ones
   */
  public void sweep(boolean mapped, Supplier<? extends Visitor> visitors) {
    grid.assemble(
        (from, to) -> {
          Visitor visitor = visitors.get();
          for (int cell = from; cell < to; cell++) {
            visitor.cell(cell);
          }
        });
    Visitor visitor = visitors.get();
    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      visitor.facet(facet);
    }
    forEachWell(mapped, visitor::well);
  }

  /** Visits each well with its rate, in the mapped cells or else in the straight ones. */
  public void forEachWell(boolean mapped, ObjDoubleConsumer<Spot> visitor) {
    for (int well = 0; well < wells.size(); well++) {
      Spot.Located place = wells.get(well);
      visitor.accept(
          (mapped ? place.curved() : place.straight()).get(0),
          binding.problem.wells().get(well).rate());
    }
  }
}
