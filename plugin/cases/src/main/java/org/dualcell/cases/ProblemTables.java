package org.dualcell.cases;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.dualcell.Coefficient;
import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.Equation.Term;
import org.dualcell.Field;
import org.dualcell.Problem;
import org.dualcell.Start;
import org.dualcell.cases.Entry.Shape;

/**
 * Reads the tables {@code equation}, {@code region}, {@code simplified}, {@code boundary} and
 * {@code interface}.
 */
final class ProblemTables {
  private static final String[] TERMS = {
    "diffusion",
    "velocity",
    "reaction",
    "source",
    "drift",
    "inflow",
    "storage",
    "content",
    "initial"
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
    Entry equation = root.section("equation", termsAnd("mean", "carrier"));
    Problem problem = Problem.of(terms(equation));
    problem =
        equation.get("initial").flatMap(ProblemTables::start).map(problem::start).orElse(problem);
    problem = equation.get("mean").map(values::number).map(problem::mean).orElse(problem);
    problem = equation.get("carrier").map(Entry::text).map(problem::carrier).orElse(problem);
    for (Map.Entry<String, Entry> region : root.tableAt("region").entrySet()) {
      problem = problem.region(region.getKey(), equation(region.getValue().only(TERMS)));
    }
    if (root.get("simplified").isPresent()) {
      Entry simplified = root.section("simplified", termsAnd("region"));
      problem = problem.simplified(equation(simplified));
      for (Map.Entry<String, Entry> region : simplified.tableAt("region").entrySet()) {
        problem = problem.simplified(region.getKey(), equation(region.getValue().only(TERMS)));
      }
    }
    for (Map.Entry<String, Entry> boundary : root.tableAt("boundary").entrySet()) {
      problem = boundary(problem, boundary.getKey(), boundary.getValue(), root.tableAt("boundary"));
    }
    for (Map.Entry<String, Entry> inner : root.tableAt("interface").entrySet()) {
      problem =
          inner(
              problem,
              inner.getKey(),
              inner.getValue().only("between", "side", "transfer", "source", "value"));
    }
    return problem;
  }

  private static String[] termsAnd(String... keys) {
    return Stream.concat(Stream.of(TERMS), Stream.of(keys)).toArray(String[]::new);
  }

  private static Optional<Start> start(Entry initial) {
    return switch (initial.formula().strip()) {
      case "steady" -> Optional.of(Start.STEADY);
      case "periodic" -> Optional.of(Start.PERIODIC);
      default -> Optional.empty();
    };
  }

  /** The terms of a table that holds in a part. */
  private Equation equation(Entry table) {
    if (table.get("initial").flatMap(ProblemTables::start).isPresent()) {
      throw table.faultAt(
          "initial", "such a start holds for the whole domain; give it under [equation]");
    }
    return terms(table);
  }

  private Equation terms(Entry table) {
    Equation equation = Equation.create();
    for (Term term : Term.values()) {
      Optional<Entry> entry = table.get(term.name().toLowerCase(Locale.ROOT));
      if (entry.isPresent() && term == Term.INITIAL) {
        equation =
            start(entry.get()).isPresent()
                ? equation
                : equation.initial(values.cellField(entry.get()));
      } else if (entry.isPresent()) {
        equation =
            equation.with(
                term,
                term == Term.VELOCITY || term == Term.DRIFT
                    ? values.vector(entry.get())
                    : components(term, entry.get()).stream().map(values::coefficient).toList());
      }
    }
    return equation;
  }

