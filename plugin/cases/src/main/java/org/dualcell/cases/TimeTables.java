package org.dualcell.cases;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.Period;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.Timing;

/** Reads the table {@code time}, and the keys of a goal that refer to it. */
final class TimeTables {
  /** More entries or frames than this are a slip, and would fill the memory or the disk. */
  private static final int MOST_ENTRIES = 200_000;

  private static final int MOST_FRAMES = 10_000;

  private TimeTables() {}

  /** A steady case may call a thickness t, but in time that would hide the clock. */
  static void requireFreeName(Entry root) {
    if (root.get("time").isPresent()) {
      for (String table : List.of("parameters", "data", "table", "upstream", "field")) {
        root.get(table)
            .flatMap(names -> names.get("t"))
            .ifPresent(
                entry -> {
                  throw entry.fault("with a table [time], t is the time; choose another name");
                });
      }
    }
  }

  static Study read(Entry root, Values values, Study study) {
    if (root.get("time").isEmpty()) {
      return study;
    }
    Entry table = root.section("time", "start", "end", "save");
    double start = table.get("start").map(values::number).orElse(0.0);
    double end = values.number(table.require("end", "3600"));
    Optional<Entry> listed = table.get("save").filter(save -> save.shape() == Entry.Shape.LIST);
    Optional<double[]> times = listed.map(save -> numbers(save, values));
    Optional<Integer> parts =
        table.get("save").filter(save -> listed.isEmpty()).map(save -> frames(save, values));
    try {
      Period period = Period.of(start, end);
      return study.with(
          Setting.TIME,
          Optional.of(
              times.map(period::savingAt).or(() -> parts.map(period::saving)).orElse(period)));
    } catch (InputException fault) {
      throw root.faultAt(fault.subject(), String.valueOf(fault.getMessage()));
    }
  }

  private static double[] numbers(Entry list, Values values) {
    return list.items().stream().mapToDouble(values::number).toArray();
  }

  private static int frames(Entry entry, Values values) {
    int count = values.count(entry);
    if (count > MOST_FRAMES) {
      throw entry.fault("the value is " + entry.formula() + "; give at most " + MOST_FRAMES);
    }
    return count;
  }

  /** What a goal's table asks of the time, if anything. */
  static Optional<Timing> timing(Entry goal, Values values) {
    List<String> keys =
        Stream.of("time", "over-time", "reaches").filter(key -> goal.get(key).isPresent()).toList();
    if (keys.size() > 1) {
      throw goal.faultAt(
          keys.get(1), "it does not go with " + keys.get(0) + "; remove one, or make two goals");
    }
    Optional<Timing> windowed =
        goal.get("reaches")
            .map(values::number)
            .map(Timing::reaching)
            .or(
                () ->
                    goal.get("over-time")
                        .map(
                            kind ->
                                Timing.over(
                                    SettingTables.constant(
                                        kind,
                                        new Timing.Kind[] {
                                          Timing.Kind.MAX,
                                          Timing.Kind.MIN,
                                          Timing.Kind.INTEGRAL,
                                          Timing.Kind.MEAN
                                        }))));
    Optional<Entry> window = goal.get("window");
    if (window.isEmpty()) {
      return windowed.or(() -> goal.get("time").map(time -> instants(time, values)));
    }
    double[] ends = numbers(window.get(), values);
    if (windowed.isEmpty() || ends.length != 2) {
      throw window
          .get()
          .fault(
              windowed.isEmpty()
                  ? "it has no effect alone; add over-time or reaches"
                  : "give its two ends, as in [0, 600]");
    }
    return windowed.map(timing -> timing.between(ends[0], ends[1]));
  }

  private static Timing instants(Entry time, Values values) {
    if (time.shape() == Entry.Shape.SCALAR) {
      return Timing.at(values.number(time));
    }
    double[] times =
        time.shape() == Entry.Shape.LIST
            ? numbers(time, values)
            : values.range(time.only("from", "to", "steps", "spacing"), MOST_ENTRIES);
    return time.blame(() -> Timing.series(times));
  }
}
