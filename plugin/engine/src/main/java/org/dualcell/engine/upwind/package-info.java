/** The paper's seven weighting functions r(z). */
@NullMarked
package org.dualcell.engine.upwind;

import org.jspecify.annotations.NullMarked;
