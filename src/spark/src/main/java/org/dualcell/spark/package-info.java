/** Solves the runs of a sweep on Apache Spark. */
@NullMarked
package org.dualcell.spark;

import org.jspecify.annotations.NullMarked;
