/** Runs a case many times, keeps each run on disk, and sums them up. */
@NullMarked
package org.dualcell.cli.sweep;

import org.jspecify.annotations.NullMarked;
