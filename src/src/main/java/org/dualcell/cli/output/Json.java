package org.dualcell.cli.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The fields of a JSON object. The text is always valid: a number that is not finite is null. */
final class Json {
  private final Map<String, Object> fields = new LinkedHashMap<>();

  /** Adds a text, a number, a boolean, another object, or a list of such. */
  Json with(String name, Object value) {
    fields.put(name, value);
    return this;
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
