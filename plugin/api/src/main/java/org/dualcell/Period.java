package org.dualcell;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The time over which a problem is followed. The solver chooses the steps.
 *
 * @param saved the rising times at which {@link History} keeps the fields
 * @param switches times at which a function jumps or has a pulse. Only one that gives no
 *     {@linkplain Coefficient#enclose enclosures} needs them.
 */
public record Period(double start, double end, List<Double> saved, List<Double> switches) {
  private static final int USUAL_FRAMES = 10;

  /** The shortest period, as a share of its distance from 0, that leaves digits for steps. */
  private static final double SHORTEST = 1e-9;

  /** Checks the order of the times. */
  public Period {
    if (!(end > start && Double.isFinite(end - start))) {
      throw new InputException(
          "time.end",
          "the end, "
              + Box.number(end)
              + ", is not after the start, "
              + Box.number(start)
              + "; give a later one");
    }
    if (end - start < SHORTEST * Math.abs(start)) {
      throw new InputException(
          "time.start", "the start leaves too few digits for the steps; count the time from 0");
    }
    saved = Timing.within(saved, start, end, "time.save");
    switches = List.copyOf(switches);
  }

  /** With the fields saved at ten times. */
  public static Period of(double start, double end) {
    return new Period(start, end, List.of(), List.of()).saving(USUAL_FRAMES);
  }

  /** With the fields saved at the ends of so many equal parts. */
  public Period saving(int parts) {
    return savingAt(
        IntStream.rangeClosed(1, parts)
            .mapToDouble(part -> part == parts ? end : start + (end - start) * part / parts)
            .toArray());
  }

  /** With the fields saved at these times. */
  public Period savingAt(double... times) {
    return new Period(start, end, Arrays.stream(times).boxed().toList(), switches);
  }

  /** With these {@link #switches}. */
  public Period switchingAt(double... times) {
    return new Period(start, end, saved, Arrays.stream(times).boxed().toList());
  }

  /** The end less the start. */
  public double length() {
    return end - start;
  }
}
