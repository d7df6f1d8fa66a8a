package org.dualcell.engine.galerkin;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dualcell.Fluxes;
import org.dualcell.ImprovedSolution;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.Part;
import org.dualcell.Solution;
import org.dualcell.engine.fem.BarycentricPoint;
import org.dualcell.engine.fem.CellMaps;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Lattice;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Terms;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.Model;

/** A function of a space, as hosts see it. */
public final class Polynomials implements ImprovedSolution {

  /** More parts per edge would make a million cells of each tetrahedron. */
  private static final int MOST_PARTS = 100;

  private final Model model;
  private final Grid grid;
  private final Space space;
  private final CellMaps maps;
  private final FeFunction function;

  /** Takes over a function of a model, on some cells. */
  public Polynomials(Model model, CellMaps maps, FeFunction function) {
    this.model = model;
    grid = model.grid;
    space = function.space();
    this.maps = maps;
    this.function = function;
  }

  @Override
  public int degree() {
    return space.degree;
  }

  @Override
  public double valueAt(double... point) {
    return at(point).value;
  }

  @Override
  public double[] gradientAt(double... point) {
    return Arrays.copyOf(at(point).gradient, grid.dimension);
  }

  private Element at(double[] point) {
    int cell = grid.mesh.locate(point);
    BarycentricPoint location =
        cell >= 0 && maps.of(grid.ownCell[cell]) == null
            ? new BarycentricPoint(
                grid.ownCell[cell], Arrays.copyOf(grid.mesh.barycentric(cell, point), 4))
            : BarycentricPoint.find(grid, maps, Arrays.stream(point).boxed().toList(), "point")
                .curved()
                .get(0);
    Element element = new Element(grid, space, maps);
    element.load(location.cell(), function);
    element.moveTo(location.lambda(), 0);
    return element;
  }

  @Override
  public Solution sampled(int parts) {
    if (parts < 1 || parts > MOST_PARTS) {
      throw new InputException(
          "an edge cannot be cut into " + parts + " parts; give 1 to " + MOST_PARTS);
    }
    Lattice lattice = new Lattice(grid.mesh, parts);
    double[] values = new double[lattice.vertexCount()];
    double[] curved = new double[values.length * grid.dimension];
    sample(lattice, maps, curved, values);
    Mesh pieces;
    try {
      pieces = mesh(lattice, curved);
    } catch (InputException folded) {
      // Straight pieces of a strongly curved cell may overlap.
      sample(lattice, CellMaps.NONE, curved, values);
      pieces = mesh(lattice, curved);
    }
    return Solution.of(pieces, values)
        .with(() -> fluxes(lattice.piecesPerCell(), lattice::centres));
  }

  /** A scheme's solution, with the fluxes of its model. */
  public static Solution linear(Model model, FeFunction u) {
    return new Polynomials(model, CellMaps.NONE, u).atVertices();
  }

  /** Its values at the vertices, on the level's own mesh. */
  public Solution atVertices() {
    double[] middle = Rule.centroid(grid.dimension, -1);
    return Solution.of(grid.mesh, Vectors.gather(function.coefficients(), grid.ownVertex))
        .with(() -> fluxes(1, cell -> middle));
  }

  private Mesh mesh(Lattice lattice, double[] coordinates) {
    Mesh.Builder builder = Mesh.builder(grid.dimension, coordinates, lattice.cells());
    int each = lattice.piecesPerCell();
    Map<Integer, IntStream.Builder> members = new HashMap<>();
    for (int piece = 0; piece < each * grid.cellCount; piece++) {
      for (int tag : grid.mesh.cellTags(piece / each)) {
        members.computeIfAbsent(tag, unused -> IntStream.builder()).add(piece);
      }
    }
    for (Part region : grid.mesh.regions()) {
      builder.region(
          region.tag(),
          region.name(),
          members.getOrDefault(region.tag(), IntStream.builder()).build().toArray());
    }
    return builder.build();
  }

  /** At so many points of each of the mesh's cells, by their barycentric coordinates. */
  private Fluxes fluxes(int each, IntFunction<double[]> points) {
    Fluxes found =
        new Fluxes(new double[3 * each * grid.cellCount], new double[3 * each * grid.cellCount]);
    Element element = new Element(grid, space, maps);
    PointState state = model.newState();
    Terms terms = new Terms();
    for (int cell = 0, at = 0; cell < grid.cellCount; cell++) {
      element.load(grid.ownCell[cell], function);
      double[] lambda = points.apply(cell);
      for (int point = 0; point < each; point++) {
        element.moveTo(lambda, 4 * point);
        state.moveTo(element);
        state.confine();
        boolean known = model.material(state.cell).evaluate(Law.Part.TRANSPORT, state, terms);
        for (int axis = 0; axis < 3; axis++, at++) {
          found.gradient()[at] = element.gradient[axis];
          found.flux()[at] =
              known ? 0 - terms.flux(axis, element.gradient, element.value) : Double.NaN;
        }
      }
    }
    return found;
  }

  private void sample(Lattice lattice, CellMaps onto, double[] coordinates, double[] values) {
    Element element = new Element(grid, space, onto);
    for (int vertex = 0, loaded = -1; vertex < values.length; vertex++) {
      if (lattice.cell(vertex) != loaded) {
        loaded = lattice.cell(vertex);
        element.load(grid.ownCell[loaded], function);
      }
      element.moveTo(lattice.lambda(vertex), 0);
      values[vertex] = element.value;
      System.arraycopy(
          new double[] {element.x, element.y, element.z},
          0,
          coordinates,
          vertex * grid.dimension,
          grid.dimension);
    }
  }
}
