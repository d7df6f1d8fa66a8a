package org.dualcell.cases.formula;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.dualcell.Coefficient;
import org.dualcell.Input;

/** Builds the graph of a formula's partial derivative, in forward mode. A jump has the slope 0. */
final class Differentiation {
  private final Graph graph = new Graph();
  private final Node zero = graph.constant(0);
  private final Node one = graph.constant(1);

  /** A node's copy in the new graph, and its derivative there. */
  private record Dual(Node value, Node slope) {}

  private Differentiation() {}

  /**
   * The derivative of the last of some nodes, unless a table on the way does not know its own.
   *
   * @param nodes each after its operands
   * @param by a {@link Variable} other than the position, or an {@link Input}
   */
  static Optional<Node> of(List<Node> nodes, Object by) {
    return new Differentiation().sweep(nodes, by);
  }

  private Optional<Node> sweep(List<Node> nodes, Object by) {
    Map<Node, Dual> duals = new HashMap<>();
    Node slope = zero;
    for (Node node : nodes) {
      List<Dual> operands =
          node instanceof Node.Step step
              ? step.operands.stream()
                  .map(operand -> Objects.requireNonNull(duals.get(operand)))
                  .toList()
              : List.of();
      Node value = graph.copy(node, operands.stream().map(Dual::value).toArray(Node[]::new));
      if (!(node instanceof Node.Step step)) {
        slope = is(node, by) ? one : zero;
      } else if (operands.stream().allMatch(operand -> operand.slope.is(0))) {
        slope = zero;
      } else if (step.callee == null) {
        slope = slope(step.operation, value, operands);
      } else {
        Optional<Coefficient> steepness = step.callee.function().derivative();
        if (steepness.isEmpty()) {
          return Optional.empty();
        }
        Dual argument = operands.get(0);
        slope =
            times(
                graph.call(
                    step.operation, new Callee(steepness.get(), new double[0]), argument.value),
                argument.slope);
      }
      duals.put(node, new Dual(value, slope));
    }
    return Optional.of(slope);
  }

  private static boolean is(Node leaf, Object by) {
    return (leaf instanceof Node.Argument argument && argument.variable.equals(by))
        || (leaf instanceof Node.Supplied own && own.input.equals(by));
  }

  /** The derivative of an operation whose result is f. */
  private Node slope(Operation operation, Node f, List<Dual> operands) {
    Node a = operands.get(0).value;
    Node da = operands.get(0).slope;
    Node b = operands.get(Math.min(1, operands.size() - 1)).value;
    Node db = operands.get(Math.min(1, operands.size() - 1)).slope;
    return switch (operation) {
      case ADD, SUBTRACT -> graph.apply(operation, da, db);
      case NEGATE -> graph.apply(operation, da);
      case MULTIPLY -> plus(times(da, b), times(a, db));
      case DIVIDE -> over(minus(da, times(f, db)), b);
      case POWER ->
          plus(
              times(times(b, graph.apply(Operation.POWER, a, minus(b, one))), da),
              times(times(f, graph.apply(Operation.LOG, a)), db));
      case IF -> graph.apply(Operation.IF, a, db, operands.get(2).slope);
      case MIN -> graph.apply(Operation.IF, graph.apply(Operation.LESS, b, a), db, da);
      case MAX -> graph.apply(Operation.IF, graph.apply(Operation.LESS, a, b), db, da);
      case HYPOT -> over(plus(times(a, da), times(b, db)), f);
      case ATAN2 -> over(minus(times(b, da), times(a, db)), plus(times(a, a), times(b, b)));
      case SIN -> times(graph.apply(Operation.COS, a), da);
      case COS -> minus(zero, times(graph.apply(Operation.SIN, a), da));
      case TAN -> times(plus(one, times(f, f)), da);
      case ASIN -> over(da, graph.apply(Operation.COS, f));
      case ACOS -> minus(zero, over(da, graph.apply(Operation.SIN, f)));
      case ATAN -> over(da, plus(one, times(a, a)));
      case SINH -> times(graph.apply(Operation.COSH, a), da);
      case COSH -> times(graph.apply(Operation.SINH, a), da);
      case TANH -> times(minus(one, times(f, f)), da);
      case EXP -> times(f, da);
      case LOG -> over(da, a);
      case LOG10 -> over(da, times(graph.constant(Math.log(10)), a));
      case SQRT -> over(da, plus(f, f));
      case ABS -> times(graph.apply(Operation.SIGN, a), da);
      case LESS, AT_MOST, EQUAL, NOT, AND, OR, SIGN, FLOOR -> zero;
      case DATA, TABLE ->
          throw new IllegalArgumentException("only its callee can differentiate " + operation);
    };
  }

  private Node plus(Node a, Node b) {
    return graph.apply(Operation.ADD, a, b);
  }

  private Node minus(Node a, Node b) {
    return graph.apply(Operation.SUBTRACT, a, b);
  }

  private Node times(Node a, Node b) {
    return graph.apply(Operation.MULTIPLY, a, b);
  }

  private Node over(Node a, Node b) {
    return graph.apply(Operation.DIVIDE, a, b);
  }
}
