package org.dualcell.adapters.geojson;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dualcell.InputException;
import org.jspecify.annotations.Nullable;

/**
 * A value of a JSON document that knows its line.
 *
 * @param text that of a string or a number; empty for anything else
 */
record JsonValue(
    String file, int line, String text, List<JsonValue> items, Map<String, JsonValue> members) {
  private static final int DEEPEST = 50;

  static JsonValue parse(String document, String file) throws IOException {
    JsonFactory factory =
        JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(DEEPEST).build())
            .build();
    try (JsonParser parser = factory.createParser(document)) {
      JsonValue root = read(parser, parser.nextToken(), file);
      if (parser.nextToken() != null) {
        throw new InputException(
            file
                + ", line "
                + parser.currentLocation().getLineNr()
                + ": more follows the first object; put all features into one FeatureCollection");
      }
      return root;
    } catch (JsonProcessingException fault) {
      throw new InputException(
          file
              + (fault.getLocation() == null ? "" : ", line " + fault.getLocation().getLineNr())
              + ": the JSON is cut short or damaged; export it again",
          fault);
    }
  }

  private static JsonValue read(JsonParser parser, @Nullable JsonToken token, String file)
      throws IOException {
    int line = parser.currentTokenLocation().getLineNr();
    if (token == JsonToken.START_ARRAY) {
      List<JsonValue> items = new ArrayList<>();
      for (JsonToken next = parser.nextToken();
          next != JsonToken.END_ARRAY;
          next = parser.nextToken()) {
        items.add(read(parser, next, file));
      }
      return new JsonValue(file, line, "", items, Map.of());
    }
    if (token == JsonToken.START_OBJECT) {
      Map<String, JsonValue> members = new LinkedHashMap<>();
      for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
        members.put(name, read(parser, parser.nextToken(), file));
      }
      return new JsonValue(file, line, "", List.of(), members);
    }
    return new JsonValue(
        file,
        line,
        token == null || token == JsonToken.VALUE_NULL ? "" : parser.getText(),
        List.of(),
        Map.of());
  }

  /** A member, or an empty value. */
  JsonValue get(String name) {
    return members.getOrDefault(name, new JsonValue(file, line, "", List.of(), Map.of()));
  }

  InputException fault(String message) {
    return new InputException(file + ", line " + line + ": " + message);
  }
}
