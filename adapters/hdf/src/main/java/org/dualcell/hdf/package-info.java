/** The formats that keep their arrays in HDF5: MED and XDMF. */
@NullMarked
package org.dualcell.hdf;

import org.jspecify.annotations.NullMarked;
