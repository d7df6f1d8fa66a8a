package org.dualcell.cases;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Goal;
import org.dualcell.Integrand;
import org.dualcell.Quantity;
import org.dualcell.Spelling;
import org.dualcell.Study;
import org.dualcell.Timing;
import org.dualcell.Tolerance;

/**
 * Reads the {@code goal} tables, and gives each goal its own tolerance or that of {@code adapt}.
 */
final class GoalTables {
  /** The keys that any goal may have. */
  private static final List<String> COMMON =
      List.of(
          "name",
          "type",
          "unit",
          "tolerance",
          "relative-tolerance",
          "time",
          "over-time",
          "window",
          "reaches");

  /** The further keys of each type. */
  private static final Map<String, List<String>> TYPES = new LinkedHashMap<>();

  static {
    TYPES.put("integral", List.of("field", "integrand", "region", "boundary"));
    TYPES.put("mean", List.of("field", "integrand", "region", "boundary"));
    TYPES.put("point", List.of("field", "at", "derivative", "from", "to", "steps"));
    TYPES.put("flux", List.of("field", "boundary", "interface", "side", "normal"));
    TYPES.put("max", List.of("field", "region", "boundary"));
    TYPES.put("min", List.of("field", "region", "boundary"));
    TYPES.put("formula", List.of("formula"));
  }

  /** Those of an observation alone. */
  private static final List<String> MEASURED = List.of("measured", "deviation");

  private static final String[] KEYS =
      Stream.concat(COMMON.stream(), TYPES.values().stream().flatMap(List::stream))
          .distinct()
          .toArray(String[]::new);

  /**
   * A profile has so many places unless it says otherwise; and at most, since each level keeps all.
   */
  private static final int USUAL_PLACES = 101;

  private static final int MOST_PLACES = 20_000;

  private final Entry root;
  private final Values values;
  private final List<Entry> tables;
  private final List<String> names;
  private final FormulaGoals formulas;

  /** By the place of its table, so that a formula has the very goal that the study has. */
  private final Map<Integer, Goal> read = new HashMap<>();

  private GoalTables(Entry root, Values values) {
    this.root = root;
    this.values = values;
    tables = tables(root);
    names = names(tables);
    formulas = new FormulaGoals(values, names, name -> goal(names.indexOf(name)));
  }

  /** The study with the case's goals; without any, with the integral of u. */
  static Study read(Entry root, Values values, Study study) {
    return new GoalTables(root, values).addTo(study);
  }

  /** The goal of an observation's table. Its formula may read the case's goals. */
  static Goal observed(Entry root, Values values, Entry table, String name) {
    table.only(
        Stream.concat(Stream.of(KEYS).filter(key -> !key.endsWith("tolerance")), MEASURED.stream())
            .toArray(String[]::new));
    return new GoalTables(root, values).read(table, "observation " + name);
  }

  /** By goal, its label, if it has one. */
  static Map<String, String> units(Entry root) {
    List<Entry> tables = tables(root);
    List<String> names = names(tables);
    Map<String, String> units = new HashMap<>();
    for (int k = 0; k < names.size(); k++) {
      String name = names.get(k);
      tables.get(k).get("unit").ifPresent(unit -> units.put(name, unit.text().strip()));
    }
    return units;
  }

  private static List<Entry> tables(Entry root) {
    Entry all = root.get("goal").orElseGet(() -> root.section("goal"));
    if (all.items().isEmpty()) {
      throw all.fault("the list is empty; give a goal, or remove the key");
    }
    return all.items().stream().map(table -> table.only(KEYS)).toList();
  }

  private static List<String> names(List<Entry> tables) {
    return IntStream.range(0, tables.size())
        .mapToObj(
            k ->
                tables
                    .get(k)
                    .get("name")
                    .map(Entry::text)
                    .orElse(tables.size() == 1 ? "goal" : "goal-" + (k + 1)))
        .toList();
  }

