package org.dualcell.cases;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dualcell.Mesh;
import org.dualcell.Problem;

/** Reads the unknowns of a case: its only one, or each {@code field}. */
final class FieldTables {
  /** What each field has of its own. */
  private static final List<String> TABLES =
      List.of("equation", "region", "boundary", "interface", "well", "wells");

  private FieldTables() {}

  /** The problem of the first field, with the others. */
  static Problem read(Entry root, Values values, Mesh mesh, Sources sources) {
    Map<String, Entry> fields = root.tableAt("field");
    if (fields.isEmpty()) {
      return one(root, values, mesh, sources);
    }
    String first = fields.keySet().iterator().next();
    for (String key : TABLES) {
      if (root.get(key).isPresent()) {
        throw root.faultAt(
            key,
            "with fields, each has its own; move it under one, as in field." + first + "." + key);
      }
    }
    if (root.get("simplified").isPresent()) {
      throw root.faultAt(
          "simplified", "fields do not combine with a simplified model; leave it out");
    }
    fields.forEach((name, table) -> table.blame(() -> values.defineUpstream(name)));
    Function<String, Problem> reader =
        name -> {
          Entry table =
              root.require("field", "")
                  .require(name, "")
                  .only(Stream.concat(TABLES.stream(), Stream.of("guess")).toArray(String[]::new));
          Problem own = values.formulas.within(name, () -> one(table, values, mesh, sources));
          return table.get("guess").map(values::field).map(own::guess).orElse(own);
        };
    Problem problem = reader.apply(first).named(first);
    for (String name : fields.keySet().stream().skip(1).toList()) {
      problem = problem.field(name, reader.apply(name));
    }
    return problem;
  }

  private static Problem one(Entry table, Values values, Mesh mesh, Sources sources) {
    return WellTables.read(table, ProblemTables.read(table, values), mesh, sources, values);
  }
}
