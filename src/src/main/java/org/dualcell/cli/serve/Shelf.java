package org.dualcell.cli.serve;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** What the client may come back to, by handle, until it releases that. */
final class Shelf {
  /**
   * So many results that the client can cheaply get again are kept. A loop that collects its
   * results then costs no memory here, and a comparison of a few costs no second solve.
   */
  private static final int MOST_PASSING = 16;

  private final Map<Long, Object> items = new HashMap<>();
  private final Deque<Long> passing = new ArrayDeque<>();
  private long handles;

  /** The item of a handle is not here. */
  static final class Gone extends RuntimeException {
    private static final long serialVersionUID = 1;

    Gone(long handle) {
      super(
          "nothing of that kind has the handle " + handle + "; it was released, or has made room");
    }
  }

  /** Gives an item a handle; one that is not lasting makes room for later ones. */
  synchronized long put(Object item, boolean lasting) {
    items.put(++handles, item);
    if (!lasting) {
      passing.add(handles);
      if (passing.size() > MOST_PASSING) {
        items.remove(passing.remove());
      }
    }
    return handles;
  }

  /** That of a request's handle. */
  synchronized <T> T get(Message request, Class<T> type) {
    long handle = request.get("handle", Long.class);
    return Optional.ofNullable(items.get(handle))
        .filter(type::isInstance)
        .map(type::cast)
        .orElseThrow(() -> new Gone(handle));
  }

  synchronized void release(long handle) {
    items.remove(handle);
    passing.remove(handle);
  }

  synchronized int size() {
    return items.size();
  }
}
