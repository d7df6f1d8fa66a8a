package org.dualcell.engine.galerkin;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.engine.law.SolvedField;
import org.dualcell.engine.linalg.BlockOperator;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.solve.Coupling;

/**
 * How the finite element equations of a group read each other.
 *
 * @param before the improved fields of all earlier equations
 * @param flows those of each member's scheme
 */
public record CoupledElements(
    EquationGraph.Group group, List<SolvedField> before, List<Supplier<SolvedField.Flows>> flows)
    implements Coupling<GalerkinSystem> {

  @Override
  public List<GalerkinSystem> reading(List<GalerkinSystem> equations, List<double[]> fields) {
    List<SolvedField> all =
        Stream.concat(
                before.stream(),
                IntStream.range(0, equations.size())
                    .mapToObj(k -> equations.get(k).field(fields.get(k), flows.get(k))))
            .toList();
    return group.map(k -> equations.get(k).reading(all));
  }

  @Override
  public List<BlockOperator.Block> blocks(
      List<GalerkinSystem> equations,
      List<double[]> fields,
      List<double[]> residuals,
      double[] scales) {
    return blocks(group, equations, fields, false);
  }

  /** The derivatives of the equations by the fields that they read, or the adjoints of those. */
  public static List<BlockOperator.Block> blocks(
      EquationGraph.Group group,
      List<GalerkinSystem> equations,
      List<double[]> fields,
      boolean adjoint) {
    List<CouplingMatrix.Solved> solved =
        group.map(
            k ->
                new CouplingMatrix.Solved(
                    equations.get(k).form(), equations.get(k).function(fields.get(k))));
    int corners = equations.get(0).model().grid.corners;
    List<BlockOperator.Block> blocks = new ArrayList<>();
    for (int reader = 0; reader < group.size(); reader++) {
      for (int read = 0; read < group.size(); read++) {
        int field = group.from() + read;
        if (group.graph().reads(group.from() + reader, field)) {
          CouplingMatrix matrix =
              new CouplingMatrix(
                  solved.get(reader),
                  solved.get(read),
                  field,
                  group.graph().readsGradient(field) ? corners : 1,
                  adjoint);
          blocks.add(
              new BlockOperator.Block(
                  adjoint ? read : reader,
                  adjoint ? reader : read,
                  group.blame(reader, matrix::assemble)));
        }
      }
    }
    return blocks;
  }
}
