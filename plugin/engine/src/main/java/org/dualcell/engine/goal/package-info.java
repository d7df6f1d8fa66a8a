/** Goals' quantities as functionals on one level. */
@NullMarked
package org.dualcell.engine.goal;

import org.jspecify.annotations.NullMarked;
