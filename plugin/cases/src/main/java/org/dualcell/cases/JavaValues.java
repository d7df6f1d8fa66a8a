package org.dualcell.cases;

import java.io.File;
import java.lang.reflect.Array;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dualcell.cases.Entry.Shape;
import org.jspecify.annotations.Nullable;

/** Reads maps, lists and arrays into entries, as {@link TomlText} reads text. */
final class JavaValues {
  /** A deeper key shows a map that holds itself. */
  private static final int DEEPEST = 32;

  private JavaValues() {}

  /** A null is no entry. */
  static void fill(Entry parent, Map<?, ?> keys, String origin) {
    keys.forEach(
        (name, value) -> {
          if (value != null) {
            put(parent, String.valueOf(name), value, origin);
          }
        });
  }

  static void put(Entry parent, String name, Object value, String origin) {
    if (parent.key().chars().filter(letter -> letter == '.').count() > DEEPEST) {
      throw parent.fault("it is nested too deeply; flatten it");
    }
    Optional<List<?>> items = items(value);
    if (name.equals("file") && value instanceof Map<?, ?> keys && columns(keys)) {
      Map<String, Object> columns = new LinkedHashMap<>();
      keys.forEach((heading, column) -> columns.put(String.valueOf(heading), column));
      put(parent, name, new InMemory.Columns(columns), origin);
    } else if (value instanceof Map<?, ?> keys) {
      fill(parent.put(name, origin, Shape.TABLE), keys, origin);
    } else if (items.isPresent()) {
      Entry list = parent.put(name, origin, Shape.LIST);
      for (Object item : items.get()) {
        if (item == null) {
          throw list.fault("an item is null; give it a value, or leave it out");
        }
        put(list, Integer.toString(list.size() + 1), item, origin);
      }
    } else if (!Held.suits(value)) {
      parent.putScalar(name, origin, scalar(value, () -> parent.put(name, origin, Shape.TABLE)));
    } else if (name.equals("file") || name.equals("mesh")) {
      parent.putScalar(name, origin, new Held(value));
    } else {
      // It stands for a table that has no other key.
      put(parent.put(name, origin, Shape.TABLE), "file", value, origin);
    }
  }

  private static boolean columns(Map<?, ?> keys) {
    return !keys.isEmpty() && keys.values().stream().allMatch(own -> items(own).isPresent());
  }

  /** Those of a list or an array. */
  static Optional<List<?>> items(@Nullable Object value) {
    if (value instanceof List<?> list) {
      return Optional.of(list);
    }
    return value != null && value.getClass().isArray()
        ? Optional.of(
            IntStream.range(0, Array.getLength(value)).mapToObj(k -> Array.get(value, k)).toList())
        : Optional.empty();
  }

  /** In the types that TOML gives. */
  private static Object scalar(Object value, Supplier<Entry> place) {
    if (value instanceof Integer || value instanceof Long || value instanceof Short) {
      return ((Number) value).longValue();
    }
    if (value instanceof Number number) {
      return number.doubleValue();
    }
    if (value instanceof Path path) {
      return path.toString().replace(File.separatorChar, '/');
    }
    if (value instanceof String || value instanceof Boolean) {
      return value;
    }
    throw place
        .get()
        .fault(
            "a case cannot hold a "
                + value.getClass().getSimpleName()
                + "; give a number, a formula as text, a list or a map");
  }
}
