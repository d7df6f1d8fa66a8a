package org.dualcell.cases.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.dualcell.Coefficient;
import org.dualcell.Field;
import org.dualcell.Input;
import org.dualcell.InputException;
import org.dualcell.Integrand;

/**
 * Compiles formulas that may use some named constants, fields and tables. What it returns is pure
 * and thread-safe, and says truthfully what it depends on.
 *
 * <p>Each method throws {@link InputException}, with the column, for a formula that is malformed,
 * too long or too deep, or that uses a variable which its result type lacks.
 */
public final class Formulas {
  private static final int IN_CELLS = Variable.POSITION | Variable.INPUT | Variable.TIME;

  private final Names names = new Names();

  /** What has been compiled, by its type and its {@link Graph#fingerprint}. */
  private final Map<List<Object>, Object> compiled;

  private final List<Object> jumps = new ArrayList<>();
  private final List<Object> jumpsInSpace = new ArrayList<>();
  private boolean choosing;

  /** For formulas that share nothing with others. */
  public Formulas() {
    this(new HashMap<>());
  }

  private Formulas(Map<List<Object>, Object> compiled) {
    this.compiled = compiled;
  }

  /**
   * A compiler without names yet, which gives this one's objects for formulas that compute the
   * same. This one must compile no more.
   */
  public Formulas sibling() {
    return new Formulas(new HashMap<>(compiled));
  }

  /**
   * Says where all formulas so far may jump. Two such lists are equal only if no jump has moved.
   */
  public List<Object> jumps() {
    return List.copyOf(jumps);
  }

  /** Those of them that lie at places, but for any that only choose facets. */
  public List<Object> jumpsInSpace() {
    return List.copyOf(jumpsInSpace);
  }

  /** Compiles a test that chooses facets. */
  public <T> T choosing(Supplier<T> work) {
    choosing = true;
    try {
      return work.get();
    } finally {
      choosing = false;
    }
  }

  private <T> T compile(Node result, Class<T> type) {
    for (Node.Step step : Graph.schedule(result)) {
      if (EnumSet.of(
              Operation.LESS, Operation.AT_MOST, Operation.EQUAL, Operation.SIGN, Operation.FLOOR)
          .contains(step.operation)) {
        jumps.add(Graph.fingerprint(step));
        if (!choosing && Graph.placed(step)) {
          jumpsInSpace.add(Graph.fingerprint(step));
        }
      }
    }
    return type.cast(
        compiled.computeIfAbsent(
            List.of(type, Graph.fingerprint(result)), key -> Bytecode.compile(result, type)));
  }

  /** Lets later formulas use a constant, and returns this. */
  public Formulas define(String name, double value) {
    names.checkNew(name);
    names.constants.put(name, value);
    return this;
  }

  /** Lets them use a field of position, or one that is {@linkplain Field#of an input}. */
  public Formulas define(String name, Field field) {
    checkUnused(name);
    names.fields.put(name, field);
    return this;
  }

  /**
   * Lets them use the components of a field: NAME_x, NAME_y and NAME_z, or from four on NAME_1 and
   * so on.
   */
  public Formulas define(String name, List<Field> components) {
    if (components.size() == 1) {
      return define(name, components.get(0));
    }
    checkUnused(name);
    List<String> own = new ArrayList<>();
    for (int k = 0; k < components.size(); k++) {
      own.add(
          name
              + "_"
              + (components.size() > 3 ? Integer.toString(k + 1) : "xyz".substring(k, k + 1)));
      define(own.get(k), components.get(k));
    }
    names.vectors.put(name, own);
    return this;
  }

  /** Lets them call a function of u, which has kinks at some knots, with any argument. */
  public Formulas defineTable(String name, Coefficient table, double[] knots) {
    checkUnused(name);
    if (Operation.FUNCTIONS.containsKey(name)) {
      throw new InputException("'" + name + "' is a function already; choose another name");
    }
    names.tables.put(name, new Callee(table, knots.clone()));
    return this;
  }

  /** Reads formulas in which a field's name means u. */
  public <T> T within(String field, Supplier<T> work) {
    names.own = field;
    try {
      return work.get();
    } finally {
      names.own = "";
    }
  }

  private void checkUnused(String name) {
    names.checkNew(name);
    if (names.constants.containsKey(name)) {
      throw new InputException("'" + name + "' is a parameter too; rename one of them");
    }
  }

