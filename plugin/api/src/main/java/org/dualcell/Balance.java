package org.dualcell;

import java.util.List;
import java.util.Optional;

/**
 * A solution's account of what enters and leaves: fluxes + source = reaction + convection + stored.
 * In time, each is integrated over the period.
 *
 * @param boundaries one item per boundary part of the mesh and per other boundary entry; they may
 *     overlap
 * @param flux the integral of A grad u . n over the whole boundary: positive where it enters
 * @param source the integral of f, with the wells
 * @param reaction the integral of c u
 * @param convection the integral of b.grad u
 * @param stored by how much the content has grown; 0 in a steady study
 * @param improved the same for the improved solution, on a level that meets its tolerances or on
 *     which a limit ends the run
 */
public record Balance(
    List<Through> boundaries,
    double flux,
    double source,
    double reaction,
    double convection,
    double stored,
    Optional<Balance> improved) {

  /** That of one solution. */
  public Balance(
      List<Through> boundaries,
      double flux,
      double source,
      double reaction,
      double convection,
      double stored) {
    this(boundaries, flux, source, reaction, convection, stored, Optional.empty());
  }

  /** A steady balance. */
  public Balance(
      List<Through> boundaries, double flux, double source, double reaction, double convection) {
    this(boundaries, flux, source, reaction, convection, 0);
  }

  /**
   * What crosses one boundary part.
   *
   * @param part its name, or its tag
   * @param flux the integral of A grad u . n
   * @param carried the integral of u b . n: positive where the flow carries u out
   */
  public record Through(String part, double flux, double carried) {}

  /** Copies the list. */
  public Balance {
    boundaries = List.copyOf(boundaries);
  }

  /** This balance with that of the improved solution. */
  public Balance with(Balance ofImproved) {
    return new Balance(
        boundaries, flux, source, reaction, convection, stored, Optional.of(ofImproved));
  }

  /** What is unaccounted for: rounding and solver error, if the solution satisfies the scheme. */
  public double imbalance() {
    return flux + source - reaction - convection - stored;
  }
}
