/** The server that other languages speak to over pipes; docs/protocol.md has its contract. */
@NullMarked
package org.dualcell.cli.serve;

import org.jspecify.annotations.NullMarked;
