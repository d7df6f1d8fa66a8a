package org.dualcell.cli.picture;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32;
import java.util.zip.Deflater;

/** Encodes pixels of a {@link Palette}. ImageIO would load AWT, which costs more than a report. */
public final class Png {
  private static final long SIGNATURE = 0x89504e470d0a1a0aL;
  private static final byte BIT_DEPTH = 8;
  private static final byte INDEXED = 3;

  private Png() {}

  /** The file for pixels in rows from the top. */
  static byte[] of(int width, byte[] pixels, Palette palette) {
    int height = pixels.length / width;
    byte[] rows = new byte[(width + 1) * height];
    for (int row = 0; row < height; row++) {
      // Each row starts with a 0, for "no filter".
      System.arraycopy(pixels, row * width, rows, row * (width + 1) + 1, width);
    }
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(ByteBuffer.allocate(8).putLong(SIGNATURE).array());
    chunk(
        file,
        "IHDR",
        ByteBuffer.allocate(13).putInt(width).putInt(height).put(BIT_DEPTH).put(INDEXED).array());
    chunk(file, "PLTE", palette.table());
    chunk(file, "IDAT", deflated(rows));
    chunk(file, "IEND", new byte[0]);
    return file.toByteArray();
  }

  /** Some bytes in the format of zlib, which browsers inflate too. */
  public static byte[] deflated(byte[] bytes) {
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    deflater.setInput(bytes);
    deflater.finish();
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    byte[] buffer = new byte[1 << 16];
    while (!deflater.finished()) {
      packed.write(buffer, 0, deflater.deflate(buffer));
    }
    deflater.end();
    return packed.toByteArray();
  }

  private static void chunk(ByteArrayOutputStream file, String type, byte[] data) {
    ByteBuffer chunk = ByteBuffer.allocate(data.length + 12);
    chunk.putInt(data.length).put(type.getBytes(StandardCharsets.US_ASCII)).put(data);
    CRC32 checksum = new CRC32();
    checksum.update(chunk.array(), 4, data.length + 4);
    file.writeBytes(chunk.putInt((int) checksum.getValue()).array());
  }
}
