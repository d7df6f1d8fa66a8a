package org.dualcell.engine.goal;

import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Quantity;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.problem.DataChecks;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.problem.Parts;
import org.dualcell.engine.problem.Site;
import org.dualcell.engine.quadrature.Datum;
import org.dualcell.engine.scheme.FluxBalance;
import org.jspecify.annotations.Nullable;

/** An integral or a mean over the domain or a region. */
final class RegionSupport extends GoalSupport {
  private final IntPredicate cells;
  private final BoundIntegrand integrand;
  private final boolean mean;
  private final Grid grid;
  private final Optional<Datum> datum;

  RegionSupport(Quantity.Integral integral, String subject, Model model) {
    super(subject);
    grid = model.grid;
    String part = integral.part();
    cells = cells(grid, part, subject);
    double measure =
        part == null && !integral.mean()
            ? 1
            : IntStream.range(0, grid.cellCount)
                .filter(cells)
                .mapToDouble(
                    cell -> grid.mesh.measure(grid.meshCell[cell]) * grid.meanCircumference(cell))
                .sum();
    if (measure == 0) {
      throw new InputException(
          subject + ".region", "the region '" + part + "' holds no cell; choose another");
    }
    mean = integral.mean();
    integrand =
        new BoundIntegrand(
            model,
            subject + ".integrand",
            integral.integrand(),
            Site.INSIDE,
            () -> model.level.measureOfCells(cells));
    datum = integrand.datum(mean ? 1 / measure : 1, cells, cell -> cell);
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
        .filter(cells)
        .forEach(cell -> objections.check(List.of(integrand.in(cell).term()), cell, -1));
  }

  @Override
  public Optional<Datum> inCells() {
    return datum;
  }

  @Override
  public GoalFunctional functional(WeakForm form, FluxBalance fluxBalance) {
    return new GoalFunctional(
        form,
        subject + ".integrand",
        new Bulk(cells, integrand::in),
        List.of(),
        GoalFunctional.Through.NOTHING,
        mean);
  }
}
