/** The built-in marking strategies. They use the public interface alone. */
@NullMarked
package org.dualcell.engine.marking;

import org.jspecify.annotations.NullMarked;
