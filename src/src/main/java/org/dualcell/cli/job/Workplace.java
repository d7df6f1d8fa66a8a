package org.dualcell.cli.job;

import java.util.function.BooleanSupplier;
import org.dualcell.cli.output.Terminal;

/**
 * What a job is done with.
 *
 * @param threads the most that it may use
 * @param cancelled says whether it should stop, and keep what it has
 */
public record Workplace(Terminal terminal, int threads, BooleanSupplier cancelled) {}
