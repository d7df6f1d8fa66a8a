package org.dualcell.cases.formula;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dualcell.Field;
import org.dualcell.Input;
import org.dualcell.InputException;
import org.dualcell.cases.formula.Node.Argument;
import org.dualcell.cases.formula.Node.Constant;
import org.dualcell.cases.formula.Node.Step;
import org.jspecify.annotations.Nullable;

/**
 * Makes the nodes of one formula. It folds constants, shares equal subexpressions, drops neutral
 * operands, and turns small whole powers into products. It never reorders a sum or a product of
 * three, so rounding follows the text.
 */
final class Graph {
  private static final int MOST_FACTORS = 16;

  private final Map<Object, Node> nodes = new HashMap<>();

  Node constant(double value) {
    return share(value, new Constant(nodes.size(), value));
  }

  Node argument(Variable variable) {
    return share(variable, new Argument(nodes.size(), variable));
  }

  Node supplied(Input input) {
    return share(input, new Node.Supplied(nodes.size(), input));
  }

  /** A node of another graph in this one, given the copies of its operands. */
  Node copy(Node node, Node... operands) {
    if (node instanceof Step step) {
      return step.callee == null
          ? apply(step.operation, operands)
          : call(step.operation, step.callee, operands);
    }
    return node instanceof Argument argument
        ? argument(argument.variable)
        : node instanceof Node.Supplied own
            ? supplied(own.input)
            : constant(((Constant) node).value);
  }

  /** A field at the position; one that is an input, as that. */
  Node field(Field field) {
    return field.inputs().isEmpty()
        ? call(
            Operation.DATA,
            new Callee(field, new double[0]),
            argument(Variable.X),
            argument(Variable.Y),
            argument(Variable.Z))
        : supplied(field.inputs().get(0));
  }

  Node call(Operation operation, Callee callee, Node... operands) {
    if (operands[0] instanceof Constant constant) {
      callee
          .function()
          .objection(Callee.at(constant.value))
          .ifPresent(
              objection -> {
                throw new InputException(objection);
              });
      return constant(callee.function().at(0, 0, 0, constant.value));
    }
    return share(
        List.of(callee.function(), List.of(operands)),
        new Step(nodes.size(), operation, List.of(operands), callee));
  }

  /** A list that equals that of any node which is computed in the same way, in any graph. */
  static List<Object> fingerprint(Node result) {
    Map<Node, Object> known = new HashMap<>();
    Function<Node, Object> name =
        node ->
            node instanceof Constant constant
                ? constant.value
                : node instanceof Argument argument
                    ? argument.variable
                    : node instanceof Node.Supplied own ? own.input : known.getOrDefault(node, "");
    List<Object> steps = new ArrayList<>();
    for (Step step : schedule(result)) {
      known.put(step, steps.size());
      steps.add(
          List.of(
              step.callee == null ? step.operation : step.callee.function(),
              step.operands.stream().map(name).toList()));
    }
    steps.add(name.apply(result));
    return steps;
  }

  /** The inputs that a node needs, in the order in which it is given them. */
  static List<Node> inputs(Node result) {
    return Stream.concat(
            schedule(result).stream().flatMap(step -> step.operands.stream()), Stream.of(result))
        .filter(Node.Supplied.class::isInstance)
        .distinct()
        .toList();
  }

  Node apply(Operation operation, Node... operands) {
    Node simpler = fold(operation, operands);
    if (simpler == null) {
      simpler = simplify(operation, operands[0], operands[operands.length - 1], operands);
    }
    if (simpler != null) {
      return simpler;
    }
    boolean commutes = operation == Operation.ADD || operation == Operation.MULTIPLY;
    List<Node> ordered =
        commutes && operands[0].index > operands[1].index
            ? List.of(operands[1], operands[0])
            : List.of(operands);
    return share(List.of(operation, ordered), new Step(nodes.size(), operation, ordered, null));
  }

  /** The steps that a node needs, each once, and each after its operands. */
  static List<Step> schedule(Node result) {
    TreeMap<Integer, Step> needed = new TreeMap<>();
    Deque<Node> pending = new ArrayDeque<>(List.of(result));
    while (!pending.isEmpty()) {
      if (pending.pop() instanceof Step step && needed.put(step.index, step) == null) {
        pending.addAll(step.operands);
      }
    }
    return List.copyOf(needed.values());
  }

  private Node share(Object key, Node fresh) {
    return Objects.requireNonNullElse(nodes.putIfAbsent(key, fresh), fresh);
  }

  private @Nullable Node fold(Operation operation, Node[] operands) {
    Double[] values = new Double[operands.length];
    for (int k = 0; k < values.length; k++) {
      if (!(operands[k] instanceof Constant constant)) {
        return null;
      }
      values[k] = constant.value;
    }
    return constant(operation.apply(values));
  }

  private @Nullable Node simplify(Operation operation, Node first, Node last, Node[] operands) {
    return switch (operation) {
      case ADD -> first.is(0) ? last : last.is(0) ? first : null;
      case SUBTRACT -> last.is(0) ? first : null;
      case MULTIPLY -> first.is(0) || last.is(1) ? first : last.is(0) || first.is(1) ? last : null;
      case DIVIDE -> last.is(1) ? first : null;
      case POWER -> last instanceof Constant exponent ? power(first, exponent.value) : null;
      case IF ->
          first instanceof Constant test && !Double.isNaN(test.value)
              ? operands[test.is(0) ? 2 : 1]
              : null;
      default -> null;
    };
  }

  private @Nullable Node power(Node base, double exponent) {
    if (exponent == 0.5) {
      return apply(Operation.SQRT, base);
    }
    if (exponent != Math.rint(exponent) || Math.abs(exponent) > MOST_FACTORS) {
      return null;
    }
    Node product = product(base, (int) Math.abs(exponent));
    return exponent < 0 ? apply(Operation.DIVIDE, constant(1), product) : product;
  }

  private Node product(Node base, int factors) {
    if (factors == 0) {
      return constant(1);
    }
    Node half = product(base, factors / 2);
    Node even = apply(Operation.MULTIPLY, half, half);
    return factors % 2 == 0 ? even : apply(Operation.MULTIPLY, even, base);
  }

  /** Whether a result reads the place. */
  static boolean placed(Node result) {
    return schedule(result).stream()
        .flatMap(step -> step.operands.stream())
        .anyMatch(
            node ->
                node instanceof Argument argument
                    && EnumSet.of(Variable.X, Variable.Y, Variable.Z).contains(argument.variable));
  }
}
