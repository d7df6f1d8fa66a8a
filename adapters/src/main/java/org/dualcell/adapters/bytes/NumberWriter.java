package org.dualcell.adapters.bytes;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Writes rows of numbers, as text with blanks between them or as little-endian binary. Every double
 * reads back as the same value. Call {@link #flush} at the end.
 */
public final class NumberWriter {
  private static final int ROOM = 48;
  private static final double LOG10_OF_2 = Math.log10(2);

  private final byte[] bytes = new byte[1 << 16];
  private final ByteBuffer view = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  private final OutputStream output;
  private final boolean binary;
  private int at;
  private boolean inRow;
  private byte separator = ' ';

  private NumberWriter(OutputStream output, boolean binary) {
    this.output = output;
    this.binary = binary;
  }

  /** Writes numbers as text. */
  public static NumberWriter text(OutputStream output) {
    return new NumberWriter(output, false);
  }

  /** Writes numbers as binary. */
  public static NumberWriter binary(OutputStream output) {
    return new NumberWriter(output, true);
  }

  /** Writes numbers as big-endian binary. */
  public static NumberWriter bigEndian(OutputStream output) {
    NumberWriter writer = binary(output);
    writer.view.order(ByteOrder.BIG_ENDIAN);
    return writer;
  }

  /** Writes numbers as text, with commas between them. */
  public static NumberWriter withCommas(OutputStream output) {
    NumberWriter writer = text(output);
    writer.separator = ',';
    return writer;
  }

  /** Writes a line of text in UTF-8, in either mode. */
  public void line(String text) throws IOException {
    raw((text + "\n").getBytes(StandardCharsets.UTF_8));
  }

  /** Writes bytes as they are. */
  public void raw(byte[] data) throws IOException {
    flush();
    output.write(data);
  }

  /** Writes an integer, of 4 bytes if binary. */
  public NumberWriter int32(int value) throws IOException {
    if (!binary) {
      return int64(value);
    }
    view.putInt(reserve(4), value);
    return this;
  }

  /** Writes indices that count from 0 as numbers that count from 1. */
  public NumberWriter fromOne(int[] indices) throws IOException {
    for (int index : indices) {
      int32(index + 1);
    }
    return this;
  }

  /** Writes an integer, of 8 bytes if binary. */
  public NumberWriter int64(long value) throws IOException {
    if (binary) {
      view.putLong(reserve(8), value);
    } else {
      separate();
      signed(value);
    }
    return this;
  }

  /** Writes a double, as text with at most 18 digits. */
  public NumberWriter real(double value) throws IOException {
    if (binary) {
      view.putDouble(reserve(8), value);
      return this;
    }
    separate();
    if (Double.compare(value, 0.0) < 0) {
      bytes[at++] = '-';
    }
    double size = Math.abs(value);
    if (size < 1e15 && size == Math.rint(size)) {
      signed((long) size);
    } else if (!fewDigits(size)) {
      byte[] text = Double.toString(size).getBytes(StandardCharsets.US_ASCII);
      System.arraycopy(text, 0, bytes, at, text.length);
      at += text.length;
    }
    return this;
  }

  /** Writes doubles as binary, much faster than one by one. */
  public void all(double[] values) throws IOException {
    for (int from = 0; from < values.length; from += bytes.length / 8) {
      flush();
      at = 8 * Math.min(bytes.length / 8, values.length - from);
      view.asDoubleBuffer().put(values, from, at / 8);
    }
  }

  /** The same for integers of 4 bytes. */
  public void all(int[] values) throws IOException {
    for (int from = 0; from < values.length; from += bytes.length / 4) {
      flush();
      at = 4 * Math.min(bytes.length / 4, values.length - from);
      view.asIntBuffer().put(values, from, at / 4);
    }
  }

  /** Ends a row; in binary, rows have no mark. */
  public void endRow() throws IOException {
    if (!binary) {
      bytes[reserve(1)] = '\n';
      inRow = false;
    }
  }

  /** Hands all that was written to the stream. */
  public void flush() throws IOException {
    output.write(bytes, 0, at);
    at = 0;
  }

  /** Tries ever more digits until they read back as the value. */
  private boolean fewDigits(double value) {
    int leading = (int) Math.floor(Math.getExponent(value) * LOG10_OF_2);
    for (int exponent = leading - 13; exponent >= leading - 16; exponent--) {
      long digits = Decimals.digits(value, exponent);
      if (Decimals.nearest(digits, exponent) == value) {
        decimal(digits, exponent);
        return true;
      }
    }
    return false;
  }

  private void decimal(long digits, int exponent) {
    int start = at;
    signed(digits);
    int whole = at - start + exponent;
    while (bytes[at - 1] == '0') {
      at--;
    }
    if (whole <= 0 && whole > -5) {
      insert(start, 2 - whole);
      bytes[start + 1] = '.';
      return;
    }
    int point = whole > 0 && whole < at - start ? whole : 1;
    if (start + point < at) {
      insert(start + point, 1);
      bytes[start + point] = '.';
    }
    if (point != whole) {
      bytes[at++] = 'e';
      signed(whole - 1L);
    }
  }

  private void insert(int place, int zeros) {
    System.arraycopy(bytes, place, bytes, place + zeros, at - place);
    Arrays.fill(bytes, place, place + zeros, (byte) '0');
    at += zeros;
  }

  private void signed(long value) {
    if (value < 0) {
      bytes[at++] = '-';
    }
    long rest = Math.abs(value);
    int length = 1;
    for (long bound = 10; length < 19 && bound <= rest; bound *= 10) {
      length++;
    }
    for (int place = at + length - 1; place >= at; place--) {
      long tens = rest / 10;
      bytes[place] = (byte) ('0' + rest - 10 * tens);
      rest = tens;
    }
    at += length;
  }

  private void separate() throws IOException {
    at = reserve(ROOM);
    if (inRow) {
      bytes[at++] = separator;
    }
    inRow = true;
  }

  private int reserve(int count) throws IOException {
    if (at + count > bytes.length) {
      flush();
    }
    at += count;
    return at - count;
  }
}
