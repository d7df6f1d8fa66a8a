package org.dualcell.engine.law;

import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.dualcell.engine.fem.CellMaps;
import org.dualcell.engine.fem.FeFunction;

/**
 * The solution of another equation on the same grid, as laws read it.
 *
 * @param maps the cells on which it lives
 * @param materials its equation's, by cell, which give its flux
 * @param conditions its equation's, by boundary facet
 * @param environment in which those are evaluated, but for the fields, which are the reader's
 * @param range how much it varies
 * @param flows those of its scheme; the first call must not come from a helping thread
 */
public record SolvedField(
    FeFunction function,
    CellMaps maps,
    IntFunction<Material> materials,
    IntFunction<BoundaryCondition> conditions,
    Environment environment,
    double range,
    Supplier<Flows> flows) {
  /**
   * The fluxes of a scheme, which balance in each control volume.
   *
   * @param inCells by cell and edge, from the edge's lower corner
   * @param wholeFaces at each edge's position in the linear pattern, towards its higher vertex
   * @param leaving by boundary facet and corner of its cell
   * @param brought likewise what enters, less what has only crossed a mortar
   */
  public record Flows(double[] inCells, double[] wholeFaces, double[] leaving, double[] brought) {}
}
