/** The work on a case, which the commands and the server share. */
@NullMarked
package org.dualcell.cli.job;

import org.jspecify.annotations.NullMarked;
