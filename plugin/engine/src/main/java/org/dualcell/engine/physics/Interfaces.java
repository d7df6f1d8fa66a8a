package org.dualcell.engine.physics;

import java.util.stream.IntStream;
import org.dualcell.Mesh;

/** Finds interfaces between materials that only a formula knows of, and no region. */
public final class Interfaces {

  /** The share of the way at which a law has its value for the cell, and not for the side. */
  private static final double WELL_INSIDE = 0.1;

  /** The share of the way from an edge to the opposite corner at which a side is sampled. */
  private static final double INSET = 1e-4;

  /** A smaller share is the variation of a smooth law between the samples. */
  private static final double LEAST_JUMP = 0.01;

  private Interfaces() {}

  /**
   * Whether the diffusion of a 2D model jumps across an edge within a region, which Delaunay
   * refinement would flip away; or vanishes on a boundary edge, whose ends the Voronoi scheme would
   * then not couple.
   */
  public static boolean spoilVoronoi(Model model) {
    return model.materials.stream().anyMatch(material -> material.diffusion.varies())
        && IntStream.range(0, 3 * model.grid.cellCount)
            .anyMatch(side -> jumps(model, side / 3, side % 3));
  }

  private static boolean jumps(Model model, int cell, int corner) {
    Mesh mesh = model.grid.mesh;
    int other = mesh.neighbor(cell, corner);
    CoefficientTerm law = model.material(model.grid.ownCell[cell]).diffusion;
    if (other < 0) {
      return Math.abs(beside(law, mesh, cell, corner, INSET * INSET))
          < LEAST_JUMP * Math.abs(beside(law, mesh, cell, corner, WELL_INSIDE));
    }
    if (other < cell || !mesh.cellTags(cell).equals(mesh.cellTags(other))) {
      return false;
    }
    // A steep but smooth law changes as much beside the edge as across it.
    double inner = beside(law, mesh, cell, corner, INSET);
    double across = Math.abs(beside(law, mesh, cell, corner, -INSET) - inner);
    double within = Math.abs(beside(law, mesh, cell, corner, 3 * INSET) - inner);
    return across > LEAST_JUMP * Math.abs(inner) + 10 * within;
  }

  private static double beside(CoefficientTerm law, Mesh mesh, int cell, int corner, double inset) {
    double[] point = new double[2];
    for (int axis = 0; axis < 2; axis++) {
      double middle =
          (mesh.coordinate(mesh.vertex(cell, (corner + 1) % 3), axis)
                  + mesh.coordinate(mesh.vertex(cell, (corner + 2) % 3), axis))
              / 2;
      point[axis] = middle + inset * (mesh.coordinate(mesh.vertex(cell, corner), axis) - middle);
    }
    return law.blend(point[0], point[1], 0, 1);
  }
}
