package org.dualcell.cli.picture;

import java.util.Arrays;
import org.dualcell.Mesh;

/**
 * Which point of which cell each pixel shows. It is found once per view, so that any number of
 * fields can then be coloured at a cost that does not depend on the mesh.
 */
final class Raster {
  static final int NONE = -1;

  /** Keeps rounding from leaving a pixel between two triangles uncovered. */
  private static final double OVERLAP = 1e-9;

  /** The edges of a triangle that covers fewer pixels would hide its colour. */
  private static final double LEAST_OUTLINED = 14;

  final int width;

  /** Per pixel, its cell or NONE. */
  final int[] cells;

  /** Per pixel, what its triangle stands for: a cell, or on a surface a boundary facet. */
  final int[] items;

  /** Per pixel, how near its point is to the eye. */
  final float[] nearness;

  /** Per pixel, the barycentric coordinates of its point in that cell; the first stays 0. */
  final float[] weights;

  /** Per pixel, its shade in the {@link Palette}. */
  final byte[] shades;

  /** Per pixel, whether its triangle is large enough to be outlined. */
  final boolean[] roomy;

  private final Mesh mesh;
  private final int height;
  private final boolean fromBelow;
  private final int corners;
  private final float[] screen;
  private int drawn;
  private final double[] x = new double[3];
  private final double[] y = new double[3];
  private final double[] z = new double[3];

  Raster(Mesh mesh, Camera camera) {
    this.mesh = mesh;
    fromBelow = camera.looksUp();
    width = camera.width;
    height = camera.height;
    corners = mesh.dimension() + 1;
    screen = camera.project();
    cells = new int[width * height];
    items = new int[cells.length];
    weights = new float[cells.length * corners];
    shades = new byte[cells.length];
    roomy = new boolean[cells.length];
    nearness = new float[cells.length];
    Arrays.fill(cells, NONE);
    Arrays.fill(nearness, Float.NEGATIVE_INFINITY);
  }

  /**
   * Draws an item's triangle, whose points lie in a cell and are given by their coordinates there.
   */
  void draw(int cell, int item, double[][] points) {
    drawn = item;
    for (int k = 0; k < 3; k++) {
      x[k] = 0;
      y[k] = 0;
      z[k] = 0;
      for (int corner = 0; corner < corners; corner++) {
        int at = 3 * mesh.vertex(cell, corner);
        x[k] += points[k][corner] * screen[at];
        y[k] += points[k][corner] * screen[at + 1];
        z[k] += points[k][corner] * screen[at + 2];
      }
    }
    int left = firstCentre(x);
    int right = lastCentre(x, width);
    int top = firstCentre(y);
    int bottom = lastCentre(y, height);
    double area = cross(x, y);
    if (left > right || top > bottom || area == 0) {
      return;
    }
    byte shade = shade(area);
    for (int row = top; row <= bottom; row++) {
      drawRow(cell, points, row, left, right, area, shade);
    }
  }

  /** A method of its own is compiled after a few triangles, which short runs feel. */
  private void drawRow(
      int cell, double[][] points, int row, int left, int right, double area, byte shade) {
    double bByColumn = (y[2] - y[0]) / area;
    double cByColumn = (y[0] - y[1]) / area;
    double dy = (row + 0.5 - y[0]) / area;
    double bAtFirst = dy * (x[0] - x[2]);
    double cAtFirst = dy * (x[1] - x[0]);
    boolean large = Math.abs(area) > 2 * LEAST_OUTLINED;
    boolean entered = false;
    for (int column = left; column <= right; column++) {
      double dx = column + 0.5 - x[0];
      double b = bAtFirst + dx * bByColumn;
      double c = cAtFirst + dx * cByColumn;
      double a = 1 - b - c;
      if (!(a > -OVERLAP && b > -OVERLAP && c > -OVERLAP)) {
        if (entered) {
          return;
        }
        continue;
      }
      entered = true;
      int pixel = row * width + column;
      float near = (float) (a * z[0] + b * z[1] + c * z[2]);
      if (near > nearness[pixel]) {
        nearness[pixel] = near;
        cells[pixel] = cell;
        items[pixel] = drawn;
        shades[pixel] = shade;
        roomy[pixel] = large;
        for (int corner = 1; corner < corners; corner++) {
          weights[pixel * corners + corner] =
              (float) (a * points[0][corner] + b * points[1][corner] + c * points[2][corner]);
        }
      }
    }
  }

  private static int firstCentre(double[] places) {
    return Math.max(0, (int) Math.ceil(Math.min(places[0], Math.min(places[1], places[2])) - 0.5));
  }

  private static int lastCentre(double[] places, int count) {
    return Math.min(
        count - 1, (int) Math.floor(Math.max(places[0], Math.max(places[1], places[2])) - 0.5));
  }

  private static double cross(double[] u, double[] v) {
    return (u[1] - u[0]) * (v[2] - v[0]) - (u[2] - u[0]) * (v[1] - v[0]);
  }

  /** Light comes from the left, and from above or below as the eye does. */
  private byte shade(double area) {
    double rightward = cross(y, z) / area;
    double downward = (fromBelow ? -1 : 1) * cross(z, x) / area;
    double light =
        (1 - 0.25 * rightward - 0.6 * downward)
            / Math.sqrt(1 + rightward * rightward + downward * downward);
    return (byte) Math.max(0, Math.min(Palette.EDGE - 1, Math.round(7 * (1 - light))));
  }
}
