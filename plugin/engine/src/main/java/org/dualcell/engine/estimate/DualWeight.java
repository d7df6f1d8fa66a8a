package org.dualcell.engine.estimate;

import java.util.Map;

/**
 * A quantity's dual solution, and the discretization error eta_T that it gives.
 *
 * @param dual z in the form's space; its first entries are z_T
 * @param terms eta_T by unknown, as far as it has a place
 * @param curvature by cell, what the curvature of a nonlinear integrand adds; may be empty
 * @param rest what eta_T has beyond the terms
 * @param sink the uniform one that keeps the mean of z at 0, if that of u is given
 * @param reactions by fixed unknown, the derivative of the quantity by its value
 */
record DualWeight(
    double[] dual,
    double[] terms,
    double[] curvature,
    double rest,
    double sink,
    Map<Integer, Double> reactions) {}
