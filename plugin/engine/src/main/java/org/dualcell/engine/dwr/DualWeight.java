package org.dualcell.engine.dwr;

import org.dualcell.engine.goal.Dual;

/**
 * A quantity's dual solution, and the discretization error eta_T that it gives.
 *
 * @param dual z in the form's space; its first coefficients are z_T
 * @param terms eta_T by unknown, as far as it has a place
 * @param curvature by cell, what the curvature of a nonlinear integrand adds; may be empty
 * @param rest what eta_T has beyond the terms
 */
public record DualWeight(Dual dual, double[] terms, double[] curvature, double rest) {}
