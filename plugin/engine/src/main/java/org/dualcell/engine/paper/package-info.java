/** The recovery methods, and the paper's Section 6. */
@NullMarked
package org.dualcell.engine.paper;

import org.jspecify.annotations.NullMarked;
