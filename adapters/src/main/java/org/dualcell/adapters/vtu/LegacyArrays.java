package org.dualcell.adapters.vtu;

import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;
import org.dualcell.adapters.bytes.Tokenizer;

/** The arrays of a legacy VTK file, as text or as big-endian binary. */
final class LegacyArrays {
  private final Tokenizer text;
  private final boolean binary;

  /** Those of the last array. */
  private int components;

  private interface Source {
    double next() throws IOException;
  }

  LegacyArrays(Tokenizer text, boolean binary) {
    this.text = text;
    this.binary = binary;
    if (binary) {
      text.bigEndian();
    }
  }

  String keyword() throws IOException {
    return text.word().toUpperCase(Locale.ROOT);
  }

  /** A name, in which a byte may be spelt as %20. */
  String name() throws IOException {
    return URLDecoder.decode(
        text.word().replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"),
        StandardCharsets.UTF_8);
  }

  /** The type of colours. */
  String colour() {
    return binary ? "UNSIGNED_CHAR" : "FLOAT";
  }

  VtkGrid.Array array(String name, String type, int components, int tuples) throws IOException {
    if (components == 0) {
      throw text.fault("the array '" + name + "' has no components; export the file again");
    }
    double[] values = values(type, (long) components * tuples);
    this.components = components;
    return new VtkGrid.Array(
        name, components, !type.matches("FLOAT|DOUBLE|VTKTYPEFLOAT.*"), values);
  }

  /** The values that start on the next line; none for texts and bits. */
  double[] values(String type, long count) throws IOException {
    text.skipLine();
    text.checked(count);
    components = 1;
    if (type.endsWith("STRING")) {
      skipTexts(count);
      return new double[0];
    }
    if (binary && type.equals("BIT")) {
      text.skipBytes((count + 7) / 8);
      return new double[0];
    }
    Source source =
        binary
            ? source(type)
            : type.matches("INT|VTKTYPEINT(32|64)") ? () -> (double) text.integer() : text::real;
    double[] values = new double[0];
    for (int k = 0; k < count; k++) {
      if (k == values.length) {
        values = Arrays.copyOf(values, (int) Math.min(count, 4L * k + 1024));
      }
      values[k] = source.next();
    }
    return values;
  }

  private Source source(String type) {
    return switch (type) {
      case "CHAR", "SIGNED_CHAR", "VTKTYPEINT8" -> text::int8;
      case "UNSIGNED_CHAR", "VTKTYPEUINT8" -> () -> text.int8() & 0xff;
      case "SHORT", "VTKTYPEINT16" -> text::int16;
      case "UNSIGNED_SHORT", "VTKTYPEUINT16" -> () -> text.int16() & 0xffff;
      case "INT", "VTKIDTYPE", "VTKTYPEINT32" -> text::int32;
      case "UNSIGNED_INT", "VTKTYPEUINT32" -> () -> (double) Integer.toUnsignedLong(text.int32());
      case "LONG", "UNSIGNED_LONG", "VTKTYPEINT64", "VTKTYPEUINT64" -> () -> (double) text.int64();
      case "FLOAT", "VTKTYPEFLOAT32" -> text::float32;
      case "DOUBLE", "VTKTYPEFLOAT64" -> text::float64;
      default ->
          throw text.fault("the data type '" + type + "' is unknown; export the file as text");
    };
  }

  /** A binary text starts with its length, in as many bytes as its first two bits say. */
  private void skipTexts(long count) throws IOException {
    for (long left = count; left > 0; left--) {
      if (binary) {
        int first = text.int8() & 0xff;
        long length = first & 0x3f;
        for (int more = (8 >> (first >> 6)) - 1; more > 0; more--) {
          length = (length << 8) | (text.int8() & 0xff);
        }
        text.skipBytes(length);
      } else if (!text.skipLine()) {
        throw text.fault("the file ends within an array of texts; export it again");
      }
    }
  }

  /**
   * Moves past the last array's metadata. An empty line ends them, or is a component without a
   * name.
   */
  void skipMetadata() throws IOException {
    text.skipLine();
    while (text.hasWordInLine()) {
      int lines = text.restOfLine().equals("COMPONENT_NAMES") ? 1 + components : 1;
      for (; lines > 0; lines--) {
        if (!text.skipLine()) {
          return;
        }
      }
    }
  }
}
