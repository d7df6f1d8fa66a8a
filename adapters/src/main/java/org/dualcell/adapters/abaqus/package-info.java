/** The mesh in an input file of Abaqus or CalculiX. */
@NullMarked
package org.dualcell.adapters.abaqus;

import org.jspecify.annotations.NullMarked;
