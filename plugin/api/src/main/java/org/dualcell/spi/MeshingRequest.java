package org.dualcell.spi;

import java.util.OptionalDouble;

/**
 * What a mesher is told. It chooses what is left empty.
 *
 * @param size the greatest length of an edge
 * @param minAngle the least angle, in degrees
 */
public record MeshingRequest(OptionalDouble size, OptionalDouble minAngle) {}
