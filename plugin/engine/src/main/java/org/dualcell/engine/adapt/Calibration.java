package org.dualcell.engine.adapt;

import org.dualcell.engine.marking.ErrorLaw;
import org.dualcell.engine.marking.Forecaster;
import org.jspecify.annotations.Nullable;

/** Learns from level to level how far the {@link ErrorLaw} comes true. */
final class Calibration {
  /**
   * One level counts with a trust between these, since a newly seen layer can raise the error, and
   * resolving one can lower it at once.
   */
  private static final double LEAST = 0.1;

  private static final double MOST = 1.3;

  /** In 3D the decays come true, and a miss is that of the rings or of a blunter bound. */
  private static final double LEAST_IN_SOLID = 0.7;

  /** A gentler step changes the error by no more than its scatter, and teaches nothing. */
  private static final double TELLING = 0.75;

  private static final int HALVINGS = 8;

  private record Step(
      String goal, double error, Forecaster forecaster, Forecaster.Forecast forecast) {}

  private double trust = 1;
  private @Nullable Step last;

  /** The trust, after a level that has left a goal with some error. */
  double learn(String goal, double error) {
    Step step = last;
    last = null;
    if (step != null
        && step.goal.equals(goal)
        && error > 0
        && step.error > 0
        && step.forecast.error() < TELLING) {
      double low = LEAST;
      double high = MOST;
      for (int k = 0; k < HALVINGS; k++) {
        double middle = (low + high) / 2;
        double foretold =
            step.forecaster
                .at(
                    step.forecast.law(),
                    step.forecast.level(),
                    step.forecast.law().trusting(middle))
                .error();
        low = foretold > error / step.error ? middle : low;
        high = foretold > error / step.error ? high : middle;
      }
      ErrorLaw law = step.forecast.law();
      boolean solid = law.dimension() == 3 && law.order() == 0;
      trust = Math.max(solid ? LEAST_IN_SOLID : 0, (trust + low) / 2);
    }
    return trust;
  }

  /** Takes note of the step that is taken from a level. */
  void expect(String goal, double error, Forecaster forecaster, Forecaster.Forecast forecast) {
    last = new Step(goal, error, forecaster, forecast);
  }
}
