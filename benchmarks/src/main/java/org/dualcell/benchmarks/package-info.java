/** Measurements of accuracy and speed. */
@NullMarked
package org.dualcell.benchmarks;

import org.jspecify.annotations.NullMarked;
