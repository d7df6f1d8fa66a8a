package org.dualcell.engine.parallel;

import java.util.Arrays;
import org.dualcell.spi.Tasks;

/** Groups blocks of cells that share no vertex, so that each group can add to arrays at once. */
public final class Colouring {
  /**
   * The cells of a block. A small mesh has smaller ones, since cells of a high degree are much
   * work.
   */
  private static final int LARGEST = 2048;

  private static final int SMALLEST = 32;
  private static final int FEWEST_BLOCKS = 64;

  private final int length;

  private final int cellCount;

  /** The blocks of each colour. Those of the last fit no colour, and run one by one. */
  private final int[][] groups = new int[Long.SIZE + 1][];

  /** Colours the blocks of a mesh's cells greedily. */
  public Colouring(int[] cells, int corners, int vertices) {
    cellCount = cells.length / corners;
    length = Math.max(SMALLEST, Math.min(LARGEST, cellCount / FEWEST_BLOCKS));
    long[] coloursAt = new long[vertices];
    int[] colours = new int[(cellCount + length - 1) / length];
    int[] counts = new int[groups.length];
    for (int block = 0; block < colours.length; block++) {
      int from = block * length * corners;
      int to = Math.min(cells.length, from + length * corners);
      long taken = 0;
      for (int k = from; k < to; k++) {
        taken |= coloursAt[cells[k]];
      }
      long free = Long.lowestOneBit(~taken);
      for (int k = from; k < to; k++) {
        coloursAt[cells[k]] |= free;
      }
      colours[block] = Long.numberOfTrailingZeros(free);
      counts[colours[block]]++;
    }
    Arrays.setAll(groups, colour -> new int[counts[colour]]);
    for (int block = colours.length - 1; block >= 0; block--) {
      groups[colours[block]][--counts[colours[block]]] = block;
    }
  }

  /** Runs the body on all cells. Cells that share a vertex are always visited in the same order. */
  public void forEach(Tasks tasks, Blocks.Body body) {
    for (int colour = 0; colour < groups.length && groups[colour].length > 0; colour++) {
      int[] blocks = groups[colour];
      Tasks runner = colour < Long.SIZE ? tasks : Tasks.SERIAL;
      runner.run(
          blocks.length,
          k -> body.run(blocks[k] * length, Math.min(cellCount, (blocks[k] + 1) * length)));
    }
  }
}
