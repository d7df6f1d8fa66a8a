/** What passes between Dualcell and an outside code: its solution in, advice for its mesher out. */
@NullMarked
package org.dualcell.cli.exchange;

import org.jspecify.annotations.NullMarked;
