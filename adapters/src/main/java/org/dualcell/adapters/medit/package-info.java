/** Medit's mesh and solution files, as MMG and FreeFem++ use them. */
@NullMarked
package org.dualcell.adapters.medit;

import org.jspecify.annotations.NullMarked;
