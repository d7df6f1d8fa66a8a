package org.dualcell.engine.physics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.dualcell.Coefficient;
import org.dualcell.Enclosure;
import org.dualcell.InputException;
import org.dualcell.Integrand;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Grid;

/** Asks a model's coefficients whether they may be used where they are, and for a solution. */
public final class DataChecks {
  private final Model model;
  private final Grid grid;
  private final List<double[]> functions;
  private final Element element;

  /**
   * An objection counts only if it holds for each of some functions of the grid, since one alone
   * may overshoot. With none, u is unknown.
   */
  public DataChecks(Model model, List<double[]> functions) {
    this.model = model;
    grid = model.grid;
    element = new Element(grid, grid.linear());
    this.functions =
        functions.isEmpty()
            ? List.of(DoubleStream.generate(() -> Double.NaN).limit(grid.vertexCount).toArray())
            : functions.stream()
                .map(function -> Arrays.copyOf(function, grid.vertexCount))
                .toList();
  }

  /** Throws the first objection of a law as an {@link InputException}. */
  public void checkLaws() {
    for (int cell = 0; cell < grid.cellCount; cell++) {
      Material material = model.material(cell);
      if (!material.uniform || cell == 0 || material != model.material(cell - 1)) {
        check(material.laws(), cell, -1);
      }
    }
    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      check(model.wall(facet).laws(), grid.facetCell(facet), grid.mesh.facetCorner(facet));
    }
  }

  private void check(List<CoefficientTerm> laws, int cell, int opposite) {
    List<double[][]> simplices = simplices(cell, opposite);
    for (CoefficientTerm law : laws) {
      for (Coefficient entry : law.entries()) {
        check(law.subject(), entry::objection, simplices);
      }
    }
  }

  /** The same for an integrand, in a cell or else on its facet opposite a corner. */
  public void check(String subject, Integrand integrand, int cell, int opposite) {
    check(subject, integrand::objection, simplices(cell, opposite));
  }

  private static void check(
      String subject,
      Function<double[][], Optional<String>> objection,
      List<double[][]> simplices) {
    Optional<String> last = Optional.empty();
    for (double[][] corners : simplices) {
      last = objection.apply(corners);
      if (last.isEmpty()) {
        return;
      }
    }
    throw new InputException(subject, last.orElseThrow());
  }

  private List<double[][]> simplices(int cell, int opposite) {
    List<double[][]> simplices = new ArrayList<>(functions.size());
    for (double[] function : functions) {
      element.load(cell, function);
      double[][] corners =
          new double[opposite < 0 ? grid.corners : grid.dimension][Enclosure.FIRST_INPUT];
      for (int corner = 0, next = 0; corner < grid.corners; corner++) {
        if (corner != opposite) {
          for (int axis = 0; axis < 3; axis++) {
            corners[next][axis] = element.simplex.coordinate(corner, axis);
            corners[next][4 + axis] = element.linearGradient[axis];
          }
          corners[next++][3] = function[element.simplex.vertex[corner]];
        }
      }
      simplices.add(corners);
    }
    return simplices;
  }
}
