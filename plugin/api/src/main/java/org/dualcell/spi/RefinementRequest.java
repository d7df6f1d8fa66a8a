package org.dualcell.spi;

import org.dualcell.Marks;
import org.dualcell.Mesh;

/**
 * What a refiner is told.
 *
 * @param mesh the mesh to refine
 * @param marks its cells to cut, and into how many pieces
 * @param tasks runs work on the run's threads
 */
public record RefinementRequest(Mesh mesh, Marks marks, Tasks tasks) {
  /** A request to be served on the calling thread alone. */
  public RefinementRequest(Mesh mesh, Marks marks) {
    this(mesh, marks, Tasks.SERIAL);
  }
}
