package org.dualcell.benchmarks;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.dualcell.Data;
import org.dualcell.InputException;
import org.dualcell.cases.datafile.AsciiGrid;
import org.dualcell.cases.datafile.GeoTiff;
import org.dualcell.cases.datafile.PixelGrid;
import org.dualcell.cases.datafile.PixelWindow;

/** Writes what is read of rasters, for the comparison with GDAL. */
public final class RasterDump {
  private RasterDump() {}

  /**
   * Takes pairs of a file and a band. Beside each file it writes NAME.dump, with big-endian
   * doubles: west, north, a pixel's width and height, the columns, 1 for degrees, and the values.
   */
  public static void main(String[] arguments) throws IOException {
    for (int k = 0; k < arguments.length; k += 2) {
      Path file = Path.of(arguments[k]);
      try {
        write(
            arguments[k].endsWith(".asc")
                ? AsciiGrid.read(file, PixelWindow.Choice.WHOLE, companion -> {})
                : GeoTiff.read(
                    file, Optional.of(arguments[k + 1]), PixelWindow.Choice.WHOLE, companion -> {}),
            Path.of(file + ".dump"));
      } catch (InputException refusal) {
        System.out.println(refusal.getMessage());
      }
    }
  }

  private static void write(PixelGrid grid, Path file) throws IOException {
    Data.Pixels pixels = grid.pixels();
    DoubleStream place =
        DoubleStream.of(
            pixels.west(),
            pixels.north(),
            pixels.width(),
            pixels.height(),
            pixels.columns(),
            grid.degrees() ? 1 : 0);
    try (DataOutputStream output =
        new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      for (double number : DoubleStream.concat(place, DoubleStream.of(grid.values())).toArray()) {
        output.writeDouble(number);
      }
    }
  }
}
