package org.dualcell.engine.physics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.Integrand;
import org.dualcell.Part;
import org.dualcell.Problem;
import org.dualcell.engine.geometry.BarycentricPoint;
import org.dualcell.engine.geometry.CellMaps;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.MortarSegment;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.geometry.Simplex;
import org.dualcell.engine.geometry.Space;
import org.dualcell.engine.linalg.Constraints;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.shape.CurvedCells;
import org.dualcell.engine.shape.Point;
import org.jspecify.annotations.Nullable;

/** A problem on one grid: a material per cell, a wall per boundary facet, and the wells. */
public final class Model {
  public final Grid grid;

  /** The maps of its cells onto the true shape, which the scheme does not use. */
  public final CurvedCells maps;

  /** Whether the solution is set at each vertex, if only to an unknown constant. */
  public final boolean[] fixed;

  /** What restricts the linear functions on the straight cells. */
  public final Constraints constraints;

  /** The mean of u, if that is given. */
  public final OptionalDouble mean;

  /** Where the facets of seams face each other. */
  public final List<MortarSegment> overlaps;

  /** Whether any coefficient or condition depends on the solution. */
  public final boolean nonlinear;

  /** Whether any cell has a velocity or a drift. */
  public final boolean convective;

  /** The laws that have been found rough in u. */
  public final RoughLaws rough;

  /** The distinct materials. */
  public final List<Material> materials;

  /** The distinct walls. */
  public final List<BoundaryCondition> walls;

  private final BoundProblem binding;
  private final int[] facetOrigins;
  private final Material[] materialOfCell;
  private final BoundaryCondition[] wallOfFacet;
  private final IntUnaryOperator zones;
  private final FloatingParts floating;

  /** NaN on floating parts. */
  private final double[] prescribed;

  /** The values at the fixed vertices that the maps move. */
  private final Map<Integer, Double> movedValues = new HashMap<>();

  private final List<BarycentricPoint.Located> wells = new ArrayList<>();

  /** Visits the pieces of which an integral over the problem consists; each thread has its own. */
  public interface Visitor {
    /** A cell. */
    void cell(int cell);

    /** A boundary facet. */
    void facet(int facet);

    /** A point source. */
    default void well(BarycentricPoint location, double rate) {}
  }

  Model(
      BoundProblem binding,
      Grid grid,
      CurvedCells maps,
      int[] facetOrigins,
      IntPredicate accurate,
      IntUnaryOperator zones,
      List<MortarSegment> overlaps) {
    this.binding = binding;
    this.zones = zones;
    this.overlaps = overlaps;
    mean = binding.problem.mean();
    rough = binding.rough;
    this.grid = grid;
    this.maps = maps;
    this.facetOrigins = facetOrigins;
    materialOfCell = binding.materials.assign(grid, accurate, zones);
    Set<Material> distinct = new LinkedHashSet<>();
    for (int cell = 0; cell < grid.cellCount; cell++) {
      if (cell == 0 || materialOfCell[cell] != materialOfCell[cell - 1]) {
        distinct.add(materialOfCell[cell]);
      }
    }
    materials = List.copyOf(distinct);
    fixed = new boolean[grid.vertexCount];
    prescribed = new double[grid.vertexCount];
    wallOfFacet = new BoundaryCondition[grid.mesh.boundaryFacetCount()];
    Simplex simplex = new Simplex(grid);
    Arrays.setAll(
        wallOfFacet,
        facet ->
            binding.wall(
                facetOrigins[facet],
                zones.applyAsInt(grid.mesh.facetCell(facet)),
                () -> {
                  simplex.load(grid.facetCell(facet));
                  return simplex.normal(grid.mesh.facetCorner(facet));
                }));
    walls = Arrays.stream(wallOfFacet).distinct().toList();
    floating = new FloatingParts(grid, wallOfFacet);
    takeBoundaryValues();
    convective = materials.stream().anyMatch(material -> material.convective);
    constraints =
        new Constraints(
            fixed,
            floating.groups,
            masses(grid.linear(), CellMaps.NONE),
            grid.vertexCount,
            convective && mean.isPresent()
                ? Anchor.of(grid, this::material, mean.getAsDouble())
                : 0);
    nonlinear =
        materials.stream().anyMatch(material -> material.nonlinear)
            || walls.stream().anyMatch(wall -> wall.nonlinear() || wall.contact().nonlinear());

    for (Problem.Well well : binding.problem.wells()) {
      if (!Double.isFinite(well.rate())) {
        throw new InputException(
            "well", "a well's rate is " + well.rate() + "; give a finite number");
      }
      wells.add(BarycentricPoint.find(grid, maps, well.at(), "well"));
    }
  }

