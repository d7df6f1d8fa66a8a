/** Turns the nodes and elements that a file lists into a checked simplex mesh, for every format. */
@NullMarked
package org.dualcell.adapters.draft;

import org.jspecify.annotations.NullMarked;
