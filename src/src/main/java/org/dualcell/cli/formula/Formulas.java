package org.dualcell.cli.formula;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dualcell.Coefficient;
import org.dualcell.Field;
import org.dualcell.InputException;
import org.dualcell.Integrand;

/**
 * Compiles formulas that may use some named constants. What it returns is pure and thread-safe, and
 * says truthfully what it depends on.
 *
 * <p>Each method throws {@link InputException}, with the column, for a formula that is malformed,
 * too long or too deep, or that uses a variable which its result type lacks.
 */
public final class Formulas {
  private final Map<String, Double> parameters = new LinkedHashMap<>();

  /** Lets later formulas use a constant, and returns this. */
  public Formulas define(String name, double value) {
    if (Variable.named(name).isPresent() || Parser.KEYWORDS.contains(name)) {
      throw new InputException(
          "'" + name + "' already has a meaning in formulas; choose another name");
    }
    if (!name.matches(Tokens.NAME)) {
      throw new InputException(
          "no formula could use this name; use letters, digits and _, and begin with a letter");
    }
    parameters.put(name, value);
    return this;
  }

  /** The names in a text that could be those of constants. */
  public static List<String> namesIn(String text) {
    List<String> names = new ArrayList<>();
    for (Tokens tokens = new Tokens(text); !tokens.peek().isEmpty(); ) {
      boolean name = tokens.atName();
      String token = tokens.next();
      if (name && !tokens.peek().equals("(")) {
        names.add(token);
      }
    }
    return names;
  }

  /** The finite value of a formula without variables. */
  public double number(String text) {
    return ((Node.Constant) parse(text, 0)).value;
  }

  /** A formula in x, y and z. */
  public Field field(String text) {
    return field(parse(text, Variable.POSITION));
  }

  private static Field field(Node result) {
    return result instanceof Node.Constant constant
        ? Field.constant(constant.value)
        : Bytecode.compile(result, Field.class);
  }

  /** A formula in x, y, z and u. */
  public Coefficient coefficient(String text) {
    Node result = parse(text, Variable.POSITION | Variable.U.bit());
    return result.degree == 0 ? field(result) : Bytecode.compile(result, Coefficient.class);
  }

  /** A formula in x, y, z, u, ux, uy and uz; it is linear if its structure makes it affine. */
  public Integrand integrand(String text) {
    return Bytecode.compile(
        parse(text, Variable.POSITION | Variable.U.bit() | Variable.GRADIENT), Integrand.class);
  }

  private Node parse(String text, int allowed) {
    Node result = Parser.parse(text, parameters, allowed);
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
