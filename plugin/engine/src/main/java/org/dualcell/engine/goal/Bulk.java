package org.dualcell.engine.goal;

import java.util.function.IntFunction;
import java.util.function.IntPredicate;

/** An integral over the cells that pass a test. Their densities differ at most in their data. */
record Bulk(IntPredicate cells, IntFunction<Density> densities) {
  /** One that tells what all depend on. */
  Density typical() {
    return densities.apply(0);
  }
}
