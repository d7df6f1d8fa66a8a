/** Quadrature that adapts to narrow or discontinuous data. */
@NullMarked
package org.dualcell.engine.quadrature;

import org.jspecify.annotations.NullMarked;