  /** The names of the components of a field; empty if there is no such field with several. */
  public List<String> components(String name) {
    return names.vectors.getOrDefault(name, List.of());
  }

  /** The names in a text that could be those of constants. */
  public static List<String> namesIn(String text) {
    List<String> found = new ArrayList<>();
    for (Tokens tokens = new Tokens(text); !tokens.peek().isEmpty(); ) {
      boolean name = tokens.atName();
      String token = tokens.next();
      if (name && !tokens.peek().equals("(")) {
        found.add(token);
      }
    }
    return found;
  }

  /** The finite value of a formula without variables. */
  public double number(String text) {
    return ((Node.Constant) parse(text, 0)).value;
  }

  /** A formula in x, y and z. */
  public Field field(String text) {
    return field(parse(text, Variable.POSITION));
  }

  /** A formula in t. */
  public Field course(String text) {
    return field(parse(text, Variable.TIME));
  }

  /** A formula in x, y, z and the inputs. */
  public Field cellField(String text) {
    return field(parse(text, IN_CELLS));
  }

  /** A formula of a boundary condition: in x, y, z, the inputs and the normal. */
  public Field boundaryField(String text) {
    return field(parse(text, IN_CELLS | Variable.NORMAL));
  }

  private Field field(Node result) {
    return result instanceof Node.Constant constant
        ? Field.constant(constant.value)
        : result instanceof Node.Supplied own ? Field.of(own.input) : compile(result, Field.class);
  }

  /** A term of an equation: in x, y, z, the inputs, u, ux, uy and uz. */
  public Coefficient coefficient(String text) {
    return coefficient(parse(text, IN_CELLS | Variable.U.bit() | Variable.SUPPLIED_GRADIENT));
  }

  /** A term of an interface: in x, y, z, the inputs, u, the normal and the jump. */
  public Coefficient interfaceCoefficient(String text) {
    return coefficient(parse(text, IN_CELLS | Variable.U.bit() | Variable.NORMAL | Variable.JUMP));
  }

  /** A term of a boundary condition: in x, y, z, the inputs, u and the normal. */
  public Coefficient boundaryCoefficient(String text) {
    return coefficient(parse(text, IN_CELLS | Variable.NORMAL | Variable.U.bit()));
  }

  private Coefficient coefficient(Node result) {
    return result.degree == 0 ? field(result) : compile(result, Coefficient.class);
  }

  /** A formula in those, and ux, uy and uz; it is linear if its structure makes it affine. */
  public Integrand integrand(String text) {
    return compile(
        parse(text, IN_CELLS | Variable.NORMAL | Variable.U.bit() | Variable.GRADIENT),
        Integrand.class);
  }

  /**
   * A formula in some numbers of its own, the constants and the tables.
   *
   * @param arguments the names of those numbers, in their order
   * @param unread further names, which a message may suggest
   */
  public ToDoubleFunction<double[]> function(
      String text, List<String> arguments, List<String> unread) {
    Names own = new Names();
    own.tables.putAll(names.tables);
    own.constants.putAll(names.constants);
    unread.stream().filter(Formulas::canName).forEach(name -> own.constants.putIfAbsent(name, 0.0));
    for (String name : arguments) {
      if (names.constants.containsKey(name)) {
        throw new InputException("'" + name + "' is a parameter too; rename one of them");
      }
      own.constants.remove(name);
      own.checkNew(name);
      own.fields.put(name, Field.of(new Input.Parameter(name)));
    }
    Field formula = field(parse(text, own, Variable.INPUT));
    int[] order =
        formula.inputs().stream()
            .mapToInt(
                input ->
                    input instanceof Input.Parameter number ? arguments.indexOf(number.name()) : -1)
            .toArray();
    if (Arrays.stream(order).anyMatch(index -> index < 0)) {
      throw new InputException("measure has no meaning here; make it a goal, the integral of 1");
    }
    return new OfNumbers(formula, order);
  }

  /** Whether a formula can spell a name. */
  public static boolean canName(String name) {
    return name.matches(Tokens.NAME);
  }

  private Node parse(String text, int allowed) {
    return parse(text, names, allowed);
  }

  private static Node parse(String text, Names known, int allowed) {
    Node result = Parser.parse(text, known, allowed);
    if (result instanceof Node.Constant constant && !Double.isFinite(constant.value)) {
      throw new InputException(
          "the value is "
              + constant.value
              + "; look for a division by 0, an overflow, or a root or logarithm of a negative"
              + " number");
    }
    return result;
  }
}
