package org.dualcell.engine.time;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.engine.bound.Contribution;
import org.dualcell.engine.bound.UncertaintyPart;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.linalg.Constraints;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.Interleaving;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Tasks;

/**
 * The twin's residual on one slab, in the improved solution's equations. Weighted by a dual, it
 * adds up to the gap between the two solutions. It lies in the unknowns that the twin lacks: its
 * highest degree in space, and that in time.
 *
 * <p>In space it counts in each cell by the product of its norm and the dual's, so no cancellation
 * can hide it. That bounds the twin's error, and all the more the improved solution's. In time it
 * counts by its size on each slab, and the safeguard is the product of two norms: of the improved
 * solution's jump, and of the dual's highest degree.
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

  /** What the twin's wider averages of rough laws change of it; empty if there are none. */
  private final double[] widening;

  /** The improved solution's own. */
  private final double[] own;

  /** The jump of its content at the slab's start, over the slab's length. */
  private final double[] jump;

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
    SlabSystem twin = slab.twin().by(stepping.of(slab.twin().stepping().equations));
    List<double[]> residuals = unbalanced(twin, embedded);
    modes = modes(residuals, true);
    widening =
        twins.elements.rough()
            ? Vectors.join(unbalanced(slab.twin().by(stepping), embedded))
            : new double[0];
    if (widening.length > 0) {
      Dense.subtract(widening, 1, Vectors.join(residuals));
    }
    Arrays.setAll(
        embedded,
        k -> constraints.fixed()[k % stepping.unknowns.size()] ? slab.u()[k] - embedded[k] : 0);
    misses = modes(Vectors.split(embedded, radau.stages), true);
    List<double[]> rates = slab.improved().rates(slab.states());
    own =
        Vectors.join(
            slab.improved().residuals(slab.states(), rates).stream()
                .map(constraints::unbalanced)
                .toList());
    // The highest degree of the rate comes from the jump alone.
    jump =
        Radau.combine(
            new double[] {1 / Math.sqrt(2 * radau.stages - 1)},
            List.of(constraints.unbalanced(modes(rates, true).get(radau.stages - 1))));
  }

  private static List<double[]> unbalanced(SlabSystem system, double[] stages) {
    return system.residuals(system.states(stages)).stream()
        .map(system.stepping().unknowns.constraints()::unbalanced)
        .toList();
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

  /**
   * Counts it for one dual, with what the twin gains here by {@linkplain Reading#interpolation
   * interpolation}.
   */
  void weigh(DualMarch.Weights dual, int index, double interpolation, Tally tally) {
    List<double[]> weights = modes(Vectors.split(dual.free(), radau.stages), false);
    List<double[]> reactions = modes(Vectors.split(dual.reactions(), radau.stages), false);
    double[] inSpace = new double[cells.grid().cellCount];
    double inTime = interpolation;
    double safeguard = 0;
    List<double[]> jumps = Collections.nCopies(radau.stages, jump);
    for (int field = 0; field < layout.fields; field++) {
      for (int cell = 0; cell < inSpace.length; cell++) {
        Sums lower = sums(modes, weights, reactions, field, cell, false, 0);
        inSpace[cell] +=
            sums(modes, weights, reactions, field, cell, true, 0).bound()
                + (radau.steady() ? Math.abs(lower.product) + lower.fixed : 0);
        inTime += radau.steady() ? 0 : lower.product + lower.atFixed;
        Sums last = sums(jumps, weights, reactions, field, cell, false, radau.stages - 1);
        safeguard += Math.sqrt(last.residuals) * Math.sqrt(last.weights);
      }
    }
    for (int mode = 0; mode < radau.stages; mode++) {
      tally.explained +=
          Vectors.dot(Tasks.SERIAL, weights.get(mode), modes.get(mode))
              + Vectors.dot(Tasks.SERIAL, reactions.get(mode), misses.get(mode));
    }
    tally.add(Contribution.of(UncertaintyPart.RESIDUAL, inSpace));
    double[] end = Vectors.split(slab.u(), radau.stages).get(radau.stages - 1);
    tally.shape.add(
        cells.grid(),
        Stream.of(end, weights.get(0))
            .flatMap(whole -> layout.split(whole).stream())
            .map(coefficients -> new FeFunction(cells.space(), coefficients))
            .toList(),
        inSpace);
    tally.add(UncertaintyPart.STEPS, Math.max(0, index), Math.abs(inTime) + safeguard);
    if (widening.length > 0) {
      double[] byUnknown = new double[shares.length];
      for (int k = 0; k < widening.length; k++) {
        byUnknown[k / layout.fields % shares.length] += dual.free()[k] * widening[k];
      }
      Dense.subtract(tally.widening, -1, cells.space().shareAmongCells(byUnknown));
    }
    tally.unsettled += Vectors.dot(Tasks.SERIAL, dual.free(), own);
    double[] scales = slab.improved().scales(slab.u());
    for (int k = 0; k < own.length; k++) {
      double weight = Math.abs(dual.load()[k]) + Math.abs(dual.reactions()[k]);
      tally.size += weight * Math.abs(slab.u()[k]);
      tally.conducted += Math.abs(dual.conducted()[k] * slab.u()[k]);
      tally.magnitude +=
          k % (own.length / radau.stages) < layout.fields * cells.space().vertices()
              ? weight * scales[k % layout.fields]
              : 0;
    }
  }

  /**
   * Of the weighted residual in some unknowns: itself, the two squared norms, and the terms at
   * fixed unknowns, with their signs and without.
   */
  private record Sums(
      double product, double residuals, double weights, double atFixed, double fixed) {
    double bound() {
      return Math.sqrt(residuals) * Math.sqrt(weights) + fixed;
    }
  }

  /** From a degree in time on, and a cell's unknowns that the twin lacks or else has. */
  private Sums sums(
      List<double[]> loads,
      List<double[]> weights,
      List<double[]> reactions,
      int field,
      int cell,
      boolean lacking,
      int from) {
    Space space = cells.space();
    double product = 0;
    double residuals = 0;
    double squares = 0;
    double fixed = 0;
    double atFixed = 0;
    for (int mode = from; mode < radau.stages; mode++) {
      double[] residual = loads.get(mode);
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
        atFixed += shares[unknown] * reaction[at] * miss[at];
        fixed += shares[unknown] * Math.abs(reaction[at] * miss[at]);
      }
    }
    return new Sums(product, residuals, squares, atFixed, fixed);
  }
}
