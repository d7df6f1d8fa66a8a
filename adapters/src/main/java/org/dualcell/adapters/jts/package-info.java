/** What takes or gives JTS geometry. */
@NullMarked
package org.dualcell.adapters.jts;

import org.jspecify.annotations.NullMarked;
