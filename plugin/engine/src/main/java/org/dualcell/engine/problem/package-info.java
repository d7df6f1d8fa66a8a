/** A problem's laws and conditions, checked and attached to the cells and facets of a grid. */
@NullMarked
package org.dualcell.engine.problem;

import org.jspecify.annotations.NullMarked;
