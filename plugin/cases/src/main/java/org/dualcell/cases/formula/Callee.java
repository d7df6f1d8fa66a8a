package org.dualcell.cases.formula;

import java.util.Arrays;
import java.util.Optional;
import org.dualcell.Coefficient;
import org.dualcell.Enclosure;

/**
 * A function that a formula calls: data, of position, or a table, of u.
 *
 * @param knots where a table has kinks
 */
record Callee(Coefficient function, double[] knots) {
  /** What it can do where a table's argument, or else the position, is as given. */
  Affine enclose(Operation operation, Affine argument, double[][] corners) {
    boolean table = operation == Operation.TABLE;
    Optional<Enclosure> known =
        function.enclose(table ? at(argument.low(), argument.high()) : corners);
    if (known.isEmpty()) {
      return Affine.unbounded(corners.length);
    }
    Enclosure own = known.get();
    if (table && own.smooth()) {
      return argument.through(u -> function.at(0, 0, 0, u), own.low(), own.high(), true);
    }
    double rough = table && argument.rough() > 0 ? own.high() - own.low() : own.rough();
    return Affine.between(corners.length, own.low(), own.high(), rough, own.smooth());
  }

  /** The corners at which a table has these arguments. */
  static double[][] at(double... arguments) {
    return Arrays.stream(arguments)
        .mapToObj(u -> new double[] {0, 0, 0, u})
        .toArray(double[][]::new);
  }
}
