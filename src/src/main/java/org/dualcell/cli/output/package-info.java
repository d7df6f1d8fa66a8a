/** What a run leaves behind: text for the terminal, and the files of the output folder. */
@NullMarked
package org.dualcell.cli.output;

import org.jspecify.annotations.NullMarked;
