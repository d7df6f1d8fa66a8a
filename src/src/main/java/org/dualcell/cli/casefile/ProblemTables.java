package org.dualcell.cli.casefile;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.Equation.Term;
import org.dualcell.Field;
import org.dualcell.Problem;
import org.dualcell.cli.casefile.Entry.Shape;

/**
 * Reads the tables {@code equation}, {@code region}, {@code simplified}, {@code boundary} and
 * {@code well}.
 */
final class ProblemTables {
  private static final String[] TERMS = {"diffusion", "velocity", "reaction", "source"};
  private static final String[] SIMPLIFIED = {
    "diffusion", "velocity", "reaction", "source", "region"
  };
  private static final Field ZERO = Field.constant(0);

  private final Values values;

  private ProblemTables(Values values) {
    this.values = values;
  }

  static Problem read(Entry root, Values values) {
    return new ProblemTables(values).problem(root);
  }

  private Problem problem(Entry root) {
    Problem problem = Problem.of(equation(root.section("equation", TERMS)));
    for (Map.Entry<String, Entry> region : root.tableAt("region").entrySet()) {
      problem = problem.region(region.getKey(), equation(region.getValue().only(TERMS)));
    }
    if (root.get("simplified").isPresent()) {
      Entry simplified = root.section("simplified", SIMPLIFIED);
      problem = problem.simplified(equation(simplified));
      for (Map.Entry<String, Entry> region : simplified.tableAt("region").entrySet()) {
        problem = problem.simplified(region.getKey(), equation(region.getValue().only(TERMS)));
      }
    }
    for (Map.Entry<String, Entry> boundary : root.tableAt("boundary").entrySet()) {
      problem = boundary(problem, boundary.getKey(), boundary.getValue());
    }
    for (Entry well : root.get("well").map(Entry::items).orElse(List.of())) {
      well.only("at", "rate");
      problem =
          problem.well(
              values.number(well.require("rate", "1")),
              values.point(well.require("at", "[0.5, 0.5]")));
    }
    return problem;
  }

  private Equation equation(Entry table) {
    Equation equation = Equation.create();
    for (Term term : Term.values()) {
      Optional<Entry> entry = table.get(term.name().toLowerCase(Locale.ROOT));
      if (entry.isPresent()) {
        equation =
            equation.with(
                term, components(term, entry.get()).stream().map(values::coefficient).toList());
      }
    }
    return equation;
  }

  private List<Entry> components(Term term, Entry entry) {
    int dimension = values.dimension();
    if (term == Term.VELOCITY) {
      return entry.vector(dimension);
    }
    if (term != Term.DIFFUSION || entry.shape() != Shape.LIST) {
      return List.of(entry);
    }
    if (entry.items().size() != dimension || entry.items().get(0).shape() != Shape.LIST) {
      throw entry.fault(
          "the mesh is "
              + dimension
              + "D, so give one value, or a matrix of "
              + dimension
              + " rows such as "
              + (dimension == 2 ? "[[2, 0], [0, 1]]" : "[[2, 0, 0], [0, 1, 0], [0, 0, 1]]"));
    }
    return entry.items().stream().flatMap(row -> row.vector(dimension).stream()).toList();
  }

  private Problem boundary(Problem problem, String name, Entry table) {
    if (table.shape() != Shape.TABLE) {
      throw table.fault(
          "conditions stand under [boundary.NAME]; for the whole boundary, write"
              + " [boundary.default]");
    }
    Condition condition = condition(table.only("where", "value", "flux", "transfer", "ambient"));
    Optional<Entry> where = table.get("where");
    if (where.isEmpty()) {
      return problem.boundary(name, condition);
    }
    if (name.equals(Problem.DEFAULT)) {
      throw where.get().fault("the default takes all the rest; give this table another name");
    }
    Field test = values.field(where.get());
    return problem.boundary(name, (x, y, z) -> Math.abs(test.at(x, y, z)) > 0, condition);
  }

  private Condition condition(Entry table) {
    Optional<Entry> value = table.get("value");
    Optional<Entry> flux = table.get("flux");
    Optional<Entry> transfer = table.get("transfer");
    Optional<Entry> ambient = table.get("ambient");
    if (ambient.isPresent() && transfer.isEmpty()) {
      throw ambient.get().fault("it has no effect alone; add transfer, or fix u with value");
    }
    if (value.isPresent() == (flux.isPresent() || transfer.isPresent())) {
      throw table.fault(
          "give either value, or flux or transfer"
              + (value.isPresent() ? ", but not both kinds" : ""));
    }
    return value.isPresent()
        ? Condition.value(values.field(value.get()))
        : new Condition.Exchange(
            flux.map(values::coefficient).orElse(ZERO),
            transfer.map(values::coefficient).orElse(ZERO),
            ambient.map(values::field).orElse(ZERO));
  }
}
