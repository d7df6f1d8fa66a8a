package org.dualcell.cases.datafile;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.dualcell.Data;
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
  public static PixelGrid read(Path file, Consumer<Path> companions) {
    return new AsciiGrid(file).grid(new SideFiles(file, companions));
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

  private PixelGrid grid(SideFiles beside) {
    String word = word();
    for (; KEYS.contains(word.toLowerCase(Locale.ROOT)); word = word()) {
      if (header.put(word.toLowerCase(Locale.ROOT), number(word())) != null) {
        throw fault(word + " is given twice; keep one");
      }
    }
    long columns = (long) required("ncols", "", 0);
    long rows = (long) required("nrows", "", 0);
    PixelGrid.checkSize(file, columns, rows);
    double width = required("cellsize", "dx", 0);
    double height = required("cellsize", "dy", 0);
    Data.Pixels pixels =
        new Data.Pixels(
            required("xllcorner", "xllcenter", -width / 2),
            required("yllcorner", "yllcenter", -height / 2) + rows * height,
            width,
            height,
            (int) columns);
    BandCoding coding =
        beside.coding(0, new BandCoding(header.getOrDefault("nodata_value", USUAL_NO_DATA), 1, 0));
    // Memory follows the file's length, whatever its header claims.
    double[] values = new double[(int) Math.min(columns * rows, text.length() / 2 + 1)];
    int count = 0;
    for (; !word.isEmpty() && count < values.length; word = word()) {
      values[count++] = coding.value(number(word));
    }
    if (count != columns * rows || !word.isEmpty()) {
      throw fault(
          "the header claims "
              + columns * rows
              + " pixels, but the file has "
              + (word.isEmpty() ? count : "more")
              + "; correct ncols and nrows, or export it again");
    }
    return new PixelGrid(pixels, values);
  }
}
