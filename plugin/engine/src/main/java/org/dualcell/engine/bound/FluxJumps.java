package org.dualcell.engine.bound;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Interpolation;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;

/** Holds what leaves each cell through each side, until both cells of a side are known. */
final class FluxJumps {
  private final Grid grid;
  private final ResidualWeights weights;
  private final int exactness;
  private final Rule sideRule;

  /** For each side of each cell, the outward flux at the points of {@link #sideRule}. */
  private final float[] outflux;

  private final float[] conductances;

  /** Keep both within the range of single precision. */
  private final double fluxUnit;

  private final double conductanceUnit;

  /** The side rule by the corners that it lies on, in two bits each. */
  private final Rule[] rules = new Rule[1 << 6];

  /** For the flux of a function. */
  FluxJumps(Grid grid, ResidualWeights weights, FeFunction function) {
    this.grid = grid;
    this.weights = weights;
    exactness = 2 * function.space().degree - 2;
    sideRule = Rule.of(grid.dimension - 1, exactness);
    outflux = new float[grid.cells.length * sideRule.size()];
    conductances = new float[grid.cells.length];
    Range diffusion = Range.of(weights.diffusion, grid.cellCount);
    conductanceUnit = Math.max(diffusion.most(), 1e-200) / grid.extent();
    fluxUnit = conductanceUnit * Math.max(Vectors.largest(function.coefficients()), 1e-100);
    Arrays.fill(rules, sideRule);
    for (int code = 0; code < 1 << (2 * grid.dimension); code++) {
      int[] corners = Arrays.copyOf(new int[] {code & 3, code >> 2 & 3, code >> 4}, grid.dimension);
      rules[code] =
          Arrays.stream(corners).filter(corner -> corner < grid.corners).distinct().count()
                  == corners.length
              ? Rule.onCorners(exactness, corners)
              : sideRule;
    }
  }

  /**
   * Names a side by its corners in the order of their vertices, so that both its cells have the
   * same points.
   */
  private int code(Simplex simplex, int opposite) {
    int code = 0;
    for (int corner = 0; corner < grid.corners; corner++) {
      int rank = 0;
      for (int other = 0; other < grid.corners; other++) {
        rank += other != opposite && simplex.vertex[other] < simplex.vertex[corner] ? 1 : 0;
      }
      code |= corner == opposite ? 0 : corner << (2 * rank);
    }
    return code;
  }

  /** What one thread does with each cell that a form has loaded. */
  Runnable recorder(StrongForm form) {
    double[][] jets = new double[rules.length][];
    Interpolation[] tabulated = new Interpolation[rules.length];
    Simplex simplex = form.element.simplex;
    return () -> {
      for (int opposite = 0; opposite < grid.corners; opposite++) {
        int code = code(simplex, opposite);
        if (!form.interpolation.equals(tabulated[code])) {
          tabulated[code] = form.interpolation;
          jets[code] = form.interpolation.jets(rules[code]);
        }
        int side = simplex.cell * grid.corners + opposite;
        double factor = form.flux.height(opposite) / fluxUnit;
        for (int point = 0; point < sideRule.size(); point++) {
          outflux[side * sideRule.size() + point] =
              (float) (form.flux.outflow(jets[code], point, opposite) * factor);
        }
        conductances[side] = (float) (weights.conductance(simplex, opposite) / conductanceUnit);
      }
    };
  }

  /** Takes a source on an inner side of the loaded cell into account. */
  void addSource(Element element, int opposite, DoubleSupplier density) {
    Rule rule = rules[code(element.simplex, opposite)];
    for (int point = 0; point < rule.size(); point++) {
      element.moveTo(rule, point);
      outflux[(element.simplex.cell * grid.corners + opposite) * rule.size() + point] -=
          (float) (density.getAsDouble() * element.facetStretch(opposite) / fluxUnit);
    }
  }

  /** Adds (d / 12 A) |flux jump|^2 / 2 to each cell. */
  void addTo(double[] squares) {
    Blocks.forEach(
        grid.tasks,
        grid.cellCount,
        (from, to) -> {
          Simplex simplex = new Simplex(grid);
          for (int cell = from; cell < to; cell++) {
            simplex.load(cell);
            for (int corner = 0; corner < grid.corners; corner++) {
              squares[cell] +=
                  weighted(cell * grid.corners + corner)
                      * simplex.facetMeasure(corner)
                      / (24 * grid.meanCircumference(cell));
            }
          }
        });
  }

  private double weighted(int side) {
    int twin = grid.twin(side);
    if (twin < 0) {
      return 0;
    }
    double mean = 0;
    int points = sideRule.size();
    for (int k = 0; k < points; k++) {
      double jump = (double) outflux[side * points + k] + outflux[twin * points + k];
      mean += sideRule.weights()[k] * jump * jump;
    }
    double conductance = conductanceUnit * ((double) conductances[side] + conductances[twin]) / 2;
    return conductance > 0 ? mean * fluxUnit * (fluxUnit / conductance) : 0;
  }
}
