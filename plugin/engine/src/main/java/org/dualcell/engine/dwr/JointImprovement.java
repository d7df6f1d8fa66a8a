package org.dualcell.engine.dwr;

import java.util.List;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.galerkin.CoupledElements;
import org.dualcell.engine.galerkin.GalerkinSystem;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.solve.Contraction;
import org.dualcell.engine.solve.FieldSystem;
import org.dualcell.engine.solve.Newton;
import org.jspecify.annotations.Nullable;

/** Finds the improved solutions of fields that read each other, by Newton's method for them all. */
public final class JointImprovement {
  /** It starts from the scheme's solution, but laws that degenerate slow it. */
  private static final int MOST_STEPS = 30;

  /** A mesh that needs shorter steps is too coarse, and its uncertainty says so. */
  private static final double LEAST_SHARE = 1.0 / 8;

  /**
   * One field's result.
   *
   * @param system the one that suits u+, and reads the others'
   * @param previous the iterate before, if the iteration has not settled
   * @param precision the relative tolerance of its solvers
   */
  public record Member(
      GalerkinSystem system,
      FeFunction u,
      @Nullable FeFunction previous,
      Enrichment enrichment,
      double precision) {}

  private JointImprovement() {}

  /**
   * Improves a function of each of a group's systems.
   *
   * @param pointwise whether a quantity takes any of them at a point
   */
  public static List<Member> of(
      CoupledElements coupling,
      List<GalerkinSystem> systems,
      List<FeFunction> starts,
      Enrichment enrichment,
      boolean pointwise) {
    double precision = enrichment.solverTolerance(pointwise);
    FieldSystem<GalerkinSystem> whole = new FieldSystem<>(coupling, systems);
    double[] start =
        whole.prescribed(
            Vectors.join(
                coupling
                    .group()
                    .map(k -> systems.get(k).lift().applyTo(starts.get(k)).coefficients())));
    // Where values read fields, the duals correct too little of what a last step leaves.
    double lastStep =
        enrichment.corrected()
            ? precision
            : Improvement.lastStep(whole.relaxation() > 0, enrichment, precision);
    Newton<FieldSystem<GalerkinSystem>> newton =
        new Newton<>(
            whole,
            start,
            new Contraction<>(LEAST_SHARE, lastStep, precision),
            new Newton.Limits(MOST_STEPS, precision, 0, operator -> Contraction.TOLERANCE));
    boolean settled = newton.run();
    List<GalerkinSystem> found = newton.system().at(newton.solution());
    List<double[]> fields = whole.split(newton.solution());
    List<double[]> before = whole.split(newton.previous());
    return coupling
        .group()
        .map(
            k -> {
              GalerkinSystem own = found.get(k);
              return new Member(
                  own,
                  own.function(fields.get(k)),
                  settled ? null : own.function(before.get(k)),
                  enrichment,
                  precision);
            });
  }
}