  /** Where two entries meet, that of the lower rank decides. */
  private void takeBoundaryValues() {
    int[] ranks = new int[grid.vertexCount];
    Element element = new Element(grid, grid.linear(), maps);
    for (int k = 0; k < wallOfFacet.length * grid.corners; k++) {
      int facet = k / grid.corners;
      int opposite = grid.mesh.facetCorner(facet);
      BoundaryCondition wall = wallOfFacet[facet];
      int vertex = grid.cells[grid.facetCell(facet) * grid.corners + k % grid.corners];
      if (wall.fixed()
          && k % grid.corners != opposite
          && (!fixed[vertex] || wall.rank() < ranks[vertex])) {
        fixed[vertex] = true;
        ranks[vertex] = wall.rank();
        double[] lambda = new double[4];
        lambda[k % grid.corners] = 1;
        element.load(grid.facetCell(facet), prescribed);
        element.moveTo(lambda, 0);
        BoundaryCondition here = wall.at(element, opposite);
        prescribed[vertex] =
            wall.kind() == BoundaryCondition.Kind.FLOATING
                ? Double.NaN
                : here.valueAt(
                    grid,
                    grid.coordinate(vertex, 0),
                    grid.coordinate(vertex, 1),
                    grid.coordinate(vertex, 2));
        if (maps.movedVertices().contains(vertex) && wall.kind() == BoundaryCondition.Kind.VALUE) {
          Point place = maps.position(grid, vertex);
          movedValues.put(vertex, here.valueAt(grid, place.x(), place.y(), place.z()));
        }
      }
    }
  }

  /** The integral of each function of a space if the mean is given, and else nothing. */
  public double[] masses(Space space, CellMaps onto) {
    double[] masses = new double[mean.isPresent() ? space.size : 0];
    Element element = new Element(grid, space, onto);
    double[] local = new double[space.perCell];
    for (int cell = 0; masses.length > 0 && cell < grid.cellCount; cell++) {
      element.load(cell, masses);
      Arrays.fill(local, 0);
      Rule rule =
          Rule.of(grid.dimension, element.curved() ? 2 * space.degree + 3 : space.degree + 1);
      for (int point = 0; point < rule.size(); point++) {
        element.moveTo(rule, point);
        element.addTested(
            rule.weights()[point] * element.simplex.measure * element.stretch,
            1,
            new double[3],
            local);
      }
      space.scatter(cell, local, masses);
    }
    return masses;
  }

  /** The pattern of the matrices on a space. */
  public SparseMatrix pattern(Space space) {
    return space.pattern(
        overlaps.stream()
            .flatMapToInt(overlap -> IntStream.of(overlap.facet(), overlap.other()))
            .map(grid::facetCell)
            .toArray());
  }

  /** What a facet brings to each of its vertices if it belongs to a floating part; else 0. */
  public double floatingLoad(int facet) {
    return wall(facet).total() == 0
        ? 0
        : floating.load(wall(facet), grid.mesh.facetMeasure(facet)) / grid.dimension;
  }

  /** Whether a vertex has a known value. */
  public boolean given(int vertex) {
    return fixed[vertex] && !Double.isNaN(prescribed[vertex]);
  }

  /** An integrand with the inputs of a cell, and with a normal unless that is null. */
  public Integrand supplied(
      Integrand integrand, int cell, @Nullable Supplier<double[]> normal, String subject) {
    return integrand.inputs().isEmpty()
        ? integrand
        : binding
            .inputs
            .of(integrand.inputs(), zones.applyAsInt(grid.meshCell[cell]), normal, subject)
            .to(integrand);
  }

  /** The same problem with the accurate model in every cell. */
  public Model accurate() {
    return rebound(binding);
  }

  Model rebound(BoundProblem other) {
    return new Model(other, grid, maps, facetOrigins, cell -> true, zones, overlaps);
  }

  /** A cell's material. */
  public Material material(int cell) {
    return materialOfCell[cell];
  }

  /** A boundary facet's wall. */
  public BoundaryCondition wall(int facet) {
    return wallOfFacet[facet];
  }

  /** Whether the linearised operator is its own adjoint. */
  public boolean selfAdjoint() {
    return !convective
        && materials.stream().noneMatch(material -> material.diffusion.nonlinear())
        && walls.stream()
            .noneMatch(wall -> wall.seam() && (wall.nonlinear() || wall.contact().nonlinear()));
  }

  /**
   * Sets the boundary values in a linear function's coefficients, and its mean if that is given.
   */
  public void prescribe(double[] function) {
    for (int vertex = 0; vertex < fixed.length; vertex++) {
      function[vertex] = given(vertex) ? prescribed[vertex] : function[vertex];
    }
    constraints.enforce(function, mean.orElse(0));
  }

  /** The same for a function on the mapped cells. */
  public void prescribeOnShape(double[] function) {
    // An upstream field has been improved since the values were taken.
    if (walls.stream().anyMatch(wall -> wall.fixed() && wall.value().coupled())) {
      accurate().prescribeAsTaken(function);
    } else {
      prescribeAsTaken(function);
    }
  }

  private void prescribeAsTaken(double[] function) {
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
  public void forEachWell(boolean mapped, ObjDoubleConsumer<BarycentricPoint> visitor) {
    for (int well = 0; well < wells.size(); well++) {
      BarycentricPoint.Located place = wells.get(well);
      visitor.accept(
          (mapped ? place.curved() : place.straight()).get(0),
          binding.problem.wells().get(well).rate());
    }
  }
}
