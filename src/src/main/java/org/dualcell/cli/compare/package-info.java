/** Compares the results of finished runs. */
@NullMarked
package org.dualcell.cli.compare;

import org.jspecify.annotations.NullMarked;
