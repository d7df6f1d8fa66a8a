package org.dualcell.engine.time;

import java.util.Locale;
import org.dualcell.InputException;
import org.dualcell.SolverException;
import org.dualcell.engine.fem.Places;
import org.jspecify.annotations.Nullable;

/** Says where and why steps in time have come to a halt. */
final class Stalled {
  /** A solution that has grown by this factor, faster and faster, blows up. */
  private static final double VAST = 20;

  private Stalled() {}

  /**
   * The failure of steps that have become too short at a time, on the way to another. A law without
   * a value there is the input's fault.
   */
  static RuntimeException at(
      double time, double growth, @Nullable RuntimeException cause, double tried) {
    if (cause instanceof InputException fault
        && growth <= VAST
        && !String.valueOf(fault.getMessage()).contains("Infinity")) {
      InputException dated =
          new InputException(
              fault.subject(), "by t = " + Places.brief(tried, 4) + ", " + fault.getMessage());
      dated.initCause(fault);
      return dated;
    }
    String when = String.format(Locale.ROOT, "%.3g", time);
    SolverException failure =
        new SolverException(
            growth > VAST
                ? "the solution blows up at about t = "
                    + when
                    + "; end before that, or check the signs of the sources"
                : "no solution was found beyond t = "
                    + when
                    + ", however short the steps"
                    + (cause == null
                        ? "; the solution may blow up there, or a law may jump in a way that allows"
                            + " none"
                        : ": " + cause.getMessage()));
    failure.initCause(cause);
    return failure;
  }
}
