package org.dualcell.engine.bound;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.dwr.ReferenceSolution;
import org.dualcell.engine.equilibration.DualResidual;
import org.dualcell.engine.equilibration.EnergyNorm;
import org.dualcell.engine.equilibration.Equilibration;
import org.dualcell.engine.equilibration.PointMasses;
import org.dualcell.engine.equilibration.PrimalResidual;
import org.dualcell.engine.equilibration.Residual;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.fem.Spectrum;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.Dual;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.Axis;
import org.dualcell.engine.problem.Model;
import org.jspecify.annotations.Nullable;

/**
 * The {@link ResidualNorms} of an improved solution and of its duals, and the errors that they
 * imply.
 */
public final class ImpliedErrors {
  /** Residuals at a point where materials meet show the error up to a contrast of about this. */
  private static final double CONTRAST = 8;

  /**
   * The ratio of a cell's times, along and across, beyond which equilibration no longer settles.
   */
  private static final double SLENDER = 2000;

  /** In 3D it costs more than it saves once a share of the cells is beyond a far lower ratio. */
  private static final double SLENDER_3D = 30;

  private static final double MANY = 0.05;

  final WeakForm form;
  final FeFunction improved;
  final ResidualWeights weights;
  final ResidualNorms primal;
  final CellFlows flows;

  /** Those of the primal. */
  final Streaks streaks;

  /**
   * Those of the primal and of the duals, in that order, where the strong residuals do not serve.
   */
  final Optional<Equilibration> equilibration;

  /** Whether the cells are too thin for a flux of nearly the least energy to be found. */
  public final boolean slender;

  /** Whether the diffusion jumps inside any cell. */
  final boolean cut;

  /** Whether a quantity reads the error at a point, which may lie within a narrow source. */
  private final boolean pointwise;

  private final List<Dual> duals;
  private final List<ResidualNorms> ofDuals = new ArrayList<>();

  /**
   * Strong residuals are cheap and robust for a flow, but weigh a cell by one diffusion, and so
   * miss what barriers, cross points and thin bores do. Equilibrated fluxes see all of these. They
   * are also the sharper for plain diffusion, unless a point mass spreads its noise through them,
   * or a skin source has no small norm.
   */
  ImpliedErrors(ReferenceSolution reference, Scrutiny scrutiny) {
    form = reference.form();
    improved = reference.improved();
    weights = new ResidualWeights(form, improved);
    duals = reference.quantities().stream().map(Lagrangian::dual).toList();
    pointwise =
        reference.quantities().stream().anyMatch(quantity -> quantity.functional().pointwise());
    Model model = form.model;
    BitSet cutCells = form.cutDiffusion();
    cut = !cutCells.isEmpty();
    slender =
        beyond(SLENDER) > 0
            || (model.grid.dimension == 3 && beyond(SLENDER_3D) > MANY * model.grid.cellCount);
    List<Residual> residuals = residuals(reference);
    boolean plain =
        !model.convective
            && !model.nonlinear
            && !PointMasses.any(residuals)
            && !form.quadrature.layered()
            && !slender;
    equilibration =
        model.grid.dimension > 1 && (cut || (plain && scrutiny.decisive()) || heterogeneous())
            ? Optional.of(
                new Equilibration(
                    form,
                    improved,
                    residuals,
                    EnergyNorm.STREAMLINE,
                    slender ? Equilibration.Effort.ACROSS : scrutiny.effort()))
            : Optional.empty();
    primal = norms(0, null, cutCells);
    flows = new CellFlows(form, improved);
    streaks = new Streaks(model.grid, flows, weights, primal.inside, 1);
    for (Dual dual : duals) {
      ofDuals.add(norms(ofDuals.size() + 1, dual, cutCells));
    }
  }

  private long beyond(double ratio) {
    return IntStream.range(0, weights.tau.length)
        .filter(cell -> weights.tau[cell] > ratio * weights.tauAcross[cell])
        .count();
  }

  private static List<Residual> residuals(ReferenceSolution reference) {
    return Stream.<Residual>concat(
            Stream.of(new PrimalResidual(reference.form(), reference.sink())),
            reference.quantities().stream().map(quantity -> new DualResidual(quantity.dual())))
        .toList();
  }

