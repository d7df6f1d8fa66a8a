package org.dualcell.cases.datafile;

import java.nio.ByteOrder;
import java.util.stream.DoubleStream;
import org.dualcell.cases.datafile.TiffDirectory.Tag;

/** The numbers in the strips or tiles of a TIFF image. */
final class TiffSamples {
  /** Takes the sample of a pixel, by its place in the file. */
  interface Sink {
    void accept(int column, int row, double sample);
  }

  private static final int UNSIGNED = 1;
  private static final int SIGNED = 2;
  private static final int FLOAT = 3;
  private static final int NO_PREDICTOR = 1;
  private static final int HORIZONTAL = 2;
  private static final int FLOATING_POINT = 3;
  private static final int PLANAR = 2;
  private static final int Y_CB_CR = 6;
  private static final int MOST_BANDS = 65_535;

  final int columns;
  final int rows;
  final int bands;

  private final TiffFile file;
  private final TiffCompression compression;
  private final int bits;
  private final int format;
  private final int predictor;

  /** How many bands a block interleaves. */
  private final int stride;

  private final int blockWidth;
  private final int blockHeight;
  private final long rowBytes;
  private final double[] starts;
  private final double[] lengths;

  TiffSamples(TiffDirectory image) {
    file = image.file;
    columns = image.positive(Tag.IMAGE_WIDTH, 0);
    rows = image.positive(Tag.IMAGE_LENGTH, 0);
    bands = Math.min(MOST_BANDS, image.positive(Tag.SAMPLES_PER_PIXEL, 1));
    compression = new TiffCompression(image.number(Tag.COMPRESSION, 1));
    bits = image.positive(Tag.BITS_PER_SAMPLE, 1);
    format = image.number(Tag.SAMPLE_FORMAT, UNSIGNED);
    predictor = compression.predicts() ? image.number(Tag.PREDICTOR, NO_PREDICTOR) : NO_PREDICTOR;
    stride = image.number(Tag.PLANAR_CONFIGURATION, 1) == PLANAR ? 1 : bands;
    requireKnown(image);
    boolean tiled = image.has(Tag.TILE_WIDTH);
    blockWidth = image.positive(Tag.TILE_WIDTH, columns);
    blockHeight = image.positive(tiled ? Tag.TILE_LENGTH : Tag.ROWS_PER_STRIP, rows);
    rowBytes = ((long) blockWidth * stride * bits + 7) / 8;
    starts = image.numbers(image.has(Tag.TILE_OFFSETS) ? Tag.TILE_OFFSETS : Tag.STRIP_OFFSETS);
    double[] stated =
        image.numbers(
            image.has(Tag.TILE_BYTE_COUNTS) ? Tag.TILE_BYTE_COUNTS : Tag.STRIP_BYTE_COUNTS);
    lengths =
        stated.length > 0
            ? stated
            : DoubleStream.of(starts).map(start -> file.length - start).toArray();
    if (Math.min(starts.length, lengths.length)
        < (double) across() * down() * Math.floorDiv(bands, stride)) {
      throw TiffFault.damaged("it lists too few blocks for its pixels");
    }
  }

  private void requireKnown(TiffDirectory image) {
    boolean known =
        switch (format) {
          case FLOAT -> bits > 8 && wholeWords();
          case SIGNED -> wholeWords();
          case UNSIGNED -> wholeWords() || (bits < 32 && bits != 24 && predictor == NO_PREDICTOR);
          default -> false;
        };
    if (!known || predictor < NO_PREDICTOR || predictor > FLOATING_POINT) {
      throw TiffFault.unsupported(
          "samples of " + bits + " bits, format " + format + " and predictor " + predictor);
    }
    if (image.number(Tag.FILL_ORDER, 1) != 1 || image.number(Tag.PHOTOMETRIC, 1) == Y_CB_CR) {
      throw TiffFault.unsupported("the coding of a fax or a photograph");
    }
  }

  /** How far the samples may be from a mark that stands for them. */
  double rounding() {
    return format != FLOAT ? 0 : bits == 16 ? BandCoding.HALF : BandCoding.REAL;
  }

