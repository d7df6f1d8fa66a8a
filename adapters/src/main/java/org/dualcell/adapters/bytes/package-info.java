/** Numbers and words to and from bytes: fast, exact, and the same in every locale. */
@NullMarked
package org.dualcell.adapters.bytes;

import org.jspecify.annotations.NullMarked;
