package org.dualcell.engine.scheme;

import java.util.function.Supplier;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.law.SolvedField;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.volumes.ControlVolumes;
import org.jspecify.annotations.Nullable;

/** Collects the fluxes of a scheme's solution, for an equation that they carry. */
final class FaceFlows implements Supplier<SolvedField.Flows> {
  private final Supplier<Scheme> schemes;
  private final double[] u;
  private SolvedField.@Nullable Flows known;

  /** They are computed when they are first asked for. */
  FaceFlows(Supplier<Scheme> schemes, double[] u) {
    this.schemes = schemes;
    this.u = u;
  }

  @Override
  public SolvedField.Flows get() {
    if (known == null) {
      Scheme scheme = schemes.get();
      Grid grid = scheme.model.grid;
      SparseMatrix pattern = grid.linear().pattern();
      int edges = grid.corners * grid.dimension / 2;
      double[] inCells = new double[grid.cellCount * edges];
      double[] whole = new double[pattern.columns.length];
      FluxBalance fluxBalance =
          new FluxBalance(
              scheme,
              u,
              (assembler, facet) -> {
                Simplex simplex = assembler.simplex;
                for (int edge = 0; facet < 0 && !assembler.isWell() && edge < edges; edge++) {
                  double flow = assembler.faceFlux(edge);
                  inCells[simplex.cell * edges + edge] = flow;
                  whole[ControlVolumes.position(pattern, simplex, edge)] +=
                      simplex.vertex[Simplex.from(edge)] < simplex.vertex[Simplex.to(edge)]
                          ? flow
                          : -flow;
                }
              });
      known = new SolvedField.Flows(inCells, whole, fluxBalance.leaving(), fluxBalance.brought());
    }
    return known;
  }
}
