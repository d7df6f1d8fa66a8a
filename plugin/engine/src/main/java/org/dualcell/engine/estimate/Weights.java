package org.dualcell.engine.estimate;

import java.util.List;

/**
 * What a method finds for one model.
 *
 * @param improved a better solution than u_T, in the quadratic space
 * @param weights one per quantity
 * @param settled false if the search for the better solution did not converge
 */
record Weights(double[] improved, List<Weight> weights, boolean settled) {}
