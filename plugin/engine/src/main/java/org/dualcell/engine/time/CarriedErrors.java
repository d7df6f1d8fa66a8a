package org.dualcell.engine.time;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dualcell.engine.bound.Contribution;
import org.dualcell.engine.bound.UncertaintyPart;
import org.dualcell.engine.linalg.Interleaving;
import org.dualcell.engine.linalg.Vectors;

/**
 * Carries one dual's {@link Losses} up the flow, and finds their greatest overlap with those of the
 * improved solution.
 */
final class CarriedErrors {
  private final Losses losses;
  private final Interleaving layout;
  private final Map<Integer, double[]> energies = new HashMap<>();
  private final double[] byCell;
  private final double[] bySlab;
  private double greatest;

  CarriedErrors(Losses losses, Interleaving layout, Tally like) {
    this.losses = losses;
    this.layout = layout;
    byCell = new double[like.byCell.length];
    bySlab = new double[like.bySlab.length];
  }

  /**
   * Takes the slab before the last one, with the improved solution's losses in it. In time, a dual
   * loses about its highest degree.
   */
  void add(
      int index,
      Slab slab,
      int field,
      Losses.Medium medium,
      Losses.Lost primal,
      DualMarch.Weights dual) {
    Radau radau = slab.improved().stepping().radau;
    List<double[]> weights =
        Vectors.split(dual.free(), radau.stages).stream()
            .map(stage -> layout.field(stage, field))
            .toList();
    double length = slab.improved().length();
    Losses.Lost lost =
        losses.of(
            slab,
            medium,
            IntStream.range(0, radau.stages)
                .mapToObj(
                    stage ->
                        Radau.combine(
                            new double[] {1 / (length * radau.weights[stage])},
                            List.of(weights.get(stage))))
                .toList(),
            Radau.combine(
                Arrays.stream(radau.legendre[radau.stages - 1])
                    .map(value -> value / length)
                    .toArray(),
                weights));
    double[] own =
        losses.carry(
            medium, energies.getOrDefault(field, new double[byCell.length]), lost, slab, -1);
    energies.put(field, own);
    double[] other = slab.lost().get(field);
    double overlap = 0;
    for (int cell = 0; cell < own.length; cell++) {
      double forwards = Math.sqrt(other[cell]);
      double backwards = Math.sqrt(own[cell]);
      overlap += forwards * backwards;
      byCell[cell] +=
          Math.sqrt(primal.inSpace()[cell]) * backwards
              + Math.sqrt(lost.inSpace()[cell]) * forwards;
      bySlab[index] +=
          Math.sqrt(primal.inTime()[cell]) * backwards + Math.sqrt(lost.inTime()[cell]) * forwards;
    }
    greatest = Math.max(greatest, overlap);
  }

  /** Counts the overlap, where its causes lie. */
  void addTo(Tally tally) {
    if (greatest > 0) {
      double factor =
          greatest / Math.max(Vectors.sum(byCell) + Vectors.sum(bySlab), Double.MIN_NORMAL);
      tally.add(
          Contribution.of(
              UncertaintyPart.TRANSPORT, Radau.combine(new double[] {factor}, List.of(byCell))));
      IntStream.range(0, bySlab.length)
          .forEach(slab -> tally.add(UncertaintyPart.TRANSPORT, slab, factor * bySlab[slab]));
    }
  }
}
