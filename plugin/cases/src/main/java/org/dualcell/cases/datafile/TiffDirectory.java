package org.dualcell.cases.datafile;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.dualcell.spi.TextEncoding;

/** The tags of one image of a TIFF. Their values are read when they are asked for. */
final class TiffDirectory {
  /** The tags that are used, with their codes. */
  enum Tag {
    SUBFILE_TYPE(254),
    IMAGE_WIDTH(256),
    IMAGE_LENGTH(257),
    BITS_PER_SAMPLE(258),
    COMPRESSION(259),
    PHOTOMETRIC(262),
    FILL_ORDER(266),
    STRIP_OFFSETS(273),
    SAMPLES_PER_PIXEL(277),
    ROWS_PER_STRIP(278),
    STRIP_BYTE_COUNTS(279),
    PLANAR_CONFIGURATION(284),
    PREDICTOR(317),
    TILE_WIDTH(322),
    TILE_LENGTH(323),
    TILE_OFFSETS(324),
    TILE_BYTE_COUNTS(325),
    EXTRA_SAMPLES(338),
    SAMPLE_FORMAT(339),
    PIXEL_SCALE(33550),
    TIE_POINTS(33922),
    TRANSFORMATION(34264),
    GEO_KEYS(34735),
    GDAL_METADATA(42112),
    GDAL_NO_DATA(42113);

    private final int code;

    Tag(int code) {
      this.code = code;
    }
  }

  /** The bytes of a value, by the code of its type; 0 where there is no such type. */
  private static final int[] SIZES = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};

  private record Field(int type, long count, long start) {}

  final TiffFile file;

  /** Where the next directory starts; 0 after the last. */
  final long next;

  private final Map<Integer, Field> fields = new HashMap<>();

  TiffDirectory(TiffFile file, long start) {
    this.file = file;
    boolean big = file.word == Long.BYTES;
    long first = start + (big ? Long.BYTES : Short.BYTES);
    ByteBuffer head = file.piece(start, first - start);
    int entries = big ? (int) (head.getLong() & 0xffff) : Short.toUnsignedInt(head.getShort());
    ByteBuffer table = file.piece(first, entries * (4L + 2L * file.word) + file.word);
    for (int entry = 0; entry < entries; entry++) {
      int code = Short.toUnsignedInt(table.getShort());
      int type = Short.toUnsignedInt(table.getShort());
      long count = file.offset(table);
      long inline = first + table.position();
      long elsewhere = file.offset(table);
      if (type < SIZES.length && SIZES[type] > 0 && count > 0) {
        long own = Math.min(count, file.length);
        fields.putIfAbsent(
            code, new Field(type, own, own * SIZES[type] <= file.word ? inline : elsewhere));
      }
    }
    next = file.offset(table);
  }

  boolean has(Tag tag) {
    return fields.containsKey(tag.code);
  }

  /** None if the image lacks the tag. */
  double[] numbers(Tag tag) {
    Field field = fields.getOrDefault(tag.code, new Field(1, 0, 0));
    ByteBuffer piece = file.piece(field.start, field.count * SIZES[field.type]);
    double[] numbers = new double[(int) field.count];
    for (int k = 0; k < numbers.length; k++) {
      numbers[k] =
          switch (field.type) {
            case 3 -> Short.toUnsignedInt(piece.getShort());
            case 4, 13 -> (double) Integer.toUnsignedLong(piece.getInt());
            case 5, 10 -> (double) piece.getInt() / piece.getInt();
            case 6 -> piece.get();
            case 8 -> piece.getShort();
            case 9 -> piece.getInt();
            case 11 -> piece.getFloat();
            case 12 -> piece.getDouble();
            case 16, 17, 18 -> (double) piece.getLong();
            default -> Byte.toUnsignedInt(piece.get());
          };
    }
    return numbers;
  }

  /** The number that a tag has, once or for each band; one beyond an int counts as the greatest. */
  int number(Tag tag, int otherwise) {
    double[] numbers = numbers(tag);
    for (double number : numbers) {
      if (number != numbers[0]) {
        throw TiffFault.unsupported("bands that differ in their " + words(tag));
      }
    }
    return numbers.length == 0 ? otherwise : (int) numbers[0];
  }

  int positive(Tag tag, int otherwise) {
    int number = number(tag, otherwise);
    if (number < 1) {
      throw TiffFault.damaged("it lacks its " + words(tag));
    }
    return number;
  }

  private static String words(Tag tag) {
    return tag.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  /** Empty if the image lacks the tag. */
  String text(Tag tag) {
    Field field = fields.getOrDefault(tag.code, new Field(1, 0, 0));
    byte[] bytes = file.piece(field.start, field.count).array();
    int end = 0;
    while (end < bytes.length && bytes[end] != 0) {
      end++;
    }
    return TextEncoding.decode(Arrays.copyOf(bytes, end)).strip();
  }
}
