/** Threaded loops whose results do not depend on the number of threads. */
@NullMarked
package org.dualcell.engine.parallel;

import org.jspecify.annotations.NullMarked;
