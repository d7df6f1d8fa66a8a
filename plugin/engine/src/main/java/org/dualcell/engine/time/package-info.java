/**
 * Follows a level's equations in time, by the scheme and by finite elements, and weighs their
 * errors.
 */
@NullMarked
package org.dualcell.engine.time;

import org.jspecify.annotations.NullMarked;
