package org.dualcell.cases.datafile;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.dualcell.cases.datafile.TiffDirectory.Tag;

/** What the tags of a GeoTIFF say of its place, as GDAL understands them. */
final class GeoKeys {
  private static final int MODEL_TYPE = 1024;
  private static final int GEOGRAPHIC_MODEL = 2;
  private static final int RASTER_TYPE = 1025;
  private static final int PIXEL_IS_POINT = 2;
  private static final int GEOGRAPHIC_SYSTEM = 2048;
  private static final int PROJECTED_SYSTEM = 3072;
  private static final int VERTICAL_SYSTEM = 4096;
  private static final int VERTICAL_UNITS = 4099;

  private final Map<Integer, Integer> keys = new HashMap<>();
  private final double[] matrix;
  private final double[] tie;
  private final double[] scale;

  /** GeoTIFF 1.0 left heights open, so GDAL heeds them only from 1.1 on. */
  private final boolean revised;

  GeoKeys(TiffDirectory image) {
    matrix = image.numbers(Tag.TRANSFORMATION);
    tie = image.numbers(Tag.TIE_POINTS);
    scale = image.numbers(Tag.PIXEL_SCALE);
    double[] directory = image.numbers(Tag.GEO_KEYS);
    revised = directory.length > 3 && !(directory[1] == 1 && directory[2] == 0);
    for (int k = 4; k + 3 < directory.length; k += 4) {
      keys.put((int) directory[k], (int) directory[k + 3]);
    }
  }

  /** Rows run south whatever the sign of the pixels' scale; a matrix can say otherwise. */
  Optional<GeoTransform> transform() {
    GeoTransform place;
    if (tie.length >= 6 && scale.length >= 2 && scale[0] != 0 && scale[1] != 0) {
      double byRow = -Math.abs(scale[1]);
      place =
          new GeoTransform(
              tie[3] - tie[0] * scale[0], tie[4] - tie[1] * byRow, scale[0], byRow, false);
    } else if (matrix.length == 16) {
      place =
          new GeoTransform(
              matrix[3], matrix[7], matrix[0], matrix[5], matrix[1] != 0 || matrix[4] != 0);
    } else {
      return Optional.empty();
    }
    return Optional.of(
        keys.getOrDefault(RASTER_TYPE, 0) == PIXEL_IS_POINT ? place.fromCentre() : place);
  }

  /**
   * With a vertical reference system, the z of the scale and of the tie point turn samples into
   * heights.
   */
  Optional<BandCoding> heights() {
    boolean vertical =
        keys.keySet().stream().anyMatch(key -> key >= VERTICAL_SYSTEM && key <= VERTICAL_UNITS);
    return revised && vertical && scale.length >= 3 && tie.length >= 6 && scale[2] != 0
        ? Optional.of(new BandCoding(Double.NaN, scale[2], tie[5] - tie[2] * scale[2]))
        : Optional.empty();
  }

  /** Whether the reference system is geographic, if there is one. */
  Optional<Boolean> degrees() {
    return Optional.ofNullable(keys.get(MODEL_TYPE))
        .map(model -> model == GEOGRAPHIC_MODEL)
        .or(
            () ->
                keys.containsKey(GEOGRAPHIC_SYSTEM)
                    ? Optional.of(!keys.containsKey(PROJECTED_SYSTEM))
                    : Optional.empty());
  }
}
