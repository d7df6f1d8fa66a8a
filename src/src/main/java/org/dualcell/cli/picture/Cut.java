package org.dualcell.cli.picture;

import java.util.ArrayList;
import java.util.List;
import org.dualcell.Mesh;

/** The plane on which one coordinate of a 3D mesh has a given value. */
public record Cut(int axis, double place) {
  /**
   * An upright plane along the longer level side, through the cell that is nearest to the centre of
   * the weights. It therefore meets the mesh, even one with gaps.
   */
  public static Cut through(Mesh mesh, BoundingBox box, double[] cellWeights) {
    int axis = box.extent(0) < box.extent(1) ? 0 : 1;
    double moment = 0;
    double total = 0;
    for (int cell = 0; cell < cellWeights.length; cell++) {
      moment += cellWeights[cell] * (centre(mesh, cell, axis) - box.middle(axis));
      total += cellWeights[cell];
    }
    double wanted = box.middle(axis) + (total > 0 ? moment / total : 0);
    double place = centre(mesh, 0, axis);
    for (int cell = 1; cell < cellWeights.length; cell++) {
      double centre = centre(mesh, cell, axis);
      place = Math.abs(centre - wanted) < Math.abs(place - wanted) ? centre : place;
    }
    return new Cut(axis, place);
  }

  private static double centre(Mesh mesh, int cell, int axis) {
    double sum = 0;
    for (int corner = 0; corner < 4; corner++) {
      sum += mesh.coordinate(mesh.vertex(cell, corner), axis);
    }
    return sum / 4;
  }

  String describe(BoundingBox box) {
    return "The cut at "
        + BoundingBox.name(axis)
        + " = "
        + box.brief(axis, place)
        + ", with "
        + BoundingBox.name(1 - axis)
        + " to the right and z up";
  }

  void draw(Mesh mesh, Raster raster) {
    double[] heights = new double[4];
    List<double[]> points = new ArrayList<>();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      for (int corner = 0; corner < 4; corner++) {
        heights[corner] = mesh.coordinate(mesh.vertex(cell, corner), axis) - place;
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
        raster.draw(cell, points.subList(first, first + 3).toArray(new double[0][]));
      }
    }
  }
}
