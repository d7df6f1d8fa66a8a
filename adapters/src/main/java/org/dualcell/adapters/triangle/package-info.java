/** The file sets of Triangle and TetGen. */
@NullMarked
package org.dualcell.adapters.triangle;

import org.jspecify.annotations.NullMarked;
