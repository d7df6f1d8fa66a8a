package org.dualcell.engine.geometry;

import java.util.Arrays;
import org.dualcell.engine.linalg.Range;
import org.jspecify.annotations.Nullable;

/**
 * Where one thread last was on a grid. A coefficient is told only a position, so one that reads an
 * upstream field learns its cell here.
 */
public final class Cursor {
  /** A position further outside the cell, in barycentric coordinates, is sought anew. */
  private static final double ASTRAY = -0.5;

  private final Grid grid;
  private final double[] lambda = new double[4];
  private @Nullable Simplex simplex;
  private @Nullable Element element;
  private long moves;

  Cursor(Grid grid) {
    this.grid = grid;
  }

  /** Notes that a straight cell has been loaded. */
  public void enter(Simplex cell) {
    simplex = cell;
    element = null;
    moves++;
  }

  void follow(Element moved) {
    simplex = moved.simplex;
    element = moved;
    moves++;
  }

  /** Makes all that was computed for the present place stale. */
  public void touch() {
    moves++;
  }

  /** A number that changes with every move. */
  public long moves() {
    return moves;
  }

  /** Brings an untracked element with a function to a position. */
  public void lead(Element reader, double[] function, double x, double y, double z) {
    Element at = element;
    Simplex cell = simplex;
    if (at != null && at.x == x && at.y == y && at.z == z) {
      reader.stay(at.simplex.cell, function);
      reader.moveLike(at);
      return;
    }
    if (at != null) {
      double[] gap = {x - at.x, y - at.y, z - at.z};
      Arrays.setAll(lambda, corner -> at.lambda[corner] + Simplex.dot(at.slopes, corner, gap, 0));
    } else if (cell != null) {
      cell.barycentric(x, y, z, lambda);
    }
    if (cell != null && Range.of(lambda, grid.corners).least() >= ASTRAY) {
      reader.stay(cell.cell, function);
    } else {
      int found = grid.mesh.locate(Arrays.copyOf(new double[] {x, y, z}, grid.dimension));
      reader.stay(found >= 0 ? grid.ownCell[found] : cell == null ? 0 : cell.cell, function);
      reader.simplex.barycentric(x, y, z, lambda);
    }
    reader.moveTo(lambda, 0);
  }
}
