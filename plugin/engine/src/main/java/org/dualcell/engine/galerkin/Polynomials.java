package org.dualcell.engine.galerkin;

import java.util.Arrays;
import org.dualcell.ImprovedSolution;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.Solution;
import org.dualcell.engine.fem.BarycentricPoint;
import org.dualcell.engine.fem.CellMaps;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Lattice;
import org.dualcell.engine.fem.Space;

/** A function of a space, as hosts see it. */
public final class Polynomials implements ImprovedSolution {

  /** More parts per edge would make a million cells of each tetrahedron. */
  private static final int MOST_PARTS = 100;

  private final Grid grid;
  private final Space space;
  private final CellMaps maps;
  private final FeFunction function;

  /** Takes over a function on a form's cells. */
  public Polynomials(WeakForm form, FeFunction function) {
    grid = form.model.grid;
    space = function.space();
    maps = form.maps;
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
    try {
      return Solution.of(Mesh.of(grid.dimension, curved, lattice.cells()), values);
    } catch (InputException folded) {
      // Straight pieces of a strongly curved cell may overlap.
      sample(lattice, CellMaps.NONE, curved, values);
      return Solution.of(Mesh.of(grid.dimension, curved, lattice.cells()), values);
    }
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
