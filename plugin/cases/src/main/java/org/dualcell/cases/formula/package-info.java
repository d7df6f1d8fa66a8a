/** Arithmetic formulas: parsed into a graph of operations, which is compiled to bytecode. */
@NullMarked
package org.dualcell.cases.formula;

import org.jspecify.annotations.NullMarked;
