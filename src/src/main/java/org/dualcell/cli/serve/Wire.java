package org.dualcell.cli.serve;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.dualcell.InputException;

/** Reads and writes messages: a mark, a length, a JSON object, and the bytes of its arrays. */
final class Wire {
  /** The key of an object that stands for something which JSON cannot hold. */
  static final String KIND = "$";

  private static final byte[] MARK = {'D', 'C', 'L', '1'};

  /** A pipe takes this much at once. */
  private static final int CHUNK = 1 << 16;

  private final JsonFactory json =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .disable(JsonWriteFeature.WRITE_NAN_AS_STRINGS)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxStringLength(Integer.MAX_VALUE).build())
          .build();

  private final DataInputStream in;
  private final OutputStream out;
  private final ByteBuffer incoming = ByteBuffer.allocate(CHUNK).order(ByteOrder.LITTLE_ENDIAN);
  private final ByteBuffer outgoing = ByteBuffer.allocate(CHUNK).order(ByteOrder.LITTLE_ENDIAN);

  /** A text that is JSON already. */
  record Raw(String text) {}

  Wire(InputStream in, OutputStream out) {
    this.in = new DataInputStream(in);
    this.out = out;
  }

  /** The next message, unless the stream has ended. After a fault, nothing more can be read. */
  Optional<Message> read() throws IOException {
    byte[] mark = in.readNBytes(MARK.length);
    if (mark.length == 0) {
      return Optional.empty();
    }
    if (!Arrays.equals(mark, MARK)) {
      throw new IOException("it does not start with DCL1");
    }
    int length = Integer.reverseBytes(in.readInt());
    try (JsonParser parser = json.createParser(in.readNBytes(Math.max(0, length)))) {
      if (parser.nextToken() == JsonToken.START_OBJECT
          && value(parser) instanceof Message message) {
        return Optional.of(message);
      }
    } catch (InputException fault) {
      throw new IOException(fault.getMessage(), fault);
    }
    throw new IOException("its text is no JSON object");
  }

  private Object value(JsonParser parser) throws IOException {
    switch (parser.currentToken()) {
      case START_OBJECT -> {
        Map<String, Object> fields = new LinkedHashMap<>();
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
          String name = parser.currentName();
          if (parser.nextToken() != JsonToken.VALUE_NULL) {
            fields.put(name, value(parser));
          }
        }
        Message object = new Message(fields);
        return Set.of("f8", "i4", "u1").contains(object.kind()) ? block(object) : object;
      }
      case START_ARRAY -> {
        List<Object> items = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          items.add(value(parser));
        }
        return items;
      }
      case VALUE_NUMBER_INT -> {
        return parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER
            ? (Object) parser.getDoubleValue()
            : (Object) parser.getLongValue();
      }
      case VALUE_NUMBER_FLOAT -> {
        return parser.getDoubleValue();
      }
      case VALUE_TRUE, VALUE_FALSE -> {
        return parser.getBooleanValue();
      }
      case VALUE_NULL -> {
        return Double.NaN;
      }
      default -> {
        return parser.getText();
      }
    }
  }

  private Block block(Message header) throws IOException {
    List<Long> shape = header.list("shape", Long.class);
    double size = shape.stream().mapToDouble(length -> length).reduce(1, (a, b) -> a * b);
    if (size >= Integer.MAX_VALUE || shape.stream().anyMatch(length -> length < 0)) {
      throw new IOException("no array can have the shape " + shape);
    }
    int count = (int) size;
    Object items =
        switch (header.kind()) {
          case "f8" -> new double[count];
          case "i4" -> new int[count];
          default -> new byte[count];
        };
    int width = width(items);
    for (int done = 0, part; done < count; done += part) {
      part = Math.min(count - done, CHUNK / width);
      in.readFully(incoming.array(), incoming.arrayOffset(), part * width);
      if (items instanceof double[] doubles) {
        incoming.asDoubleBuffer().get(doubles, done, part);
      } else if (items instanceof int[] ints) {
        incoming.asIntBuffer().get(ints, done, part);
      } else {
        incoming.get(0, (byte[]) items, done, part);
      }
    }
    return new Block(items, shape.stream().map(Long::intValue).toList());
  }

  private static int width(Object items) {
    return items instanceof double[] ? Double.BYTES : items instanceof int[] ? Integer.BYTES : 1;
  }

  /** Writes a whole message, whichever thread calls. */
  synchronized void write(Message message) throws IOException {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    List<Block> blocks = new ArrayList<>();
    try (JsonGenerator generator = json.createGenerator(text)) {
      write(message, generator, blocks);
    }
    out.write(
        ByteBuffer.allocate(MARK.length + Integer.BYTES + text.size())
            .order(ByteOrder.LITTLE_ENDIAN)
            .put(MARK)
            .putInt(text.size())
            .put(text.toByteArray())
            .array());
    for (Block block : blocks) {
      Object items = block.items();
      int width = width(items);
      for (int done = 0, part, count = Array.getLength(items); done < count; done += part) {
        part = Math.min(count - done, CHUNK / width);
        if (items instanceof double[] doubles) {
          outgoing.asDoubleBuffer().put(doubles, done, part);
        } else if (items instanceof int[] ints) {
          outgoing.asIntBuffer().put(ints, done, part);
        } else {
          outgoing.put(0, (byte[]) items, done, part);
        }
        out.write(outgoing.array(), outgoing.arrayOffset(), part * width);
      }
    }
    out.flush();
  }

  private static void write(Object value, JsonGenerator generator, List<Block> blocks)
      throws IOException {
    if (value instanceof Block block) {
      blocks.add(block);
      write(new Message().with(KIND, block.type()).with("shape", block.shape()), generator, blocks);
    } else if (value instanceof Message object) {
      generator.writeStartObject();
      for (Map.Entry<String, Object> field : object.fields().entrySet()) {
        generator.writeFieldName(field.getKey());
        write(field.getValue(), generator, blocks);
      }
      generator.writeEndObject();
    } else if (value instanceof List<?> list) {
      generator.writeStartArray();
      for (Object item : list) {
        write(item, generator, blocks);
      }
      generator.writeEndArray();
    } else if (value instanceof Raw raw) {
      generator.writeRawValue(raw.text);
    } else {
      generator.writeObject(value);
    }
  }
}
