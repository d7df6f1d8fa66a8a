package org.dualcell.engine.adapt;

/**
 * How to make the next level.
 *
 * @param reduction the factor by which refinement should lower the indicators
 * @param order the power of the cells' diameter like which they fall
 * @param degree that of the next level's improved solution and duals
 */
record Advice(double reduction, double order, int degree) {}
