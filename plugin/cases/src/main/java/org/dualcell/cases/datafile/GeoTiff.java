package org.dualcell.cases.datafile;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import mil.nga.tiff.FieldTagType;
import mil.nga.tiff.FileDirectory;
import mil.nga.tiff.TiffReader;
import mil.nga.tiff.util.TiffConstants;
import org.dualcell.InputException;
import org.dualcell.Spelling;

/**
 * Reads a band of a GeoTIFF whose rows run along x. Its coordinate system is taken to be the
 * mesh's.
 */
public final class GeoTiff {
  private static final int MOST_MEGABYTES = 1000;

  /** The key that says whether coordinates are those of a pixel's corner (1) or centre (2). */
  private static final int RASTER_TYPE = 1025;

  /** The subfile type of a mask at full resolution. */
  private static final int MASK = 4;

  private final Path file;
  private final byte[] bytes;
  private final List<FileDirectory> images;
  private final FileDirectory image;

  private GeoTiff(Path file, byte[] bytes) {
    TiffStructure.check(bytes, file);
    this.file = file;
    this.bytes = bytes;
    images = TiffReader.readTiff(bytes).getFileDirectories();
    image = images.get(0);
  }

  /**
   * Reads a band, by its description or its number from 1; without one, the only band.
   *
   * @param companions hears of each file beside the raster that is read with it
   */
  public static PixelGrid read(Path file, Optional<String> band, Consumer<Path> companions) {
    return open(file, tiff -> tiff.grid(band, new SideFiles(file, companions)));
  }

  private static PixelGrid open(Path file, Function<GeoTiff, PixelGrid> reader) {
    byte[] bytes = DataBytes.of(file, MOST_MEGABYTES);
    try {
      return reader.apply(new GeoTiff(file, bytes));
    } catch (InputException refusal) {
      throw refusal;
    } catch (RuntimeException damaged) {
      throw new InputException(
          file
              + " cannot be read as a TIFF ("
              + damaged.getMessage()
              + "); save it again, as gdal_translate -ot Float32 -co COMPRESS=DEFLATE does",
          damaged);
    }
  }

  private double[] numbers(FieldTagType tag) {
    Object values = image.get(tag) == null ? List.of() : image.get(tag).getValues();
    return (values instanceof List<?> list ? list : List.of(values))
        .stream().mapToDouble(value -> ((Number) value).doubleValue()).toArray();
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
    if (wanted.isEmpty() && known.size() > (hasAlpha() ? 2 : 1)) {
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

  /** Whether the last band is an opacity, which is 0 where there are no data. */
  private boolean hasAlpha() {
    double[] kinds = numbers(FieldTagType.ExtraSamples);
    return kinds.length > 0 && kinds[kinds.length - 1] != TiffConstants.EXTRA_SAMPLES_UNSPECIFIED;
  }

  private Optional<GeoTransform> ownTransform() {
    double[] matrix = numbers(FieldTagType.ModelTransformation);
    double[] tie = numbers(FieldTagType.ModelTiepoint);
    double[] scale = numbers(FieldTagType.ModelPixelScale);
    GeoTransform place;
    if (matrix.length == 16) {
      place =
          new GeoTransform(
              matrix[3], matrix[7], matrix[0], matrix[5], matrix[1] != 0 || matrix[4] != 0);
    } else if (tie.length == 6 && scale.length >= 2) {
      place =
          new GeoTransform(
              tie[3] - tie[0] * scale[0], tie[4] + tie[1] * scale[1], scale[0], -scale[1], false);
    } else {
      return Optional.empty();
    }
    double[] keys = numbers(FieldTagType.GeoKeyDirectory);
    for (int k = 4; k + 3 < keys.length; k += 4) {
      if (keys[k] == RASTER_TYPE && keys[k + 3] == 2) {
        return Optional.of(place.fromCentre());
      }
    }
    return Optional.of(place);
  }

  private GeoTransform transform(SideFiles beside) {
    Optional<GeoTransform> place = beside.transform().or(this::ownTransform).or(beside::world);
    if (place.isEmpty() || place.get().rotated() || place.get().byColumn() < 0) {
      throw new InputException(
          file
              + (place.isEmpty()
                  ? " does not say where all its pixels lie"
                  : " is rotated or mirrored")
              + "; export it as a GeoTIFF with north up, as gdalwarp does");
    }
    return place.get();
  }

  private PixelGrid grid(Optional<String> wanted, SideFiles beside) {
    int columns = image.getImageWidth().intValue();
    int rows = image.getImageHeight().intValue();
    PixelGrid.checkSize(file, columns, rows);
    if ((double) columns * rows > TiffCompression.MOST_PACKED * bytes.length) {
      throw new InputException(file + " claims more pixels than it can hold; export it again");
    }
    GeoTransform place = transform(beside);
    int band = band(wanted);
    BandCoding coding =
        beside.coding(
            band,
            new BandCoding(
                BandCoding.mark(text(FieldTagType.GDAL_NODATA)),
                item("SCALE", band).map(Double::parseDouble).orElse(1.0),
                item("OFFSET", band).map(Double::parseDouble).orElse(0.0)));
    double[] values = new double[columns * rows];
    new TiffSamples(bytes, image)
        .read(
            band,
            text(FieldTagType.GDAL_NODATA).isEmpty() ? 0 : Double.NaN,
            (pixel, sample) ->
                values[place.fromNorth(pixel, columns, rows)] = coding.value(sample));
    PixelGrid grid = new PixelGrid(place.pixels(columns, rows), values);
    int last = image.getSamplesPerPixel() - 1;
    if (band < last && hasAlpha()) {
      mask(grid, place, image, last);
    }
    for (FileDirectory other : images) {
      Number type = other.getNumberEntryValue(FieldTagType.NewSubfileType);
      if (type != null && type.intValue() == MASK) {
        mask(grid, place, other, band);
      }
    }
    return beside
        .mask()
        .map(path -> open(path, tiff -> tiff.mask(grid, place, tiff.image, band)))
        .orElse(grid);
  }

  /** Clears the pixels where an image of this file is 0: in a band, or in its only one. */
  private PixelGrid mask(PixelGrid grid, GeoTransform place, FileDirectory mask, int band) {
    int columns = grid.pixels().columns();
    int rows = grid.values().length / columns;
    if (mask.getImageWidth().intValue() != columns || mask.getImageHeight().intValue() != rows) {
      throw new InputException(
          file + " has a mask of another size than the raster; export the raster again");
    }
    new TiffSamples(bytes, mask)
        .read(
            Math.min(band, mask.getSamplesPerPixel() - 1),
            0,
            (pixel, sample) -> {
              if (sample == 0) {
                grid.values()[place.fromNorth(pixel, columns, rows)] = Double.NaN;
              }
            });
    return grid;
  }
}
