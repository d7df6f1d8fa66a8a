package org.dualcell.cases;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.dualcell.InputException;
import org.dualcell.Spelling;

/**
 * A value of a case, which knows its key and where it was given. Each accessor throws an {@link
 * InputException} that names both if the value is not of the kind asked for.
 */
final class Entry {
  /** What an entry holds. */
  enum Shape {
    SCALAR,
    LIST,
    TABLE
  }

  private final String key;
  private final String origin;
  private final Shape shape;
  private final Object scalar;

  /** In the order of the file. A list's items are named by their place, from 1. */
  private final Map<String, Entry> children = new LinkedHashMap<>();

  private Entry(String key, String origin, Shape shape, Object scalar) {
    this.key = key;
    this.origin = origin;
    this.shape = shape;
    this.scalar = scalar;
  }

  static Entry root(String origin) {
    return new Entry("", origin, Shape.TABLE, "");
  }

  /** Adds an empty list or table, or replaces the child of that name in its place. */
  Entry put(String name, String origin, Shape shape) {
    return put(name, new Entry(keyOf(name), origin, shape, ""));
  }

  private Entry put(String name, Entry child) {
    children.put(name, child);
    return child;
  }

  /** As {@link #put}, for a text, a number or a boolean. */
  void putScalar(String name, String origin, Object scalar) {
    put(name, new Entry(keyOf(name), origin, Shape.SCALAR, scalar));
  }

  private String keyOf(String name) {
    return key.isEmpty() ? name : key + "." + name;
  }

  String key() {
    return key;
  }

  String origin() {
    return origin;
  }

  Shape shape() {
    return shape;
  }

  /** The number of its items or keys. */
  int size() {
    return children.size();
  }

  Optional<Entry> get(String name) {
    return Optional.ofNullable(children.get(name));
  }

  Entry require(String name, String example) {
    return get(name)
        .orElseThrow(
            () -> fault("'" + name + "' is missing; add a line such as " + name + " = " + example));
  }

  /** The table of this name with no keys but the known ones; an empty one if it is absent. */
  Entry section(String name, String... known) {
    return get(name).orElseGet(() -> new Entry(keyOf(name), origin, Shape.TABLE, "")).only(known);
  }

  /** This table, if it has no keys but the known ones. */
  Entry only(String... known) {
    List<String> names = List.of(known);
    table()
        .forEach(
            (name, child) -> {
              if (!names.contains(name)) {
                throw child.fault(Spelling.unknown("key", name, names));
              }
            });
    return this;
  }

  Map<String, Entry> table() {
    if (shape != Shape.TABLE) {
      throw fault("expected a table; write [" + key + "] with its keys on the lines below");
    }
    return Collections.unmodifiableMap(children);
  }

  /** The entries of the table of this name; none if it is absent. */
  Map<String, Entry> tableAt(String name) {
    return get(name).map(Entry::table).orElse(Map.of());
  }

  /** The items of a list, or else this entry alone. */
  List<Entry> items() {
    return shape == Shape.LIST ? List.copyOf(children.values()) : List.of(this);
  }

  /** A list with one item per dimension. */
  List<Entry> vector(int dimension) {
    int size =
        shape == Shape.LIST ? children.size() : dimension == 1 && shape == Shape.SCALAR ? 1 : -1;
    if (size != dimension) {
      throw fault(
          "the mesh is "
              + dimension
              + "D, so give a list of "
              + dimension
              + " values in [...]"
              + (size < 0 ? "" : ", not " + size)
              + (size > dimension ? "; write decimals with a point, not a comma" : ""));
    }
    return items();
  }

  Object scalar() {
    if (shape != Shape.SCALAR) {
      throw fault("expected a single value, not a " + (shape == Shape.LIST ? "list" : "table"));
    }
    return scalar;
  }

  /** A text; a whole number counts, as it may be a tag. */
  String text() {
    if (scalar() instanceof String || scalar instanceof Long) {
      return scalar.toString();
    }
    throw fault("expected a text; put it in quotes");
  }

  /** A formula, of which a number is the simplest. */
  String formula() {
    if (scalar() instanceof Double number && !Double.isFinite(number)) {
      throw fault("the value is " + number + "; give a finite number");
    }
    if (scalar instanceof String || scalar instanceof Number) {
      return scalar.toString();
    }
    throw fault("expected a number, or a formula in quotes");
  }

  /** A value as people read it, without quotes. */
  String written() {
    return switch (shape) {
      case SCALAR -> scalar instanceof Double number ? written(number) : scalar.toString();
      case LIST -> items().stream().map(Entry::written).collect(Collectors.joining(", ", "[", "]"));
      case TABLE ->
          children.entrySet().stream()
              .map(child -> child.getKey() + " = " + child.getValue().written())
              .collect(Collectors.joining(", ", "{", "}"));
    };
  }

  static String written(double number) {
    return Double.toString(number).replaceFirst("\\.0(?=E|$)", "").replace('E', 'e');
  }

  /** What a compiler makes of the formula. */
  <T> T formula(Function<String, T> compiler) {
    String text = formula();
    return blame(() -> compiler.apply(text));
  }

  boolean flag() {
    if (scalar() instanceof Boolean flag) {
      return flag;
    }
    throw fault("expected true or false, without quotes");
  }

  /** The text, if it is one of the choices. */
  String choice(String... choices) {
    if (!List.of(choices).contains(text())) {
      throw fault(Spelling.unknown("value", text(), List.of(choices)));
    }
    return text();
  }

  /** The child of this name, or the item of a list whose {@code name} it is. */
  Optional<Entry> named(String name) {
    for (Entry item : shape == Shape.LIST ? items() : List.<Entry>of()) {
      if (item.get("name").filter(own -> own.scalar.toString().equals(name)).isPresent()) {
        return Optional.of(item);
      }
    }
    return get(name);
  }

  /** A fault of a dotted key, placed at the deepest entry that the key reaches. */
  InputException faultAt(String path, String message) {
    for (int end = path.length(); end > 0; end = path.lastIndexOf('.', end - 1)) {
      Optional<Entry> child = named(path.substring(0, end));
      if (child.isPresent()) {
        return child.get().faultAt(path.substring(Math.min(path.length(), end + 1)), message);
      }
    }
    return key.isEmpty() && !path.isEmpty() ? fault(path + ": " + message) : fault(message);
  }

  InputException fault(String message) {
    return new InputException(origin + ": " + (key.isEmpty() ? "" : key + ": ") + message);
  }

  /** Does some work, and places its fault at this entry. */
  <T> T blame(Supplier<T> work) {
    try {
      return work.get();
    } catch (InputException cause) {
      InputException fault = fault(String.valueOf(cause.getMessage()));
      fault.initCause(cause);
      throw fault;
    }
  }

  /** Whether a value or a list is another's, but for blanks. */
  boolean hasValueOf(Entry other) {
    return scalar.toString().replace(" ", "").equals(other.scalar.toString().replace(" ", ""))
        && children.keySet().equals(other.children.keySet())
        && children.entrySet().stream()
            .allMatch(
                child ->
                    other.get(child.getKey()).filter(child.getValue()::hasValueOf).isPresent());
  }
}
