package org.dualcell.engine.equilibration;

import java.util.Arrays;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.Vectors;

/**
 * The local problem of equilibration, on one cell at a time; each thread has its own.
 *
 * <p>With P the projection onto the {@link BdmBasis}, the flux is sigma = tau - P H. The correction
 * tau is as small as the error, and costs its own energy, plus that of the divergence which it
 * leaves to a reaction. Its modes inside the cell are eliminated.
 */
final class CellFlux {
  final CellSamples samples;

  /** By residual: the coefficients of P H, and then of -sigma once the cell is {@link #solve}d. */
  final double[][] coefficients;

  /** By residual, the moments of F. */
  final double[][] sources;

  /** By residual, the moments of F - div P H, and then of F + div sigma. */
  final double[][] unbalanced;

  /** By residual, the modes of P H on the sides, in the order of the cell's corners. */
  final double[][] outflows;

  /**
   * The upper triangle of the quadratic form in the modes, with a further row and column for each
   * residual's linear and constant term.
   */
  private final double[][] rows;

  private final BdmBasis basis;
  private final int size;
  private final int count;
  private final PointMasses masses;
  private final double[] vector = new double[3];
  private final double[] modes;
  private final double[] divergences;

  /** The modes' matrix by rows, if the cell is uneven. */
  private double[] weighted = new double[0];

  CellFlux(CellSamples samples, BdmBasis basis, PointMasses masses) {
    this.samples = samples;
    this.basis = basis;
    this.masses = masses;
    size = basis.size;
    count = samples.sources.length;
    coefficients = new double[count][size];
    sources = new double[count][basis.divergences];
    unbalanced = new double[count][basis.divergences];
    outflows = new double[count][size - basis.firstSide];
    rows = new double[size + count][size + count];
    modes = new double[size];
    divergences = new double[basis.divergences];
  }

  /** Moves to a cell, and projects the residuals. */
  void load(int cell) {
    samples.load(cell);
    for (int residual = 0; residual < count; residual++) {
      takeMoments(residual);
    }
    if (samples.uneven) {
      projectWithWeight();
    }
    for (int residual = 0; residual < count; residual++) {
      double[] left = unbalanced[residual];
      System.arraycopy(sources[residual], 0, left, 0, left.length);
      System.arraycopy(coefficients[residual], 0, modes, 0, size);
      masses.add(residual, samples, left, modes);
      for (int k = 1; k < left.length; k++) {
        left[k] -= basis.mode(basis.firstDivergence + k - 1, modes);
      }
      for (int k = 0; k < size - basis.firstSide; k++) {
        double outflow = basis.mode(basis.firstSide + k, modes);
        outflows[residual][place(k)] = outflow;
        left[0] -= k % basis.perSide == 0 ? outflow : 0;
      }
    }
  }

  /** Where a mode of the sides stands in the order of the cell's corners. */
  private int place(int mode) {
    return samples.ranked[mode / basis.perSide] * basis.perSide + mode % basis.perSide;
  }

  private void takeMoments(int residual) {
    double[] ofFlux = coefficients[residual];
    double[] ofSource = sources[residual];
    if (samples.modal) {
      System.arraycopy(samples.sources[residual], 0, ofSource, 0, ofSource.length);
      for (int axis = 0, at = 0; axis < basis.dimension; axis++) {
        for (int k = 0; k < basis.scalars; k++) {
          ofFlux[at++] = samples.fluxes[residual][3 * k + axis];
        }
      }
      return;
    }
    Arrays.fill(ofFlux, 0);
    Arrays.fill(ofSource, 0);
    double[] weights = samples.weights;
    for (int point = 0; point < weights.length; point++) {
      double[] polynomials = samples.polynomials[point];
      if (samples.uneven) {
        samples.resist(point, samples.fluxes[residual], 3 * point, vector);
      } else {
        System.arraycopy(samples.fluxes[residual], 3 * point, vector, 0, 3);
      }
      for (int axis = 0, at = 0; axis < basis.dimension; axis++, at += polynomials.length) {
        double amount = weights[point] * vector[axis];
        for (int k = 0; k < polynomials.length; k++) {
          ofFlux[at + k] += amount * polynomials[k];
        }
      }
      Dense.subtract(ofSource, -weights[point] * samples.sources[residual][point], polynomials);
    }
  }

  /** Makes P orthogonal in the cell's own energy, as a jump of A inside it needs. */
  private void projectWithWeight() {
    double[][] mass = new double[size][size];
    int scalars = basis.scalars;
    for (int a = 0; a < basis.dimension; a++) {
      for (int b = 0; b <= a; b++) {
        double[][] block = scalarMass(BdmBasis.pair(a, b));
        for (int k = 0; k < scalars * scalars; k++) {
          int i = k / scalars;
          int j = k % scalars;
          mass[a * scalars + i][b * scalars + j] = block[Math.max(i, j)][Math.min(i, j)];
          mass[b * scalars + j][a * scalars + i] = mass[a * scalars + i][b * scalars + j];
        }
      }
    }
    weighted = basis.ofModes(mass);
    for (int row = 0; row < size; row++) {
      System.arraycopy(mass[row], 0, rows[row], 0, size);
      for (int residual = 0; residual < count; residual++) {
        rows[row][size + residual] = coefficients[residual][row];
      }
    }
    Dense.eliminate(rows, size, size);
    for (int residual = 0; residual < count; residual++) {
      Dense.substitute(rows, size, size + residual, coefficients[residual]);
    }
  }

