package org.dualcell.engine.fem;

/**
 * A simplex in which two boundary facets face each other, across a cut or a period.
 *
 * @param facet the smaller facet
 * @param other the larger one
 * @param motion what takes a point of the first to the second
 * @param corners the simplex, in the barycentric coordinates of the first one's cell
 * @param share of the first one's measure
 */
public record MortarSegment(
    int facet, int other, Isometry motion, double[] corners, double share) {}
