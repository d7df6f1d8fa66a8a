package org.dualcell.adapters.delaunay;

import static org.dualcell.adapters.delaunay.Triangles.NONE;

import java.util.function.IntUnaryOperator;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.Refinement;
import org.dualcell.spi.Tasks;

/**
 * Turns any triangle mesh into a boundary-conforming Delaunay one of the sizes and angles asked
 * for: it flips edges and cuts walls, refines to size, smooths, and mends what still falls short.
 */
final class QualityRefinement {

  /** Mending angles adds cells to those asked for; this room spares the arrays a copy. */
  private static final double HEADROOM = 1.15;

  private static final int SMOOTHING_PASSES = 2;

  /** The share of a poor cell's shape that triangles in it must keep, unless it is strict. */
  private static final double KEPT_SHAPE = 0.5;

  /** An off-centre lies a little nearer than the angle allows, so that its triangle passes. */
  private static final double REACH_MARGIN = 0.95;

  private final Demand demand;
  private final ConstrainedEdges walls;
  private final Triangulation mesh;
  private final Insertion insertion;
  private final Sizing sizing;
  private final double cells;
  private final double leastShape;
  private final double reach;

  private QualityRefinement(Mesh original, IntUnaryOperator zones, Demand demand, Tasks tasks) {
    this.demand = demand;
    double sum = 0;
    for (double pieces : demand.pieces) {
      sum += pieces;
    }
    cells = sum;
    if (cells > Integer.MAX_VALUE / 8.0) {
      throw new InputException("the refined mesh would have too many cells; ask for fewer");
    }
    Triangles given = new Triangles(original);
    walls = new ConstrainedEdges(original, zones, given);
    mesh =
        new Triangulation(
            given, (int) (HEADROOM * cells), demand.limits.cells(), new Threads(tasks));
    insertion = new Insertion(mesh, walls);
    sizing = new Sizing(mesh, insertion, demand.pieces);
    double angle = Math.toRadians(demand.minAngle);
    leastShape = StrictMath.sin(angle) * StrictMath.sin(angle);
    reach = REACH_MARGIN / 2 / StrictMath.tan(angle / 2);
  }

  /** The refined mesh. It meets the demand except in wedges and where precision runs out. */
  static Refinement refine(Mesh original, Demand demand, Tasks tasks) {
    return refine(original, cell -> 0, demand, tasks);
  }

  /** The same, keeping the edges between zones. */
  static Refinement refine(Mesh original, IntUnaryOperator zones, Demand demand, Tasks tasks) {
    return new QualityRefinement(original, zones, demand, tasks).run(original);
  }

  private Refinement run(Mesh original) {
    mesh.makeDelaunay();
    insertion.conform();
    sizing.refine(cells);
    mend(true);
    Smoothing smoothing = new Smoothing(mesh, walls, original.vertexCount(), leastShape);
    for (int pass = 0; pass < SMOOTHING_PASSES; pass++) {
      smoothing.pass();
    }
    insertion.conform();
    do {
      mend(false);
    } while (splitCoveredCells());
    return Assembly.of(original, mesh, walls);
  }

  /** Splits faulty triangles until all are settled; unless told, it trusts those that are. */
  private void mend(boolean all) {
    mesh.threads.forEach(
        mesh.count,
        triangle -> {
          if (all || !mesh.settled(triangle)) {
            settleIfSound(triangle);
          }
        });
    int before;
    do {
      before = mesh.count;
      for (int triangle = 0; triangle < mesh.count; triangle++) {
        if (!mesh.settled(triangle)) {
          mend(triangle);
        }
      }
    } while (mesh.count > before);
  }

  private void settleIfSound(int triangle) {
    if (!mesh.settled(triangle)) {
      mesh.settle(triangle);
    }
    if (tooThin(triangle) || sizing.overdue(triangle) || tooLarge(triangle)) {
      mesh.unsettle(triangle);
    }
  }

  private void mend(int triangle) {
    do {
      if (!mesh.settled(triangle)) {
        mesh.settle(triangle);
      }
    } while ((tooThin(triangle) && insertion.mend(triangle, reach))
        || ((sizing.overdue(triangle) || tooLarge(triangle)) && insertion.shrink(triangle)));
  }

  private boolean tooLarge(int triangle) {
    Demand.Limits limits = demand.limits;
    if (limits.equals(Demand.Limits.NONE)) {
      return false;
    }
    for (int side = 4 * triangle; side < 4 * triangle + 3; side++) {
      if (mesh.points.distance(mesh.from(side), mesh.to(side)) > limits.length()) {
        return true;
      }
    }
    return mesh.area(triangle) > limits.area().applyAsDouble(mesh.parent(triangle));
  }

  private boolean tooThin(int triangle) {
    double shape = mesh.shape(triangle);
    if (shape >= leastShape) {
      return false;
    }
    int parent = mesh.parent(triangle);
    double inherited = mesh.given.shape(parent);
    boolean excused =
        !demand.strict.test(parent) && inherited < leastShape && shape > KEPT_SHAPE * inherited;
    return !excused && !spansWedge(mesh.shortestSide(triangle));
  }

  /** Splitting a triangle on such a side only makes a smaller one like it, nearer to the tip. */
  private boolean spansWedge(int side) {
    return (mesh.walls[Triangles.next(side)] != NONE
            && mesh.walls[Triangles.previous(side)] != NONE)
        || (mesh.walls[side] == NONE && walls.shareWedge(mesh.from(side), mesh.to(side)));
  }

  /**
   * Splits the triangles that have swallowed a cell which was to be cut; tells if there was one.
   */
  private boolean splitCoveredCells() {
    Triangles given = mesh.given;
    boolean[] hasChild = new boolean[given.count];
    int before = mesh.count;
    for (int triangle = 0; triangle < before; triangle++) {
      hasChild[mesh.parent(triangle)] = true;
    }
    for (int cell = 0; cell < given.count; cell++) {
      if (!hasChild[cell] && demand.pieces[cell] > 1) {
        int cover = mesh.locate(cell, given.centroidX(cell), given.centroidY(cell));
        if (sizing.tooLargeFor(cover, cell)) {
          insertion.shrink(cover);
        }
      }
    }
    return mesh.count > before;
  }
}
