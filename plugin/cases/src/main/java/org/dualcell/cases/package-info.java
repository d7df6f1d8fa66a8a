/** Case files: TOML as people save it, mapped to a study, with faults that name line and key. */
@NullMarked
package org.dualcell.cases;

import org.jspecify.annotations.NullMarked;
