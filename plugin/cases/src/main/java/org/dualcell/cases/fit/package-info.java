/** Fits a study's parameters to observations, and says how well they are known. */
@NullMarked
package org.dualcell.cases.fit;

import org.jspecify.annotations.NullMarked;
