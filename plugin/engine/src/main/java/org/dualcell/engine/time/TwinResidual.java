package org.dualcell.engine.time;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.engine.bound.Contribution;
import org.dualcell.engine.bound.UncertaintyPart;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.linalg.Constraints;
import org.dualcell.engine.linalg.Interleaving;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Tasks;

/**
 * The twin's residual on one slab, in the improved solution's equations. Weighted by a dual, it
 * adds up to the gap between the two solutions. It lies in the unknowns that the twin lacks: its
 * highest degree in space, and that in time.
 *
 * <p>In each cell it counts by the product of its norm and the dual's, so no cancellation can hide
 * it. That bounds the twin's error, and all the more the improved solution's.
 */
final class TwinResidual {
  private final Slab slab;
  private final Radau radau;
  private final Interleaving layout;
  private final CellSquares cells;

  /**
   * By degree in time, the residual, and at fixed unknowns what the twin misses of their values.
   */
  private final List<double[]> modes;

  private final List<double[]> misses;

  /** The improved solution's own. */
  private final double[] own;

  /** By unknown, one over the number of its cells. */
  private final double[] shares;

  TwinResidual(Twins twins, Slab slab, double[] shares) {
    this.slab = slab;
    this.shares = shares;
    Stepping stepping = slab.improved().stepping();
    radau = stepping.radau;
    layout = twins.elements.layout();
    cells = CellSquares.of(twins);

    Constraints constraints = stepping.unknowns.constraints();
    double[] embedded = Slab.embedded(slab.twin(), slab.v(), slab.improved());
    SlabSystem twin = slab.twin().by(stepping);
    modes =
        modes(
            twin.residuals(twin.states(embedded)).stream().map(constraints::unbalanced).toList(),
            true);
    Arrays.setAll(
        embedded,
        k -> constraints.fixed()[k % stepping.unknowns.size()] ? slab.u()[k] - embedded[k] : 0);
    misses = modes(Vectors.split(embedded, radau.stages), true);
    own =
        Vectors.join(
            slab.improved().residuals(slab.states()).stream()
                .map(constraints::unbalanced)
                .toList());
  }

  /**
   * Legendre's coefficients of values at the nodes, or else of weights, which have the nodes' own
   * in them.
   */
  private List<double[]> modes(List<double[]> stages, boolean values) {
    return Arrays.stream(radau.legendre)
        .map(
            row ->
                Radau.combine(
                    IntStream.range(0, row.length)
                        .mapToDouble(node -> row[node] * (values ? radau.weights[node] : 1))
                        .toArray(),
                    stages))
        .toList();
  }

  /** Counts it for one dual; a steady state has no part in time. */
  void weigh(DualMarch.Weights dual, int index, Tally tally) {
    List<double[]> weights = modes(Vectors.split(dual.free(), radau.stages), false);
    List<double[]> reactions = modes(Vectors.split(dual.reactions(), radau.stages), false);
    double[] inSpace = new double[cells.grid().cellCount];
    double inTime = 0;
    for (int field = 0; field < layout.fields; field++) {
      for (int cell = 0; cell < inSpace.length; cell++) {
        Sums top = sums(weights, reactions, field, cell, true, 0, radau.stages);
        Sums last = sums(weights, reactions, field, cell, false, radau.stages - 1, radau.stages);
        Sums rest = sums(weights, reactions, field, cell, false, 0, radau.stages - 1);
        inSpace[cell] += top.bound() + (radau.steady() ? Math.abs(last.product) + last.fixed : 0);
        inTime += radau.steady() ? 0 : last.bound() + Math.abs(rest.product) + rest.fixed;
      }
    }
    for (int mode = 0; mode < radau.stages; mode++) {
      tally.explained +=
          Vectors.dot(Tasks.SERIAL, weights.get(mode), modes.get(mode))
              + Vectors.dot(Tasks.SERIAL, reactions.get(mode), misses.get(mode));
    }
    tally.add(Contribution.of(UncertaintyPart.RESIDUAL, inSpace));
    tally.add(UncertaintyPart.STEPS, Math.max(0, index), inTime);
    tally.unsettled += Vectors.dot(Tasks.SERIAL, dual.free(), own);
    double[] scales = slab.improved().stepping().scales;
    for (int k = 0; k < own.length; k++) {
      double weight = Math.abs(dual.load()[k]) + Math.abs(dual.reactions()[k]);
      tally.size += weight * Math.abs(slab.u()[k]);
      tally.magnitude +=
          k % (own.length / radau.stages) < layout.fields * cells.space().vertices()
              ? weight * scales[k % layout.fields]
              : 0;
    }
  }

  /**
   * Of the weighted residual in some unknowns: itself, the two squared norms, and the sizes of the
   * terms at fixed unknowns.
   */
  private record Sums(double product, double residuals, double weights, double fixed) {
    double bound() {
      return Math.sqrt(residuals) * Math.sqrt(weights) + fixed;
    }
  }

  /** Over some degrees in time, and a cell's unknowns that the twin lacks or else has. */
  private Sums sums(
      List<double[]> weights,
      List<double[]> reactions,
      int field,
      int cell,
      boolean lacking,
      int from,
      int to) {
    Space space = cells.space();
    double product = 0;
    double residuals = 0;
    double squares = 0;
    double fixed = 0;
    for (int mode = from; mode < to; mode++) {
      double[] residual = modes.get(mode);
      double[] weight = weights.get(mode);
      double[] reaction = reactions.get(mode);
      double[] miss = misses.get(mode);
      for (int k = lacking ? cells.lowerPerCell() : 0;
          k < (lacking ? space.perCell : cells.lowerPerCell());
          k++) {
        int unknown = space.unknowns[cell * space.perCell + k];
        int at = layout.fields * unknown + field;
        product += shares[unknown] * residual[at] * weight[at];
        residuals += shares[unknown] * residual[at] * residual[at];
        squares += shares[unknown] * weight[at] * weight[at];
        fixed += shares[unknown] * Math.abs(reaction[at] * miss[at]);
      }
    }
    return new Sums(product, residuals, squares, fixed);
  }
}
