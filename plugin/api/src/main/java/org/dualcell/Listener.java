package org.dualcell;

/** Hears of a run's progress, on the thread that drives the run. */
@FunctionalInterface
public interface Listener {
  /** A level has been solved and estimated. */
  void finished(Snapshot snapshot);

  /** A phase, named as in {@link Level#phases()}, begins on a mesh of so many vertices. */
  default void started(String phase, int vertices) {}

  /** The phase that has begun last has come to a time, forwards or backwards. */
  default void reached(double time) {}

  /** Something deserves the user's attention; {@link Result#warnings()} repeats it. */
  default void warned(String warning) {}
}
