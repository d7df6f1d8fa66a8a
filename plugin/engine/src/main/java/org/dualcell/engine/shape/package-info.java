/** Finds the curves and surfaces that the facets of a mesh stand for. */
@NullMarked
package org.dualcell.engine.shape;

import org.jspecify.annotations.NullMarked;
