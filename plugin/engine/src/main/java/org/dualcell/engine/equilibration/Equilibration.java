package org.dualcell.engine.equilibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.problem.Poles;

/**
 * Finds the {@link Representation} of some residuals, by fluxes in the {@link BdmBasis} whose
 * normal components are continuous and which balance every cell.
 *
 * <p>One sweep projects the residuals and condenses each cell, the {@link LinkFlows} are found on
 * the whole mesh, and a second sweep measures the result. Only that one decides the norms: a poor
 * search makes them larger, never wrong. The functions need not solve any discrete equation.
 */
public final class Equilibration {
  /** How hard the flux is sought. */
  public enum Effort {
    /** A flux that balances, and is of one degree less than the functions. */
    QUICK,

    /** The flux of the functions' degree with nearly the least energy. */
    SHARP,
    /**
     * The same where cells are slender. A flux along such a cell costs so much that no iteration
     * finds the best; so the norm gets a diffusion along them, as if they were stouter. It then
     * sees only errors that vary across them, and proves nothing.
     */
    ACROSS
  }

  /** In the order of the residuals. */
  public final List<Representation> representations;

  private final WeakForm form;
  private final Grid grid;
  private final BdmBasis basis;

  /** Whether there are point masses, beside whose energy all other is next to nothing. */
  private final boolean pointed;

  private final Supplier<CellFlux> workers;

  /** By residual, cell, side and mode. */
  private final double[][] corrections;

  private final double[] reactions;
  private final double[] squaredDiameters;
  private volatile boolean degenerate;

  /** For residuals that read the law at a function. */
  public Equilibration(
      WeakForm form, FeFunction u, List<Residual> residuals, EnergyNorm norm, Effort effort) {
    this.form = form;
    grid = form.model.grid;
    pointed = PointMasses.any(residuals);
    boolean quick = effort == Effort.QUICK && !pointed;
    // A flow's flux b u, and that of a diffusion which vanishes somewhere, need the functions' own
    // degree.
    boolean lower =
        quick
            && !form.model.convective
            && !grid.revolved()
            && Poles.ofDiffusionOrInverse(form.model).isEmpty();
    basis = BdmBasis.of(grid.dimension, form.space.degree - (lower ? 1 : 0));
    PointMasses masses = new PointMasses(residuals, basis);
    workers =
        () ->
            new CellFlux(
                new CellSamples(form, u, residuals, basis, norm, effort == Effort.ACROSS),
                basis,
                masses);
    int count = residuals.size();
    representations =
        Stream.generate(() -> new Representation(grid, basis.degree)).limit(count).toList();
    corrections = new double[count][grid.cells.length * basis.perSide];
    reactions = new double[grid.cellCount];
    squaredDiameters = new double[grid.cellCount];
    SideEnergy energy = new SideEnergy(grid, basis, count, !quick);
    double[][] sources = new double[count][grid.cellCount];
    sweep(cell -> condense(cell, energy, sources));
    if (pointed) {
      energy.dominate();
    }
    SideLoads loads = new SideLoads(form, u, residuals, basis, norm, corrections);
    Links links =
        new Links(form.model, loads, reactions, side -> energy.diagonal[side * basis.perSide]);
    List<double[][]> flows = new ArrayList<>();
    for (int residual = 0; residual < count; residual++) {
      flows.add(equilibrate(residual, links, energy, sources[residual]));
    }
    double[] misjudged = new double[grid.cellCount];
    double[] hidden = new double[grid.cellCount];
    form.quadrature.resistanceLeftovers(
        (cell, likely, between) -> {
          misjudged[cell] += likely;
          hidden[cell] += between;
        });
    sweep(
        worker -> {
          int cell = worker.samples.simplex.cell;
          worker.solve(corrections);
          double missed =
              hidden[cell]
                  + (misjudged[cell] > 0 ? worker.samples.contrast() * misjudged[cell] : 0);
          CellNorms.measure(worker, basis, missed, representations);
        });
    new SideNorms(form.model, loads, links, squaredDiameters).measure(flows, representations);
  }

  /** Whether the diffusion is positive definite at every point that was looked at. */
  public boolean definite() {
    return !degenerate;
  }

  private void sweep(Consumer<CellFlux> visitor) {
    Queue<CellFlux> idle = new ConcurrentLinkedQueue<>();
    Blocks.forEach(
        grid.tasks,
        grid.cellCount,
        Math.min(form.block(), grid.cellCount / 8 + 1),
        (from, to) -> {
          CellFlux worker = Objects.requireNonNullElseGet(idle.poll(), workers);
          for (int cell = from; cell < to; cell++) {
            worker.load(cell);
            visitor.accept(worker);
          }
          idle.add(worker);
        });
  }

  private void condense(CellFlux worker, SideEnergy energy, double[][] sources) {
    int cell = worker.samples.simplex.cell;
    worker.condense(energy);
    reactions[cell] = worker.samples.reaction;
    squaredDiameters[cell] = worker.samples.squaredDiameter;
    if (worker.samples.degenerate) {
      degenerate = true;
    }
    for (int residual = 0; residual < sources.length; residual++) {
      double[] outflows = worker.outflows[residual];
      System.arraycopy(outflows, 0, corrections[residual], cell * outflows.length, outflows.length);
      sources[residual][cell] = worker.unbalanced[residual][0];
    }
  }

  private double[][] equilibrate(int residual, Links links, SideEnergy energy, double[] inCells) {
    double[] tau = corrections[residual];
    double[] sources = Arrays.copyOf(inCells, links.nodes);
    for (int side = 0; side < grid.cells.length; side++) {
      sources[side / grid.corners] += tau[side * basis.perSide];
    }
    LinkFlows flows = new LinkFlows(links, energy, basis.perSide, tau, sources, grid.tasks);
    if (pointed) {
      flows.relax(residual);
    } else if (energy.whole) {
      flows.minimise(residual);
    }
    representations.get(residual).unbalanced = flows.unbalanced;
    return flows.flows;
  }
}
