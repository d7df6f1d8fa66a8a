package org.dualcell.adapters.draft;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The elements of one dimension, as a file lists them.
 *
 * @param kinds the distinct pairs of shape and groups
 * @param kindOf the position of each element's kind among them
 * @param numbers the file's number of each
 * @param start where the corners of each start, and lastly where all end
 * @param corners positions in the list of nodes
 */
record Elements(List<Kind> kinds, int[] kindOf, long[] numbers, int[] start, int[] corners) {
  private static final int NEARBY_SLOTS = 8;

  record Kind(ElementShape shape, List<Integer> groups) {}

  ElementShape shape(int element) {
    return kinds.get(kindOf[element]).shape;
  }

  List<Integer> groups(int element) {
    return kinds.get(kindOf[element]).groups;
  }

  int count() {
    return numbers.length;
  }

  /** Whether there are several, and each has nodes of its own. */
  boolean shareNoNode() {
    BitSet seen = new BitSet();
    for (int element = 0; element < count(); element++) {
      for (int k = start[element]; k < start[element + 1]; k++) {
        if (seen.get(corners[k])) {
          return false;
        }
      }
      for (int k = start[element]; k < start[element + 1]; k++) {
        seen.set(corners[k]);
      }
    }
    return count() > 1;
  }

  /** The nodes of the lines or triangles that make up a facet. */
  int[] simplices(int facet) {
    int[] nodes = Arrays.copyOfRange(corners, start[facet], start[facet + 1]);
    return shape(facet).isSimplex() ? nodes : SimplexSplit.face(nodes);
  }

  /** The elements by number if their numbers leave no gap, and otherwise as listed. */
  int[] order() {
    long lowest = Arrays.stream(numbers).min().orElse(0);
    int[] order = new int[count()];
    Arrays.fill(order, -1);
    for (int element = 0; element < order.length; element++) {
      long place = numbers[element] - lowest;
      if (place < 0 || place >= order.length || order[(int) place] >= 0) {
        Arrays.setAll(order, same -> same);
        break;
      }
      order[(int) place] = element;
    }
    return order;
  }

  /**
   * For each element, the first that has the same corners. The search starts at a slot that follows
   * the lowest corner, so that neighbours share cache lines, and goes on by hash if those are full.
   */
  int[] originals(int nodeCount) {
    int[] originals = new int[count()];
    // A slot holds half a hash and one more than the element.
    long[] table = new long[4 * Integer.highestOneBit(count())];
    int mask = table.length - 1;
    double slotsPerNode = (double) table.length / nodeCount;
    for (int element = 0; element < originals.length; element++) {
      long sum = 0;
      int lowest = nodeCount;
      for (int k = start[element]; k < start[element + 1]; k++) {
        sum += NumberIndex.scramble(corners[k]);
        lowest = Math.min(lowest, corners[k]);
      }
      long hash = sum >>> 32;
      int slot = (int) (lowest * slotsPerNode);
      int probes = 0;
      while (table[slot] != 0
          && !(table[slot] >>> 32 == hash
              && Arrays.equals(sorted((int) table[slot] - 1), sorted(element)))) {
        slot = (slot + (++probes < NEARBY_SLOTS ? 1 : (int) hash | 1)) & mask;
      }
      if (table[slot] == 0) {
        table[slot] = (hash << 32) | (element + 1);
      }
      originals[element] = (int) table[slot] - 1;
    }
    return originals;
  }

  private int[] sorted(int element) {
    int[] own = Arrays.copyOfRange(corners, start[element], start[element + 1]);
    Arrays.sort(own);
    return own;
  }

  /** Collects elements, in memory that grows with those added. */
  static final class Builder {
    private final List<Kind> kinds = new ArrayList<>();
    private final IntStream.Builder kindOf = IntStream.builder();

    /**
     * One more than the kind of each shape. Lists count by identity, as they may still be filled.
     */
    private final IdentityHashMap<List<Integer>, int[]> known = new IdentityHashMap<>();

    private final LongStream.Builder numbers = LongStream.builder();
    private final IntStream.Builder corners = IntStream.builder();
    private int count;

    void add(ElementShape shape, long number, List<Integer> tags, int[] nodes) {
      int[] byShape = known.computeIfAbsent(tags, unused -> new int[ElementShape.MOST_CORNERS + 1]);
      // Within a dimension, the number of corners tells the shape.
      if (byShape[shape.corners()] == 0) {
        kinds.add(new Kind(shape, tags));
        byShape[shape.corners()] = kinds.size();
      }
      kindOf.add(byShape[shape.corners()] - 1);
      count++;
      numbers.add(number);
      for (int corner = 0; corner < shape.corners(); corner++) {
        corners.add(nodes[corner]);
      }
    }

    int count() {
      return count;
    }

    boolean isEmpty() {
      return kinds.isEmpty();
    }

    Elements build() {
      int[] own = kindOf.build().toArray();
      int[] start = new int[own.length + 1];
      for (int element = 0; element < own.length; element++) {
        start[element + 1] = start[element] + kinds.get(own[element]).shape.corners();
      }
      return new Elements(kinds, own, numbers.build().toArray(), start, corners.build().toArray());
    }
  }
}
