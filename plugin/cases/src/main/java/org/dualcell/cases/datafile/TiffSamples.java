package org.dualcell.cases.datafile;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Objects;
import mil.nga.tiff.FileDirectory;
import mil.nga.tiff.util.TiffConstants;

/**
 * The numbers in the strips or tiles of a TIFF image. The library's reader undoes predictors in the
 * wrong byte order, loops on a deflated block that is cut short, and knows no masks' bits.
 */
final class TiffSamples {
  /** Takes the sample of a pixel; pixels are numbered by rows as the file has them. */
  interface Sink {
    void accept(int pixel, double sample);
  }

  private final byte[] file;
  private final FileDirectory image;
  private final ByteOrder order;
  private final int bits;
  private final int format;
  private final int predictor;

  /** How many bands a block interleaves. */
  private final int stride;

  private final int blockWidth;
  private final int rowBytes;

  TiffSamples(byte[] file, FileDirectory image) {
    this.file = file;
    this.image = image;
    order = file[0] == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    bits = common(image.getBitsPerSample(), 1);
    format = common(image.getSampleFormat(), TiffConstants.SAMPLE_FORMAT_UNSIGNED_INT);
    predictor = Objects.requireNonNullElse(image.getPredictor(), TiffConstants.PREDICTOR_NO);
    stride =
        Objects.equals(image.getPlanarConfiguration(), TiffConstants.PLANAR_CONFIGURATION_PLANAR)
            ? 1
            : image.getSamplesPerPixel();
    blockWidth = image.getTileWidth().intValue();
    rowBytes = Math.toIntExact(((long) blockWidth * stride * bits + 7) / 8);
    boolean known =
        switch (format) {
          case TiffConstants.SAMPLE_FORMAT_FLOAT -> bits == 32 || bits == 64;
          case TiffConstants.SAMPLE_FORMAT_SIGNED_INT -> wholeWords();
          case TiffConstants.SAMPLE_FORMAT_UNSIGNED_INT ->
              wholeWords() || (bits > 0 && bits < 16 && predictor == TiffConstants.PREDICTOR_NO);
          default -> false;
        };
    if (!known || predictor < 1 || predictor > TiffConstants.PREDICTOR_FLOATINGPOINT) {
      throw new IllegalArgumentException(
          "samples of " + bits + " bits, format " + format + " and predictor " + predictor);
    }
  }

  private static int common(List<Integer> byBand, int otherwise) {
    List<Integer> values = Objects.requireNonNullElse(byBand, List.of(otherwise));
    if (values.stream().distinct().count() != 1) {
      throw new IllegalArgumentException("its bands differ in type");
    }
    return values.get(0);
  }

  private boolean wholeWords() {
    return bits == 8 || bits == 16 || bits == 32 || bits == 64;
  }

  /** Reads a band; the pixels of blocks that a sparse file leaves out have the value absent. */
  void read(int band, double absent, Sink sink) {
    int columns = image.getImageWidth().intValue();
    int rows = image.getImageHeight().intValue();
    int blockHeight =
        (int) Math.min(rows, Objects.requireNonNullElse(image.getTileHeight(), rows).longValue());
    if (blockWidth < 1 || blockHeight < 1) {
      throw new IllegalArgumentException("its blocks are empty");
    }
    int across = (columns - 1) / blockWidth + 1;
    int blocks = across * ((rows - 1) / blockHeight + 1);
    List<? extends Number> starts =
        image.isTiled() ? image.getTileOffsets() : image.getStripOffsets();
    List<Number> lengths = image.isTiled() ? image.getTileByteCounts() : image.getStripByteCounts();
    for (int block = 0; block < blocks; block++) {
      int stored = Math.addExact(block, Math.multiplyExact(band / stride, blocks));
      int left = block % across * blockWidth;
      int top = block / across * blockHeight;
      int width = Math.min(blockWidth, columns - left);
      int height = Math.min(blockHeight, rows - top);
      int length = lengths.get(stored).intValue();
      byte[] data = decompressed(starts.get(stored).intValue(), length, height);
      for (int row = 0; row < height; row++) {
        long[] words =
            length == 0 ? new long[0] : words(data, row * rowBytes, width, band % stride);
        for (int column = 0; column < width; column++) {
          sink.accept(
              (top + row) * columns + left + column, length == 0 ? absent : number(words[column]));
        }
      }
    }
  }

  private byte[] decompressed(int start, int length, int height) {
    if (length == 0) {
      return new byte[0];
    }
    if (start < 0 || start >= file.length || length < 0) {
      throw new IllegalArgumentException("it is cut short before a block");
    }
    return TiffCompression.expand(
        Objects.requireNonNullElse(image.getCompression(), TiffConstants.COMPRESSION_NO),
        ByteBuffer.wrap(file, start, Math.min(length, file.length - start)),
        (long) height * rowBytes);
  }

  /** The bits of one band's samples in a row, with the predictor undone. */
  private long[] words(byte[] data, int start, int width, int band) {
    if (predictor == TiffConstants.PREDICTOR_FLOATINGPOINT) {
      for (int k = start + stride; k < start + rowBytes; k++) {
        data[k] = (byte) (data[k] + data[k - stride]);
      }
    }
    long[] words = new long[width];
    for (int column = 0; column < width; column++) {
      words[column] = word(data, start, column * stride + band);
      if (predictor == TiffConstants.PREDICTOR_HORIZONTAL && column > 0) {
        words[column] += words[column - 1];
      }
    }
    return words;
  }

  private long word(byte[] data, int start, int sample) {
    long word = 0;
    if (!wholeWords()) {
      for (long bit = (long) sample * bits; bit < (sample + 1L) * bits; bit++) {
        word = (word << 1) | ((data[start + (int) (bit / 8)] >> (7 - bit % 8)) & 1);
      }
      return word;
    }
    int size = bits / 8;
    for (int k = 0; k < size; k++) {
      // The floating-point predictor stores a row's leading bytes first, in either byte order.
      int place =
          predictor == TiffConstants.PREDICTOR_FLOATINGPOINT
              ? k * blockWidth * stride + sample
              : sample * size + (order == ByteOrder.BIG_ENDIAN ? k : size - 1 - k);
      word = (word << 8) | Byte.toUnsignedLong(data[start + place]);
    }
    return word;
  }

  private double number(long word) {
    int spare = Long.SIZE - bits;
    return switch (format) {
      case TiffConstants.SAMPLE_FORMAT_FLOAT ->
          bits == 32 ? Float.intBitsToFloat((int) word) : Double.longBitsToDouble(word);
      case TiffConstants.SAMPLE_FORMAT_SIGNED_INT -> (double) ((word << spare) >> spare);
      default -> ((word << spare) >>> spare) + (spare == 0 && word < 0 ? 0x1p64 : 0);
    };
  }
}
