package org.dualcell.engine.adapt;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import org.dualcell.InputException;
import org.dualcell.Run;
import org.dualcell.engine.estimate.ErrorEstimator;
import org.dualcell.engine.estimate.LocalisedError;
import org.dualcell.engine.fem.Basis;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Simplex;

/** Takes another code's quadratic solution, and finds the degree that shows its error. */
final class OutsideSolution {

  /** The degrees that are tried. At a corner, degree p misses about (2 / p)^2.7 of the error. */
  private static final int[] DEGREES = {3, 5, 6};

  /** An estimate whose uncertainty is below this share of it needs no higher one. */
  private static final double SHARP = 0.15;

  /** The bytes that an estimate takes for each entry of the cells' matrices, with room to spare. */
  private static final double BYTES_PER_ENTRY = 60;

  private OutsideSolution() {}

  /** The function with a linear part and the middles of {@link Run#judge}, if there are any. */
  static Optional<FeFunction> quadratic(Grid grid, FeFunction linear, double[] middles) {
    if (middles.length == 0) {
      return Optional.empty();
    }
    Element element = new Element(grid, grid.quadratic());
    int edges = element.simplex.edges;
    if (middles.length != edges * grid.cellCount
        || !Arrays.stream(middles).allMatch(Double::isFinite)) {
      throw new InputException(
          "a quadratic solution needs a finite value in the middle of each edge: "
              + edges
              + " for each of the "
              + grid.cellCount
              + " cells");
    }
    FeFunction quadratic = linear.in(grid.quadratic());
    for (int cell = 0; cell < grid.cellCount; cell++) {
      element.load(cell, linear);
      for (int edge = 0; edge < edges; edge++) {
        double[] middle = new double[4];
        middle[Simplex.from(edge)] = 0.5;
        middle[Simplex.to(edge)] = 0.5;
        element.moveTo(middle, 0);
        quadratic.coefficients()[element.unknown(grid.corners + edge)] =
            (middles[grid.meshCell[cell] * edges + edge] - element.value)
                / element.basisValue(grid.corners + edge);
      }
    }
    return Optional.of(quadratic);
  }

  /**
   * The findings at the first degree that is sharp, or at the last that the memory allows.
   *
   * @param fixed a degree above 2 that is to be taken in any case
   */
  static ErrorEstimator.Findings sharply(
      Grid grid, int fixed, IntFunction<ErrorEstimator.Findings> atDegree) {
    int[] degrees =
        fixed > 2
            ? new int[] {fixed}
            : Arrays.stream(DEGREES)
                .filter(degree -> degree == DEGREES[0] || fits(grid, degree))
                .toArray();
    for (int next = 0; ; next++) {
      ErrorEstimator.Findings findings = atDegree.apply(degrees[next]);
      if (next == degrees.length - 1
          || findings.goals().stream().allMatch(OutsideSolution::sharp)) {
        return findings;
      }
    }
  }

  private static boolean fits(Grid grid, int degree) {
    return BYTES_PER_ENTRY * grid.cellCount * Math.pow(Basis.size(grid.dimension, degree), 2)
        < Runtime.getRuntime().maxMemory();
  }

  private static boolean sharp(LocalisedError goal) {
    return goal.uncertainty().total() <= SHARP * Math.abs(goal.error());
  }
}
