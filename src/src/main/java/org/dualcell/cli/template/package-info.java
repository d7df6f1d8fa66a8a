/** Writes a first case for a mesh. */
@NullMarked
package org.dualcell.cli.template;

import org.jspecify.annotations.NullMarked;
