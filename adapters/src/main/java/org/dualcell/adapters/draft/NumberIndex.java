package org.dualcell.adapters.draft;

import java.util.Arrays;

/**
 * Finds the position of a number in a list. Consecutive numbers, the usual case, take no memory.
 */
public final class NumberIndex {
  private long first;
  private int count;
  private long[] keys = new long[0];

  /** One more than the position of each key; 0 in a free slot. */
  private int[] places = new int[0];

  /** An empty list. */
  public NumberIndex() {}

  /** Appends a number. If it is there already, {@link #find} keeps giving the earlier position. */
  public void add(long number) {
    if (count == 0) {
      first = number;
    }
    if (keys.length > 0 || number != first + count) {
      if (2L * count >= keys.length) {
        grow();
      }
      put(number, count + 1);
    }
    count++;
  }

  static NumberIndex of(long[] numbers) {
    NumberIndex index = new NumberIndex();
    Arrays.stream(numbers).forEach(index::add);
    return index;
  }

  /** The positions of those of some numbers that it has. */
  int[] findAll(long[] numbers) {
    return Arrays.stream(numbers).mapToInt(this::find).filter(position -> position >= 0).toArray();
  }

  /** The number of entries. */
  public int count() {
    return count;
  }

  /** The position of a number, or -1. */
  public int find(long number) {
    if (keys.length == 0) {
      long position = number - first;
      return position >= 0 && position < count ? (int) position : -1;
    }
    return places[slot(number)] - 1;
  }

  private void grow() {
    long[] oldKeys = keys;
    int[] oldPlaces = places;
    keys = new long[4 * Integer.highestOneBit(count)];
    places = new int[keys.length];
    for (int position = 0; oldKeys.length == 0 && position < count; position++) {
      put(first + position, position + 1);
    }
    for (int slot = 0; slot < oldKeys.length; slot++) {
      if (oldPlaces[slot] > 0) {
        put(oldKeys[slot], oldPlaces[slot]);
      }
    }
  }

  private void put(long number, int place) {
    int slot = slot(number);
    if (places[slot] == 0) {
      keys[slot] = number;
      places[slot] = place;
    }
  }

  private int slot(long number) {
    int slot = (int) (scramble(number) >>> 33) & (keys.length - 1);
    while (places[slot] > 0 && keys[slot] != number) {
      slot = (slot + 1) & (keys.length - 1);
    }
    return slot;
  }

  /** A hash whose upper bits depend on all bits of the number. */
  static long scramble(long number) {
    long mixed = (number + 1) * 0x9E3779B97F4A7C15L;
    return (mixed ^ (mixed >>> 29)) * 0xBF58476D1CE4E5B9L;
  }
}
