/** One abstract test class per service. Each checks what that service's interface promises. */
@NullMarked
package org.dualcell.testkit;

import org.jspecify.annotations.NullMarked;
