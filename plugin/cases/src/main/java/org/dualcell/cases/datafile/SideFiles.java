package org.dualcell.cases.datafile;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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

  SideFiles(Path raster, Consumer<Path> companions) {
    this.raster = raster;
    this.companions = companions;
    name = String.valueOf(raster.getFileName());
  }

  private Optional<Path> find(String stem, String... endings) {
    Optional<Path> found =
        Stream.of(endings)
            .flatMap(ending -> Stream.of(ending, ending.toUpperCase(Locale.ROOT)))
            .map(ending -> raster.resolveSibling(stem + ending))
            .filter(Files::isRegularFile)
            .findFirst();
    found.ifPresent(companions);
    return found;
  }

  private Optional<Path> beside(String ending) {
    return find(name, ending).or(() -> find(name.replaceFirst("(?i)\\.gz$", ""), ending));
  }

  private static <T> T parse(Path file, Function<String, T> parser) {
    try {
      return parser.apply(TextEncoding.decode(DataBytes.of(file, MOST_MEGABYTES)));
    } catch (NumberFormatException malformed) {
      throw new InputException(
          file + " has a bad number (" + malformed.getMessage() + "); correct or remove the file",
          malformed);
    }
  }

  private static Optional<String> element(String xml, String tag) {
    Matcher matcher = Pattern.compile("<" + tag + "\\b[^<>]*+>([^<]*+)<").matcher(xml);
    return matcher.find() ? Optional.of(matcher.group(1).strip()) : Optional.empty();
  }

  /** A TIFF whose zeros mark the pixels without data. */
  Optional<Path> mask() {
    return beside(".msk");
  }

  /** The coding of a band, counted from 0, given what the raster itself says. */
  BandCoding coding(int band, BandCoding own) {
    return beside(".aux.xml").map(file -> parse(file, xml -> coding(xml, band, own))).orElse(own);
  }

  private static BandCoding coding(String xml, int band, BandCoding own) {
    String part =
        Stream.of(xml.split("<PAMRasterBand\\s++"))
            .filter(text -> text.startsWith("band=\"" + (band + 1) + "\""))
            .findFirst()
            .orElse("");
    return new BandCoding(
        element(part, "NoDataValue").map(BandCoding::mark).orElse(own.noData()),
        element(part, "Scale").map(Double::parseDouble).orElse(own.scale()),
        element(part, "Offset").map(Double::parseDouble).orElse(own.offset()));
  }

  /** Where the pixels lie according to the .aux.xml. */
  Optional<GeoTransform> transform() {
    return beside(".aux.xml")
        .flatMap(file -> parse(file, xml -> element(xml, "GeoTransform").map(SideFiles::six)))
        .map(t -> new GeoTransform(t[0], t[3], t[1], t[5], t[2] != 0 || t[4] != 0));
  }

  /** Where they lie according to a TIFF's world file, which gives the first pixel's centre. */
  Optional<GeoTransform> world() {
    return find(name.replaceFirst("(?i)\\.tiff?(\\.gz)?$", ""), ".tfw", ".tifw", ".wld")
        .map(file -> parse(file, text -> six(text.replace(',', '.'))))
        .map(t -> new GeoTransform(t[4], t[5], t[0], t[3], t[1] != 0 || t[2] != 0).fromCentre());
  }

  private static double[] six(String text) {
    String[] words = text.strip().split("[,\\s]++");
    if (words.length != 6) {
      throw new NumberFormatException(words.length + " numbers place the pixels, not 6");
    }
    return Arrays.stream(words).mapToDouble(Double::parseDouble).toArray();
  }
}
