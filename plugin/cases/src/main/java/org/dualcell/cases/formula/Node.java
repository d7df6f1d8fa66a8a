package org.dualcell.cases.formula;

import java.util.List;
import org.dualcell.Input;
import org.jspecify.annotations.Nullable;

/** A value in a {@link Graph}. Within one graph, equal expressions are the same object. */
abstract sealed class Node {
  /** The {@link #degree} of all that is neither free of the solution nor affine in it. */
  static final int NONLINEAR = 2;

  /** Its place in the graph; operands come before their step. */
  final int index;

  /** The {@linkplain Variable#bit bits} of the variables that it depends on. */
  final int variables;

  /** In u and its gradient: 0 for free of them, 1 for affine, or {@link #NONLINEAR}. */
  final int degree;

  private Node(int index, int variables, int degree) {
    this.index = index;
    this.variables = variables;
    this.degree = degree;
  }

  boolean is(double number) {
    return this instanceof Constant constant && constant.value == number;
  }

  /** A number. */
  static final class Constant extends Node {
    final double value;

    Constant(int index, double value) {
      super(index, 0, 0);
      this.value = value;
    }
  }

  /** A variable. */
  static final class Argument extends Node {
    final Variable variable;

    Argument(int index, Variable variable) {
      super(index, variable.bit(), (variable.bit() & Variable.POSITION) == 0 ? 1 : 0);
      this.variable = variable;
    }
  }

  /** A number that the solver supplies. */
  static final class Supplied extends Node {
    final Input input;

    Supplied(int index, Input input) {
      super(index, Variable.bit(input), 0);
      this.input = input;
    }
  }

  /** An operation on earlier nodes. */
  static final class Step extends Node {
    final Operation operation;
    final List<Node> operands;

    final @Nullable Callee callee;

    Step(int index, Operation operation, List<Node> operands, @Nullable Callee callee) {
      super(index, variables(operands), degree(operation, operands));
      this.operation = operation;
      this.operands = operands;
      this.callee = callee;
    }

    private static int variables(List<Node> operands) {
      int variables = 0;
      for (Node operand : operands) {
        variables |= operand.variables;
      }
      return variables;
    }

    private static int degree(Operation operation, List<Node> operands) {
      int most = 0;
      for (Node operand : operands) {
        most = Math.max(most, operand.degree);
      }
      return switch (operation) {
        case ADD, SUBTRACT, NEGATE -> most;
        case MULTIPLY -> Math.min(NONLINEAR, operands.get(0).degree + operands.get(1).degree);
        case DIVIDE -> operands.get(1).degree == 0 ? most : NONLINEAR;
        case IF -> operands.get(0).degree == 0 ? most : NONLINEAR;
        default -> most == 0 ? 0 : NONLINEAR;
      };
    }
  }
}
