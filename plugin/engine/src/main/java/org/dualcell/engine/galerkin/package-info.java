/** The continuous forms a and f, tested with linear and quadratic functions. */
@NullMarked
package org.dualcell.engine.galerkin;

import org.jspecify.annotations.NullMarked;
