/** Equilibrated fluxes, which turn a residual into a field whose norm bounds the error's energy. */
@NullMarked
package org.dualcell.engine.equilibration;

import org.jspecify.annotations.NullMarked;
