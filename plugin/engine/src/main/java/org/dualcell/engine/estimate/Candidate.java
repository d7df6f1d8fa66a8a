package org.dualcell.engine.estimate;

import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.scheme.SchemeSystem;

/**
 * One equation's function, whose errors are sought.
 *
 * @param satisfiesScheme whether u is the system's solution
 * @param simplified whether some cells use the simplified model
 */
public record Candidate(
    SchemeSystem system, FeFunction u, boolean satisfiesScheme, boolean simplified) {}
