/** The result files and the report of the command line, for hosts. */
@NullMarked
package org.dualcell.results;

import org.jspecify.annotations.NullMarked;
