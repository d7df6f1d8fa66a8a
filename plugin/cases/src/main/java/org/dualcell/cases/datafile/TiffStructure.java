package org.dualcell.cases.datafile;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Set;
import org.dualcell.InputException;

/** Refuses what would make the TIFF library loop or allocate without end: it trusts all counts. */
final class TiffStructure {
  private static final int BIG_TIFF = 43;
  private static final int ENTRY_BYTES = 12;
  private static final int MOST_IMAGES = 64;
  private static final int MOST_BANDS = 256;
  private static final int SAMPLES_PER_PIXEL = 277;
  private static final Set<Integer> BYTE_COUNTS = Set.of(279, 325);
  private static final int SHORT = 3;

  private TiffStructure() {}

  static void check(byte[] bytes, Path file) {
    ByteBuffer buffer =
        ByteBuffer.wrap(bytes)
            .order(bytes[0] == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    if (buffer.getShort(2) == BIG_TIFF) {
      throw new InputException(
          file + " is a BigTIFF; save it as a classic one (in GDAL, -co BIGTIFF=NO)");
    }
    for (int image = 0, start = buffer.getInt(4); start != 0; image++) {
      int entries = Short.toUnsignedInt(buffer.getShort(start));
      boolean sound = image < MOST_IMAGES;
      for (int entry = 0; sound && entry < entries; entry++) {
        sound = sound(buffer, start + 2 + entry * ENTRY_BYTES);
      }
      if (!sound) {
        throw new InputException(
            file + " is damaged: its counts exceed its length; export it again");
      }
      start = buffer.getInt(start + 2 + entries * ENTRY_BYTES);
    }
  }

  private static boolean sound(ByteBuffer buffer, int entry) {
    int tag = Short.toUnsignedInt(buffer.getShort(entry));
    long count = Integer.toUnsignedLong(buffer.getInt(entry + 4));
    int size = buffer.getShort(entry + 2) == SHORT ? 2 : 4;
    long most =
        tag == SAMPLES_PER_PIXEL
            ? MOST_BANDS
            : BYTE_COUNTS.contains(tag) ? buffer.limit() : Long.MAX_VALUE;
    int first = count * size <= 4 ? entry + 8 : buffer.getInt(entry + 8);
    boolean sound = count <= buffer.limit();
    for (int k = 0; sound && most < Long.MAX_VALUE && k < count; k++) {
      sound =
          most
              >= (size == 2
                  ? Short.toUnsignedLong(buffer.getShort(first + 2 * k))
                  : Integer.toUnsignedLong(buffer.getInt(first + 4 * k)));
    }
    return sound;
  }
}
