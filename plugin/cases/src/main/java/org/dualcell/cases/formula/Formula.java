package org.dualcell.cases.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.dualcell.Coefficient;
import org.dualcell.Enclosure;
import org.dualcell.Field;
import org.dualcell.Input;
import org.dualcell.Integrand;
import org.dualcell.cases.formula.Node.Step;
import org.jspecify.annotations.Nullable;

/** What a compiled formula knows of itself beside its values; {@link Bytecode} extends it. */
abstract class Formula {
  /** More switches are left to the quadrature: each costs a class and a pass over the mesh. */
  private static final int MOST_SWITCHES = 200;

  /** The nodes that the result needs, each after its operands, and lastly the result. */
  private List<Node> nodes = List.of();

  /** For each of those, the places of three operands. */
  private int[] operands = new int[0];

  /** What stands in for the inputs where none are given. */
  double[] unknown = new double[0];

  private List<Node> supplied = List.of();
  private List<Input> inputs = List.of();
  private Coefficient[] callees = new Coefficient[0];

  /** Whether a condition may spare a callee. */
  private boolean branches;

  /** Those that have been asked for, by {@link Variable} or {@link Input}. */
  private final Map<Object, Optional<Object>> derivatives = new ConcurrentHashMap<>();

  private @Nullable List<Field> switches;
  private @Nullable List<Field> kinks;
  private @Nullable List<Field> courses;

  /** Takes the graph; called once, before any use. */
  final void define(Node result) {
    Set<Node> needed = new LinkedHashSet<>();
    for (Step step : Graph.schedule(result)) {
      needed.addAll(step.operands);
      needed.add(step);
    }
    needed.add(result);
    nodes = List.copyOf(needed);
    supplied = Graph.inputs(result);
    inputs = supplied.stream().map(node -> ((Node.Supplied) node).input).toList();
    unknown = inputs.stream().mapToDouble(input -> Double.NaN).toArray();
    callees =
        Graph.schedule(result).stream()
            .flatMap(step -> Stream.ofNullable(step.callee))
            .map(Callee::function)
            .toArray(Coefficient[]::new);
    branches =
        nodes.stream()
            .anyMatch(node -> node instanceof Step step && step.operation == Operation.IF);
    Map<Node, Integer> places = new HashMap<>();
    operands = new int[3 * nodes.size()];
    for (Node node : nodes) {
      int place = places.size();
      for (int k = 0; node instanceof Step step && k < 3; k++) {
        operands[3 * place + k] =
            places.getOrDefault(step.operands.get(Math.min(k, step.operands.size() - 1)), 0);
      }
      places.put(node, place);
    }
  }

  static double call(double x, double y, double z, Formula formula, int callee) {
    return formula.callees[callee].at(x, y, z, 0);
  }

  static double call(double u, Formula formula, int callee) {
    return formula.callees[callee].at(0, 0, 0, u);
  }

  /** As {@link Coefficient#measured}. */
  public final boolean measured() {
    return Stream.of(callees).anyMatch(Coefficient::measured);
  }

  /** As {@link Coefficient#inputs}. */
  public final List<Input> inputs() {
    return inputs;
  }

  /** As {@link Coefficient#objection}: that of data on the simplex, or of a table at a corner. */
  public final Optional<String> objection(double[][] corners) {
    Optional<String> found =
        callees.length == 0 ? Optional.empty() : objection(Operation.DATA, corners);
    for (int k = 0; callees.length > 0 && found.isEmpty() && k < corners.length; k++) {
      found = objection(Operation.TABLE, new double[][] {corners[k]});
    }
    return found;
  }

  /** Asks the callees of one kind that are sure to be needed. */
  private Optional<String> objection(Operation kind, double[][] corners) {
    if (nodes.stream().noneMatch(node -> node instanceof Step step && step.operation == kind)) {
      return Optional.empty();
    }
    Affine[] values = branches || kind == Operation.TABLE ? values(corners) : new Affine[0];
    boolean[] needed = new boolean[nodes.size()];
    needed[needed.length - 1] = true;
    for (int k = needed.length - 1; k >= 0; k--) {
      if (needed[k] && nodes.get(k) instanceof Step step) {
        int first = operands[3 * k];
        if (step.callee != null
            && step.operation == kind
            && (kind == Operation.DATA || Double.isFinite(values[first].width()))) {
          Optional<String> found =
              step.callee
                  .function()
                  .objection(kind == Operation.DATA ? corners : Callee.at(values[first].low()));
          if (found.isPresent()) {
            return found;
          }
        }
        needed[first] = true;
        needed[operands[3 * k + 1]] |=
            step.operation != Operation.IF || values[first].low() > 0 || values[first].high() < 0;
        needed[operands[3 * k + 2]] |= step.operation != Operation.IF || values[first].size() == 0;
      }
    }
    return Optional.empty();
  }

  /** As {@link Coefficient#enclose}. */
  public final Optional<Enclosure> enclose(double[][] corners) {
    Affine result = values(corners)[nodes.size() - 1];
    return Optional.of(new Enclosure(result.low(), result.high(), result.rough(), result.smooth()));
  }

