package org.dualcell.cases;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.dualcell.Goal;
import org.dualcell.Integrand;
import org.dualcell.Quantity;
import org.dualcell.Spelling;
import org.dualcell.Study;
import org.dualcell.Tolerance;

/**
 * Reads the {@code goal} tables, and gives each goal its own tolerance or that of {@code adapt}.
 */
final class GoalTables {
  private static final String[] KEYS = {
    "name",
    "field",
    "type",
    "integrand",
    "region",
    "boundary",
    "at",
    "derivative",
    "interface",
    "side",
    "normal",
    "tolerance",
    "relative-tolerance",
    "time",
    "over-time",
    "window",
    "reaches"
  };

  private final Values values;

  private GoalTables(Values values) {
    this.values = values;
  }

  /** The study with the case's goals; without any, with the integral of u. */
  static Study read(Entry root, Values values, Study study) {
    return new GoalTables(values).addTo(study, root);
  }

  private Study addTo(Study study, Entry root) {
    Entry all = root.get("goal").orElseGet(() -> root.section("goal"));
    List<Entry> tables = all.items();
    if (tables.isEmpty()) {
      throw all.fault("the list is empty; give a goal, or remove the key");
    }
    Tolerance common = common(root, tables);
    Study extended = study;
    for (int k = 0; k < tables.size(); k++) {
      Entry table = tables.get(k).only(KEYS);
      String name =
          table
              .get("name")
              .map(Entry::text)
              .orElse(tables.size() == 1 ? "goal" : "goal-" + (k + 1));
      Goal plain = ofField(table, List.copyOf(root.tableAt("field").keySet()));
      Goal goal =
          TimeTables.timing(table, values).map(timing -> Goal.when(plain, timing)).orElse(plain);
      Tolerance tolerance = tolerance(table).orElse(common);
      Study before = extended;
      extended = table.blame(() -> before.goal(name, goal, tolerance));
    }
    return extended;
  }

  private Tolerance common(Entry root, List<Entry> goals) {
    Optional<Entry> adapt = root.get("adapt");
    Optional<Tolerance> given = adapt.flatMap(this::tolerance);
    if (given.isPresent()
        || adapt.isEmpty()
        || goals.stream().anyMatch(goal -> tolerance(goal).isPresent())) {
      return given.orElse(Tolerance.NONE);
    }
    if (adapt.get().get("max-levels").isEmpty() && adapt.get().get("max-vertices").isEmpty()) {
      throw adapt
          .get()
          .fault(
              "nothing says when to stop; add tolerance, relative-tolerance, max-levels or"
                  + " max-vertices");
    }
    return Tolerance.absolute(CaseFile.UNREACHABLE);
  }

  private Optional<Tolerance> tolerance(Entry table) {
    Tolerance tolerance =
        new Tolerance(
            table.get("tolerance").map(values::positive).orElse(0.0),
            table.get("relative-tolerance").map(values::positive).orElse(0.0));
    return tolerance.equals(Tolerance.NONE) ? Optional.empty() : Optional.of(tolerance);
  }

  private Goal ofField(Entry table, List<String> fields) {
    Optional<Entry> entry = table.get("field");
    if (entry.isPresent() && !fields.contains(entry.get().text())) {
      throw entry
          .get()
          .fault(
              fields.isEmpty()
                  ? "the case has no [field.NAME] tables; remove this key"
                  : Spelling.unknown("field", entry.get().text(), fields));
    }
    String field = entry.map(Entry::text).orElse(fields.isEmpty() ? "" : fields.get(0));
    Quantity quantity = values.formulas.within(field, () -> goal(table));
    return entry.isPresent() ? quantity.of(field) : quantity;
  }

  private Quantity goal(Entry table) {
    String type =
        table
            .get("type")
            .map(entry -> entry.choice("integral", "mean", "point", "flux", "max", "min"))
            .orElse("integral");
    if (!type.equals("flux")) {
      without(table, type, "interface", "side", "normal");
    }
    return switch (type) {
      case "point" -> point(without(table, type, "integrand", "region", "boundary"));
      case "flux" -> flux(without(table, type, "integrand", "region", "at", "derivative"));
      case "max", "min" ->
          extremum(without(table, type, "integrand", "at", "derivative"), type.equals("max"));
      default -> integral(without(table, type, "at", "derivative"), type.equals("mean"));
    };
  }

  private static Entry without(Entry table, String type, String... keys) {
    for (String key : keys) {
      if (table.get(key).isPresent()) {
        throw table.faultAt(
            key, "a goal of type \"" + type + "\" has no such key; remove it, or set another type");
      }
    }
    return table;
  }

  private Quantity flux(Entry table) {
    if (table.get("interface").isEmpty()) {
      for (String key : List.of("side", "normal")) {
        if (table.get(key).isPresent()) {
          throw table.faultAt(
              key, "only an interface has two sides; name one with interface, or remove this");
        }
      }
      return Goal.flux(table.require("boundary", "\"outlet\"").text());
    }
    if (table.get("boundary").isPresent()) {
      throw table.fault("give boundary or interface, but not both");
    }
    Quantity.Crossing both = Goal.crossing(table.require("interface", "").text());
    Quantity.Crossing side = table.get("side").map(Entry::text).map(both::onSideOf).orElse(both);
    return table.get("normal").map(values::point).map(side::along).orElse(side);
  }

  private static Quantity extremum(Entry table, boolean greatest) {
    Quantity.Extremum whole = greatest ? Goal.max() : Goal.min();
    return narrowed(table, whole, whole::overRegion, whole::overBoundary);
  }

  private Quantity point(Entry table) {
    String[] axes = Arrays.copyOf(new String[] {"x", "y", "z"}, values.dimension());
    int axis =
        table
            .get("derivative")
            .map(entry -> List.of(axes).indexOf(entry.choice(axes)))
            .orElse(Quantity.Point.VALUE);
    return Goal.derivative(axis, values.point(table.require("at", "[0.5, 0.5]")));
  }

  private Quantity integral(Entry table, boolean mean) {
    Integrand integrand =
        table.get("integrand").map(values::integrand).orElseGet(Integrand::solution);
    Quantity.Integral whole = mean ? Goal.mean(integrand) : Goal.integral(integrand);
    return narrowed(table, whole, whole::overRegion, whole::overBoundary);
  }

  private static Quantity narrowed(
      Entry table,
      Quantity whole,
      Function<String, Quantity> toRegion,
      Function<String, Quantity> toBoundary) {
    Optional<String> region = table.get("region").map(Entry::text);
    Optional<String> boundary = table.get("boundary").map(Entry::text);
    if (region.isPresent() && boundary.isPresent()) {
      throw table.fault("give region or boundary, but not both");
    }
    return region.map(toRegion).or(() -> boundary.map(toBoundary)).orElse(whole);
  }
}
