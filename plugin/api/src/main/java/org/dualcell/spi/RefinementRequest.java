package org.dualcell.spi;

import java.util.function.IntUnaryOperator;
import org.dualcell.Marks;
import org.dualcell.Mesh;

/**
 * What a refiner is told.
 *
 * @param mesh the mesh to refine
 * @param marks its cells to cut, and into how many pieces
 * @param tasks runs work on the run's threads
 * @param zones a number for each cell. The sides between cells with different numbers must be kept,
 *     as those between regions are: data jump there.
 */
public record RefinementRequest(Mesh mesh, Marks marks, Tasks tasks, IntUnaryOperator zones) {
  /** A request without zones. */
  public RefinementRequest(Mesh mesh, Marks marks, Tasks tasks) {
    this(mesh, marks, tasks, cell -> 0);
  }

  /** A request to be served on the calling thread alone. */
  public RefinementRequest(Mesh mesh, Marks marks) {
    this(mesh, marks, Tasks.SERIAL);
  }
}
