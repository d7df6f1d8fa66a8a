/** The contributions to a corrected value's uncertainty, one class for each cause. */
@NullMarked
package org.dualcell.engine.bound;

import org.jspecify.annotations.NullMarked;
