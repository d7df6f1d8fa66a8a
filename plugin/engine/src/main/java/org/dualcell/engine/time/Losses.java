package org.dualcell.engine.time;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dualcell.engine.bound.CellFlows;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.galerkin.CouplingMatrix;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.linalg.Dense;

/**
 * Follows what a flow's discretisation damps away. What the improved solution loses early travels
 * on, and meets what the dual loses late; neither the twin nor any local product sees that.
 *
 * <p>The losses are energies by cell. They are upwinded by one implicit step for each slab, and
 * fade as diffusion would damp waves of their length.
 */
final class Losses {
  private final Elements elements;
  private final CellSquares squares;

  /** By field, if it is the same at all times. */
  private final Map<Integer, Medium> constant = new HashMap<>();

  /** What one slab loses by cell, to the mesh and to its length. */
  record Lost(double[] inSpace, double[] inTime) {}

  /**
   * One field's flow, and by cell its capacity times the measure, its diffusion over its capacity,
   * and {@link CellFlows#kept}.
   */
  record Medium(
      CellFlows flows,
      double[] capacities,
      double[] diffusivities,
      double[] keptDownstream,
      double[] keptUpstream) {}

  Losses(Twins twins) {
    elements = twins.elements;
    squares = CellSquares.of(twins);
  }

  /** Whether a field has a flow and a storage. */
  boolean carries(int field) {
    return elements.model(field).convective && elements.model(field).stores();
  }

  Medium medium(State state, int field) {
    return elements.traits().invariant()
        ? constant.computeIfAbsent(field, own -> mediumOf(elements.at(state).get(field)))
        : mediumOf(elements.at(state).get(field));
  }

  private Medium mediumOf(CouplingMatrix.Solved own) {
    double[] capacities = CellSquares.capacities(own);
    double[] diffusivities = new double[capacities.length];
    PointForm law = own.form().atPoints(squares.grid().linear());
    int dimension = squares.grid().dimension;
    for (int cell = 0; cell < capacities.length; cell++) {
      law.load(cell, own.form().solution);
      law.element.moveTo(Rule.centroid(dimension, -1), 0);
      law.evaluate(Law.Part.DIFFUSION);
      diffusivities[cell] =
          IntStream.range(0, dimension)
                  .mapToDouble(axis -> law.terms.diffusion[4 * axis])
                  .min()
                  .orElseThrow()
              / Math.max(capacities[cell], Double.MIN_NORMAL);
      capacities[cell] *= squares.measure(cell);
    }
    CellFlows flows = new CellFlows(own.form(), own.form().solution);
    return new Medium(
        flows,
        capacities,
        diffusivities,
        flows.kept(own.form().model, 1),
        flows.kept(own.form().model, -1));
  }

  /** The start, with what the projection has lost of the initial values. */
  Slab atStart(Slab start) {
    return with(
        start,
        field -> {
          double[] lost =
              elements.given(field)
                  ? InitialValues.misfits(elements.initial(start.end(), field))
                  : new double[squares.grid().cellCount];
          double[] capacities = medium(start.end(), field).capacities;
          Arrays.setAll(lost, cell -> lost[cell] * capacities[cell]);
          return lost;
        });
  }

  /** A slab, with all that has been lost by its end. */
  Slab after(Slab before, Slab slab) {
    return with(
        slab,
        field -> {
          Medium medium = medium(slab.end(), field);
          return carry(medium, before.lost().get(field), ofSolution(slab, field, medium), slab, 1);
        });
  }

  private Slab with(Slab slab, IntFunction<double[]> lost) {
    return new Slab(
        slab.improved(),
        slab.u(),
        slab.twin(),
        slab.v(),
        IntStream.range(0, elements.layout().fields)
            .mapToObj(field -> carries(field) ? lost.apply(field) : new double[0])
            .toList());
  }

  /** In time, the improved solution loses its jump. */
  Lost ofSolution(Slab slab, int field, Medium medium) {
    List<double[]> stages =
        slab.states().stream().map(state -> elements.layout().field(state.u(), field)).toList();
    double[] jump = Radau.combine(slab.improved().stepping().radau.shares(0), stages);
    Dense.subtract(jump, 1, elements.layout().field(slab.improved().before().u(), field));
    return of(slab, medium, stages, jump);
  }

  /** In space, a function loses about its highest degree in each cell that the flow passes. */
  Lost of(Slab slab, Medium medium, List<double[]> stages, double[] jump) {
    double[] weights = slab.improved().stepping().radau.weights;
    Lost lost =
        new Lost(new double[medium.capacities.length], new double[medium.capacities.length]);
    for (int cell = 0; cell < lost.inSpace.length; cell++) {
      for (int stage = 0; stage < weights.length; stage++) {
        lost.inSpace[cell] +=
            slab.improved().length()
                * medium.flows.throughflows[cell]
                * weights[stage]
                * squares.top(cell, stages.get(stage));
      }
      lost.inTime[cell] = medium.capacities[cell] * squares.whole(cell, jump);
    }
    return lost;
  }

  /**
   * Some energies and a slab's losses after that slab, forwards for the direction 1 and backwards
   * for -1.
   */
  double[] carry(Medium medium, double[] energies, Lost lost, Slab slab, int direction) {
    Grid grid = squares.grid();
    double[] leaving = new double[energies.length];
    double[] fading = new double[energies.length];
    for (int cell = 0; cell < leaving.length; cell++) {
      double size =
          Math.pow(grid.dimension * grid.mesh.measure(grid.meshCell[cell]), 1.0 / grid.dimension);
      leaving[cell] =
          medium.capacities[cell] > 0
              ? slab.improved().length() * medium.flows.throughflows[cell] / medium.capacities[cell]
              : 0;
      double wave =
          size
              * Math.max(
                  1.0 / squares.space().degree,
                  leaving[cell] / slab.improved().stepping().radau.stages);
      fading[cell] =
          2 * slab.improved().length() * medium.diffusivities[cell] * Math.pow(Math.PI / wave, 2);
    }
    double[] next = new double[energies.length];
    medium.flows.sweep(
        direction,
        cell ->
            (energies[cell]
                    + lost.inSpace[cell]
                    + lost.inTime[cell]
                    + medium.flows.arriving(next, leaving, cell, direction))
                / (1 + leaving[cell] + fading[cell]),
        next);
    // What goes round more often than the sweep has followed it may be anywhere.
    double[] kept = direction > 0 ? medium.keptDownstream : medium.keptUpstream;
    double circling = 0;
    double room = 0;
    for (int cell = 0; cell < next.length; cell++) {
      circling +=
          energies[cell]
              + lost.inSpace[cell]
              + lost.inTime[cell]
              - next[cell] * (1 + fading[cell] + leaving[cell] * (1 - kept[cell]));
      room += medium.capacities[cell] * (1 + fading[cell] + leaving[cell] * (1 - kept[cell]));
    }
    Dense.subtract(next, circling > 0 ? -circling / room : 0, medium.capacities);
    return next;
  }
}
