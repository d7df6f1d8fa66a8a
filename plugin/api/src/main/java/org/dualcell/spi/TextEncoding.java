package org.dualcell.spi;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/**
 * Reads text as people save it: UTF-16 with or without a byte-order mark, UTF-8 with or without
 * one, and Windows-1252 for each byte that is no UTF-8, as a second editor may have added it.
 */
public final class TextEncoding {
  private static final int PROBE = 4;

  private TextEncoding() {}

  /** The text, without a byte-order mark. */
  public static String decode(byte[] bytes) {
    Optional<Charset> wide = utf16(bytes);
    int mark = markLength(bytes);
    if (wide.isPresent()) {
      return new String(bytes, mark, bytes.length - mark, wide.get());
    }
    CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
    ByteBuffer input = ByteBuffer.wrap(bytes, mark, bytes.length - mark);
    CharBuffer text = CharBuffer.allocate(bytes.length);
    while (utf8.decode(input, text, true).isError()) {
      text.put(new String(new byte[] {input.get()}, Charset.forName("windows-1252")));
    }
    return text.flip().toString();
  }

  /**
   * A stream with one byte per ASCII character, for parsers that {@link #decode} only names. It
   * drops a byte-order mark, turns UTF-16 into UTF-8, and passes anything else unchanged.
   */
  public static InputStream narrow(InputStream input) throws IOException {
    InputStream bytes = new BufferedInputStream(input);
    bytes.mark(PROBE);
    byte[] start = bytes.readNBytes(PROBE);
    bytes.reset();
    bytes.skipNBytes(markLength(start));
    Optional<Charset> wide = utf16(start);
    return wide.isPresent() ? new Utf8Stream(new InputStreamReader(bytes, wide.get())) : bytes;
  }

  private static Optional<Charset> utf16(byte[] bytes) {
    if (startsWith(bytes, 0xff, 0xfe) || (bytes.length > 1 && bytes[0] != 0 && bytes[1] == 0)) {
      return Optional.of(StandardCharsets.UTF_16LE);
    }
    if (startsWith(bytes, 0xfe, 0xff) || (bytes.length > 1 && bytes[0] == 0 && bytes[1] != 0)) {
      return Optional.of(StandardCharsets.UTF_16BE);
    }
    return Optional.empty();
  }

  private static int markLength(byte[] bytes) {
    if (startsWith(bytes, 0xff, 0xfe) || startsWith(bytes, 0xfe, 0xff)) {
      return 2;
    }
    return startsWith(bytes, 0xef, 0xbb, 0xbf) ? 3 : 0;
  }

  private static boolean startsWith(byte[] bytes, int... start) {
    for (int k = 0; k < start.length; k++) {
      if (k >= bytes.length || bytes[k] != (byte) start[k]) {
        return false;
      }
    }
    return true;
  }

  /** The characters of a reader in UTF-8. */
  private static final class Utf8Stream extends InputStream {
    private final Reader reader;
    private final char[] chars = new char[8192];
    private ByteArrayInputStream ready = new ByteArrayInputStream(new byte[0]);

    Utf8Stream(Reader reader) {
      this.reader = reader;
    }

    @Override
    public int read() throws IOException {
      return refilled().read();
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      return refilled().read(bytes, offset, length);
    }

    @Override
    public void close() throws IOException {
      reader.close();
    }

    private InputStream refilled() throws IOException {
      int count = ready.available() > 0 ? 0 : reader.read(chars, 0, chars.length - 1);
      if (count > 0) {
        if (Character.isHighSurrogate(chars[count - 1])) {
          count += Math.max(0, reader.read(chars, count, 1));
        }
        ready =
            new ByteArrayInputStream(new String(chars, 0, count).getBytes(StandardCharsets.UTF_8));
      }
      return ready;
    }
  }
}
