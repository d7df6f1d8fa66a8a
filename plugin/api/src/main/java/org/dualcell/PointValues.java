package org.dualcell;

import java.util.Map;

/**
 * Values at points without cells, as a solver may save its solution. The arrays are lent.
 *
 * @param positions x, y and z of each point
 * @param numbers the file's number of each
 * @param fields by name, a value for each
 */
public record PointValues(double[] positions, long[] numbers, Map<String, double[]> fields) {}
