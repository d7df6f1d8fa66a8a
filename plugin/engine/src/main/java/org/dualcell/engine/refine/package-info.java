/** Conforming bisection of triangles and tetrahedra. */
@NullMarked
package org.dualcell.engine.refine;

import org.jspecify.annotations.NullMarked;
