package org.dualcell.engine.shape;

import org.dualcell.CurvedPart;

/**
 * A curve or surface that some sampled facets lie on or, for a curve in 3D, lie beside.
 *
 * @param kind as in {@link CurvedPart}
 * @param facets the sampled facets; for a curve in 3D, one at each edge
 * @param radius of a circle, sphere or cylinder; else 0
 * @param deviation the greatest of its manifolds
 * @param followed false if it is only suggested by the look of the vertices
 */
record Finding(String kind, int[] facets, double radius, double deviation, boolean followed) {}
