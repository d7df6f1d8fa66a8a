package org.dualcell.cli.picture;

import java.util.Arrays;
import org.dualcell.Mesh;

/**
 * Which point of which cell each pixel shows. It is found once per view, so that any number of
 * fields can then be coloured at a cost that does not depend on the mesh.
 */
final class Raster {
  static final int NONE = -1;

  /** The number of {@link #weights} of a pixel. */
  static final int WEIGHTS = 3;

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

  /** Per pixel, the barycentric coordinates of its point in that cell, but for the first. */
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
  private final double[] span = new double[2];
  private final double[] line = new double[2 * (1 + WEIGHTS)];

  Raster(Mesh mesh, Camera camera) {
    this.mesh = mesh;
    fromBelow = camera.looksUp();
    width = camera.width;
    height = camera.height;
    corners = mesh.dimension() + 1;
    screen = camera.project();
    cells = new int[width * height];
    items = mesh.dimension() == 2 ? cells : new int[cells.length];
    weights = new float[cells.length * WEIGHTS];
    shades = new byte[cells.length];
    roomy = new boolean[cells.length];
    nearness = new float[cells.length];
    // A copy is quick even before the JVM has compiled anything.
    Arrays.fill(cells, 0, width, NONE);
    Arrays.fill(nearness, 0, width, Float.NEGATIVE_INFINITY);
    for (int start = width; start < cells.length; start += width) {
      System.arraycopy(cells, 0, cells, start, width);
      System.arraycopy(nearness, 0, nearness, start, width);
    }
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
    double bAtLeft = dy * (x[0] - x[2]) + (left + 0.5 - x[0]) * bByColumn;
    double cAtLeft = dy * (x[1] - x[0]) + (left + 0.5 - x[0]) * cByColumn;
    span[0] = 0;
    span[1] = right - left;
    narrow(bAtLeft, bByColumn);
    narrow(cAtLeft, cByColumn);
    narrow(1 - bAtLeft - cAtLeft, -bByColumn - cByColumn);
    int first = (int) Math.ceil(span[0]);
    int count = (int) Math.floor(span[1]) - first + 1;
    if (span[0] > span[1] || count <= 0) {
      return;
    }
    // The nearness and the weights at the first pixel, and their changes to the next.
    double b = bAtLeft + first * bByColumn;
    double c = cAtLeft + first * cByColumn;
    for (int k = 0; k <= WEIGHTS; k++) {
      double own = k == 0 ? z[0] : points[0][k];
      double toB = (k == 0 ? z[1] : points[1][k]) - own;
      double toC = (k == 0 ? z[2] : points[2][k]) - own;
      line[2 * k] = own + b * toB + c * toC;
      line[2 * k + 1] = bByColumn * toB + cByColumn * toC;
    }
    fill(row * width + left + first, count, cell, shade, Math.abs(area) > 2 * LEAST_OUTLINED);
  }

  /** Keeps those of the span's columns in which a barycentric coordinate is not negative. */
  private void narrow(double atLeft, double byColumn) {
    double edge = (-OVERLAP - atLeft) / byColumn;
    if (byColumn > 0) {
      span[0] = Math.max(span[0], edge);
    } else if (byColumn < 0) {
      span[1] = Math.min(span[1], edge);
    } else if (!(atLeft > -OVERLAP)) {
      span[1] = -1;
    }
  }

  private void fill(int first, int count, int cell, byte shade, boolean large) {
    for (int k = 0, pixel = first; k < count; k++, pixel++) {
      float near = (float) (line[0] + k * line[1]);
      if (near > nearness[pixel]) {
        nearness[pixel] = near;
        cells[pixel] = cell;
        items[pixel] = drawn;
        shades[pixel] = shade;
        roomy[pixel] = large;
        weights[WEIGHTS * pixel] = (float) (line[2] + k * line[3]);
        weights[WEIGHTS * pixel + 1] = (float) (line[4] + k * line[5]);
        weights[WEIGHTS * pixel + 2] = (float) (line[6] + k * line[7]);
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
