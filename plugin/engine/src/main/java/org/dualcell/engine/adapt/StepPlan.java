package org.dualcell.engine.adapt;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.engine.time.Timeline;

/**
 * How a level is discrete in time.
 *
 * @param degree that of the improved solution on each slab
 * @param steps the scheme's in each slab, at least; even
 * @param precision the share of each field's range that the improved solution's solvers may leave
 */
record StepPlan(Timeline timeline, int degree, int steps, double precision) {
  /** The least degree whose twin has a slope. */
  private static final int FIRST_DEGREE = 2;

  /** Beyond, the iteration on a slab slows more than the order gains. */
  static final int HIGHEST = 5;

  /** The scheme takes at least so many steps in all, which draw a curve. */
  private static final int FEWEST_STEPS = 32;

  /** Solvers gain little time from leaving more. */
  private static final double LOOSEST = 1e-7;

  /** The first of a study. */
  static StepPlan of(Study study) {
    return new StepPlan(
        Timeline.of(study, study.get(Setting.TIME).orElseThrow()), FIRST_DEGREE, 2, LOOSEST);
  }

  /** Those that it takes in each slab. */
  int stepsTaken() {
    return Math.max(steps, 2 * (int) Math.ceil(FEWEST_STEPS / 2.0 / timeline.size()));
  }

  StepPlan with(Timeline other) {
    return new StepPlan(other, degree, steps, precision);
  }

  /** It as numbers, after the degree in space. */
  double[] numbers(int spaceDegree) {
    return DoubleStream.concat(
            DoubleStream.of(spaceDegree, degree, steps, precision), Arrays.stream(timeline.ends()))
        .toArray();
  }

  /** This plan, made at least as fine as one that has been saved. */
  StepPlan resumed(double[] numbers) {
    return new StepPlan(
        timeline.with(Arrays.stream(numbers).skip(4).boxed().toList()),
        (int) Math.max(degree, Math.min(HIGHEST, numbers[1])),
        2 * (int) Math.max(steps / 2.0, Math.min(1 << 20, numbers[2] / 2)),
        numbers[3] > 0 ? Math.min(precision, numbers[3]) : precision);
  }
}