  private Study addTo(Study study) {
    Tolerance common = common(root, tables);
    Study extended = study;
    for (int k = 0; k < tables.size(); k++) {
      String name = names.get(k);
      Goal goal = goal(k);
      Tolerance tolerance = values.tolerance(tables.get(k)).orElse(common);
      Study before = extended;
      extended = tables.get(k).blame(() -> before.goal(name, goal, tolerance));
    }
    return extended;
  }

  private Goal goal(int place) {
    Goal known = read.get(place);
    if (known == null) {
      known = read(tables.get(place), names.get(place));
      read.put(place, known);
    }
    return known;
  }

  private Goal read(Entry table, String name) {
    String type = type(table);
    Optional<Timing> timing = TimeTables.timing(table, values);
    Goal plain =
        type.equals("formula")
            ? formulas.read(name, table.require("formula", "\"loss / 20\""), timing.isPresent())
            : measured(table, type);
    return timing.map(own -> table.blame(() -> Goal.when(plain, own))).orElse(plain);
  }

  private static String type(Entry table) {
    String type =
        table
            .get("type")
            .map(entry -> entry.choice(TYPES.keySet().toArray(String[]::new)))
            .orElse("integral");
    for (String key : table.table().keySet()) {
      if (!COMMON.contains(key)
          && !MEASURED.contains(key)
          && !TYPES.getOrDefault(type, List.of()).contains(key)) {
        throw table.faultAt(
            key, "a goal of type \"" + type + "\" has no such key; remove it, or set another type");
      }
    }
    return type;
  }

  private Tolerance common(Entry root, List<Entry> goals) {
    Optional<Entry> adapt = root.get("adapt");
    Optional<Tolerance> given = adapt.flatMap(values::tolerance);
    if (given.isPresent()
        || root.get("fit").isPresent()
        || adapt.isEmpty()
        || goals.stream().anyMatch(goal -> values.tolerance(goal).isPresent())) {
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

  /** The field that a table names, if it does. */
  static Optional<String> field(Entry root, Entry table) {
    List<String> fields = List.copyOf(root.tableAt("field").keySet());
    Optional<Entry> entry = table.get("field");
    if (entry.isPresent() && !fields.contains(entry.get().text())) {
      throw entry
          .get()
          .fault(
              fields.isEmpty()
                  ? "the case has no [field.NAME] tables; remove this key"
                  : Spelling.unknown("field", entry.get().text(), fields));
    }
    return entry.map(Entry::text);
  }

  private Goal measured(Entry table, String type) {
    Optional<String> entry = field(root, table);
    String field = entry.or(root.tableAt("field").keySet().stream()::findFirst).orElse("");
    Quantity plain = values.formulas.within(field, () -> quantity(table, type));
    Quantity quantity = entry.isPresent() ? plain.of(field) : plain;
    return alongLine(table) ? profile(table, quantity) : quantity;
  }

  private Quantity quantity(Entry table, String type) {
    return switch (type) {
      case "point" -> point(table);
      case "flux" -> flux(table);
      case "max", "min" -> extremum(table, type.equals("max"));
      default -> integral(table, type.equals("mean"));
    };
  }

  private static boolean alongLine(Entry table) {
    return Stream.of("from", "to", "steps").anyMatch(key -> table.get(key).isPresent());
  }

  private Goal profile(Entry table, Quantity last) {
    if (table.get("at").isPresent()) {
      throw table.faultAt("at", "a profile runs from one point to another; remove this, or those");
    }
    int places = table.get("steps").map(values::count).orElse(USUAL_PLACES);
    if (places < 2 || places > MOST_PLACES) {
      throw table.faultAt(
          "steps", "it counts the points, both ends included; give 2 to " + MOST_PLACES);
    }
    double[] from = values.point(table.require("from", "[0, 0.5]"));
    if (Arrays.equals(from, values.point(table.require("to", "")))) {
      throw table.faultAt(
          "to", "the line has no length; give two points that differ, or one as at");
    }
    return Goal.along(from, last, places);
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
    return Goal.derivative(
        axis, values.point(table.require(alongLine(table) ? "to" : "at", "[0.5, 0.5]")));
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
