/** Reads measurements: tables as spreadsheets save them, and rasters. */
@NullMarked
package org.dualcell.cases.datafile;

import org.jspecify.annotations.NullMarked;
