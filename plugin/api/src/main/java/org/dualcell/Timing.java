package org.dualcell;

import java.util.Arrays;
import java.util.List;

/**
 * What a goal takes from the course of its quantity in time; see {@link Goal#when}.
 *
 * @param times the instants; or else the two ends of the window, or none for the whole period
 * @param level the value that is to be reached; 0 for other kinds
 */
public record Timing(Kind kind, List<Double> times, double level) {
  /** Times that are computed may miss an end of the period by this share of it. */
  private static final double ROUNDING = 1e-12;

  /** The kinds of goal in time. */
  public enum Kind {
    /** The value at one time. */
    AT,
    /** The values at several, each within the tolerance. */
    SERIES,
    /** The integral over the window. */
    INTEGRAL,
    /** The mean over the window. */
    MEAN,
    /** The greatest value in the window. */
    MAX,
    /** The least. */
    MIN,
    /** The first time in the window at which the value is the level. */
    REACHES
  }

  /** Checks the number of times. */
  public Timing {
    times = List.copyOf(times);
    boolean fits =
        switch (kind) {
          case AT -> times.size() == 1;
          case SERIES -> !times.isEmpty();
          default -> times.isEmpty() || times.size() == 2;
        };
    if (!fits || !Double.isFinite(level)) {
      throw new InputException(
          fits
              ? "the level is not finite; give a number"
              : "give one time, a series of at least one, or the two ends of a window");
    }
  }

  /** The value at a time. */
  public static Timing at(double time) {
    return new Timing(Kind.AT, List.of(time), 0);
  }

  /** The values at rising times. */
  public static Timing series(double... times) {
    return new Timing(Kind.SERIES, Arrays.stream(times).boxed().toList(), 0);
  }

  /** An integral, a mean or an extreme over the whole period. */
  public static Timing over(Kind kind) {
    return new Timing(kind, List.of(), 0);
  }

  /** The first time at which a value is reached, from either side. */
  public static Timing reaching(double level) {
    return new Timing(Kind.REACHES, List.of(), level);
  }

  /** The same within a window. */
  public Timing between(double from, double to) {
    return new Timing(kind, List.of(from, to), level);
  }

  /** Whether its times are the ends of a window. */
  public boolean windowed() {
    return kind != Kind.AT && kind != Kind.SERIES;
  }

  /**
   * That of a study's goal, with its window spelt out. A goal without one is taken at the end.
   *
   * @throws InputException if its times do not rise, or leave the period
   */
  public static Timing of(Study.Target target, Period period) {
    Timing given = target.goal() instanceof TimedGoal timed ? timed.timing() : at(period.end());
    return given.times.isEmpty()
        ? given.between(period.start(), period.end())
        : new Timing(
            given.kind,
            within(
                given.times,
                period.start(),
                period.end(),
                "goal." + target.name() + (given.windowed() ? ".window" : ".time")),
            given.level);
  }

  static List<Double> within(List<Double> times, double start, double end, String subject) {
    double slack = ROUNDING * (end - start);
    for (int k = 0; k < times.size(); k++) {
      double time = times.get(k);
      if (!(time >= start - slack && time <= end + slack)) {
        throw new InputException(
            subject,
            "the time "
                + Box.number(time)
                + " is not between the start, "
                + Box.number(start)
                + ", and the end, "
                + Box.number(end)
                + "; give one that is, or change time.end");
      }
      if (k > 0 && time <= times.get(k - 1) + slack) {
        throw new InputException(
            subject,
            Box.number(time)
                + " follows "
                + Box.number(times.get(k - 1))
                + "; give times that rise");
      }
    }
    return times.stream().map(time -> Math.max(start, Math.min(end, time))).toList();
  }
}
