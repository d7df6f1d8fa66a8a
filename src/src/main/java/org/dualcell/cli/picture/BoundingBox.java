package org.dualcell.cli.picture;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dualcell.Mesh;

/** The least box along the axes that holds a mesh. */
public record BoundingBox(double[] low, double[] high) {
  /** Takes time in proportion to the vertices. */
  public static BoundingBox of(Mesh mesh) {
    double[] low = new double[mesh.dimension()];
    Arrays.setAll(low, axis -> mesh.coordinate(0, axis));
    double[] high = low.clone();
    for (int vertex = 1; vertex < mesh.vertexCount(); vertex++) {
      for (int axis = 0; axis < low.length; axis++) {
        low[axis] = Math.min(low[axis], mesh.coordinate(vertex, axis));
        high[axis] = Math.max(high[axis], mesh.coordinate(vertex, axis));
      }
    }
    return new BoundingBox(low, high);
  }

  static char name(int axis) {
    return "xyz".charAt(axis);
  }

  /** Its length along an axis. */
  public double extent(int axis) {
    return high[axis] - low[axis];
  }

  /** Where a coordinate lies, from 0 to 1. */
  public double share(int axis, double coordinate) {
    return (coordinate - low[axis]) / extent(axis);
  }

  /** The length of each side as it is drawn, over the longest's: a very short one is stretched. */
  public double[] proportions() {
    double longest = IntStream.range(0, low.length).mapToDouble(this::extent).max().orElseThrow();
    return IntStream.range(0, low.length)
        .mapToDouble(
            axis -> extent(axis) / longest * Math.ceil(Camera.THINNEST * longest / extent(axis)))
        .toArray();
  }

  double middle(int axis) {
    return low[axis] + extent(axis) / 2;
  }

  /** A coordinate, to a ten-thousandth of the extent however far the mesh is from the origin. */
  String brief(int axis, double coordinate) {
    BigDecimal rounded =
        BigDecimal.valueOf(coordinate)
            .setScale(4 - (int) Math.floor(Math.log10(extent(axis))), RoundingMode.HALF_EVEN)
            .stripTrailingZeros();
    return rounded.toPlainString();
  }

  /** Its range along each axis, in words. */
  public String describe() {
    return IntStream.range(0, low.length)
        .mapToObj(
            axis ->
                name(axis) + " from " + brief(axis, low[axis]) + " to " + brief(axis, high[axis]))
        .collect(Collectors.joining(", "));
  }
}
