/** A problem's coefficients and conditions, checked and attached to cells and facets. */
@NullMarked
package org.dualcell.engine.physics;

import org.jspecify.annotations.NullMarked;
