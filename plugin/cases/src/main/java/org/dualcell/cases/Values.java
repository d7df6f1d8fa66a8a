package org.dualcell.cases;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dualcell.Coefficient;
import org.dualcell.Field;
import org.dualcell.Input;
import org.dualcell.Integrand;
import org.dualcell.Quantity;
import org.dualcell.Tolerance;
import org.dualcell.cases.formula.Formulas;

/** Reads entries as numbers, points and functions, given a case's parameters and dimension. */
final class Values {
  final Formulas formulas;
  private final int dimension;

  private final Map<String, Double> defined = new LinkedHashMap<>();
  private final Map<String, Double> given;

  /** The given values replace those of the parameters with their names. */
  Values(
      Map<String, Entry> parameters, Map<String, Double> given, int dimension, Formulas formulas) {
    this.formulas = formulas;
    this.dimension = dimension;
    this.given = given;
    for (String name : parameters.keySet()) {
      define(name, parameters);
    }
  }

  /** Defines a parameter after those that it needs. Chains may be long, so it does not recurse. */
  private void define(String first, Map<String, Entry> parameters) {
    Deque<String> waiting = new ArrayDeque<>(List.of(first));
    Set<String> begun = new HashSet<>();
    while (!waiting.isEmpty()) {
      String name = waiting.pop();
      Entry entry = Objects.requireNonNull(parameters.get(name));
      if (defined.containsKey(name)) {
        continue;
      }
      List<String> needed =
          entry.formula(Formulas::namesIn).stream()
              .filter(other -> parameters.containsKey(other) && !defined.containsKey(other))
              .toList();
      if (needed.isEmpty()) {
        double value = given.containsKey(name) ? given.get(name) : number(entry);
        entry.blame(() -> formulas.define(name, value));
        defined.put(name, value);
      } else if (begun.add(name)) {
        waiting.push(name);
        needed.forEach(waiting::push);
      } else {
        throw entry.fault(
            "it depends on itself, through '" + needed.get(0) + "'; give one of them a number");
      }
    }
  }

  int dimension() {
    return dimension;
  }

  double number(Entry entry) {
    return entry.formula(formulas::number);
  }

  double positive(Entry entry) {
    double number = number(entry);
    if (number <= 0) {
      throw entry.fault("the value is " + number + "; give a positive number");
    }
    return number;
  }

  /** A whole number from 1; what an int cannot hold is as good as the largest int. */
  int count(Entry entry) {
    double number = number(entry);
    if (number < 1 || number != Math.rint(number)) {
      throw entry.fault("the value is " + entry.formula() + "; give a whole number of at least 1");
    }
    return (int) number;
  }

  double[] point(Entry entry) {
    return entry.vector(dimension).stream().mapToDouble(this::number).toArray();
  }

  Field field(Entry entry) {
    return entry.formula(formulas::field);
  }

  Field cellField(Entry entry) {
    return entry.formula(formulas::cellField);
  }

  /** A number, as itself and no course; or a formula in t, as 1 and that. */
  <T> T inTime(Entry entry, BiFunction<Double, Optional<Field>, T> maker) {
    Field course = entry.formula(formulas::course);
    return course.inputs().isEmpty()
        ? maker.apply(number(entry), Optional.empty())
        : maker.apply(1.0, Optional.of(course));
  }

  Coefficient coefficient(Entry entry) {
    return entry.formula(formulas::coefficient);
  }

  Field boundaryField(Entry entry) {
    return entry.formula(formulas::boundaryField);
  }

  Coefficient boundaryCoefficient(Entry entry) {
    return entry.formula(formulas::boundaryCoefficient);
  }

  Coefficient interfaceCoefficient(Entry entry) {
    return entry.formula(formulas::interfaceCoefficient);
  }

  /** A list of formulas with one for each dimension, or the name of a vector field. */
  List<Coefficient> vector(Entry entry) {
    List<String> components =
        entry.shape() == Entry.Shape.SCALAR
            ? formulas.components(entry.formula().strip())
            : List.of();
    return components.size() >= dimension && components.size() <= 3
        ? components.stream().limit(dimension).map(formulas::coefficient).toList()
        : entry.vector(dimension).stream().map(this::coefficient).toList();
  }

  Formulas defineData(String name, List<Field> components) {
    return formulas.define(name, components);
  }

  /** Defines a field or an upstream case, its gradient and its flux. */
  Formulas defineUpstream(String name) {
    formulas.define(name, Field.of(new Input.Upstream(name, Quantity.Point.VALUE)));
    for (int axis = 0; axis < 3; axis++) {
      formulas.define(name + "_" + "xyz".charAt(axis), Field.of(new Input.Upstream(name, axis)));
    }
    return formulas.define(
        name + "_flux",
        IntStream.range(0, 3)
            .mapToObj(axis -> Field.of(new Input.UpstreamFlux(name, axis)))
            .toList());
  }

  /** The values of the parameters that some entries name. */
  List<Double> named(Entry entry) {
    return entry.shape() != Entry.Shape.SCALAR
        ? (entry.shape() == Entry.Shape.LIST ? entry.items() : entry.table().values())
            .stream().flatMap(child -> named(child).stream()).toList()
        : entry.formula(Formulas::namesIn).stream()
            .map(name -> defined.getOrDefault(name, 0.0))
            .toList();
  }

  Map<String, Double> parameters() {
    return Collections.unmodifiableMap(defined);
  }

  Formulas defineTable(String name, Coefficient table, double[] knots) {
    return formulas.defineTable(name, table, knots);
  }

  Integrand integrand(Entry entry) {
    return entry.formula(formulas::integrand);
  }

  /** The numbers of a table with from, to, steps and any spacing. */
  double[] range(Entry entry, int most) {
    boolean log =
        entry
            .get("spacing")
            .map(spacing -> spacing.choice("linear", "log").equals("log"))
            .orElse(false);
    ToDoubleFunction<Entry> end = log ? this::positive : this::number;
    double from = end.applyAsDouble(entry.require("from", "1"));
    double to = end.applyAsDouble(entry.require("to", "100"));
    int steps = count(entry.require("steps", "5"));
    if (steps < 2 || steps > most) {
      throw entry.faultAt("steps", "it counts the values, both ends included; give 2 to " + most);
    }
    // Fifteen digits give the round numbers that were meant.
    return IntStream.range(0, steps)
        .mapToDouble(
            step ->
                log
                    ? from * Math.pow(to / from, step / (steps - 1.0))
                    : (from * (steps - 1 - step) + to * step) / (steps - 1))
        .map(
            value ->
                Double.isFinite(value)
                    ? BigDecimal.valueOf(value).round(new MathContext(15)).doubleValue()
                    : value)
        .toArray();
  }

  /** That of a table's keys tolerance and relative-tolerance, if it has either. */
  Optional<Tolerance> tolerance(Entry table) {
    Tolerance tolerance =
        new Tolerance(
            table.get("tolerance").map(this::positive).orElse(0.0),
            table.get("relative-tolerance").map(this::positive).orElse(0.0));
    return tolerance.equals(Tolerance.NONE) ? Optional.empty() : Optional.of(tolerance);
  }
}
