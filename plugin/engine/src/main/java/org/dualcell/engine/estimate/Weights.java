package org.dualcell.engine.estimate;

import java.util.List;

/**
 * What a method finds for one model.
 *
 * @param improved a better solution in the quadratic space, or u_T if none was needed
 * @param weights one per quantity
 * @param settled false if the search for the better solution did not converge
 */
record Weights(double[] improved, List<Weight> weights, boolean settled) {}
