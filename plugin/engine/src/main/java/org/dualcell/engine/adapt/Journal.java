package org.dualcell.engine.adapt;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dualcell.Listener;
import org.jspecify.annotations.Nullable;

/** Times the phases of a level, collects warnings, and tells the host's listener of both. */
final class Journal {
  private static final List<String> PHASES =
      List.of("mark", "refine", "volumes", "solve", "dual", "estimate");

  private final Listener listener;
  private final Map<String, Double> seconds = new LinkedHashMap<>();
  private final Map<String, String> warnings = new LinkedHashMap<>();
  private @Nullable String phase;
  private long since;

  Journal(Listener listener) {
    this.listener = listener;
    PHASES.forEach(name -> seconds.put(name, 0.0));
  }

  void begin(String name, int vertices) {
    pause();
    listener.started(name, vertices);
    phase = name;
    since = System.nanoTime();
  }

  void reached(double time) {
    listener.reached(time);
  }

  void pause() {
    if (phase != null) {
      seconds.merge(phase, (System.nanoTime() - since) / 1e9, Double::sum);
      phase = null;
    }
  }

  /** The seconds of each phase since the last call. */
  Map<String, Double> closeLevel() {
    pause();
    Map<String, Double> closed = new LinkedHashMap<>(seconds);
    seconds.replaceAll((name, spent) -> 0.0);
    return closed;
  }

  /** Warns, unless the same has been said. */
  void warn(String warning) {
    warn(warning, warning);
  }

  /** Warns, unless a warning of this kind has been given. */
  void warn(String kind, String warning) {
    if (warnings.putIfAbsent(kind, warning) == null) {
      listener.warned(warning);
    }
  }

  List<String> warnings() {
    return List.copyOf(warnings.values());
  }
}
