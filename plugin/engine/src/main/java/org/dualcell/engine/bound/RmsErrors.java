package org.dualcell.engine.bound;

/**
 * The root mean square errors of a function that its residuals imply, by cell.
 *
 * @param value those of its values
 * @param slope those of its gradient
 */
record RmsErrors(double[] value, double[] slope) {}
