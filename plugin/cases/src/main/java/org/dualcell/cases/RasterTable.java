package org.dualcell.cases;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.dualcell.Data;
import org.dualcell.Field;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.cases.datafile.AsciiGrid;
import org.dualcell.cases.datafile.Gaps;
import org.dualcell.cases.datafile.GeoTiff;
import org.dualcell.cases.datafile.PixelGrid;
import org.dualcell.cases.datafile.PixelWindow;

/**
 * What a table of {@code data} says of a raster.
 *
 * @param missing what fills the pixels without data, if anything: a number, or NaN for the nearest
 */
record RasterTable(
    Path file, Optional<String> band, Optional<Double> missing, Data.Interpolation between) {
  static boolean isRaster(Path file) {
    String ending = Sources.ending(file);
    return ending.matches("tiff?|asc|grd")
        || (ending.matches("csv|tsv|txt|xyz|dat") && Sources.startsWith(file, "ncols"));
  }

  static Optional<Double> missing(Entry table, Values values) {
    return table
        .get("missing")
        .map(entry -> entry.scalar().equals("nearest") ? Double.NaN : values.number(entry));
  }

  Field field(String label, Mesh mesh, Sources sources) {
    PixelGrid grid =
        sources.kept(
            List.of(file, band, missing.isPresent(), mesh.measure()), () -> read(mesh, sources));
    double[] values =
        missing
            .map(fill -> fill.isNaN() ? Gaps.filledByNearest(grid) : Gaps.filled(grid, fill))
            .orElse(grid.values());
    return Data.raster(label, grid.pixels(), values, between);
  }

  private PixelGrid read(Mesh mesh, Sources sources) {
    PixelWindow.Choice part = PixelWindow.around(mesh, missing.isPresent());
    PixelGrid grid =
        sources.held(file).map(Held::content).orElse("") instanceof InMemory.Raster held
            ? new PixelGrid(held.pixels(), held.values(), false)
            : Sources.ending(file).startsWith("tif")
                ? GeoTiff.read(file, band, part, sources::drawOn)
                : AsciiGrid.read(file, part, sources::drawOn);
    String degrees =
        "the coordinates of "
            + file
            + " are degrees of longitude and latitude, but are taken as lengths; project it to the"
            + " mesh's system, as with gdalwarp -t_srs";
    if (grid.degrees()) {
      sources.warn(degrees);
    }
    double share = missing.isPresent() ? Gaps.share(grid, mesh) : 0;
    if (share == 1) {
      throw new InputException(
          grid.degrees()
              ? degrees
              : file
                  + " has no data anywhere on the mesh; check that both have the same coordinates");
    }
    if (share > 0) {
      sources.note(
          String.format(
              Locale.ROOT,
              "%s has no data on %s of the mesh, which missing fills",
              file,
              share < 0.01 ? "under 1%" : "about " + Math.round(100 * share) + "%"));
    }
    return grid;
  }
}
