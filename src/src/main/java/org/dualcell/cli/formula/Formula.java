package org.dualcell.cli.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.dualcell.Enclosure;
import org.dualcell.Field;
import org.dualcell.cli.formula.Node.Step;
import org.jspecify.annotations.Nullable;

/** What a compiled formula knows of itself beside its values; {@link Bytecode} extends it. */
abstract class Formula {
  /** More switches are left to the quadrature: each costs a class and a pass over the mesh. */
  private static final int MOST_SWITCHES = 200;

  /** The nodes that the result needs, each after its operands, and lastly the result. */
  private List<Node> nodes = List.of();

  /** For each of those, the places of three operands. */
  private int[] operands = new int[0];

  private @Nullable List<Field> switches;
  private @Nullable List<Field> kinks;

  /** Takes the graph; called once, before any use. */
  final void define(Node result) {
    Set<Node> needed = new LinkedHashSet<>();
    for (Step step : Graph.schedule(result)) {
      needed.addAll(step.operands);
      needed.add(step);
    }
    needed.add(result);
    nodes = List.copyOf(needed);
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

  /** As {@link Coefficient#enclose}. */
  public final Optional<Enclosure> enclose(double[][] corners) {
    Affine[] values = new Affine[nodes.size()];
    for (int k = 0; k < values.length; k++) {
      Node node = nodes.get(k);
      if (node instanceof Step step) {
        values[k] =
            AffineArithmetic.apply(
                step.operation,
                values[operands[3 * k]],
                values[operands[3 * k + 1]],
                values[operands[3 * k + 2]]);
      } else if (node instanceof Node.Argument argument) {
        double[] atCorners = new double[corners.length];
        Arrays.setAll(atCorners, corner -> corners[corner][argument.variable.position()]);
        values[k] = Affine.linear(atCorners);
      } else {
        values[k] = Affine.constant(corners.length, ((Node.Constant) node).value);
      }
    }
    Affine result = values[values.length - 1];
    return Optional.of(new Enclosure(result.low(), result.high(), result.rough(), result.smooth()));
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

  private List<Field> levels(boolean ofKinks) {
    Graph graph = new Graph();
    List<Node> copies = new ArrayList<>();
    Set<Node> levels = new LinkedHashSet<>();
    for (Node node : nodes) {
      int first = 3 * copies.size();
      if (node instanceof Step step) {
        Node[] own = new Node[step.operands.size()];
        Arrays.setAll(own, k -> copies.get(operands[first + k]));
        copies.add(graph.apply(step.operation, own));
        (ofKinks ? kink(graph, step.operation, own) : level(graph, step.operation, own))
            .ifPresent(levels::add);
      } else {
        copies.add(
            node instanceof Node.Argument argument
                ? graph.argument(argument.variable)
                : graph.constant(((Node.Constant) node).value));
      }
    }
    return levels.stream()
        .filter(level -> level.degree == 0 && level.variables != 0)
        .limit(MOST_SWITCHES)
        .map(level -> Bytecode.compile(level, Field.class))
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
