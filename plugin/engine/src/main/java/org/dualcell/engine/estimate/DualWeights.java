package org.dualcell.engine.estimate;

import java.util.List;

/**
 * What a method finds for one model.
 *
 * @param improved a better solution in the form's space
 * @param weights one per quantity
 */
record DualWeights(double[] improved, List<DualWeight> weights) {}
