package org.dualcell.adapters.delaunay;

import java.util.Arrays;

/** A growing stack of ints. */
final class IntStack {
  private int[] items = new int[64];
  private int size;

  void push(int item) {
    if (size == items.length) {
      items = Arrays.copyOf(items, 2 * size);
    }
    items[size++] = item;
  }

  int pop() {
    return items[--size];
  }

  boolean isEmpty() {
    return size == 0;
  }

  void clear() {
    size = 0;
  }

  /** The items, from the bottom up. */
  int[] toArray() {
    return Arrays.copyOf(items, size);
  }
}
