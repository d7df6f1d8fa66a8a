package org.dualcell.cases;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dualcell.Goal;
import org.dualcell.InputException;
import org.dualcell.Profile;
import org.dualcell.Quantity;
import org.dualcell.TimedGoal;
import org.dualcell.Timing;
import org.dualcell.cases.datafile.Readings;
import org.dualcell.cases.datafile.TableFormat;
import org.dualcell.cases.fit.Observation;

/** Reads the file of {@code observations}, and each {@code observation}. */
final class ObservationTables {

  final List<Observation> all = new ArrayList<>();

  /** By an observation's name, what gives a message its file and line. */
  private final Map<String, Function<String, InputException>> origins = new HashMap<>();

  private final Entry root;
  private final Values values;
  private final Sources sources;

  ObservationTables(Statement statement, Sources sources) {
    root = statement.root;
    values = statement.values;
    this.sources = sources;
    root.get("observations").map(Entry::items).orElse(List.of()).forEach(this::addFile);
    List<Entry> tables = root.get("observation").map(Entry::items).orElse(List.of());
    for (int k = 0; k < tables.size(); k++) {
      addTable(tables.get(k), "observation-" + (k + 1));
    }
  }

  /** A fault of a fit, placed at its observation if it has one. */
  Optional<InputException> locate(InputException fault) {
    return Optional.ofNullable(origins.get(fault.subject().replaceFirst("^observation\\.", "")))
        .map(origin -> origin.apply(String.valueOf(fault.getMessage())));
  }

  private void add(
      String name,
      Goal goal,
      double measured,
      double deviation,
      Function<String, InputException> origin) {
    String free = name;
    for (int count = 2; origins.containsKey(free); count++) {
      free = name + " (" + count + ")";
    }
    origins.put(free, origin);
    all.add(new Observation(free, goal, measured, deviation));
  }

  private void addTable(Entry table, String usual) {
    String name = table.get("name").map(Entry::text).orElse(usual);
    List<Goal> goals = entries(GoalTables.observed(root, values, table, name));
    List<Entry> measured = each(table.require("measured", "80"), goals.size(), false);
    Optional<List<Entry>> deviations =
        table.get("deviation").map(own -> each(own, goals.size(), true));
    for (int k = 0; k < goals.size(); k++) {
      add(
          name,
          goals.get(k),
          values.number(measured.get(k)),
          deviations.isPresent() ? values.positive(deviations.get().get(k)) : 0,
          table::fault);
    }
  }

  private static List<Entry> each(Entry entry, int count, boolean shared) {
    if (shared && entry.shape() == Entry.Shape.SCALAR) {
      return Collections.nCopies(count, entry);
    }
    if (entry.items().size() != count) {
      throw entry.fault(
          "the observation has "
              + count
              + (count == 1 ? " entry" : " entries")
              + "; give a value for each");
    }
    return entry.items();
  }

  /** A goal for each time of a series, and for each place of a profile. */
  private static List<Goal> entries(Goal goal) {
    if (goal instanceof TimedGoal timed && !timed.timing().windowed()) {
      return timed.timing().times().stream()
          .flatMap(
              time -> entries(timed.goal()).stream().map(own -> Goal.when(own, Timing.at(time))))
          .toList();
    }
    if (!(goal instanceof Profile line && line.last().plain() instanceof Quantity.Point last)) {
      return List.of(goal);
    }
    return Stream.concat(line.before().stream(), Stream.of(last.at()))
        .map(at -> new Quantity.Point(at, last.axis()))
        .<Goal>map(
            point -> line.last() instanceof Quantity.OfField own ? point.of(own.field()) : point)
        .toList();
  }

  private void addFile(Entry table) {
    table.only(SheetTable.keysAnd("file", "column", "deviation", "field", "at"));
    Path file = sources.path(table.require("file", "\"heads.csv\""));
    Optional<double[]> at = table.get("at").map(values::point);
    Optional<String> field = GoalTables.field(root, table);
    double usual = table.get("deviation").map(values::positive).orElse(0.0);
    TableFormat format = SheetTable.format(table);
    Optional<String> column = table.get("column").map(Entry::text);
    Readings rows =
        table.blame(
            () ->
                sources.kept(
                    List.of(file, format, column, at.isPresent()),
                    () ->
                        Readings.of(
                            SheetTable.rows(file, format, 2, values.dimension(), sources),
                            at.isPresent() ? 0 : values.dimension(),
                            root.get("time").isPresent(),
                            column,
                            sources::note)));
    for (int k = 0; k < rows.values().length; k++) {
      int row = k;
      Quantity point = Goal.point(at.orElseGet(() -> rows.place(row)));
      Goal plain = field.map(point::of).orElse(point);
      add(
          file.getFileName() + ":" + rows.sheet().line(row),
          rows.times().length == 0 ? plain : Goal.when(plain, Timing.at(rows.times()[row])),
          rows.values()[row],
          Double.isNaN(rows.deviations()[row]) ? usual : rows.deviations()[row],
          message -> rows.sheet().fault(row, message));
    }
  }
}
