package org.dualcell.cases.datafile;

import java.nio.ByteBuffer;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import mil.nga.tiff.util.TiffConstants;

/** Decompresses a TIFF's strip or tile, never beyond the size that the image needs. */
final class TiffCompression {
  /** None of these schemes packs more bytes into one. */
  static final long MOST_PACKED = 4000;

  private static final int OLD_DEFLATE = 32946;
  private static final int CLEAR = 256;
  private static final int END = 257;
  private static final int MOST_CODE_BITS = 12;

  private TiffCompression() {}

  /**
   * The first bytes of a block.
   *
   * @throws IllegalArgumentException if it has fewer, or is damaged, or its scheme is unknown
   */
  static byte[] expand(int scheme, ByteBuffer block, long size) {
    if (size <= Math.min(Integer.MAX_VALUE, MOST_PACKED * block.remaining())) {
      ByteBuffer out = ByteBuffer.allocate((int) size);
      switch (scheme) {
        case TiffConstants.COMPRESSION_NO -> copy(block, out, block.remaining());
        case TiffConstants.COMPRESSION_LZW -> lzw(block, out);
        case TiffConstants.COMPRESSION_DEFLATE, OLD_DEFLATE -> inflate(block, out);
        case TiffConstants.COMPRESSION_PACKBITS -> packBits(block, out);
        default -> throw new IllegalArgumentException("unknown compression " + scheme);
      }
      if (!out.hasRemaining()) {
        return out.array();
      }
    }
    throw new IllegalArgumentException("a block is cut short");
  }

  private static void copy(ByteBuffer in, ByteBuffer out, int most) {
    int count = Math.min(most, Math.min(in.remaining(), out.remaining()));
    out.put(in.slice(in.position(), count));
    in.position(in.position() + count);
  }

  private static void inflate(ByteBuffer in, ByteBuffer out) {
    Inflater inflater = new Inflater();
    try {
      inflater.setInput(in);
      inflater.inflate(out);
    } catch (DataFormatException damaged) {
      throw new IllegalArgumentException("a block is damaged", damaged);
    } finally {
      inflater.end();
    }
  }

  private static void packBits(ByteBuffer in, ByteBuffer out) {
    while (in.remaining() > 1 && out.hasRemaining()) {
      byte header = in.get();
      if (header >= 0) {
        copy(in, out, header + 1);
      } else if (header != Byte.MIN_VALUE) {
        byte repeated = in.get();
        for (int left = Math.min(1 - header, out.remaining()); left > 0; left--) {
          out.put(repeated);
        }
      }
    }
  }

  /**
   * The n-th code since a clearing defines the entry END + 1 + n: its own string and the byte after
   * it. So the table need only hold where each string began in the output.
   */
  private static void lzw(ByteBuffer in, ByteBuffer out) {
    int[] starts = new int[(1 << MOST_CODE_BITS) + 1];
    int next = END + 1;
    int pending = 0;
    int pendingBits = 0;
    while (out.hasRemaining()) {
      int width = Math.min(MOST_CODE_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(next));
      for (; pendingBits < width && in.hasRemaining(); pendingBits += 8) {
        pending = (pending << 8) | Byte.toUnsignedInt(in.get());
      }
      pendingBits -= width;
      int code = pendingBits < 0 ? END : (pending >> pendingBits) & ((1 << width) - 1);
      if (code == END || code >= next) {
        return;
      }
      if (code == CLEAR) {
        next = END + 1;
        continue;
      }
      if (next < starts.length) {
        starts[next++] = out.position();
      }
      if (code < CLEAR) {
        out.put((byte) code);
      } else {
        for (int k = starts[code]; k <= starts[code + 1] && out.hasRemaining(); k++) {
          out.put(out.get(k));
        }
      }
    }
  }
}
