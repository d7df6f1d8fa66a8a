package org.dualcell.engine.time;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.dualcell.engine.bound.Contribution;
import org.dualcell.engine.bound.Uncertainty;
import org.dualcell.engine.bound.UncertaintyPart;
import org.dualcell.engine.dwr.ErrorShape;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Tasks;

/** What the slabs have shown of one reading's error, in the grid's numbering. */
final class Tally {
  /** By cell and by slab, where refining lessens the uncertainty; with its margins. */
  final double[] byCell;

  final double[] bySlab;

  /** That of the errors in space. */
  final ErrorShape shape;

  Uncertainty uncertainty = Uncertainty.NONE;

  /** The twin's residuals, weighted: what the dual makes of the gap between the two solutions. */
  double explained;

  /** By cell, what the twin's wider averages of rough laws add to that. */
  final double[] widening;

  /** What the improved solution's own residual leaves. */
  double unsettled;

  /**
   * The sum of the sizes of the terms of the reading, and that with each field's range in place of
   * its values.
   */
  double size;

  double magnitude;

  /** The weighted sizes of the terms of K u, which cancel where a part conducts very well. */
  double conducted;

  /** By equation and unknown, the scheme's eta_T in space, and at the vertices its eta_nc. */
  final double[][] schemeTerms;

  /** By vertex, the dual of the study's own unknown, integrated over time. */
  final double[] weight;

  Tally(Grid grid, Space space, int equations, int slabs) {
    byCell = new double[grid.cellCount];
    shape = new ErrorShape(grid.dimension, grid.cellCount);
    bySlab = new double[slabs + 1];
    widening = new double[grid.cellCount];
    schemeTerms = new double[equations][space.size];
    weight = new double[grid.vertexCount];
  }

  /** That of a sum of readings: by their slopes, and for the bounds by factors that are no less. */
  Tally(List<Tally> parts, double[] slopes, List<Tally> governing, double[] factors) {
    byCell = Radau.combine(factors, governing.stream().map(own -> own.byCell).toList());
    bySlab = Radau.combine(factors, governing.stream().map(own -> own.bySlab).toList());
    shape =
        ErrorShape.sum(
            governing.stream().<Supplier<ErrorShape>>map(own -> () -> own.shape).toList(),
            Arrays.stream(factors).boxed().toList());
    widening = new double[0];
    schemeTerms = new double[parts.get(0).schemeTerms.length][];
    Arrays.setAll(
        schemeTerms,
        place -> Radau.combine(slopes, parts.stream().map(own -> own.schemeTerms[place]).toList()));
    weight = Radau.combine(slopes, parts.stream().map(own -> own.weight).toList());
    for (int k = 0; k < factors.length; k++) {
      uncertainty = uncertainty.plus(factors[k], governing.get(k).uncertainty);
    }
  }

  /** Counts a cause of error that lies in cells. */
  void add(Contribution added) {
    uncertainty = uncertainty.plus(List.of(added));
    Vectors.combine(
        Tasks.SERIAL, 1, byCell, added.part().product ? Uncertainty.SAFETY : 1, added.byCell());
  }

  /** Counts one that lies in a slab's length. */
  void add(UncertaintyPart part, int slab, double amount) {
    uncertainty = uncertainty.plus(List.of(Contribution.of(part, amount)));
    bySlab[slab] += (part.product ? Uncertainty.SAFETY : 1) * amount;
  }

  /** Counts one that lies wherever the others do. */
  void addEverywhere(UncertaintyPart part, double amount) {
    double located = Vectors.sum(byCell) + Vectors.sum(bySlab);
    double before = uncertainty.total();
    uncertainty = uncertainty.plus(List.of(Contribution.of(part, amount)));
    double added = uncertainty.total() - before;
    double inTime = located > 0 ? Vectors.sum(bySlab) / located : 0.5;
    Vectors.spread(inTime * added, bySlab.clone(), bySlab);
    Vectors.spread((1 - inTime) * added, byCell.clone(), byCell);
  }
}
