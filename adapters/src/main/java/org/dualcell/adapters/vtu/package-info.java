/** VTK's XML format for unstructured grids. */
@NullMarked
package org.dualcell.adapters.vtu;

import org.jspecify.annotations.NullMarked;
