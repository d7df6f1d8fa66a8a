package org.dualcell.cases;

import java.util.List;
import java.util.Optional;
import org.dualcell.InputException;
import org.dualcell.cases.Entry.Shape;
import org.tomlj.Toml;

/** Changes a case by KEY=VALUE. In a list, a key's part is an item's name or its place from 1. */
final class Overrides {
  private static final String OPTION = "--set ";

  private Overrides() {}

  /** Whether an entry comes from an assignment, and not from the file. */
  static boolean gave(Entry entry) {
    return entry.origin().startsWith(OPTION);
  }

  /** Makes an assignment, and returns it. */
  static String apply(Entry root, String assignment) {
    String origin = OPTION + assignment;
    int equals = assignment.indexOf('=');
    List<String> path = equals < 0 ? List.of() : split(assignment.substring(0, equals).strip());
    TomlText.put(
        parent(root, path, origin),
        path.get(path.size() - 1),
        assignment.substring(equals + 1).strip(),
        origin);
    return assignment;
  }

  /** Gives a key a value, and returns that as an assignment for people to read. */
  static String set(Entry root, String key, Object value) {
    String origin = OPTION + key;
    List<String> path = split(key);
    Entry parent = parent(root, path, origin);
    String last = path.get(path.size() - 1);
    JavaValues.put(parent, last, value, origin);
    return key + "=" + parent.require(last, "").written();
  }

  /** The table or list that is to hold a key; it is made if need be. */
  private static Entry parent(Entry root, List<String> path, String origin) {
    if (path.isEmpty() || path.contains("")) {
      throw new InputException(origin + ": write KEY=VALUE, such as adapt.tolerance=1e-4");
    }
    Entry parent = root;
    for (String name : path.subList(0, path.size() - 1)) {
      Optional<Entry> child = parent.named(name);
      check(parent, child, name, origin);
      parent = child.isPresent() ? child.get() : parent.put(name, origin, Shape.TABLE);
    }
    String last = path.get(path.size() - 1);
    check(parent, parent.get(last), last, origin);
    return parent;
  }

  private static void check(Entry parent, Optional<Entry> child, String name, String origin) {
    if (parent.shape() == Shape.SCALAR) {
      throw new InputException(
          origin + ": '" + name + "' follows a key that holds a single value; set that key itself");
    }
    if (parent.shape() == Shape.LIST && child.isEmpty()) {
      throw new InputException(
          origin
              + ": the list has no item '"
              + name
              + "'; give an item's name or its place, as in goal.1.tolerance");
    }
  }

  /** The parts of a dotted key; none if its quotes do not match. */
  private static List<String> split(String key) {
    try {
      return key.contains("\"") || key.contains("'")
          ? Toml.parseDottedKey(key)
          : List.of(key.split("\\.", -1));
    } catch (IllegalArgumentException malformed) {
      return List.of();
    }
  }
}
