/** Gmsh's MSH format. */
@NullMarked
package org.dualcell.adapters.gmsh;

import org.jspecify.annotations.NullMarked;
