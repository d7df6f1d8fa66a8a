package org.dualcell.cases;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a case says for people, and no solver reads. All of it is plain text.
 *
 * @param units by goal, its label, if it has one
 * @param model the tables that state the problem, in the case's order
 */
public record Presentation(
    String title, String notes, Map<String, String> units, List<Table> model) {

  /** What a table states. */
  public enum Kind {
    PARAMETERS,
    EQUATION,
    REGION,
    BOUNDARY,
    INTERFACE,
    WELL
  }

  /**
   * One table, as it was written.
   *
   * @param field the field or upstream case that it belongs to; empty for the case's only one
   * @param name that of its region or part; else empty
   */
  public record Table(String field, Kind kind, String name, Map<String, String> keys) {}

  /** Copies the collections. */
  public Presentation {
    units = Map.copyOf(units);
    model = List.copyOf(model);
  }

  /** A goal's label, or the empty string. */
  public String unit(String goal) {
    return units.getOrDefault(goal, "");
  }

  static Presentation of(Statement statement, String file) {
    Entry report = statement.root.section("report", "title", "notes");
    List<Table> model = new ArrayList<>();
    add(statement, "", model);
    return new Presentation(
        report.get("title").map(Entry::text).filter(text -> !text.isBlank()).orElse(file),
        report.get("notes").map(Entry::text).orElse(""),
        GoalTables.units(statement.root),
        model);
  }

  private static void add(Statement statement, String owner, List<Table> model) {
    Entry root = statement.root;
    Map<String, String> parameters = new LinkedHashMap<>();
    statement
        .values
        .parameters()
        .forEach((name, value) -> parameters.put(name, Entry.written(value)));
    if (!parameters.isEmpty()) {
      model.add(new Table(owner, Kind.PARAMETERS, "", Collections.unmodifiableMap(parameters)));
    }
    String prefix = owner.isEmpty() ? "" : owner + ".";
    addProblem(root, owner, model);
    root.tableAt("field").forEach((name, field) -> addProblem(field, prefix + name, model));
    statement.upstream.forEach((name, earlier) -> add(earlier, prefix + name, model));
  }

  private static void addProblem(Entry root, String field, List<Table> model) {
    root.get("equation").ifPresent(own -> model.add(table(field, Kind.EQUATION, "", own)));
    root.tableAt("region").forEach((name, own) -> model.add(table(field, Kind.REGION, name, own)));
    root.tableAt("boundary")
        .forEach((name, own) -> model.add(table(field, Kind.BOUNDARY, name, own)));
    root.tableAt("interface")
        .forEach((name, own) -> model.add(table(field, Kind.INTERFACE, name, own)));
    for (String key : List.of("well", "wells")) {
      root.get(key).stream()
          .flatMap(all -> all.items().stream())
          .forEach(own -> model.add(table(field, Kind.WELL, "", own)));
    }
  }

  private static Table table(String field, Kind kind, String name, Entry entry) {
    Map<String, String> keys = new LinkedHashMap<>();
    entry.table().forEach((key, value) -> keys.put(key, value.written()));
    return new Table(field, kind, name, Collections.unmodifiableMap(keys));
  }
}
