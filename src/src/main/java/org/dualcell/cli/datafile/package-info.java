/** Reads measurements: tables as spreadsheets save them, and rasters. */
@NullMarked
package org.dualcell.cli.datafile;

import org.jspecify.annotations.NullMarked;
