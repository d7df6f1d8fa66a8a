/** The improved solution, the duals, and the Lagrangian that they give each quantity. */
@NullMarked
package org.dualcell.engine.dwr;

import org.jspecify.annotations.NullMarked;
