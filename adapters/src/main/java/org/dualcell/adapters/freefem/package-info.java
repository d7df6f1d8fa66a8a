/** FreeFem++'s own mesh files. */
@NullMarked
package org.dualcell.adapters.freefem;

import org.jspecify.annotations.NullMarked;