  private List<Entry> components(Term term, Entry entry) {
    int dimension = values.dimension();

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
              + List.of("[[2]]", "[[2, 0], [0, 1]]", "[[2, 0, 0], [0, 1, 0], [0, 0, 1]]")
                  .get(dimension - 1));
    }
    return entry.items().stream().flatMap(row -> row.vector(dimension).stream()).toList();
  }

  private Problem boundary(Problem problem, String name, Entry table, Map<String, Entry> all) {
    if (table.shape() != Shape.TABLE) {
      throw table.fault(
          "conditions stand under [boundary.NAME]; for the whole boundary, write"
              + " [boundary.default]");
    }
    table.only(
        "where",
        "value",
        "flux",
        "transfer",
        "ambient",
        "total-flux",
        "periodic",
        "jump",
        "sign",
        "inflow");
    // A table that only says where a part lies is covered by the one that is periodic with it.
    Optional<String> partner =
        all.entrySet().stream()
            .filter(
                other ->
                    Set.of("where").containsAll(table.table().keySet())
                        && other
                            .getValue()
                            .get("periodic")
                            .map(Entry::text)
                            .filter(name::equals)
                            .isPresent())
            .map(Map.Entry::getKey)
            .findFirst();
    Condition condition =
        partner.isPresent() ? new Condition.Periodic(partner.get(), ZERO) : condition(table);
    Optional<Entry> where = table.get("where");
    if (where.isEmpty()) {
      return problem.boundary(name, condition);
    }
    if (name.equals(Problem.DEFAULT)) {
      throw where.get().fault("the default takes all the rest; give this table another name");
    }
    Field test = values.formulas.choosing(() -> values.field(where.get()));
    return problem.boundary(name, (x, y, z) -> Math.abs(test.at(x, y, z)) > 0, condition);
  }

  private Problem inner(Problem problem, String name, Entry table) {
    Optional<Entry> value = table.get("value");
    if (value.isPresent()
        && (table.get("transfer").isPresent() || table.get("source").isPresent())) {
      throw value
          .get()
          .fault("a fixed value leaves no room for transfer or source; remove one kind");
    }
    Coefficient source = table.get("source").map(values::interfaceCoefficient).orElse(ZERO);
    Condition condition =
        value.isPresent()
            ? Condition.value(values.boundaryField(value.get()))
            : table
                .get("transfer")
                .<Condition>map(
                    transfer ->
                        new Condition.Contact(values.interfaceCoefficient(transfer), source))
                .orElse(new Condition.Sheet(source));
    Problem sided = table.get("side").map(side -> problem.side(name, side.text())).orElse(problem);
    Optional<Entry> between = table.get("between");
    if (between.isEmpty()) {
      return sided.inner(name, condition);
    }
    List<String> regions = between.get().items().stream().map(Entry::text).toList();
    if (regions.size() != 2) {
      throw between.get().fault("name two regions, as in [\"west\", \"east\"]");
    }
    return sided.inner(name, regions.get(0), regions.get(1), condition);
  }

  /** Refuses all keys but these and where. */
  private static Entry alone(Entry table, String key, String... others) {
    for (String other : table.table().keySet()) {
      if (!other.equals(key) && !other.equals("where") && !List.of(others).contains(other)) {
        throw table.faultAt(other, "it does not go with " + key + "; remove one of them");
      }
    }
    return table.require(key, "");
  }

  private int sign(Entry entry) {
    double sign = values.number(entry);
    if (Math.abs(sign) != 1) {
      throw entry.fault(
          "the value is " + entry.formula() + "; give 1, or -1 for antiperiodic parts");
    }
    return (int) sign;
  }

  private Condition condition(Entry table) {
    if (table.get("inflow").isPresent()) {
      return new Condition.Inflow(values.boundaryCoefficient(alone(table, "inflow")));
    }
    if (table.get("total-flux").isPresent()) {
      return values.inTime(
          alone(table, "total-flux", "transfer"),
          (total, course) ->
              table
                  .get("transfer")
                  .<Condition>map(
                      transfer ->
                          new Condition.Electrode(
                              total, values.boundaryCoefficient(transfer), course))
                  .orElse(new Condition.TotalFlux(total, course)));
    }
    if (table.get("periodic").isPresent()) {
      return new Condition.Periodic(
          alone(table, "periodic", "jump", "sign").text(),
          table.get("jump").map(values::boundaryField).orElse(ZERO),
          table.get("sign").map(this::sign).orElse(1));
    }
    for (String key : List.of("jump", "sign")) {
      if (table.get(key).isPresent()) {
        throw table.faultAt(
            key, "it has no effect alone; add periodic, with the other part's name");
      }
    }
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
        ? Condition.value(values.boundaryField(value.get()))
        : new Condition.Exchange(
            flux.map(values::boundaryCoefficient).orElse(ZERO),
            transfer.map(values::boundaryCoefficient).orElse(ZERO),
            ambient.map(values::boundaryField).orElse(ZERO));
  }
}
