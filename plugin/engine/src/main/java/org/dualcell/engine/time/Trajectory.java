package org.dualcell.engine.time;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiFunction;

/**
 * The slabs of a period, for a walk backwards. When memory is short it keeps only a slab now and
 * then, and finds those after it again.
 */
final class Trajectory {
  /** Gives the slab with a number from the one before. */
  private final BiFunction<Slab, Integer, Slab> successor;

  private final long memory;

  /** By their numbers, the slabs from which a stretch is found again. */
  private final NavigableMap<Integer, Slab> checkpoints = new TreeMap<>();

  /** The stretch that is held, from one of those on. */
  private final List<Slab> held = new ArrayList<>();

  private int first;
  private int size;
  private long bytes;

  Trajectory(long memory, BiFunction<Slab, Integer, Slab> successor) {
    this.memory = memory;
    this.successor = successor;
  }

  /** Takes the next slab; the first is the start. */
  void add(Slab slab) {
    if (size == 0 || bytes + slab.bytes() > memory) {
      checkpoints.put(size, slab);
      held.clear();
      first = size;
      bytes = 0;
    }
    held.add(slab);
    bytes += slab.bytes();
    size++;
  }

  /** A slab by its number. */
  Slab get(int index) {
    if (index < first || index >= first + held.size()) {
      Map.Entry<Integer, Slab> from = Objects.requireNonNull(checkpoints.floorEntry(index));
      held.clear();
      first = from.getKey();
      held.add(from.getValue());
      while (first + held.size() <= index) {
        held.add(successor.apply(held.get(held.size() - 1), first + held.size()));
      }
    }
    return held.get(index - first);
  }
}