  /** Whether the diffusion, or the radius that multiplies it, leaps at some vertex. */
  private boolean heterogeneous() {
    Grid grid = form.model.grid;
    List<Material> materials = form.model.materials;
    boolean varies = materials.size() > 1 || materials.get(0).diffusion.varies;
    double[] least = new double[varies || grid.revolved() ? grid.vertexCount : 0];
    double[] most = new double[least.length];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    for (int k = 0; least.length > 0 && k < grid.cells.length; k++) {
      int vertex = grid.cells[k];
      int cell = k / grid.corners;
      double diffusion = varies ? weights.diffusion[cell] : 1;
      double mean = grid.meanCircumference(cell);
      // On the axis itself the radius is 0, and nothing passes.
      double ring =
          grid.circumference(vertex) > Axis.ROUNDING * mean ? grid.circumference(vertex) : mean;
      least[vertex] = Math.min(least[vertex], diffusion * ring);
      most[vertex] = Math.max(most[vertex], diffusion * mean);
    }
    return IntStream.range(0, least.length)
        .anyMatch(vertex -> most[vertex] > CONTRAST * least[vertex]);
  }

  private ResidualNorms norms(int residual, @Nullable Dual dual, BitSet cutCells) {
    boolean strong = equilibration.isEmpty() || form.model.convective || slender;
    ResidualNorms norms = new ResidualNorms(form, weights, improved, dual, pointwise);
    if (strong) {
      // Beside a jump they would pair one material's diffusion with the other's gradient.
      norms.takeStrongResiduals(equilibration.isEmpty() ? new BitSet() : cutCells);
    }
    equilibration.ifPresent(found -> norms.take(found.representations.get(residual)));
    norms.addBoundaries(strong);
    weights.misalignment.ifPresent(found -> norms.addMisalignment(found, strong));
    return norms;
  }

  ResidualNorms of(Dual dual) {
    return ofDuals.get(duals.indexOf(dual));
  }

  /** The mesh's cells in which misalignment makes most of some function's error. */
  public BitSet misaligned() {
    int[] meshCell = form.model.grid.meshCell;
    BitSet cells = new BitSet();
    Stream.concat(Stream.of(primal), ofDuals.stream())
        .flatMapToInt(
            norms ->
                IntStream.range(0, meshCell.length).filter(cell -> norms.misalignment[cell] > 2))
        .forEach(cell -> cells.set(meshCell[cell]));
    return cells;
  }

  /** The mean density of the error's energy in a cell. */
  double energy(ResidualNorms norms, int cell) {
    Grid grid = form.model.grid;
    return (norms.inside[cell] + norms.boundary[cell])
        / (grid.mesh.measure(grid.meshCell[cell]) * grid.meanCircumference(cell));
  }

  RmsErrors primalErrors() {
    return errors(primal);
  }

  /** The same with what has come from upstream, which a nonlinear law feels as well. */
  RmsErrors travelledErrors() {
    RmsErrors errors = primalErrors();
    Arrays.setAll(
        errors.value(),
        cell -> Math.hypot(errors.value()[cell], Math.sqrt(streaks.meanSquare(cell))));
    return errors;
  }

  /** Moves each cell's term for {@link #travelledErrors} to the cells where those have arisen. */
  double[] atCauses(double[] terms, RmsErrors travelled) {
    double[] felt = new double[streaks.carried.length];
    Arrays.setAll(
        felt,
        cell ->
            travelled.value()[cell] > 0
                ? terms[cell]
                    * Math.min(
                        1,
                        Math.pow(Math.sqrt(streaks.meanSquare(cell)) / travelled.value()[cell], 2))
                : 0);
    double[] moved = terms.clone();
    if (Vectors.sum(felt) > 0) {
      Arrays.setAll(moved, cell -> terms[cell] - felt[cell]);
      Vectors.spread(Vectors.sum(felt), streaks.causes(felt), moved);
    }
    return moved;
  }

  RmsErrors errors(ResidualNorms norms) {
    Grid grid = form.model.grid;
    RmsErrors errors = new RmsErrors(new double[grid.cellCount], new double[grid.cellCount]);
    Spectrum spectrum = new Spectrum(grid, form.space);
    Simplex simplex = new Simplex(grid);
    for (int cell = 0; cell < grid.cellCount; cell++) {
      double energy = energy(norms, cell);
      double square = weights.tau[cell] * energy;
      if (weights.stretched(cell)) {
        spectrum.load(cell, norms.function().coefficients());
        double factor = norms.misalignment[cell];
        square =
            Math.min(
                square, factor * (weights.tauAcross[cell] * energy + factor * spectrum.missed()));
      }
      errors.value()[cell] = Math.sqrt(square);
      simplex.load(cell);
      // Where flow or reaction dominates, the gradient's error is at most that of the values over
      // the cell's size.
      errors.slope()[cell] =
          Math.min(
              Math.sqrt(energy / Math.max(weights.diffusion[cell], Double.MIN_NORMAL)),
              form.space.degree * form.space.degree * errors.value()[cell] / simplex.thickness());
    }
    return errors;
  }
}
