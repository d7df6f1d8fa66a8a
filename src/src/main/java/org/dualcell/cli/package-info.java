/** The commands. Each reads its input, calls the api, and returns an exit status. */
@NullMarked
package org.dualcell.cli;

import org.jspecify.annotations.NullMarked;
