package org.dualcell.adapters.vtu;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.dualcell.adapters.draft.MeshDraft;

/** The points and cells that a legacy VTK file implies by its DIMENSIONS. */
final class StructuredGrid {
  /** More points must be borne out by the file's values, so that a false count takes no memory. */
  private static final int MOST_IMPLIED = 100_000;

  /** Cell data bear out this many points per value, as a cube has corners. */
  private static final int CORNERS = 8;

  private final Map<String, double[]> geometry;
  private final int[] counts;
  private final int points;
  private final MeshDraft.Place place;

  /** Takes the arrays by their keywords, and the number of values in the file. */
  StructuredGrid(Map<String, double[]> geometry, long values, MeshDraft.Place place) {
    this.geometry = geometry;
    this.place = place;
    counts =
        Arrays.stream(geometry.getOrDefault("DIMENSIONS", new double[3]))
            .mapToInt(count -> (int) count)
            .toArray();
    double product = (double) counts[0] * counts[1] * counts[2];
    if (Arrays.stream(counts).anyMatch(count -> count < 1)
        || product
            > Math.min(Integer.MAX_VALUE / CORNERS, Math.max(MOST_IMPLIED, CORNERS * values))) {
      throw place.fault(
          "the DIMENSIONS do not fit the points or values of the file; export it as an unstructured"
              + " grid");
    }
    points = (int) product;
  }

  private int stride(int axis) {
    return axis == 0 ? 1 : counts[axis - 1] * stride(axis - 1);
  }

  double[] positions() {
    double[] origin = geometry.getOrDefault("ORIGIN", new double[3]);
    double[] spacing = geometry.getOrDefault("SPACING", new double[] {1, 1, 1});
    double[] positions = new double[3 * points];
    for (int axis = 0; axis < 3; axis++) {
      double[] given = geometry.get("XYZ".charAt(axis) + "_COORDINATES");
      if (given != null && given.length != counts[axis]) {
        throw place.fault("the coordinates do not fit the DIMENSIONS; export the file again");
      }
      for (int point = 0; point < points; point++) {
        int index = point / stride(axis) % counts[axis];
        positions[3 * point + axis] =
            given == null ? origin[axis] + index * spacing[axis] : given[index];
      }
    }
    return positions;
  }

  /** Pixels or voxels, which list their points row by row. */
  VtkGrid.Cells cells() {
    int[] axes = IntStream.range(0, 3).filter(axis -> counts[axis] > 1).toArray();
    int size = 1 << axes.length;
    double[] connectivity =
        IntStream.range(0, points)
            .filter(
                point ->
                    Arrays.stream(axes)
                        .allMatch(axis -> point / stride(axis) % counts[axis] < counts[axis] - 1))
            .flatMap(
                point ->
                    IntStream.range(0, size)
                        .map(
                            corner ->
                                point
                                    + IntStream.range(0, axes.length)
                                        .map(k -> ((corner >> k) & 1) * stride(axes[k]))
                                        .sum()))
            .asDoubleStream()
            .toArray();
    double[] ends = new double[connectivity.length / size];
    Arrays.setAll(ends, cell -> size * (cell + 1));
    double[] types = new double[ends.length];
    Arrays.fill(types, axes.length == 3 ? CellType.VOXEL : CellType.PIXEL);
    return new VtkGrid.Cells(connectivity, ends, types);
  }
}
