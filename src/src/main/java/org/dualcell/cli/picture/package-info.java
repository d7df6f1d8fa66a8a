/** Pictures of a mesh and its fields, at a cost linear in the mesh and a size that is not. */
@NullMarked
package org.dualcell.cli.picture;

import org.jspecify.annotations.NullMarked;
