package org.dualcell.engine.time;

import java.util.function.DoubleConsumer;
import org.dualcell.spi.LinearSolver;
import org.dualcell.spi.Tasks;

/**
 * What a run lends to its sweeps in time.
 *
 * @param factorising false if the solver is the host's choice, and so takes every matrix
 * @param progress hears of the time that a sweep has come to, and may cancel it
 * @param memory the bytes in which the improved solution is kept for the duals
 */
public record Machinery(
    LinearSolver solver, boolean factorising, Tasks tasks, DoubleConsumer progress, long memory) {}
