/** Sparse matrices, Krylov methods and their preconditioners. Nothing here knows of meshes. */
@NullMarked
package org.dualcell.engine.linalg;

import org.jspecify.annotations.NullMarked;
