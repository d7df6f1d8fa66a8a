/**
 * The services that providers implement and {@link org.dualcell.Services} finds. Each takes a
 * request object, so that it can grow without breaking its implementers.
 */
@NullMarked
package org.dualcell.spi;

import org.jspecify.annotations.NullMarked;
