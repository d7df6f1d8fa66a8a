package org.dualcell.cases.datafile;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.dualcell.InputException;

/**
 * A classic TIFF or a BigTIFF, of which only the pieces that are asked for are read. The libraries
 * for the JVM load a file whole or through AWT, trust its counts, and know no ZSTD.
 */
final class TiffFile {
  /** A gzipped file is held in memory. */
  private static final int MOST_MEGABYTES = 1000;

  /** An image has a mask, and each of them a dozen overviews. */
  private static final int MOST_IMAGES = 64;

  private static final int CLASSIC = 42;
  private static final int BIG = 43;

  private interface Source {
    void fill(ByteBuffer piece, long start) throws IOException;
  }

  final long length;
  final ByteOrder order;

  /** The bytes of an offset. */
  final int word;

  private final Source source;

  private TiffFile(Source source, long length) {
    this.source = source;
    this.length = length;
    ByteBuffer head = ByteBuffer.allocate(4);
    if (length >= 8) {
      fill(head, 0);
    }
    order = head.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    int version = head.order(order).getShort(2);
    if ((head.get(0) != 'I' && head.get(0) != 'M') || (version != CLASSIC && version != BIG)) {
      throw TiffFault.damaged("it does not start as a TIFF does");
    }
    word = version == BIG ? Long.BYTES : Integer.BYTES;
  }

  /** Does some work on a file, and gives its faults the file's name. */
  static <T> T read(Path path, Function<TiffFile, T> work) {
    try {
      if (DataBytes.gzipped(path)) {
        byte[] bytes = DataBytes.of(path, MOST_MEGABYTES);
        return work.apply(
            new TiffFile(
                (piece, start) -> piece.put(bytes, (int) start, piece.remaining()), bytes.length));
      }
      try (FileChannel channel = FileChannel.open(path)) {
        return work.apply(
            new TiffFile((piece, start) -> fill(channel, piece, start), channel.size()));
      }
    } catch (TiffFault fault) {
      throw new InputException(path + " " + fault.getMessage(), fault);
    } catch (IOException fault) {
      throw DataBytes.unreadable(path, fault);
    } catch (UncheckedIOException fault) {
      throw DataBytes.unreadable(path, fault.getCause());
    }
  }

  private static void fill(FileChannel channel, ByteBuffer piece, long start) throws IOException {
    while (piece.hasRemaining()) {
      if (channel.read(piece, start + piece.position()) < 0) {
        throw TiffFault.damaged("it is cut short");
      }
    }
  }

  private void fill(ByteBuffer piece, long start) {
    try {
      source.fill(piece, start);
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
  }

  ByteBuffer piece(long start, long size) {
    if (start < 0 || size < 0 || size > length - start || size > 1_000_000L * MOST_MEGABYTES) {
      throw TiffFault.damaged("it is cut short, or its counts exceed its length");
    }
    ByteBuffer piece = ByteBuffer.allocate((int) size).order(order);
    fill(piece, start);
    return piece.flip();
  }

  /** The offset or count that comes next in a piece. */
  long offset(ByteBuffer piece) {
    return word == Long.BYTES ? piece.getLong() : Integer.toUnsignedLong(piece.getInt());
  }

  /** At least one. */
  List<TiffDirectory> images() {
    List<TiffDirectory> images = new ArrayList<>();
    Set<Long> seen = new HashSet<>(List.of(0L));
    for (long start = offset(piece(word, word)); images.size() < MOST_IMAGES && seen.add(start); ) {
      images.add(new TiffDirectory(this, start));
      start = images.get(images.size() - 1).next;
    }
    if (images.isEmpty()) {
      throw TiffFault.damaged("it has no image");
    }
    return images;
  }
}
