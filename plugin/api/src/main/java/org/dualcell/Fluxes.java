package org.dualcell;

/**
 * A solution's vectors in the middle of each cell, by x, y and z. A cell has one material, so each
 * side of a material's boundary has its own. The arrays are lent.
 *
 * @param gradient grad u
 * @param flux -(A grad u - d u); NaN where the law has no value
 */
public record Fluxes(double[] gradient, double[] flux) {}
