package org.dualcell.cases.datafile;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.dualcell.InputException;
import org.dualcell.spi.TextEncoding;

/** Reads a raster in ESRI's ASCII format. */
public final class AsciiGrid {
  private static final int MOST_MEGABYTES = 1000;
  private static final List<String> KEYS =
      List.of(
          "ncols",
          "nrows",
          "xllcorner",
          "yllcorner",
          "xllcenter",
          "yllcenter",
          "cellsize",
          "dx",
          "dy",
          "nodata_value");

  /** What marks a pixel without data if the header does not say. */
  private static final double USUAL_NO_DATA = -9999;

  private final Path file;
  private final String text;
  private final Map<String, Double> header = new HashMap<>();
  private int position;
  private int line = 1;

  private AsciiGrid(Path file) {
    this.file = file;
    text = TextEncoding.decode(DataBytes.of(file, MOST_MEGABYTES));
  }

  /**
   * Reads a file.
   *
   * @param companions hears of each file beside the raster that is read with it
   */
  public static PixelGrid read(Path file, PixelWindow.Choice part, Consumer<Path> companions) {
    return new AsciiGrid(file).grid(part, new SideFiles(file, companions));
  }

  private InputException fault(String message) {
    return new InputException(file + ":" + line + ": " + message);
  }

  /** The next word; empty at the end. */
  private String word() {
    for (; position < text.length() && text.charAt(position) <= ' '; position++) {
      line += text.charAt(position) == '\n' ? 1 : 0;
    }
    int start = position;
    while (position < text.length() && text.charAt(position) > ' ') {
      position++;
    }
    return text.substring(start, position);
  }

  private double number(String word) {
    try {
      if (!word.isEmpty() && word.charAt(word.length() - 1) <= '9') {
        return Double.parseDouble(word.replace(',', '.'));
      }
    } catch (NumberFormatException malformed) {
      // It is reported below, like a word that ends in a letter.
    }
    if (word.matches("(?i)-?nan|\\*")) {
      return Double.NaN;
    }
    throw fault(
        (header.containsKey("ncols") ? "expected a number" : "expected a header such as 'ncols 20'")
            + ", not '"
            + word.substring(0, Math.min(word.length(), 40))
            + "'; export the raster again as an ESRI ASCII grid");
  }

  private double required(String key, String otherwise, double shift) {
    double value = header.getOrDefault(key, header.getOrDefault(otherwise, Double.NaN) + shift);
    if (!Double.isFinite(value)) {
      throw fault("the header lacks " + key + "; add it");
    }
    return value;
  }

  private PixelGrid grid(PixelWindow.Choice part, SideFiles beside) {
    String word = word();
    for (; KEYS.contains(word.toLowerCase(Locale.ROOT)); word = word()) {
      if (header.put(word.toLowerCase(Locale.ROOT), number(word())) != null) {
        throw fault(word + " is given twice; keep one");
      }
    }
    int columns = (int) required("ncols", "", 0);
    int rows = (int) required("nrows", "", 0);
    long claimed = (long) columns * rows;
    // Memory follows the file's length, whatever its header claims.
    if (columns < 1 || rows < 1 || claimed > text.length()) {
      throw wrongCount(claimed, "fewer");
    }
    double width = required("cellsize", "dx", 0);
    double height = required("cellsize", "dy", 0);
    if (width < 0 || height < 0) {
      throw fault("the size of the cells is negative; correct it");
    }
    GeoTransform place =
        new GeoTransform(
            required("xllcorner", "xllcenter", -width / 2),
            required("yllcorner", "yllcenter", -height / 2) + rows * height,
            width,
            -height,
            false);
    Canvas canvas = new Canvas(file, place, columns, rows, part);
    // The header's mark may be rounded as the pixels are, so both it and the side file's count.
    BandCoding own = new BandCoding(header.getOrDefault("nodata_value", Double.NaN), 1, 0);
    BandCoding coding =
        beside.coding(0, new BandCoding(header.getOrDefault("nodata_value", USUAL_NO_DATA), 1, 0));
    int count = 0;
    for (; !word.isEmpty() && count < claimed; word = word(), count++) {
      double sample = number(word);
      double rounding = sample == (int) sample ? 0 : BandCoding.REAL;
      canvas.put(
          count % columns, count / columns, coding.value(own.value(sample, rounding), rounding));
    }
    if (count != claimed || !word.isEmpty()) {
      throw wrongCount(claimed, word.isEmpty() ? Integer.toString(count) : "more");
    }
    beside.mask(canvas, 0);
    return canvas.grid(beside.degrees().orElse(false));
  }

  private InputException wrongCount(long claimed, String found) {
    return fault(
        "the header claims "
            + claimed
            + " pixels, but the file has "
            + found
            + "; correct ncols and nrows, or export it again");
  }
}
