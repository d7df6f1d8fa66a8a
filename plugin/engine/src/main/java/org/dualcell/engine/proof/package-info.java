/**
 * Intervals in which a theorem puts the true value of a quantity, and that theorem's hypotheses.
 */
@NullMarked
package org.dualcell.engine.proof;

import org.jspecify.annotations.NullMarked;
