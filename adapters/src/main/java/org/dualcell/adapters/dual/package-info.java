/** The shapes of the control volumes around a mesh's vertices. */
@NullMarked
package org.dualcell.adapters.dual;

import org.jspecify.annotations.NullMarked;
