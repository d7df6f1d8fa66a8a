package org.dualcell.cases.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.dualcell.Field;
import org.dualcell.Input;
import org.dualcell.Spelling;

/**
 * Reads a formula by recursive descent. From loosest to tightest: or, and, not, comparisons, sums,
 * products, signs, powers. Powers group from the right; {@code a < b < c} means both comparisons.
 */
final class Parser {
  /** The most brackets, calls, signs and powers around any operand. */
  static final int DEEPEST = 200;

  static final Set<String> KEYWORDS = Set.of("and", "or", "not", "pi");

  private static final Set<String> COMPARISONS = Set.of("<", "<=", ">", ">=", "==", "!=");
  private static final String COMMA = "; write decimals with a point, as in 0.5";

  private final Graph graph = new Graph();
  private final Tokens tokens;
  private final Names defined;
  private final int allowed;
  private int depth = -1;

  private Parser(String text, Names defined, int allowed) {
    this.tokens = new Tokens(text);
    this.defined = defined;
    this.allowed = allowed;
  }

  /** The formula's result, which uses only the variables whose bits are allowed. */
  static Node parse(String text, Names defined, int allowed) {
    Parser parser = new Parser(text, defined, allowed);
    Node result = parser.disjunction();
    parser.expect("", "an operator");
    return result;
  }

  private Node disjunction() {
    Node left = conjunction();
    while (tokens.accept("or")) {
      left = graph.apply(Operation.OR, left, conjunction());
    }
    return left;
  }

  private Node conjunction() {
    Node left = negation();
    while (tokens.accept("and")) {
      left = graph.apply(Operation.AND, left, negation());
    }
    return left;
  }

  private Node negation() {
    int count = 0;
    while (tokens.accept("not")) {
      count++;
    }
    Node result = comparison();
    for (; count > 0; count--) {
      result = graph.apply(Operation.NOT, result);
    }
    return result;
  }

  private Node comparison() {
    Node left = sum();
    Node all = null;
    while (COMPARISONS.contains(tokens.peek())) {
      String symbol = tokens.next();
      Node right = sum();
      Node test =
          switch (symbol) {
            case "<" -> graph.apply(Operation.LESS, left, right);
            case ">" -> graph.apply(Operation.LESS, right, left);
            case "<=" -> graph.apply(Operation.AT_MOST, left, right);
            case ">=" -> graph.apply(Operation.AT_MOST, right, left);
            case "==" -> graph.apply(Operation.EQUAL, left, right);
            default -> graph.apply(Operation.NOT, graph.apply(Operation.EQUAL, left, right));
          };
      all = all == null ? test : graph.apply(Operation.AND, all, test);
      left = right;
    }
    return all == null ? left : all;
  }

  private Node sum() {
    Node left = product();
    while (tokens.peek().equals("+") || tokens.peek().equals("-")) {
      left =
          graph.apply(
              tokens.next().equals("+") ? Operation.ADD : Operation.SUBTRACT, left, product());
    }
    return left;
  }

  private Node product() {
    Node left = factor();
    while (tokens.peek().equals("*") || tokens.peek().equals("/")) {
      left =
          graph.apply(
              tokens.next().equals("*") ? Operation.MULTIPLY : Operation.DIVIDE, left, factor());
    }
    return left;
  }

  private Node factor() {
    if (++depth > DEEPEST) {
      throw tokens.fault(
          tokens.offset(),
          "the formula is nested past the limit of " + DEEPEST + " levels; flatten it");
    }
    Node result;
    if (tokens.accept("-")) {
      result = graph.apply(Operation.NEGATE, factor());
    } else if (tokens.accept("+")) {
      result = factor();
    } else {
      result = operand();
      if (tokens.accept("^") || tokens.accept("**")) {
        result = graph.apply(Operation.POWER, result, factor());
      }
    }
    depth--;
    return result;
  }

  private Node operand() {
    int offset = tokens.offset();
    if (tokens.atNumber()) {
      double number = tokens.nextNumber();
      if (Double.isInfinite(number)) {
        throw tokens.fault(offset, "the number is too large; the limit is 1.8e308");
      }
      return graph.constant(number);
    }
    if (tokens.atName()) {
      String name = tokens.next();
      return tokens.peek().equals("(") ? call(name, offset) : name(name, offset);
    }
    expect("(", "a number, a name or '('");
    Node inner = disjunction();
    expect(")", "')'");
    return inner;
  }

