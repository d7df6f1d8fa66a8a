/** The mesh as the kernels see it. Vectors have three components, of which 2D leaves the last 0. */
@NullMarked
package org.dualcell.engine.geometry;

import org.jspecify.annotations.NullMarked;
