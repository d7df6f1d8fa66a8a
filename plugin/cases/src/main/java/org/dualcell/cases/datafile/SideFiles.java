package org.dualcell.cases.datafile;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.spi.TextEncoding;

/**
 * What GIS programs save beside a raster. As in GDAL, an .aux.xml outranks the raster's own tags,
 * and a world file yields to them.
 */
final class SideFiles {
  /** An .aux.xml is mostly histograms and attribute tables, far smaller than this. */
  private static final int MOST_MEGABYTES = 50;

  private final Path raster;
  private final String name;
  private final Consumer<Path> companions;
  private final Path auxiliaryFile;
  private final Markup auxiliary;

  SideFiles(Path raster, Consumer<Path> companions) {
    this.raster = raster;
    this.companions = companions;
    name = String.valueOf(raster.getFileName());
    Optional<Path> found = beside(".aux.xml");
    auxiliaryFile = found.orElse(raster);
    auxiliary = Markup.of(found.map(SideFiles::text).orElse(""));
  }

  private Optional<Path> find(String stem, String... endings) {
    return Stream.of(endings)
        .flatMap(ending -> Stream.of(ending, ending.toUpperCase(Locale.ROOT)))
        .map(ending -> raster.resolveSibling(stem + ending))
        .filter(Files::isRegularFile)
        .findFirst();
  }

  private Optional<Path> drawnOn(Optional<Path> file) {
    file.ifPresent(companions);
    return file;
  }

  private Optional<Path> beside(String ending) {
    return drawnOn(find(name, ending).or(() -> find(name.replaceFirst("(?i)\\.gz$", ""), ending)));
  }

  private String stem() {
    return name.replaceFirst("(?i)\\.[^.]*(\\.gz)?$", "");
  }

  private static String text(Path file) {
    return TextEncoding.decode(DataBytes.of(file, MOST_MEGABYTES));
  }

  /** Applies a TIFF whose zeros mark the pixels without data. */
  void mask(Canvas canvas, int band) {
    beside(".msk")
        .ifPresent(
            file ->
                TiffFile.read(
                    file, tiff -> canvas.mask(new TiffSamples(tiff.images().get(0)), band)));
  }

  /** A property of a band, counted from 0. */
  Optional<String> ofBand(int band, String tag) {
    return auxiliary.all("PAMRasterBand").stream()
        .filter(own -> own.has("band", Integer.toString(band + 1)))
        .findFirst()
        .flatMap(own -> own.text(tag));
  }

  /** The coding of a band, given what the raster itself says. */
  BandCoding coding(int band, BandCoding own) {
    return new BandCoding(
        number(band, "NoDataValue").orElse(own.noData()),
        number(band, "Scale").orElse(own.scale()),
        number(band, "Offset").orElse(own.offset()));
  }

  private Optional<Double> number(int band, String tag) {
    return ofBand(band, tag).map(text -> BandCoding.number(text, tag, auxiliaryFile));
  }

  /** Where the pixels lie according to the .aux.xml. */
  Optional<GeoTransform> transform() {
    return auxiliary
        .text("GeoTransform")
        .map(text -> six(text.split("[,\\s]++"), auxiliaryFile))
        .map(t -> new GeoTransform(t[0], t[3], t[1], t[5], t[2] != 0 || t[4] != 0));
  }

  /** Where they lie according to a TIFF's world file, which gives the first pixel's centre. */
  Optional<GeoTransform> world() {
    return drawnOn(find(stem(), ".tfw", ".tifw", ".tiffw", ".wld"))
        .map(file -> six(text(file).strip().split("\\s++"), file))
        .map(t -> new GeoTransform(t[4], t[5], t[0], t[3], t[1] != 0 || t[2] != 0).fromCentre());
  }

  private static double[] six(String[] words, Path file) {
    if (words.length != 6) {
      throw new InputException(
          file
              + " has a bad number of terms: "
              + words.length
              + " place the pixels, not 6; correct or remove the file");
    }
    return Arrays.stream(words)
        .mapToDouble(word -> BandCoding.number(word, "placement", file))
        .toArray();
  }

  /**
   * Whether the reference system in the .aux.xml, or else in a .prj, is geographic. A .prj changes
   * no number, so it is no companion.
   */
  Optional<Boolean> degrees() {
    return auxiliary
        .text("SRS")
        .or(() -> find(stem(), ".prj").map(SideFiles::text))
        .map(system -> system.toUpperCase(Locale.ROOT))
        .map(system -> system.contains("GEOG") && !system.matches("(?s).*PROJ(CS|CRS|ECTEDCRS).*"));
  }
}
