package org.dualcell;

import java.util.List;
import java.util.Map;

/**
 * The points of a GIS layer, such as wells or boreholes: see {@link Meshing#points}.
 *
 * @param warnings what may be a mistake in its file
 */
public record PointLayer(List<Feature> points, List<String> warnings) {
  /** Copies the lists. */
  public PointLayer {
    points = List.copyOf(points);
    warnings = List.copyOf(warnings);
  }

  /**
   * One point.
   *
   * @param line where the file has it, from 1
   * @param position its two or three coordinates
   * @param properties as text, in the file's order; one that is null there is empty
   */
  public record Feature(int line, List<Double> position, Map<String, String> properties) {}
}