  private Node name(String name, int offset) {
    Double value = name.equals("pi") ? Double.valueOf(Math.PI) : defined.constants.get(name);
    if (value != null) {
      return graph.constant(value);
    }
    if (name.equals(defined.own)) {
      if ((Variable.U.bit() & allowed) == 0) {
        throw tokens.fault(
            offset, name + " is this table's own field, on which this formula cannot depend");
      }
      return graph.argument(Variable.U);
    }
    if (!defined.own.isEmpty()
        && name.matches(defined.own + "_[xyz]")
        && (allowed & (Variable.GRADIENT | Variable.SUPPLIED_GRADIENT)) != 0) {
      return name("u" + name.charAt(name.length() - 1), offset);
    }
    Field field = defined.fields.get(name);
    Input input = defined.vectors.containsKey(name) ? null : Names.INPUTS.get(name);
    Node node = field != null ? graph.field(field) : input != null ? graph.supplied(input) : null;
    if (node != null) {
      if ((node.variables & ~allowed) != 0) {
        throw tokens.fault(offset, unavailable(name, field == null ? node.variables : 0));
      }
      return node;
    }
    List<String> components = defined.vectors.get(name);
    if (components != null) {
      throw tokens.fault(
          offset, name + " has several components; choose among " + String.join(", ", components));
    }
    Optional<Variable> variable = Variable.named(name);
    if (variable.isPresent() && (variable.get().bit() & allowed) != 0) {
      return graph.argument(variable.get());
    }
    if (variable.isPresent() && suppliedGradient(variable.get())) {
      return graph.supplied(new Input.Gradient(variable.get().position() - Variable.UX.position()));
    }
    throw tokens.fault(
        offset,
        variable.isPresent()
            ? unavailable(name, 0)
            : Operation.FUNCTIONS.containsKey(name) || defined.tables.containsKey(name)
                ? name + " is a function; write " + name + "(...)"
                : Spelling.unknown("name", name, names())
                    + " Constants are defined under [parameters].");
  }

  private boolean suppliedGradient(Variable variable) {
    return (variable.bit() & Variable.GRADIENT) != 0 && (allowed & Variable.SUPPLIED_GRADIENT) != 0;
  }

  /** Why a name, with the bit of any built-in input that it stands for, may not be used here. */
  private String unavailable(String name, int bit) {
    return switch (bit) {
      case Variable.NORMAL ->
          "there is a normal only in boundary and interface conditions, and in integrands over the"
              + " boundary; use "
              + name
              + " there";
      case Variable.JUMP ->
          "there is a jump only in an interface's transfer and source; use it there";
      default ->
          "this formula cannot depend on " + name + "; use only " + String.join(", ", names());
    };
  }

  private List<String> names() {
    List<String> names = new ArrayList<>();
    for (Variable variable : Variable.values()) {
      if ((variable.bit() & allowed) != 0 || suppliedGradient(variable)) {
        names.add(variable.symbol());
      }
    }
    names.add("pi");
    names.addAll(defined.constants.keySet());
    defined.fields.forEach(
        (name, field) -> {
          if ((graph.field(field).variables & ~allowed) == 0) {
            names.add(name);
          }
        });
    return names;
  }

  private Node call(String name, int offset) {
    Callee table = defined.tables.get(name);
    Operation function = table != null ? Operation.TABLE : Operation.FUNCTIONS.get(name);
    if (function == null) {
      throw tokens.fault(
          offset,
          names().contains(name)
              ? name + " is no function; to multiply, write " + name + "*(...)"
              : Spelling.unknown(
                  "function",
                  name,
                  Stream.concat(
                          defined.tables.keySet().stream(), Operation.FUNCTIONS.keySet().stream())
                      .toList()));
    }
    expect("(", "'('");
    List<Node> arguments = new ArrayList<>();
    do {
      arguments.add(disjunction());
    } while (tokens.accept(","));
    expect(")", "')'");
    int surplus = arguments.size() - function.arity();
    if (surplus == 0) {
      return table != null
          ? graph.call(function, table, arguments.get(0))
          : graph.apply(function, arguments.toArray(new Node[0]));
    }
    if (surplus > 0 && function.variadic()) {
      return arguments.stream()
          .reduce((left, right) -> graph.apply(function, left, right))
          .orElseThrow();
    }
    throw tokens.fault(
        offset,
        name
            + " takes "
            + function.arity()
            + (function.arity() == 1 ? " argument" : " arguments")
            + ", not "
            + arguments.size()
            + (surplus > 0 ? COMMA : ""));
  }

  private void expect(String token, String wanted) {
    if (tokens.accept(token)) {
      return;
    }
    String found = tokens.peek();
    String remedy =
        switch (found) {
          case "," -> COMMA;
          case "=" -> "; to compare, write ==";
          case "&", "|", "!" -> "; write and, or, not";
          case "?" -> "; write if(test, a, b)";
          default ->
              tokens.atName() || tokens.atNumber() || found.equals("(")
                  ? "; to multiply, write *"
                  : "";
        };
    throw tokens.fault(
        tokens.offset(),
        "expected "
            + wanted
            + (found.isEmpty() ? ", but the formula ends" : ", not '" + found + "'")
            + remedy);
  }
}
