package org.dualcell.cli.picture;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dualcell.Mesh;

/** The plane on which one coordinate of a 3D mesh has a given value. */
public record Cut(int axis, double place) {
  /** A plane keeps this share of the mesh's extent from its ends, where it would show nothing. */
  private static final double INSET = 1e-6;

  /** The planes through a point of a mesh, the largest first. */
  public static List<Cut> through(Mesh mesh, double[] point) {
    BoundingBox box = BoundingBox.of(mesh);
    return Stream.of(1, 0, 2)
        .map(
            axis -> {
              double inset = INSET * box.extent(axis);
              return new Cut(
                  axis,
                  Math.max(
                      box.low()[axis] + inset, Math.min(box.high()[axis] - inset, point[axis])));
            })
        .map(cut -> Map.entry(cut, cut.area(mesh)))
        .sorted(Comparator.comparingLong(cut -> -Math.round(2 * Math.log(cut.getValue()))))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Roughly: each cell that it meets counts with its mean section. */
  private double area(Mesh mesh) {
    double area = Double.MIN_NORMAL;
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (int corner = 0; corner < 4; corner++) {
        low = Math.min(low, mesh.coordinate(mesh.vertex(cell, corner), axis));
        high = Math.max(high, mesh.coordinate(mesh.vertex(cell, corner), axis));
      }
      area += low < place && place <= high ? mesh.measure(cell) / (high - low) : 0;
    }
    return area;
  }

  String describe(BoundingBox box) {
    return "The cut at "
        + BoundingBox.name(axis)
        + " = "
        + box.brief(axis, place)
        + ", with "
        + BoundingBox.name(axis == 0 ? 1 : 0)
        + " to the right and "
        + BoundingBox.name(axis == 2 ? 1 : 2)
        + " up";
  }

  void draw(Mesh mesh, Raster raster) {
    double[] heights = new double[4];
    List<double[]> points = new ArrayList<>();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      int under = 0;
      for (int corner = 0; corner < 4; corner++) {
        heights[corner] = mesh.coordinate(mesh.vertex(cell, corner), axis) - place;
        under += heights[corner] < 0 ? 1 : 0;
      }
      if (under == 0 || under == 4) {
        continue;
      }
      points.clear();
      for (int below = 0; below < 4; below++) {
        for (int above = 0; heights[below] < 0 && above < 4; above++) {
          if (heights[above] >= 0) {
            double[] point = new double[4];
            point[above] = heights[below] / (heights[below] - heights[above]);
            point[below] = 1 - point[above];
            points.add(point);
          }
        }
      }
      // Four points come in the order of a Z, so each three in a row make half of their
      // quadrilateral.
      for (int first = 0; first + 3 <= points.size(); first++) {
        raster.draw(cell, cell, points.subList(first, first + 3).toArray(new double[0][]));
      }
    }
  }
}
