package org.dualcell;

import java.util.stream.IntStream;

/**
 * Coefficients from measurements. They keep their own resolution however the mesh is refined, and
 * tell the solver where they jump. Data with two coordinates do not vary along z.
 *
 * <p>A run refuses data that do not cover the cells which use them, by the name given here. For the
 * fields of the study's own mesh, {@link Input.OnCells} and {@link Input.OnVertices} are faster.
 * Every method copies its arrays.
 */
public final class Data {
  /** What holds between the samples. */
  public enum Interpolation {
    /** The value of the nearest one. */
    NEAREST,
    /** Bilinear between the centres of pixels; linear on a Delaunay triangulation of points. */
    LINEAR
  }

  /**
   * Where the pixels of a raster lie.
   *
   * @param west the x of the first column's outer edge
   * @param north the y of the first row's outer edge
   * @param width of a pixel
   * @param height of a pixel
   * @param columns the pixels in a row
   */
  public record Pixels(double west, double north, double width, double height, int columns) {}

  private Data() {}

  /** A raster by rows, from north to south. NaN marks a pixel without data. */
  public static Field raster(
      String name, Pixels pixels, double[] values, Interpolation interpolation) {
    if (pixels.columns() < 1
        || values.length == 0
        || values.length % pixels.columns() != 0
        || !(pixels.width() > 0 && pixels.height() > 0)
        || !Double.isFinite(pixels.west() + pixels.north() + pixels.width() + pixels.height())) {
      throw new InputException(
          name + ": a raster needs whole rows, a finite origin and pixels of a positive size");
    }
    return new RasterField(name, pixels, values, interpolation == Interpolation.LINEAR);
  }

  /** A value for each cell of any mesh. */
  public static Field onCells(String name, Mesh mesh, double[] values) {
    return MeshData.onCells(name, mesh, finite(name, values, mesh.cellCount(), "cell"));
  }

  /** A value at each vertex of any mesh, linear in its cells. */
  public static Field onVertices(String name, Mesh mesh, double[] values) {
    return MeshData.onVertices(name, mesh, finite(name, values, mesh.vertexCount(), "vertex"));
  }

  /**
   * Values at distinct points with two or three coordinates each. Linear data cover the points'
   * convex hull, and nearest ones all space.
   */
  public static Field points(
      String name,
      int dimension,
      double[] coordinates,
      double[] values,
      Interpolation interpolation) {
    if ((dimension != 2 && dimension != 3) || values.length == 0) {
      throw new InputException(name + ": give at least one point, with 2 or 3 coordinates");
    }
    double[] own = finite(name, values, values.length, "point");
    PointTree points =
        new PointTree(
            dimension, finite(name, coordinates, dimension * values.length, "coordinate"));
    double[] spacings = IntStream.range(0, own.length).mapToDouble(points::spacing).toArray();
    for (int point = 0; point < own.length; point++) {
      if (spacings[point] == 0) {
        throw new InputException(
            name + " has the point " + Box.words(points.at(point)) + " twice; keep one value");
      }
    }
    return interpolation == Interpolation.NEAREST
        ? new NearestField(points, own)
        : new Delaunay(points, spacings).interpolate(name, own);
  }

  /**
   * A function of u that is linear between rows. The arguments must rise or fall throughout. A run
   * refuses a solution outside their range.
   */
  public static Coefficient table(String name, double[] arguments, double[] values) {
    return new Table(
        name,
        finite(name, arguments, arguments.length, "row"),
        finite(name, values, arguments.length, "row"));
  }

  private static double[] finite(String name, double[] values, int count, String item) {
    if (values.length != count) {
      throw new InputException(
          name + " has " + values.length + " numbers, not " + count + "; give one per " + item);
    }
    for (int k = 0; k < count; k++) {
      if (!Double.isFinite(values[k])) {
        throw new InputException(
            name + " has no finite number for " + item + " " + (k + 1) + "; fill it in");
      }
    }
    return values.clone();
  }
}
