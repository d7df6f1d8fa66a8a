package org.dualcell.engine.dwr;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dualcell.engine.fem.CellMap;
import org.dualcell.engine.fem.CellMaps;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.galerkin.CellForm;
import org.dualcell.engine.galerkin.FacetForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.Dual;
import org.dualcell.engine.goal.GoalFunctional;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.problem.Electrodes;
import org.dualcell.spi.Tasks;
import org.jspecify.annotations.Nullable;

/**
 * How a Lagrangian changes with the map of one cell. It is L = j(u_T) + rho(u_T; z_T) - (g - u_T, A
 * grad z_T . n), the last on the Dirichlet boundary. To first order that gives Hadamard's formula,
 * such as the integral of d A (du/dn) (dz/dn) for a Dirichlet boundary that moves by d, but it
 * serves every condition, interface and goal alike. Only one thread may use it.
 */
public final class ShapeVariation {
  private final WeakForm form;
  private final Grid grid;
  private final Map<Integer, List<Integer>> facetsOf;
  private final double[] potentials;
  private final CellForm inCell;
  private final FacetForm onFacet;
  private final IntToDoubleFunction storing;

  /** The map that any cell has at the moment. */
  private @Nullable CellMap current;

  /**
   * What going from one map to another changes in a cell's part of L, but for j.
   *
   * @param residual in rho, the factor of z_T at each corner
   * @param boundary the same in the Dirichlet term
   * @param entering by electrode, in what enters there
   */
  public record Change(
      int cell,
      CellMap from,
      CellMap to,
      double[] residual,
      double[] boundary,
      double[] entering) {}

  /** For the solution of a form. */
  public ShapeVariation(WeakForm form) {
    this(form, cell -> 0);
  }

  /** The same if its content grows at a rate in each cell. */
  public ShapeVariation(WeakForm form, IntToDoubleFunction storing) {
    this(
        form,
        storing,
        IntStream.range(0, form.model.grid.mesh.boundaryFacetCount())
            .boxed()
            .collect(Collectors.groupingBy(form.model.grid::facetCell)),
        form.potentials(form.solution));
  }

  private ShapeVariation(
      WeakForm form,
      IntToDoubleFunction storing,
      Map<Integer, List<Integer>> facetsOf,
      double[] potentials) {
    this.form = form;
    this.storing = storing;
    this.facetsOf = facetsOf;
    this.potentials = potentials;
    grid = form.model.grid;
    WeakForm varied = form.on(cell -> current);
    inCell = varied.onCells(grid.linear());
    onFacet = varied.onFacets(grid.linear(), form.solution, potentials);
  }

  /** The change of each curved cell from the straight one. */
  List<Change> bendings() {
    CellMaps maps = form.model.maps;
    int[] curved =
        IntStream.range(0, grid.cellCount).filter(cell -> maps.of(cell) != null).toArray();
    Change[] changes = new Change[curved.length];
    Blocks.forEach(
        grid.tasks,
        curved.length,
        form.block(),
        (from, to) -> {
          ShapeVariation own = new ShapeVariation(form, storing, facetsOf, potentials);
          for (int k = from; k < to; k++) {
            changes[k] =
                own.of(curved[k], new CellMap(), Objects.requireNonNull(maps.of(curved[k])));
          }
        });
    return List.of(changes);
  }

  /** The change of a cell from one map to another. */
  public Change of(int cell, CellMap from, CellMap to) {
    Change before = terms(cell, from, from);
    Change change = terms(cell, from, to);
    Vectors.combine(Tasks.SERIAL, 1, change.residual, -1, before.residual);
    Vectors.combine(Tasks.SERIAL, 1, change.boundary, -1, before.boundary);
    Vectors.combine(Tasks.SERIAL, 1, change.entering, -1, before.entering);
    return change;
  }

  private Change terms(int cell, CellMap from, CellMap to) {
    current = to;
    inCell.residual(cell, form.solution, false);
    Electrodes electrodes = form.model.electrodes();
    Change terms =
        new Change(
            cell,
            from,
            to,
            inCell.vector.clone(),
            new double[grid.corners],
            new double[electrodes.count()]);
    addStoring(cell, terms.residual);
    for (int facet : facetsOf.getOrDefault(cell, List.of())) {
      boolean fixed = form.model.boundary(facet).fixed();
      if (fixed) {
        onFacet.dirichletResidual(facet);
      } else {
        onFacet.residual(facet);
      }
      Vectors.combine(Tasks.SERIAL, 1, fixed ? terms.boundary : terms.residual, 1, onFacet.vector);
      if (electrodes.of(facet) >= 0) {
        terms.entering[electrodes.of(facet)] += Vectors.sum(onFacet.vector);
      }
    }
    return terms;
  }

  private void addStoring(int cell, double[] residual) {
    double rate = storing.applyAsDouble(cell);
    Element element = onFacet.element;
    Rule rule = Rule.high(grid.dimension);
    element.load(cell);
    for (int point = 0; rate != 0 && point < rule.size(); point++) {
      element.moveTo(rule, point);
      element.addTested(
          rule.weights()[point] * element.simplex.measure * element.stretch,
          -rate,
          new double[3],
          residual);
    }
  }

  /** What each change does to a quantity, but for the Dirichlet term. */
  public ToDoubleFunction<Change> gain(GoalFunctional functional, Dual dual) {
    IntToDoubleFunction share = functional.shareOfCell(cell -> current);
    return change -> {
      current = change.from;
      double before = share.applyAsDouble(change.cell);
      current = change.to;
      return share.applyAsDouble(change.cell)
          - before
          + dual.z().dot(change.cell, change.residual)
          - Vectors.dot(Tasks.SERIAL, dual.potentials(), change.entering);
    };
  }
}
