/** Meshing of outlines: noding, a first triangulation by Tinfour, and the choice of its faces. */
@NullMarked
package org.dualcell.adapters.mesher;

import org.jspecify.annotations.NullMarked;
