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
import org.dualcell.engine.physics.Parts;
import org.dualcell.engine.quadrature.Datum;
import org.dualcell.engine.scheme.Ledger;

/** An integral or a mean over the domain or a region. */
final class RegionSite extends Site {
  private final Gauge.Bulk bulk;
  private final boolean mean;
  private final Optional<Datum> datum;

  RegionSite(Quantity.Integral integral, String subject, Grid grid) {
    super(subject);
    String part = integral.part();
    IntPredicate cells =
        part == null
            ? cell -> true
            : inRegion(grid, Parts.region(grid.mesh, part, subject + ".region"));
    double measure =
        part == null && !integral.mean()
            ? 1
            : IntStream.range(0, grid.cellCount)
                .filter(cells)
                .mapToDouble(cell -> grid.mesh.measure(grid.meshCell[cell]))
                .sum();
    if (measure == 0) {
      throw new InputException(
          subject + ".region", "the region '" + part + "' holds no cell; choose another");
    }
    mean = integral.mean();
    bulk = new Gauge.Bulk(cells, integral.integrand());
    datum = datum(integral.integrand(), mean ? 1 / measure : 1, cells);
  }

  private static IntPredicate inRegion(Grid grid, List<Integer> tags) {
    return cell -> Parts.meet(grid.mesh.cellTags(grid.meshCell[cell]), tags);
  }

  @Override
  public Optional<Datum> inCells() {
    return datum;
  }

  @Override
  public Gauge gauge(WeakForm form, Ledger ledger) {
    return new Gauge(
        form, subject + ".integrand", bulk, List.of(), new double[0], OptionalDouble.empty(), mean);
  }
}