  private boolean wholeWords() {
    return bits == 8 || bits == 16 || bits == 32 || bits == 64;
  }

  private int across() {
    return (columns - 1) / blockWidth + 1;
  }

  private int down() {
    return (rows - 1) / blockHeight + 1;
  }

  /** Reads a band within a window; where a sparse file has no block, the sample is absent. */
  void read(int band, PixelWindow wanted, double absent, Sink sink) {
    PixelWindow window = wanted.within(columns, rows);
    for (long top = window.top() / blockHeight * (long) blockHeight;
        top < window.bottom();
        top += blockHeight) {
      for (long left = window.left() / blockWidth * (long) blockWidth;
          left < window.right();
          left += blockWidth) {
        readBlock(band, (int) left, (int) top, window, absent, sink);
      }
    }
  }

  private void readBlock(
      int band, int left, int top, PixelWindow window, double absent, Sink sink) {
    int block = (band / stride * down() + top / blockHeight) * across() + left / blockWidth;
    int width = Math.min(blockWidth, window.right() - left);
    int height = Math.min(blockHeight, window.bottom() - top);
    boolean stored = lengths[block] != 0;
    byte[] data = stored ? expanded(block, height) : new byte[0];
    for (int row = Math.max(0, window.top() - top); row < height; row++) {
      long[] words =
          stored ? words(data, (int) (row * rowBytes), width, band % stride) : new long[0];
      for (int column = Math.max(0, window.left() - left); column < width; column++) {
        sink.accept(left + column, top + row, stored ? number(words[column]) : absent);
      }
    }
  }

  private byte[] expanded(int block, int height) {
    double size = (double) height * rowBytes;
    double length =
        Math.min(compression.none() ? size : lengths[block], file.length - starts[block]);
    return compression.expand(
        file.piece((long) starts[block], (long) length), size, (double) blockHeight * rowBytes);
  }

  /** The bits of one band's samples in a row, with the predictor undone. */
  private long[] words(byte[] data, int start, int width, int band) {
    if (predictor == FLOATING_POINT) {
      for (int k = start + stride; k < start + rowBytes; k++) {
        data[k] = (byte) (data[k] + data[k - stride]);
      }
    }
    long[] words = new long[width];
    for (int column = 0; column < width; column++) {
      words[column] = word(data, start, (long) column * stride + band);
      if (predictor == HORIZONTAL && column > 0) {
        words[column] += words[column - 1];
      }
    }
    return words;
  }

  private long word(byte[] data, int start, long sample) {
    long word = 0;
    if (!wholeWords()) {
      for (long bit = sample * bits; bit < (sample + 1) * bits; bit++) {
        word = (word << 1) | ((data[start + (int) (bit / 8)] >> (7 - bit % 8)) & 1);
      }
      return word;
    }
    int size = bits / 8;
    for (int k = 0; k < size; k++) {
      // The floating-point predictor stores a row's leading bytes first, in either byte order.
      long place =
          predictor == FLOATING_POINT
              ? (long) k * blockWidth * stride + sample
              : sample * size + (file.order == ByteOrder.BIG_ENDIAN ? k : size - 1 - k);
      word = (word << 8) | Byte.toUnsignedLong(data[start + (int) place]);
    }
    return word;
  }

  private double number(long word) {
    int spare = Long.SIZE - bits;
    return switch (format) {
      case FLOAT ->
          bits == 64
              ? Double.longBitsToDouble(word)
              : bits == 32 ? Float.intBitsToFloat((int) word) : half((int) word);
      case SIGNED -> (double) ((word << spare) >> spare);
      default -> ((word << spare) >>> spare) + (spare == 0 && word < 0 ? 0x1p64 : 0);
    };
  }

  /** A float of 16 bits: a sign, 5 of exponent and 10 of fraction. */
  private static double half(int word) {
    int exponent = (word >> 10) & 0x1f;
    double size =
        Math.scalb((word & 0x3ff) + (exponent > 0 ? 1024.0 : 0), Math.max(1, exponent) - 25);
    return exponent == 0x1f ? Double.NaN : (word & 0x8000) == 0 ? size : -size;
  }
}
