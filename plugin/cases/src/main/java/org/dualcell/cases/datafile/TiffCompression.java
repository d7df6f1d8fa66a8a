package org.dualcell.cases.datafile;

import io.airlift.compress.zstd.ZstdDecompressor;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/** Decompresses a TIFF's strip or tile, never beyond the size that the image needs. */
final class TiffCompression {
  /** A block that is larger when it is expanded is taken for damage. */
  private static final long MOST_BYTES = 1_000_000_000;

  /** ZSTD packs at most about so many bytes into one, and the others far fewer. */
  private static final long MOST_PACKED = 40_000;

  private static final int NONE = 1;
  private static final int LZW = 5;
  private static final int DEFLATE = 8;
  private static final int PACK_BITS = 32773;
  private static final int OLD_DEFLATE = 32946;
  private static final int ZSTD = 50000;

  private static final Map<Integer, String> OTHERS =
      Map.of(
          6, "JPEG", 7, "JPEG", 34887, "LERC", 34925, "LZMA", 50001, "WebP", 50002, "JPEG XL",
          52546, "JPEG XL");

  private static final int CLEAR = 256;
  private static final int END = 257;
  private static final int MOST_CODE_BITS = 12;

  /** In a frame of ZSTD, the flag for having no window, and the code of one of 8 MB. */
  private static final int SINGLE_SEGMENT = 0x20;

  private static final int WIDEST_WINDOW = 13 << 3;

  private final int scheme;

  TiffCompression(int scheme) {
    this.scheme = scheme;
    if (scheme != NONE && scheme != PACK_BITS && !predicts()) {
      throw TiffFault.unsupported(
          "the compression " + OTHERS.getOrDefault(scheme, Integer.toString(scheme)));
    }
  }

  boolean none() {
    return scheme == NONE;
  }

  /** The other schemes ignore a predictor. */
  boolean predicts() {
    return scheme == LZW || scheme == DEFLATE || scheme == OLD_DEFLATE || scheme == ZSTD;
  }

  /**
   * The start of a block.
   *
   * @param size how many bytes are needed
   * @param whole how many it may have
   */
  byte[] expand(ByteBuffer block, double size, double whole) {
    double most = Math.min(MOST_BYTES, (double) MOST_PACKED * block.remaining());
    if (size <= most) {
      byte[] bytes = new byte[(int) (scheme == ZSTD ? Math.min(whole, most) : size)];
      ByteBuffer out = ByteBuffer.wrap(bytes);
      switch (scheme) {
        case NONE -> copy(block, out, block.remaining());
        case LZW -> lzw(block, out);
        case PACK_BITS -> packBits(block, out);
        case ZSTD -> out.position(zstd(block, bytes));
        default -> inflate(block, out);
      }
      if (out.position() >= size) {
        return bytes;
      }
    }
    throw TiffFault.damaged("a block is cut short");
  }

  /** The library refuses the wide windows of high levels, though a whole frame needs no window. */
  private static int zstd(ByteBuffer block, byte[] out) {
    byte[] in = new byte[block.remaining()];
    block.get(in);
    if (in.length > 5 && (in[4] & SINGLE_SEGMENT) == 0) {
      in[5] = (byte) Math.min(Byte.toUnsignedInt(in[5]), WIDEST_WINDOW);
    }
    try {
      return new ZstdDecompressor().decompress(in, 0, in.length, out, 0, out.length);
    } catch (RuntimeException damaged) {
      throw TiffFault.damaged("a block cannot be expanded");
    }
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
      throw TiffFault.damaged("a block cannot be expanded");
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
