package org.dualcell.adapters.delaunay;

import java.util.function.IntConsumer;
import org.dualcell.spi.Tasks;

/** Loops over items that do not affect each other, on the threads granted. */
record Threads(Tasks tasks) {

  private static final int BLOCK = 8192;

  void forEach(int count, IntConsumer body) {
    tasks.run(
        (count + BLOCK - 1) / BLOCK,
        block -> {
          for (int k = block * BLOCK, end = Math.min(count, k + BLOCK); k < end; k++) {
            body.accept(k);
          }
        });
  }
}
