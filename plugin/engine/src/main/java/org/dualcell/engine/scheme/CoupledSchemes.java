package org.dualcell.engine.scheme;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.engine.fem.CellMaps;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.law.SolvedField;
import org.dualcell.engine.linalg.BlockOperator;
import org.dualcell.engine.linalg.ConstrainedSystem;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.solve.Coupling;
import org.dualcell.engine.solve.FieldSystem;

/**
 * How the schemes of a group read each other. Their derivatives by the fields are differences, of
 * many vertices at once, and so follow upwind weights and a carrier's face fluxes too.
 *
 * @param before the fields of all earlier equations
 * @param inertia the share of each row's size that is added to its diagonal, for a step in
 *     pseudo-time
 */
public record CoupledSchemes(EquationGraph.Group group, List<SolvedField> before, double inertia)
    implements Coupling<SchemeSystem> {

  @Override
  public List<SchemeSystem> reading(List<SchemeSystem> equations, List<double[]> fields) {
    List<SchemeSystem> reading = new ArrayList<>();
    Stream<SolvedField> own =
        IntStream.range(0, equations.size())
            .mapToObj(
                k -> {
                  Model model = equations.get(k).model();
                  double[] u = fields.get(k);
                  return model.field(
                      model.grid.linear(u),
                      CellMaps.NONE,
                      Range.scaleOf(u),
                      new FaceFlows(() -> reading.get(k).scheme(), u));
                });
    List<SolvedField> all = Stream.concat(before.stream(), own).toList();
    equations.forEach(equation -> reading.add(equation.reading(all)));
    return reading;
  }

  @Override
  public ConstrainedSystem jacobian(SchemeSystem equation, double[] u) {
    Scheme.Assembly assembly = equation.scheme().assemble(u, true);
    SparseMatrix matrix = assembly.operator().matrix();
    for (int row = 0; inertia > 0 && row < matrix.rows; row++) {
      matrix.values[matrix.find(row, row)] +=
          inertia
              * Vectors.sumOfSizes(
                  Arrays.copyOfRange(matrix.values, matrix.start[row], matrix.start[row + 1]));
    }
    return equation.determined(assembly, u);
  }

  @Override
  public List<BlockOperator.Block> blocks(
      List<SchemeSystem> equations,
      List<double[]> fields,
      List<double[]> residuals,
      double[] scales) {
    List<BlockOperator.Block> blocks = new ArrayList<>();
    for (int row = 0; row < equations.size(); row++) {
      Model model = equations.get(row).model();
      SparseMatrix pattern = model.pattern(model.grid.linear());
      int[] colours = new int[0];
      for (int column = 0; column < equations.size(); column++) {
        if (group.graph().reads(group.from() + row, group.from() + column)) {
          boolean local =
              atVerticesOnly(model) && !group.graph().readsGradient(group.from() + column);
          colours = local || colours.length > 0 ? colours : colours(pattern);
          BlockOperator.Block block =
              new BlockOperator.Block(
                  row, column, local ? diagonal(pattern.rows) : pattern.zeros());
          difference(
              block,
              local ? new int[pattern.rows] : colours,
              equations,
              fields,
              residuals.get(row),
              FieldSystem.STEP * scales[column]);
          blocks.add(block);
        }
      }
    }
    return blocks;
  }

  /** Whether it reads fields only in its sources, which the scheme takes at the vertices. */
  private static boolean atVerticesOnly(Model model) {
    return model.mortars.isEmpty()
        && model.materials.stream()
            .flatMap(material -> material.terms(Law.Part.TRANSPORT).stream())
            .noneMatch(term -> term.coupled);
  }

  private static SparseMatrix diagonal(int rows) {
    return new SparseMatrix(
        rows,
        IntStream.rangeClosed(0, rows).toArray(),
        IntStream.range(0, rows).toArray(),
        new double[rows]);
  }

  /** Numbers for the columns, of which no row has one twice. */
  private static int[] colours(SparseMatrix pattern) {
    int[] colours = new int[pattern.rows];
    BitSet taken = new BitSet();
    for (int column = 0; column < colours.length; column++) {
      taken.clear();
      for (int k = pattern.start[column]; k < pattern.start[column + 1]; k++) {
        int row = pattern.columns[k];
        for (int m = pattern.start[row];
            m < pattern.start[row + 1] && pattern.columns[m] < column;
            m++) {
          taken.set(colours[pattern.columns[m]]);
        }
      }
      colours[column] = taken.nextClearBit(0);
    }
    return colours;
  }

  private void difference(
      BlockOperator.Block block,
      int[] colours,
      List<SchemeSystem> equations,
      List<double[]> fields,
      double[] residual,
      double step) {
    SparseMatrix matrix = block.matrix();
    for (int colour = 0, count = IntStream.of(colours).max().orElse(0) + 1;
        colour < count;
        colour++) {
      double taken = step;
      double[] moved;
      try {
        moved = residualAfter(block, colours, colour, taken, equations, fields);
      } catch (InputException outOfRange) {
        taken = -step;
        moved = residualAfter(block, colours, colour, taken, equations, fields);
      }
      for (int row = 0; row < matrix.rows; row++) {
        for (int k = matrix.start[row]; k < matrix.start[row + 1]; k++) {
          matrix.values[k] =
              colours[matrix.columns[k]] == colour
                  ? (moved[row] - residual[row]) / taken
                  : matrix.values[k];
        }
      }
    }
  }

  private double[] residualAfter(
      BlockOperator.Block block,
      int[] colours,
      int colour,
      double step,
      List<SchemeSystem> equations,
      List<double[]> fields) {
    double[] field = fields.get(block.column());
    double[] moved = new double[field.length];
    Arrays.setAll(moved, vertex -> field[vertex] + (colours[vertex] == colour ? step : 0));
    List<double[]> others = new ArrayList<>(fields);
    others.set(block.column(), moved);
    return group.blame(
        block.row(),
        () -> reading(equations, others).get(block.row()).residual(fields.get(block.row())));
  }
}
