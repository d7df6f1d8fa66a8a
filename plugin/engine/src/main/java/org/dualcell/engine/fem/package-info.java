/** Grids, cells and their maps, spaces, bases, rules and finite element functions. */
@NullMarked
package org.dualcell.engine.fem;

import org.jspecify.annotations.NullMarked;
