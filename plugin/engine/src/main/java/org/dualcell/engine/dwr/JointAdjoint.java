package org.dualcell.engine.dwr;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.galerkin.CoupledElements;
import org.dualcell.engine.goal.Dual;
import org.dualcell.engine.goal.GoalSupport;
import org.dualcell.engine.linalg.BlockOperator;
import org.dualcell.engine.linalg.BlockSystem;
import org.dualcell.engine.linalg.ConstrainedSystem;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.scheme.FluxBalance;
import org.dualcell.spi.Tasks;

/**
 * Solves the dual problems of fields that read each other. Each field's load is what the duals of
 * its readers make of it, as in a chain. The system's adjoint matrix corrects all duals at once
 * until they meet those loads, so it need not hold every term, and the bounds judge what remains.
 */
public final class JointAdjoint {
  /** One round is enough where the matrix is whole; each further one gains a digit or more. */
  private static final int MOST_ROUNDS = 8;

  /** A correction within this multiple of the solvers' tolerance is not made. */
  private static final double SETTLED = 10;

  /** Corrections that shrink less than this are noise. */
  private static final double SHRINKING = 0.5;

  /** The tolerance of the later corrections, which the matrix knows only roughly. */
  private static final double ROUGH = 0.01;

  /** What drives the duals of a group. */
  @FunctionalInterface
  public interface Loads {
    /** The support of a quantity in a member, given its duals in all members; or without them. */
    GoalSupport of(int quantity, int member, List<Dual> duals);
  }

  private final EquationGraph.Group group;
  private final List<Improvement> improvements;
  private final List<Adjoint> adjoints;
  private final BlockSystem system;
  private final Loads loads;

  private JointAdjoint(
      EquationGraph.Group group,
      List<Improvement> improvements,
      List<FluxBalance> balances,
      Loads loads) {
    this.group = group;
    this.improvements = improvements;
    this.loads = loads;
    adjoints = group.map(k -> new Adjoint(improvements.get(k), balances.get(k)));
    system = system(group.map(k -> adjoints.get(k).operator), true);
  }

  private BlockSystem system(List<ConstrainedSystem> diagonal, boolean adjoint) {
    List<BlockOperator.Block> blocks =
        CoupledElements.blocks(
            group,
            group.map(k -> improvements.get(k).system),
            group.map(k -> improvements.get(k).function().coefficients()),
            adjoint);
    return new BlockSystem(new BlockOperator(diagonal, blocks, UnaryOperator.identity()), adjoint);
  }

  private BlockSystem primal() {
    return system(
        group.map(
            k ->
                improvements.get(k).system.jacobian(improvements.get(k).function().coefficients())),
        false);
  }

  /**
   * Each member's Lagrangians of so many quantities.
   *
   * @param balances those of u_T
   */
  public static List<ReferenceSolution> weigh(
      EquationGraph.Group group,
      List<Improvement> improvements,
      List<FluxBalance> balances,
      int quantities,
      Loads loads) {
    JointAdjoint joint = new JointAdjoint(group, improvements, balances, loads);
    List<List<Lagrangian>> all = IntStream.range(0, quantities).mapToObj(joint::weigh).toList();
    double[] resonance = Resonance.shares(joint.system, joint::primal, improvements.get(0).form());
    return group.map(
        k ->
            joint
                .adjoints
                .get(k)
                .reference(all.stream().map(members -> members.get(k)).toList(), resonance));
  }

  private List<Lagrangian> weigh(int quantity) {
    Space space = improvements.get(0).form().space;
    List<FeFunction> z = group.map(k -> new FeFunction(space, new double[space.size]));
    List<Adjoint.Posed> goals = pose(quantity, z, List.of());
    // A value that is set passes on its whole load to the fields that it reads, one in each round.
    int handings = (int) improvements.stream().filter(own -> own.form().model.tied()).count();
    double tolerance =
        Math.max(
            improvements.get(0).tolerance(system),
            improvements.get(0).enrichment.corrected() ? 0 : Adjoint.LOOSEST);
    double last = Double.POSITIVE_INFINITY;
    for (int round = 0; ; round++) {
      List<Adjoint.Posed> before = goals;
      List<Adjoint.Posed> posed =
          pose(quantity, z, group.map(k -> before.get(k).goal().dual(z.get(k), 0)));
      goals = handings > 0 ? posed : before;
      List<double[]> residuals =
          group.map(
              k -> adjoints.get(k).operator.residual(posed.get(k).load(), z.get(k).coefficients()));
      double[] load = Vectors.join(residuals);
      double size =
          round == 0
              ? Double.POSITIVE_INFINITY
              : size(Vectors.split(system.approximate(load), group.size()), z);
      if (round >= handings
          && (size <= SETTLED * tolerance
              || round >= MOST_ROUNDS
              || (round > group.size() + handings && size > SHRINKING * last))) {
        return group.map(
            k ->
                adjoints
                    .get(k)
                    .weigh(
                        posed.get(k),
                        z.get(k),
                        improvements.get(k).system.constraints().sink(residuals.get(k))));
      }
      double[] change = new double[load.length];
      system.solve(load, change, round == 0 ? tolerance : ROUGH);
      List<double[]> changes = Vectors.split(change, group.size());
      for (int k = 0; k < changes.size(); k++) {
        Vectors.combine(Tasks.SERIAL, 1, z.get(k).coefficients(), 1, changes.get(k));
      }
      last = size;
    }
  }

  private List<Adjoint.Posed> pose(int quantity, List<FeFunction> z, List<Dual> duals) {
    return group.map(
        k -> adjoints.get(k).pose(loads.of(quantity, k, duals), z.get(k).coefficients()));
  }

  private static double size(List<double[]> changes, List<FeFunction> z) {
    return IntStream.range(0, z.size())
        .mapToDouble(
            k ->
                Vectors.largest(changes.get(k))
                    / Math.max(Double.MIN_NORMAL, Vectors.largest(z.get(k).coefficients())))
        .max()
        .orElse(0);
  }
}
