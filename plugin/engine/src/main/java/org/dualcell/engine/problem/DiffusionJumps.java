package org.dualcell.engine.problem;

import java.util.stream.IntStream;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.law.PointState;

/** Finds interfaces between materials that only a formula knows of, and no region. */
public final class DiffusionJumps {
  /** A smaller share of the diffusion is no jump that matters. */
  private static final double LEAST_JUMP = 0.01;

  private final Model model;
  private final Grid grid;
  private final Simplex simplex;
  private final PointState state;

  private DiffusionJumps(Model model) {
    this.model = model;
    grid = model.grid;
    simplex = new Simplex(grid);
    state = model.newState();
  }

  /**
   * Whether the diffusion of a 2D model jumps across an edge within a region, which Delaunay
   * refinement would flip away; or vanishes on a boundary edge, whose ends the Voronoi scheme would
   * then not couple.
   */
  public static boolean spoilVoronoi(Model model) {
    return model.materials.stream().anyMatch(material -> material.diffusion.varies)
        && IntStream.range(0, 3 * model.grid.cellCount).anyMatch(new DiffusionJumps(model)::jumps);
  }

  private boolean jumps(int side) {
    int twin = grid.twin(side);
    if (twin < 0) {
      return Math.abs(at(side / 3, side % 3)) < LEAST_JUMP * Math.abs(at(side / 3, -1));
    }
    // Refinement keeps the sides of regions and of zones, and a field's gradient jumps on every
    // side.
    Material material = model.material(side / 3);
    if (twin < side || !material.equals(model.material(twin / 3)) || material.diffusion.coupled) {
      return false;
    }
    double own = at(side / 3, side % 3);
    return Math.abs(at(twin / 3, twin % 3) - own) > LEAST_JUMP * Math.abs(own);
  }

  /** A cell's own diffusion in the middle of a side, or for -1 in its own. */
  private double at(int cell, int opposite) {
    simplex.load(cell);
    state.moveTo(simplex, Rule.centroid(2, opposite), 1);
    state.takeSideOfData();
    return model.material(cell).diffusion.blend(state);
  }
}
