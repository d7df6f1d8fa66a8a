/** The equation: from a point's state to its flux and source, with their tangent. */
@NullMarked
package org.dualcell.engine.law;

import org.jspecify.annotations.NullMarked;
