package org.dualcell.cli.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The fields of a JSON object. The text is always valid: a number that is not finite is null. */
public final class Json {
  private final Map<String, Object> fields = new LinkedHashMap<>();

  /** Adds a text, a number, a boolean, another object, or a list of such. */
  Json with(String name, Object value) {
    fields.put(name, value);
    return this;
  }

  /** Adds a text, unless it is empty. */
  Json withAny(String name, String text) {
    return text.isEmpty() ? this : with(name, text);
  }

  /** The object that a file holds; an empty one if it holds another value. */
  public static Json read(Path file) throws IOException {
    try (JsonParser parser = new JsonFactory().createParser(Files.newInputStream(file))) {
      return parser.nextToken() == JsonToken.START_OBJECT ? (Json) read(parser) : new Json();
    }
  }

  private static Object read(JsonParser parser) throws IOException {
    JsonToken token = parser.currentToken();
    if (token == JsonToken.START_OBJECT) {
      Json object = new Json();
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        String name = parser.currentName();
        parser.nextToken();
        object.with(name, read(parser));
      }
      return object;
    }
    if (token == JsonToken.START_ARRAY) {
      List<Object> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(read(parser));
      }
      return items;
    }
    return switch (token) {
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> parser.getDoubleValue();
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      case VALUE_NULL -> Double.NaN;
      default -> parser.getText();
    };
  }

  private <T> Optional<T> get(String name, Class<T> type) {
    return Optional.ofNullable(fields.get(name)).filter(type::isInstance).map(type::cast);
  }

  private <T> List<T> items(String name, Class<T> type) {
    return fields.get(name) instanceof List<?> list
        ? list.stream().filter(type::isInstance).map(type::cast).toList()
        : List.of();
  }

  /** A field that has been read, if it is a number. */
  public Optional<Double> number(String name) {
    return get(name, Double.class);
  }

  /** The same for a boolean. */
  public Optional<Boolean> flag(String name) {
    return get(name, Boolean.class);
  }

  /** The same for an object. */
  public Optional<Json> object(String name) {
    return get(name, Json.class);
  }

  /** The numbers in a list; none if there is no such list. */
  public List<Double> numbers(String name) {
    return items(name, Double.class);
  }

  /** The same for objects. */
  public List<Json> objects(String name) {
    return items(name, Json.class);
  }

  /** A field, if it is a text. */
  public Optional<String> text(String name) {
    return get(name, String.class);
  }

  String text() {
    StringWriter text = new StringWriter();
    try (JsonGenerator generator = new JsonFactory().createGenerator(text)) {
      write(this, generator.useDefaultPrettyPrinter());
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
    return text.toString();
  }

  private static void write(Object value, JsonGenerator generator) throws IOException {
    if (value instanceof Json object) {
      generator.writeStartObject();
      for (Map.Entry<String, Object> field : object.fields.entrySet()) {
        generator.writeFieldName(field.getKey());
        write(field.getValue(), generator);
      }
      generator.writeEndObject();
    } else if (value instanceof List<?> list) {
      generator.writeStartArray();
      for (Object item : list) {
        write(item, generator);
      }
      generator.writeEndArray();
    } else if (value instanceof Double number && !Double.isFinite(number)) {
      generator.writeNull();
    } else {
      generator.writeObject(value);
    }
  }
}