  private Affine[] values(double[][] corners) {
    Affine[] values = new Affine[nodes.size()];
    for (int k = 0; k < values.length; k++) {
      Node node = nodes.get(k);
      if (node instanceof Step step && step.callee != null) {
        values[k] = step.callee.enclose(step.operation, values[operands[3 * k]], corners);
      } else if (node instanceof Step step) {
        values[k] =
            AffineArithmetic.apply(
                step.operation,
                values[operands[3 * k]],
                values[operands[3 * k + 1]],
                values[operands[3 * k + 2]]);
      } else if (node instanceof Node.Constant constant) {
        values[k] = Affine.constant(corners.length, constant.value);
      } else {
        int position =
            node instanceof Node.Argument argument
                ? argument.variable.position()
                : Enclosure.FIRST_INPUT + supplied.indexOf(node);
        double[] atCorners = new double[corners.length];
        Arrays.setAll(atCorners, corner -> corners[corner][position]);
        values[k] = Affine.linear(atCorners);
      }
    }
    return values;
  }

  /** As {@link Coefficient#derivative()}; it is an {@link Integrand} if this is one. */
  public final Optional<Object> derivative() {
    return derivativeBy(Variable.U);
  }

  /** As {@link Coefficient#derivative(Input)}, likewise. */
  public final Optional<Object> derivative(Input input) {
    return derivativeBy(
        input instanceof Input.Gradient along && this instanceof Integrand
            ? Variable.gradient(along.axis())
            : input);
  }

  private Optional<Object> derivativeBy(Object variable) {
    return derivatives.computeIfAbsent(
        variable, by -> Differentiation.of(nodes, by).map(this::compileLikeThis));
  }

  private Object compileLikeThis(Node result) {
    if (result instanceof Node.Constant constant) {
      Field field = Field.constant(constant.value);
      return this instanceof Integrand ? Integrand.of(field) : field;
    }
    return this instanceof Integrand
        ? Bytecode.compile(result, Integrand.class)
        : Bytecode.compile(result, Coefficient.class);
  }

  /** As {@link Coefficient#switches}. */
  public final synchronized List<Field> switches() {
    if (switches == null) {
      switches = levels(false);
    }
    return switches;
  }

  /** As {@link Coefficient#kinks}. */
  public final synchronized List<Field> kinks() {
    if (kinks == null) {
      kinks = levels(true);
    }
    return kinks;
  }

  /** As {@link Coefficient#courses}: the greatest parts in t alone. */
  public final synchronized List<Field> courses() {
    if (courses == null) {
      Graph graph = new Graph();
      List<Node> copies = new ArrayList<>();
      Set<Node> parts = new LinkedHashSet<>();
      for (Node node : nodes) {
        if (node instanceof Step step) {
          Node[] own = operandsAmong(copies, step);
          Stream.of(own)
              .filter(
                  part ->
                      step.variables != Variable.TIME
                          && part.variables == Variable.TIME
                          && part instanceof Step)
              .forEach(parts::add);
          copies.add(graph.copy(step, own));
        } else {
          copies.add(graph.copy(node));
        }
      }
      courses =
          parts.stream()
              .limit(MOST_SWITCHES)
              .map(part -> Bytecode.compile(part, Field.class))
              .toList();
    }
    return courses;
  }

  /** Those of the step that follows some copies of the first nodes. */
  private Node[] operandsAmong(List<Node> copies, Step step) {
    Node[] own = new Node[step.operands.size()];
    Arrays.setAll(own, k -> copies.get(operands[3 * copies.size() + k]));
    return own;
  }

  private List<Field> levels(boolean ofKinks) {
    Graph graph = new Graph();
    List<Node> copies = new ArrayList<>();
    Set<Node> levels = new LinkedHashSet<>();
    List<Field> ofData = new ArrayList<>();
    for (Node node : nodes) {
      if (node instanceof Step step) {
        Node[] own = operandsAmong(copies, step);
        Callee callee = step.callee;
        copies.add(graph.copy(step, own));
        if (callee != null) {
          ofData.addAll(ofKinks ? callee.function().kinks() : callee.function().switches());
          Arrays.stream(callee.knots())
              .filter(knot -> ofKinks)
              .forEach(
                  knot ->
                      levels.add(graph.apply(Operation.SUBTRACT, own[0], graph.constant(knot))));
        }
        (ofKinks ? kink(graph, step.operation, own) : level(graph, step.operation, own))
            .ifPresent(levels::add);
      } else {
        copies.add(graph.copy(node));
      }
    }
    return Stream.concat(
            ofData.stream(),
            levels.stream()
                .filter(
                    level -> level.variables != 0 && (level.variables & ~Variable.POSITION) == 0)
                .limit(MOST_SWITCHES)
                .map(level -> Bytecode.compile(level, Field.class)))
        .toList();
  }

  private static Optional<Node> kink(Graph graph, Operation operation, Node[] operands) {
    return switch (operation) {
      case MIN, MAX -> Optional.of(graph.apply(Operation.SUBTRACT, operands));
      case ABS -> Optional.of(operands[0]);
      default -> Optional.empty();
    };
  }

  /** What changes sign where an operation jumps. */
  private static Optional<Node> level(Graph graph, Operation operation, Node[] operands) {
    return switch (operation) {
      case LESS, AT_MOST -> Optional.of(graph.apply(Operation.SUBTRACT, operands));
      case SIGN -> Optional.of(operands[0]);
      case FLOOR ->
          Optional.of(
              graph.apply(
                  Operation.SIN,
                  graph.apply(Operation.MULTIPLY, graph.constant(Math.PI), operands[0])));
      default -> Optional.empty();
    };
  }
}
