package org.dualcell.adapters.bytes;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.dualcell.InputException;

/** A window on a stream, with the reading of binary numbers. {@link Tokenizer} adds text. */
public abstract sealed class ByteSource permits Tokenizer {
  private static final int WINDOW = 1 << 16;

  /** The bytes from {@code at} to {@code end} are unread, and a zero follows them. */
  final byte[] bytes = new byte[WINDOW + 1];

  int at;
  int end;
  long line = 1;

  private final ByteBuffer view = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  private final InputStream input;
  private final String name;
  private long passed;
  private boolean drained;
  private boolean binary;

  ByteSource(InputStream input, String name) {
    this.input = input;
    this.name = name;
  }

  /** An error that names the file and the current line, or the offset in a binary file. */
  public final InputException fault(String message) {
    return new InputException(place() + ": " + message);
  }

  /** The file and the current line, or the offset in a binary file. */
  public final String place() {
    return name + (binary ? ", byte " + offset() : ", line " + line);
  }

  /** The number of bytes that have been read. */
  public final long offset() {
    return passed + at;
  }

  /** A count that has been read, unless no mesh can have it. */
  public final int checked(long count) {
    if (count < 0 || count > Integer.MAX_VALUE) {
      throw fault("the count " + count + " is out of range; export the file again");
    }
    return (int) count;
  }

  /** Takes all later binary numbers as big-endian. */
  public final void bigEndian() {
    binary = true;
    view.order(ByteOrder.BIG_ENDIAN);
  }

  /** Moves past some bytes. */
  public final void skipBytes(long count) throws IOException {
    for (long left = count; left > 0; left -= WINDOW) {
      take((int) Math.min(left, WINDOW));
    }
  }

  /** A binary integer of 1 byte. */
  public final int int8() throws IOException {
    return bytes[take(1)];
  }

  /** A binary integer of 2 bytes. */
  public final int int16() throws IOException {
    return view.getShort(take(2));
  }

  /** A binary float. */
  public final double float32() throws IOException {
    return view.getFloat(take(4));
  }

  /** Reads a binary 1, and takes the byte order of all later numbers from it. */
  public final void detectByteOrder() throws IOException {
    binary = true;
    int one = int32();
    if (one == Integer.reverseBytes(1)) {
      view.order(ByteOrder.BIG_ENDIAN);
    } else if (one != 1) {
      throw fault(
          "the mark of the byte order is damaged; copy the file in binary mode or export it again");
    }
  }

  /** A binary integer of 4 bytes. */
  public final int int32() throws IOException {
    return view.getInt(take(4));
  }

  /** A binary integer of 8 bytes. */
  public final long int64() throws IOException {
    return view.getLong(take(8));
  }

  /** A binary double. */
  public final double float64() throws IOException {
    return view.getDouble(take(8));
  }

  final InputException truncated() {
    return fault(
        "the file ends too early: it is cut short, or a count in it is too high; copy or export it"
            + " again");
  }

  /** Brings that many unread bytes into the window; false if the stream has fewer. */
  final boolean has(int count) throws IOException {
    return end - at >= count || refill(count);
  }

  private boolean refill(int count) throws IOException {
    if (!drained) {
      System.arraycopy(bytes, at, bytes, 0, end - at);
      passed += at;
      end -= at;
      at = 0;
      end += input.readNBytes(bytes, end, WINDOW - end);
      drained = end < WINDOW;
      bytes[end] = 0;
    }
    return end - at >= count;
  }

  private int take(int count) throws IOException {
    if (!has(count)) {
      throw truncated();
    }
    at += count;
    return at - count;
  }
}
