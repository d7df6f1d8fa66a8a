/** The dual-weighted residual estimate of one level, and its localisation. */
@NullMarked
package org.dualcell.engine.estimate;

import org.jspecify.annotations.NullMarked;
