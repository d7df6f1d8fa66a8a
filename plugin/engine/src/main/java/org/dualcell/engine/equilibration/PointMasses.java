package org.dualcell.engine.equilibration;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dualcell.engine.fem.DubinerBasis;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.Vectors;

/**
 * The loads that have no finite energy: sources at points, and dipoles at points or on facets. They
 * enter as their projections onto their cells' polynomials.
 */
public final class PointMasses {
  private record Mass(int residual, double[] lambda, double source, double[] dipole) {}

  private final Map<Integer, List<Mass>> byCell = new HashMap<>();
  private final BdmBasis basis;

  PointMasses(List<Residual> residuals, BdmBasis basis) {
    this.basis = basis;
    for (int k = 0; k < residuals.size(); k++) {
      int residual = k;
      residuals
          .get(k)
          .forEachMass(
              (point, opposite, share, source, dipole) -> {
                if (singular(opposite, dipole)) {
                  byCell
                      .computeIfAbsent(point.cell(), cell -> new ArrayList<>())
                      .add(new Mass(residual, point.lambda(), opposite < 0 ? source : 0, dipole));
                }
              });
    }
  }

  /** Whether some residuals have any. */
  public static boolean any(List<Residual> residuals) {
    boolean[] found = new boolean[1];
    for (Residual residual : residuals) {
      residual.forEachMass(
          (point, opposite, share, source, dipole) -> found[0] |= singular(opposite, dipole));
    }
    return found[0];
  }

  /**
   * Whether a {@linkplain Residual#forEachMass mass} is one of them, and not part of a facet's G.
   */
  public static boolean singular(int opposite, double[] dipole) {
    return opposite < 0 || Vectors.largest(dipole) > 0;
  }

  /** Adds those of a residual in the loaded cell to the moments of F and the coefficients of H. */
  void add(int residual, CellSamples cell, double[] sources, double[] fluxes) {
    for (Mass mass :
        byCell.isEmpty() ? List.<Mass>of() : byCell.getOrDefault(cell.simplex.cell, List.of())) {
      if (mass.residual == residual) {
        double[] polynomials =
            new DubinerBasis(basis.dimension, basis.degree).at(mass.lambda, 0, cell.ranked);
        Dense.subtract(sources, -mass.source, polynomials);
        cell.law.element.moveTo(mass.lambda, 0);
        for (int k = 0; k < fluxes.length; k++) {
          fluxes[k] +=
              polynomials[k % basis.scalars]
                  * Simplex.dot(
                      mass.dipole, 0, cell.law.element.slopes, cell.ranked[1 + k / basis.scalars]);
        }
      }
    }
  }
}