  /** The lower triangle of the scalar polynomials' products, with an entry of the resistance. */
  private double[][] scalarMass(int entry) {
    double[][] block = new double[basis.scalars][];
    Arrays.setAll(block, row -> new double[row + 1]);
    for (int point = 0; point < samples.rule.size(); point++) {
      double[] polynomials = samples.polynomials[point];
      double weight = samples.rule.weights()[point] * samples.resistances[6 * point + entry];
      for (int row = 0; row < block.length; row++) {
        Dense.subtract(block[row], -weight * polynomials[row], polynomials);
      }
    }
    return block;
  }

  private void takeRow(int mode, int from, int to) {
    if (samples.uneven) {
      System.arraycopy(weighted, mode * size + from, rows[mode], from, to - from);
    } else {
      basis.row(mode, samples.meanResistance, from, to, rows[mode]);
    }
  }

  private double entry(int row, int column) {
    return row <= column ? rows[row][column] : rows[column][row];
  }

  /** The number of modes that are eliminated; those of the divergence only under a reaction. */
  private int inner() {
    return samples.reaction > 0 ? basis.firstSide : basis.firstDivergence;
  }

  /** Takes the first rows, with the linear terms of the divergence that balances each residual. */
  private void takeRows(int end) {
    for (int mode = 0; mode < end; mode++) {
      takeRow(mode, mode, size);
    }
    for (int residual = 0; residual < count; residual++) {
      rows[size + residual][size + residual] = 0;
    }
    for (int mode = 0; mode < end; mode++) {
      for (int k = 1; k < divergences.length; k++) {
        divergences[k] = entry(mode, basis.firstDivergence + k - 1);
      }
      int own = mode - basis.firstDivergence + 1;
      for (int residual = 0; residual < count; residual++) {
        double[] left = unbalanced[residual];
        double sum = -Vectors.dot(divergences, left, 1, left.length);
        rows[mode][size + residual] = sum;
        rows[size + residual][size + residual] -=
            own > 0 && own < left.length ? sum * left[own] : 0;
      }
    }
    for (int mode = basis.firstDivergence; mode < inner(); mode++) {
      rows[mode][mode] += 1 / samples.reaction;
    }
  }

  /** Tells the energy of the sides' modes; if it is not to be minimised, only its diagonal. */
  void condense(SideEnergy energy) {
    int cell = samples.simplex.cell;
    int first = basis.firstSide;
    if (energy.whole) {
      takeRows(size);
      Dense.eliminate(rows, inner(), rows.length);
    }
    for (int mode = first; mode < size; mode++) {
      if (!energy.whole) {
        takeRow(mode, mode, mode + 1);
      }
      energy.setDiagonal(cell, place(mode - first), rows[mode][mode]);
    }
    for (int mode = first; energy.whole && mode < size; mode++) {
      for (int other = mode; other < size; other++) {
        energy.set(cell, place(mode - first), place(other - first), rows[mode][other]);
      }
      for (int residual = 0; residual < count; residual++) {
        energy.setLoad(residual, cell, place(mode - first), rows[mode][size + residual]);
      }
    }
    for (int residual = 0; energy.whole && residual < count; residual++) {
      energy.setConstant(residual, cell, rows[size + residual][size + residual]);
    }
  }

  /** Finds the best flux with the corrections on all sides that a mesh has for each residual. */
  void solve(double[][] corrections) {
    int inner = inner();
    int first = samples.simplex.cell * (size - basis.firstSide);
    takeRows(inner);
    Dense.eliminate(rows, inner, inner);
    for (int residual = 0; residual < count; residual++) {
      double[] left = unbalanced[residual];
      for (int mode = basis.firstSide; mode < size; mode++) {
        modes[mode] = corrections[residual][first + place(mode - basis.firstSide)];
        left[0] += (mode - basis.firstSide) % basis.perSide == 0 ? modes[mode] : 0;
      }
      for (int mode = 0; mode < inner; mode++) {
        rows[mode][size + residual] =
            -rows[mode][size + residual] - Vectors.dot(rows[mode], modes, basis.firstSide, size);
      }
      Arrays.fill(modes, inner, basis.firstSide, 0);
      Dense.substitute(rows, inner, size + residual, modes);
      for (int k = 1; k < left.length; k++) {
        double kept = modes[basis.firstDivergence + k - 1];
        modes[basis.firstDivergence + k - 1] -= left[k];
        left[k] = kept;
      }
      basis.subtract(modes, coefficients[residual]);
    }
  }
}
