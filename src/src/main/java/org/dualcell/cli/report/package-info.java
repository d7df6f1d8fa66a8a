/** A run as one page of HTML that needs no other file, no script and no network. */
@NullMarked
package org.dualcell.cli.report;

import org.jspecify.annotations.NullMarked;
