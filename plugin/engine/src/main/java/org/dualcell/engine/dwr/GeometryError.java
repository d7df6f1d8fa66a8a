package org.dualcell.engine.dwr;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.Dual;
import org.dualcell.engine.goal.GoalFunctional;
import org.dualcell.engine.shape.CurvedCells;
import org.jspecify.annotations.Nullable;

/**
 * The error of cells that do not follow the shape: what each one's part of the Lagrangian gains
 * when it is mapped.
 */
public final class GeometryError {
  private final int cells;
  private final @Nullable ShapeVariation variation;
  private final List<ShapeVariation.Change> changes;

  /**
   * For one quantity, by cell; both are empty if no cell is curved.
   *
   * @param total the whole gain
   * @param boundary the Dirichlet term's part of it
   */
  public record Gains(double[] total, double[] boundary) {}

  /** For the solution of a form. */
  public GeometryError(WeakForm form) {
    CurvedCells maps = form.model.maps;
    cells = maps.straight() ? 0 : form.model.grid.cellCount;
    variation = maps.straight() ? null : new ShapeVariation(form);
    changes = variation == null ? List.of() : variation.bendings();
  }

  /** Those of a quantity, by its dual's linear part. */
  public Gains of(GoalFunctional functional, Dual dual) {
    Gains gains = new Gains(new double[cells], new double[cells]);
    if (variation != null) {
      ToDoubleFunction<ShapeVariation.Change> gain = variation.gain(functional, dual);
      for (ShapeVariation.Change change : changes) {
        gains.boundary[change.cell()] = dual.z().dot(change.cell(), change.boundary());
        gains.total[change.cell()] = gain.applyAsDouble(change) + gains.boundary[change.cell()];
      }
    }
    return gains;
  }
}
