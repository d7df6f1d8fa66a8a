package org.dualcell.adapters.draft;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.List;

import java.util.stream.LongStream;

/**
 * The elements of one dimension, as a file lists them.
 *
 * @param shapes the shape of each
 * @param groups the tags of the groups that hold each
 * @param numbers the file's number of each
 * @param start where the corners of each start, and lastly where all end
 * @param corners positions in the list of nodes
 */
record Elements(List<Shape> shapes, List<List<Integer>> groups, long[] numbers, int[] start, int[] corners) {
  int count() {
    return numbers.length;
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

  /** For each element, the first that has the same corners. */
  int[] originals() {
    int[] originals = new int[count()];
    // A slot holds half a hash and one more than the element.
    long[] table = new long[4 * Integer.highestOneBit(count())];
    int mask = table.length - 1;
    for (int element = 0; element < originals.length; element++) {
      long sum = 0;
      for (int k = start[element]; k < start[element + 1]; k++) {
        sum += NumberIndex.scramble(corners[k]);
      }
      long hash = sum >>> 32;
      int slot = (int) hash & mask;
      while (table[slot] != 0 && !(table[slot] >>> 32 == hash && Arrays.equals(sorted((int) table[slot] - 1), sorted(element)))) {
        slot = (slot + 1) & mask;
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
    private final List<Shape> shapes = new ArrayList<>();
    private final List<List<Integer>> groups = new ArrayList<>();
    private final LongStream.Builder numbers = LongStream.builder();
    private final IntStream.Builder corners = IntStream.builder();

    void add(Shape shape, long number, List<Integer> tags, int[] nodes) {
      shapes.add(shape);
      groups.add(tags);
      numbers.add(number);
      for (int corner = 0; corner < shape.corners(); corner++) {
        corners.add(nodes[corner]);
      }
    }

    boolean isEmpty() {
      return shapes.isEmpty();
    }

    Elements build() {
      int[] start = new int[shapes.size() + 1];
      for (int element = 0; element < shapes.size(); element++) {
        start[element + 1] = start[element] + shapes.get(element).corners();
      }
      return new Elements(shapes, groups, numbers.build().toArray(), start, corners.build().toArray());
    }
  }
}
