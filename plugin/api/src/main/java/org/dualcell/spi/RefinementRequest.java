package org.dualcell.spi;

import org.dualcell.Marks;
import org.dualcell.Mesh;

/**
 * What a refiner is told.
 *
 * @param mesh the mesh to refine
 * @param marks its cells to cut, and into how many pieces
 */
public record RefinementRequest(Mesh mesh, Marks marks) {}
