package org.dualcell.engine.time;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.DoubleFunction;

/** What has been made for the last few times. Any thread may ask. */
final class Recent<T> {
  /** The stages of one slab of both solutions, and its start. */
  private static final int KEPT = 2 * Radau.MOST_STAGES + 2;

  private final DoubleFunction<T> maker;
  private final Map<Double, T> known = new LinkedHashMap<>(2 * KEPT, 1, true);

  Recent(DoubleFunction<T> maker) {
    this.maker = maker;
  }

  T at(double time) {
    synchronized (known) {
      T found = known.get(time);
      if (found != null) {
        return found;
      }
    }
    T made = maker.apply(time);
    synchronized (known) {
      known.put(time, made);
      if (known.size() > KEPT) {
        known.remove(known.keySet().iterator().next());
      }
    }
    return made;
  }
}
