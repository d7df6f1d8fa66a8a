/** The finite volume scheme and its solution. */
@NullMarked
package org.dualcell.engine.scheme;

import org.jspecify.annotations.NullMarked;
