package org.dualcell.cases.datafile;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import mil.nga.tiff.FieldTagType;
import mil.nga.tiff.FileDirectory;
import mil.nga.tiff.Rasters;
import mil.nga.tiff.TiffReader;
import org.dualcell.Data;
import org.dualcell.InputException;
import org.dualcell.Spelling;

/**
 * Reads a band of a GeoTIFF whose rows run along x. Its coordinate system is taken to be the
 * mesh's.
 */
public final class GeoTiff {
  private static final int MOST_MEGABYTES = 1000;

  /** No compression that the library reads packs more pixels into a byte. */
  private static final long MOST_PACKED = 4000;

  /** The key that says whether coordinates are those of a pixel's corner (1) or centre (2). */
  private static final int RASTER_TYPE = 1025;

  private final Path file;
  private final FileDirectory image;

  private GeoTiff(Path file, FileDirectory image) {
    this.file = file;
    this.image = image;
  }

  /** Reads a band, by its description or its number from 1; without one, the only band. */
  public static PixelGrid read(Path file, Optional<String> band) {
    byte[] bytes = DataBytes.of(file, MOST_MEGABYTES);
    try {
      TiffStructure.check(bytes, file);
      return new GeoTiff(file, TiffReader.readTiff(bytes).getFileDirectory())
          .grid(band, bytes.length);
    } catch (InputException refusal) {
      throw refusal;
    } catch (RuntimeException damaged) {
      throw new InputException(
          file
              + " cannot be read as a TIFF ("
              + damaged.getMessage()
              + "); save it again, uncompressed or with LZW or deflate",
          damaged);
    }
  }

  private List<Number> numbers(FieldTagType tag) {
    return image.get(tag) == null ? List.of() : image.getNumberListEntryValue(tag);
  }

  private String text(FieldTagType tag) {
    return image.get(tag) == null
        ? ""
        : Objects.requireNonNullElse(image.getStringEntryValue(tag), "").strip();
  }

  /** One of the items that GDAL stores for a band. */
  private Optional<String> item(String name, int band) {
    Matcher matcher =
        Pattern.compile("<Item name=\"" + name + "\" sample=\"" + band + "\"[^>]*+>([^<]*+)<")
            .matcher(text(FieldTagType.GDAL_METADATA));
    return matcher.find() ? Optional.of(matcher.group(1)) : Optional.empty();
  }

  private int band(Optional<String> wanted) {
    List<String> known =
        IntStream.range(0, image.getSamplesPerPixel())
            .mapToObj(band -> item("DESCRIPTION", band).orElse(Integer.toString(band + 1)))
            .toList();
    if (wanted.isEmpty() && known.size() > 1) {
      throw new InputException(
          file + " has the bands " + String.join(", ", known) + "; choose one with field");
    }
    String name = wanted.orElse("1");
    return IntStream.range(0, known.size())
        .filter(
            band ->
                known.get(band).equalsIgnoreCase(name) || Integer.toString(band + 1).equals(name))
        .findFirst()
        .orElseThrow(() -> new InputException(file + ": " + Spelling.unknown("band", name, known)));
  }

  /** The x and y of the first pixel's outer corner, and how they change by column and by row. */
  private double[] placement() {
    double[] matrix =
        numbers(FieldTagType.ModelTransformation).stream()
            .mapToDouble(Number::doubleValue)
            .toArray();
    double[] tie =
        numbers(FieldTagType.ModelTiepoint).stream().mapToDouble(Number::doubleValue).toArray();
    double[] scale =
        numbers(FieldTagType.ModelPixelScale).stream().mapToDouble(Number::doubleValue).toArray();
    double[] place;
    if (matrix.length == 16 && matrix[1] == 0 && matrix[4] == 0) {
      place = new double[] {matrix[3], matrix[7], matrix[0], matrix[5]};
    } else if (tie.length == 6 && scale.length >= 2) {
      place =
          new double[] {
            tie[3] - tie[0] * scale[0], tie[4] + tie[1] * scale[1], scale[0], -scale[1]
          };
    } else {
      throw new InputException(
          file
              + (matrix.length + tie.length == 0
                  ? " does not say where its pixels lie"
                  : " is rotated or warped")
              + "; export it as a GeoTIFF with north up, as gdalwarp does");
    }
    List<Number> keys = numbers(FieldTagType.GeoKeyDirectory);
    for (int k = 4; k + 3 < keys.size(); k += 4) {
      if (keys.get(k).intValue() == RASTER_TYPE && keys.get(k + 3).intValue() == 2) {
        place[0] -= place[2] / 2;
        place[1] -= place[3] / 2;
      }
    }
    return place;
  }

  private PixelGrid grid(Optional<String> wanted, int length) {
    int columns = image.getImageWidth().intValue();
    int rows = image.getImageHeight().intValue();
    PixelGrid.checkSize(file, columns, rows);
    if ((double) columns * rows > MOST_PACKED * length) {
      throw new InputException(file + " claims more pixels than it can hold; export it again");
    }
    double[] place = placement();
    int band = band(wanted);
    String mark = text(FieldTagType.GDAL_NODATA);
    double missing =
        mark.isEmpty() || mark.matches("(?i)-?(nan|inf)") ? Double.NaN : Double.parseDouble(mark);
    double scale = item("SCALE", band).map(Double::parseDouble).orElse(1.0);
    double offset = item("OFFSET", band).map(Double::parseDouble).orElse(0.0);
    Rasters samples = image.readRasters();
    double[] values = new double[columns * rows];
    for (int k = 0; k < values.length; k++) {
      double value =
          samples
              .getPixelSample(
                  band, k % columns, place[3] < 0 ? k / columns : rows - 1 - k / columns)
              .doubleValue();
      values[k] = (float) value == (float) missing ? Double.NaN : offset + scale * value;
    }
    return new PixelGrid(
        new Data.Pixels(
            place[0],
            place[1] + Math.max(0, rows * place[3]),
            place[2],
            Math.abs(place[3]),
            columns),
        values);
  }
}
