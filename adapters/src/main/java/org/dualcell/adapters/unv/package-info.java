/** I-DEAS universal files, as Salome writes them. */
@NullMarked
package org.dualcell.adapters.unv;

import org.jspecify.annotations.NullMarked;
