package org.dualcell.cli.serve;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dualcell.InputException;

/**
 * An object of the protocol. A value is a text, a {@code Long}, a {@code Double}, a boolean, a
 * {@link Block}, a message or a list. One of the wrong kind is the client's fault.
 */
record Message(Map<String, Object> fields) {
  Message() {
    this(new LinkedHashMap<>());
  }

  Message with(String name, Object value) {
    fields.put(name, value);
    return this;
  }

  /** What it stands for; empty if it is a plain object. */
  String kind() {
    return fields.get(Wire.KIND) instanceof String kind ? kind : "";
  }

  <T> Optional<T> find(String name, Class<T> type) {
    return Optional.ofNullable(fields.get(name)).map(value -> cast(name, value, type));
  }

  <T> T get(String name, Class<T> type) {
    return find(name, type)
        .orElseThrow(() -> new InputException("the request lacks '" + name + "'; add it"));
  }

  /** A whole number, if there is one. */
  Optional<Integer> count(String name) {
    return find(name, Long.class)
        .map(value -> (int) Math.max(Integer.MIN_VALUE, Math.min(value, Integer.MAX_VALUE)));
  }

  /** The items of a list; none if there is no list. */
  <T> List<T> list(String name, Class<T> type) {
    return fields.containsKey(name)
        ? ((List<?>) get(name, List.class)).stream().map(item -> cast(name, item, type)).toList()
        : List.of();
  }

  /** The values of an object by name; none if there is no object. */
  <T> Map<String, T> map(String name, Class<T> type) {
    Map<String, T> all = new LinkedHashMap<>();
    find(name, Message.class)
        .ifPresent(own -> own.fields.keySet().forEach(key -> all.put(key, own.get(key, type))));
    return all;
  }

  private static <T> T cast(String name, Object value, Class<T> type) {
    if (!type.isInstance(value)) {
      throw new InputException(
          "the request has " + word(value.getClass()) + " for '" + name + "'; give " + word(type));
    }
    return type.cast(value);
  }

  private static String word(Class<?> type) {
    return switch (type.getSimpleName()) {
      case "String" -> "a text";
      case "Long" -> "a whole number";
      case "Double", "Number" -> "a number";
      case "Boolean" -> "true or false";
      case "Block" -> "an array";
      case "Message" -> "an object";
      default -> "a list";
    };
  }
}
