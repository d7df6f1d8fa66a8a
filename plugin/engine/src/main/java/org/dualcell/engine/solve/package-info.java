/** Newton's method for any discrete system. */
@NullMarked
package org.dualcell.engine.solve;

import org.jspecify.annotations.NullMarked;
