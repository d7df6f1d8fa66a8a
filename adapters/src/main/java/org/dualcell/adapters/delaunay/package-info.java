/** Refinement of triangle meshes that keeps them boundary-conforming Delaunay. */
@NullMarked
package org.dualcell.adapters.delaunay;

import org.jspecify.annotations.NullMarked;
