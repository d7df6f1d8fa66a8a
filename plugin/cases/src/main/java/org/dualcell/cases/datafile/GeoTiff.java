package org.dualcell.cases.datafile;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Spelling;
import org.dualcell.cases.datafile.TiffDirectory.Tag;

/**
 * Reads a band of a GeoTIFF whose rows run along x, as GDAL does. Its coordinate system is taken to
 * be the mesh's.
 */
public final class GeoTiff {
  /** The subfile type of a mask at full resolution. */
  private static final int MASK = 4;

  private final Path file;
  private final SideFiles beside;
  private final List<TiffDirectory> images;
  private final TiffDirectory image;
  private final TiffSamples samples;
  private final GeoKeys keys;
  private final List<Markup> items;

  private GeoTiff(Path file, TiffFile content, SideFiles beside) {
    this.file = file;
    this.beside = beside;
    images = content.images();
    image = images.get(0);
    samples = new TiffSamples(image);
    keys = new GeoKeys(image);
    items = Markup.of(image.text(Tag.GDAL_METADATA)).all("Item");
  }

  /**
   * Reads a band, by its description or its number from 1; without one, the only band.
   *
   * @param companions hears of each file beside the raster that is read with it
   */
  public static PixelGrid read(
      Path file, Optional<String> band, PixelWindow.Choice part, Consumer<Path> companions) {
    return TiffFile.read(
        file,
        content -> new GeoTiff(file, content, new SideFiles(file, companions)).grid(band, part));
  }

  /** One of the items that GDAL stores for a band. Their names mean nothing. */
  private Optional<String> item(String role, int band) {
    return items.stream()
        .filter(item -> item.has("sample", Integer.toString(band)) && item.has("role", role))
        .map(Markup::text)
        .reduce((earlier, later) -> later);
  }

  private int band(Optional<String> wanted) {
    List<String> known =
        IntStream.range(0, samples.bands)
            .mapToObj(
                band ->
                    beside
                        .ofBand(band, "Description")
                        .or(() -> item("description", band))
                        .orElse(Integer.toString(band + 1)))
            .toList();
    if (wanted.isEmpty()) {
      if (known.size() > (alpha() > 0 ? 2 : 1)) {
        throw new InputException(
            file + " has the bands " + String.join(", ", known) + "; choose one with field");
      }
      return 0;
    }
    String name = Spelling.among(wanted.get(), known);
    int[] named =
        IntStream.range(0, known.size())
            .filter(
                band ->
                    known.contains(name)
                        ? known.get(band).equals(name)
                        : known.get(band).equalsIgnoreCase(name)
                            || Integer.toString(band + 1).equals(name))
            .toArray();
    if (named.length != 1) {
      throw new InputException(
          file
              + ": "
              + (named.length == 0
                  ? Spelling.unknown("band", name, known)
                  : "several bands are called '" + name + "'; choose one by its number"));
    }
    return named[0];
  }

  /** The last band if it is an opacity, which is 0 where there are no data; else 0. */
  private int alpha() {
    double[] kinds = image.numbers(Tag.EXTRA_SAMPLES);
    int last = samples.bands - 1;
    boolean opacity =
        beside
            .ofBand(last, "ColorInterp")
            .or(() -> item("colorinterp", last))
            .map("alpha"::equalsIgnoreCase)
            .orElse(kinds.length > 0 && kinds[kinds.length - 1] != 0);
    return opacity ? last : 0;
  }

  private BandCoding coding(int band) {
    String noData = image.text(Tag.GDAL_NO_DATA);
    Optional<Double> scale =
        item("scale", band).map(text -> BandCoding.number(text, "scale", file));
    Optional<Double> offset =
        item("offset", band).map(text -> BandCoding.number(text, "offset", file));
    Optional<BandCoding> heights =
        keys.heights().filter(unused -> samples.bands == 1 && scale.isEmpty() && offset.isEmpty());
    return new BandCoding(
        noData.isEmpty() ? Double.NaN : BandCoding.number(noData, "no-data value", file),
        heights.map(BandCoding::scale).or(() -> scale).orElse(1.0),
        heights.map(BandCoding::offset).or(() -> offset).orElse(0.0));
  }

  private PixelGrid grid(Optional<String> wanted, PixelWindow.Choice part) {
    GeoTransform place =
        beside
            .transform()
            .or(keys::transform)
            .or(beside::world)
            .orElseThrow(
                () ->
                    new InputException(
                        file
                            + " does not say where all its pixels lie; export it as a GeoTIFF with"
                            + " north up, as gdalwarp does"));
    int band = band(wanted);
    BandCoding coding = beside.coding(band, coding(band));
    Canvas canvas = new Canvas(file, place, samples.columns, samples.rows, part);
    boolean marks = image.has(Tag.GDAL_NO_DATA) || !Double.isNaN(coding.noData());
    samples.read(
        band,
        canvas.inFile,
        marks ? Double.NaN : 0,
        (column, row, sample) -> canvas.put(column, row, coding.value(sample, samples.rounding())));
    if (band < alpha()) {
      canvas.mask(samples, alpha());
    }
    images.stream()
        .filter(other -> other.number(Tag.SUBFILE_TYPE, 0) == MASK)
        .findFirst()
        .ifPresentOrElse(
            mask -> canvas.mask(new TiffSamples(mask), band), () -> beside.mask(canvas, band));
    maskCommonMarks(canvas);
    return canvas.grid(beside.degrees().or(keys::degrees).orElse(false));
  }

  /** A pixel also lacks data if each band has its own entry of the list NODATA_VALUES. */
  private void maskCommonMarks(Canvas canvas) {
    String[] marks =
        items.stream()
            .filter(item -> item.has("name", "NODATA_VALUES"))
            .map(Markup::text)
            .findFirst()
            .orElse("")
            .strip()
            .split("\\s++", -1);
    if (marks.length != samples.bands || marks[0].isEmpty()) {
      return;
    }
    PixelWindow window = canvas.inFile;
    BitSet valid = new BitSet();
    for (int band = 0; band < marks.length; band++) {
      BandCoding mark =
          new BandCoding(BandCoding.number(marks[band], "no-data values", file), 1, 0);
      boolean last = band == marks.length - 1;
      samples.read(
          band,
          window,
          0,
          (column, row, sample) -> {
            int pixel = (row - window.top()) * window.columns() + column - window.left();
            if (!Double.isNaN(mark.value(sample, samples.rounding()))) {
              valid.set(pixel);
            } else if (last && !valid.get(pixel)) {
              canvas.put(column, row, Double.NaN);
            }
          });
    }
  }
}
