package org.dualcell.engine.goal;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Quantity;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.physics.DataChecks;
import org.dualcell.engine.physics.Model;
import org.dualcell.engine.physics.Parts;
import org.dualcell.engine.quadrature.Datum;
import org.dualcell.engine.scheme.FluxBalance;
import org.jspecify.annotations.Nullable;

/** An integral or a mean over the domain or a region. */
final class RegionSupport extends GoalSupport {
  private final GoalFunctional.Bulk bulk;
  private final boolean mean;
  private final Grid grid;
  private final Optional<Datum> datum;

  RegionSupport(Quantity.Integral integral, String subject, Model model) {
    super(subject);
    grid = model.grid;
    String part = integral.part();
    IntPredicate cells = cells(grid, part, subject);
    double measure =
        part == null && !integral.mean()
            ? 1
            : IntStream.range(0, grid.cellCount)
                .filter(cells)
                .mapToDouble(cell -> grid.mesh.measure(grid.meshCell[cell]) * grid.meanGirth(cell))
                .sum();
    if (measure == 0) {
      throw new InputException(
          subject + ".region", "the region '" + part + "' holds no cell; choose another");
    }
    mean = integral.mean();
    bulk =
        new GoalFunctional.Bulk(
            cells,
            integral.integrand(),
            cell -> model.supplied(integral.integrand(), cell, null, subject + ".integrand"));
    datum = datum(integral.integrand(), bulk.inCell(), mean ? 1 / measure : 1, cells);
  }

  /** The cells of a region, or all if it is null. */
  static IntPredicate cells(Grid grid, @Nullable String part, String subject) {
    if (part == null) {
      return cell -> true;
    }
    List<Integer> tags = Parts.region(grid.mesh, part, subject + ".region");
    return cell -> Parts.meet(grid.mesh.cellTags(grid.meshCell[cell]), tags);
  }

  @Override
  public void check(DataChecks objections) {
    IntStream.range(0, datum.isPresent() ? grid.cellCount : 0)
        .filter(bulk.cells())
        .forEach(
            cell -> objections.check(subject + ".integrand", bulk.inCell().apply(cell), cell, -1));
  }

  @Override
  public Optional<Datum> inCells() {
    return datum;
  }

  @Override
  public GoalFunctional functional(WeakForm form, FluxBalance fluxBalance) {
    return new GoalFunctional(
        form, subject + ".integrand", bulk, List.of(), new double[0], OptionalDouble.empty(), mean);
  }
}
