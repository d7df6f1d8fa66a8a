package org.dualcell.adapters.vtu;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Base64;
import java.util.Deque;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;
import org.dualcell.InputException;
import org.dualcell.adapters.bytes.Tokenizer;
import org.dualcell.spi.MeshReadRequest;
import org.dualcell.spi.TextEncoding;

/** A VTK XML file and the numbers in its arrays: ASCII, base64 or raw, inline or appended, zlib. */
final class VtuDocument {
  private static final String APPENDED = "<AppendedData";

  final XmlElement root;
  private final byte[] appended;
  private final NavigableSet<Integer> offsets = new TreeSet<>();

  /** Appended data are no XML, so they are cut out before the rest is parsed. */
  VtuDocument(MeshReadRequest request) throws IOException {
    byte[] bytes = TextEncoding.narrow(request.input()).readAllBytes();
    String all = new String(bytes, StandardCharsets.ISO_8859_1);
    int tag = all.indexOf(APPENDED);
    int from = tag < 0 ? -1 : all.indexOf('_', tag);
    int to = from < 0 ? -1 : all.lastIndexOf("</AppendedData");
    if (to > from) {
      appended = Arrays.copyOfRange(bytes, from + 1, to);
      bytes = (all.substring(0, from) + all.substring(to)).getBytes(StandardCharsets.ISO_8859_1);
    } else {
      appended = new byte[0];
    }
    root = XmlElement.parse(TextEncoding.decode(bytes).stripLeading(), request.name());
    offsets.add(appended.length);
    Deque<XmlElement> unseen = new ArrayDeque<>(List.of(root));
    while (!unseen.isEmpty()) {
      XmlElement element = unseen.pop();
      offsets.add(element.count("offset", "0"));
      unseen.addAll(element.elements());
    }
  }

  /** The numbers of an array, which must have that many. */
  double[] values(XmlElement array, long count) throws IOException {
    String what = "array '" + array.attribute("Name", "") + "'";
    double[] values;
    try {
      values =
          array.attribute("format", "ascii").equals("ascii")
              ? parse(array, what)
              : decode(array, count);
    } catch (BufferUnderflowException
        | IllegalArgumentException
        | EOFException
        | ZipException fault) {
      throw new InputException(
          array.place()
              + ": the data of "
              + what
              + " are cut short or damaged; export the file again",
          fault);
    }
    if (values.length != count) {
      throw array.fault(
          what
              + " should hold "
              + count
              + " numbers but holds "
              + values.length
              + "; export the file again");
    }
    return values;
  }

  private static double[] parse(XmlElement array, String what) throws IOException {
    byte[] bytes = (array.content() + "\n").getBytes(StandardCharsets.UTF_8);
    Tokenizer text = Tokenizer.of(new ByteArrayInputStream(bytes), array.place() + ": in " + what);
    DoubleStream.Builder values = DoubleStream.builder();
    while (text.hasWord()) {
      values.add(text.real());
    }
    return values.build().toArray();
  }

  private double[] decode(XmlElement array, long count) throws IOException {
    ByteOrder order =
        root.attribute("byte_order", "").equals("BigEndian")
            ? ByteOrder.BIG_ENDIAN
            : ByteOrder.LITTLE_ENDIAN;
    ByteBuffer stored = stored(array).order(order);
    ByteBuffer data;
    if (root.attribute("compressor", "").isEmpty()) {
      data = slice(stored, size(stored));
    } else {
      data = inflate(stored, Math.min(count, Integer.MAX_VALUE) * Long.BYTES);
    }
    data.order(order);
    DoubleSupplier next =
        switch (array.attribute("type", "")) {
          case "Float64" -> data::getDouble;
          case "Float32" -> data::getFloat;
          case "Int64", "UInt64" -> () -> (double) data.getLong();
          case "Int32" -> data::getInt;
          case "UInt32" -> () -> (double) Integer.toUnsignedLong(data.getInt());
          case "Int16" -> data::getShort;
          case "UInt16" -> () -> Short.toUnsignedInt(data.getShort());
          case "Int8" -> data::get;
          case "UInt8" -> () -> Byte.toUnsignedInt(data.get());
          default ->
              throw array.fault("the array's type is not a type of number; export the file again");
        };
    DoubleStream.Builder values = DoubleStream.builder();
    while (data.hasRemaining()) {
      values.add(next.getAsDouble());
    }
    return values.build().toArray();
  }

  /** The header and the data of an array. */
  private ByteBuffer stored(XmlElement array) {
    if (!array.attribute("format", "").equals("appended")) {
      return base64(array.content().toString());
    }
    int from = array.count("offset", "");
    Integer to = offsets.higher(from);
    if (to == null || to > appended.length) {
      throw array.fault("the appended data are cut short; export the file again");
    }
    if (root.children("AppendedData").stream()
        .anyMatch(data -> data.attribute("encoding", "").equals("raw"))) {
      return ByteBuffer.wrap(appended, from, to - from);
    }
    return base64(new String(appended, from, to - from, StandardCharsets.ISO_8859_1));
  }

  /** Header and data may be encoded apart, which leaves padding between them. */
  private static ByteBuffer base64(String spaced) {
    String text = spaced.replace("\n", "").replace("\r", "").replace("\t", "").replace(" ", "");
    ByteBuffer bytes = ByteBuffer.allocate(text.length() / 4 * 3 + 2);
    for (int from = 0; from < text.length(); ) {
      int padding = text.indexOf('=', from);
      int to = padding < 0 ? text.length() : Math.min(text.length(), padding / 4 * 4 + 4);
      bytes.put(Base64.getDecoder().decode(text.substring(from, to)));
      from = to;
    }
    return bytes.flip();
  }

  private ByteBuffer inflate(ByteBuffer stored, long most) throws IOException {
    if (!root.attribute("compressor", "").equals("vtkZLibDataCompressor")) {
      throw root.fault(
          "only zlib compression is supported; save the file with zlib or without compression");
    }
    int blocks = size(stored);
    int full = size(stored);
    int last = size(stored);
    IntStream.Builder sizes = IntStream.builder();
    for (int block = 0; block < blocks; block++) {
      sizes.add(size(stored));
    }
    ByteArrayOutputStream data = new ByteArrayOutputStream();
    int left = blocks;
    for (int size : sizes.build().toArray()) {
      int length = --left == 0 && last > 0 ? last : full;
      ByteBuffer packed = slice(stored, size);
      try (InputStream input =
          new InflaterInputStream(
              new ByteArrayInputStream(packed.array(), packed.arrayOffset(), size))) {
        data.write(input.readNBytes((int) Math.min(length, most - data.size())));
        if (input.read() >= 0) {
          throw new ZipException("a block is longer than its header says");
        }
      }
    }
    return ByteBuffer.wrap(data.toByteArray());
  }

  private int size(ByteBuffer stored) throws EOFException {
    long size =
        root.attribute("header_type", "").equals("UInt64") ? stored.getLong() : stored.getInt();
    if (size < 0 || size > Integer.MAX_VALUE) {
      throw new EOFException("impossible size " + size);
    }
    return (int) size;
  }

  private static ByteBuffer slice(ByteBuffer stored, int size) {
    int from = stored.position();
    stored.position(from + size);
    return stored.slice(from, size);
  }
}
