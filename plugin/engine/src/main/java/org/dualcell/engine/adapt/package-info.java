/** The adaptive loop: when to stop, how far to refine, and which model to use where. */
@NullMarked
package org.dualcell.engine.adapt;

import org.jspecify.annotations.NullMarked;
