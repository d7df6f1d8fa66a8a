package org.dualcell.engine.scheme;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.solve.FieldSystem;

/**
 * Refuses fields that tie only each other's level, as two closed bodies do that exchange heat. The
 * matrix of what each gains in all, when each is raised by a constant, is then singular.
 */
final class CommonLevel {
  /** The share of a field's spread by which it is raised and lowered. */
  private static final double SHIFT = 1e-4;

  /** Beside the exchange between the fields, a weaker tie is the differences' own error. */
  private static final double LOOSE = 1e-9;

  private CommonLevel() {}

  static void check(EquationGraph.Group group, FieldSystem<SchemeSystem> system, double[] u) {
    List<SchemeSystem> equations = system.at(u);
    int[] free =
        IntStream.range(0, group.size()).filter(k -> floats(equations.get(k).model())).toArray();
    double[][] gains = new double[free.length][free.length];
    for (int column = 0; free.length > 1 && column < free.length; column++) {
      for (int side = -1; side <= 1; side += 2) {
        List<double[]> moved = system.split(u);
        double[] field = moved.get(free[column]);
        double shift = side * SHIFT * Range.scaleOf(field);
        Arrays.setAll(field, vertex -> field[vertex] + shift);
        List<double[]> residuals =
            system.split(
                system.residualIfDefined(Vectors.join(moved)).orElse(new double[u.length]));
        for (int row = 0; row < free.length; row++) {
          gains[row][column] += side * Vectors.sum(residuals.get(free[row]));
        }
      }
    }
    if (free.length > 1 && singular(gains)) {
      List<String> names =
          IntStream.of(free)
              .mapToObj(k -> group.graph().nodes.get(group.from() + k).name())
              .toList();
      throw new InputException(
          group.graph().nodes.get(group.from() + free[0]).subject() + ".boundary",
          "nothing fixes the common level of the fields "
              + String.join(", ", names)
              + ": they only exchange with each other. Set a value or a transfer on some part of"
              + " the boundary, or add a reaction");
    }
  }

  private static boolean floats(Model model) {
    return model.mean.isEmpty()
        && IntStream.range(0, model.grid.vertexCount).noneMatch(model::given);
  }

  /** Whether elimination leaves a pivot that is nothing beside the terms from which it comes. */
  private static boolean singular(double[][] matrix) {
    double[][] sizes =
        Arrays.stream(matrix)
            .map(row -> Arrays.stream(row).map(Math::abs).toArray())
            .toArray(double[][]::new);
    for (int k = 0; k < matrix.length; k++) {
      if (Math.abs(matrix[k][k]) <= LOOSE * sizes[k][k]) {
        return sizes[k][k] > 0;
      }
      for (int row = k + 1; row < matrix.length; row++) {
        double factor = matrix[row][k] / matrix[k][k];
        for (int column = k; column < matrix.length; column++) {
          matrix[row][column] -= factor * matrix[k][column];
          sizes[row][column] += Math.abs(factor * matrix[k][column]);
        }
      }
    }
    return false;
  }
}
