package org.dualcell.engine.law;

import org.dualcell.engine.fem.Rule;

/**
 * What some cells hold, whose rate joins their equation in time: the content H, or its derivative s
 * by u.
 *
 * @param content whether the term is H, and not s
 * @param initial u at the start; without entries if none is given
 */
public record Storage(Term term, boolean content, Term initial) {
  /**
   * A step changes a smooth s too little for Gauss's five points to miss anything of its integral.
   */
  private static final Rule ALONG = Rule.of(1, 9);

  /** It at another time. */
  Storage when(double time) {
    return term.timed ? new Storage(term.when(time), content, initial) : this;
  }

  /** Whether H is known to be s u, for an s that depends on the place alone. */
  public boolean plain() {
    return !content && !term.readsValue && !term.timed;
  }

  /**
   * H at a state; if it is rough, its mean over the state's span. Where u is confined, H goes on
   * straight.
   */
  public double held(PointState state) {
    return term.require(state)
        + (state.u == state.argument
            ? 0
            : capacity(state, PointState.U) * (state.u - state.argument));
  }

  /** The integral of s up to the state's u, at the state's place. */
  public double integralFrom(double before, PointState state) {
    double after = state.argument;
    double mean = 0;
    if (state.roughness.has(term) && before != after) {
      state.averageBetween(before, after);
      mean = term.require(state);
      state.stopAveraging();
    } else if (term.readsValue) {
      for (int point = 0; point < ALONG.size(); point++) {
        state.argument =
            state.roughness.confined(before + ALONG.points()[4 * point] * (after - before));
        mean += ALONG.weights()[point] * term.require(state);
      }
      state.argument = after;
    } else {
      mean = term.require(state);
    }
    return mean * (state.u - before);
  }

  /** The derivative of H by an argument of a state. */
  public double capacity(PointState state, int by) {
    return content ? term.rate(0, state, by) : by == PointState.U ? term.require(state) : 0;
  }

  /** Refuses a state at which H falls as u rises. */
  public void requireRising(PointState state) {
    double capacity = capacity(state, PointState.U);
    if (capacity < 0) {
      throw content
          ? term.fault(state, "falling with u", "it must not fall as u rises")
          : term.negative(state);
    }
  }
}
