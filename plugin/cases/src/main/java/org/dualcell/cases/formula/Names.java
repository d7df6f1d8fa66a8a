package org.dualcell.cases.formula;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dualcell.Field;
import org.dualcell.Input;
import org.dualcell.InputException;

/** What formulas may name beside their variables. */
final class Names {
  /** The inputs that formulas know, unless a case gives these names a meaning of its own. */
  static final Map<String, Input> INPUTS =
      Map.of(
          "nx",
          new Input.Normal(0),
          "ny",
          new Input.Normal(1),
          "nz",
          new Input.Normal(2),
          "jump",
          new Input.Jump(),
          "measure",
          new Input.Measure(),
          "t",
          new Input.Time());

  final Map<String, Double> constants = new LinkedHashMap<>();
  final Map<String, Field> fields = new LinkedHashMap<>();
  final Map<String, Callee> tables = new LinkedHashMap<>();

  /** The names of the components of each field that has several. */
  final Map<String, List<String>> vectors = new LinkedHashMap<>();

  /** The field whose formulas are being read, and which u is; empty if there is none. */
  String own = "";

  /** Refuses a name that is taken, or that no formula could spell. */
  void checkNew(String name) {
    if (Variable.named(name).isPresent() || Parser.KEYWORDS.contains(name)) {
      throw new InputException(
          "'" + name + "' already has a meaning in formulas; choose another name");
    }
    if (!name.matches(Tokens.NAME)) {
      throw new InputException(
          "no formula could use this name; use letters, digits and _, and begin with a letter");
    }
    if (fields.containsKey(name) || tables.containsKey(name) || vectors.containsKey(name)) {
      throw new InputException("'" + name + "' names two things in this case; rename one");
    }
  }
}
