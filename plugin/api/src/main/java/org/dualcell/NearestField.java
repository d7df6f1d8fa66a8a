package org.dualcell;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** The value of the nearest of some points. */
final class NearestField implements Field {
  /** A simplex near more points gets the bounds of all the data. */
  private static final int MOST_POINTS = 200;

  /** Two distances that differ by less than this share are equal. */
  private static final double ROUNDING = 1e-11;

  private final PointTree points;
  private final double[] values;
  private final Enclosure overall;
  private final List<Field> bisectors = new ArrayList<>();

  NearestField(PointTree points, double[] values) {
    this.points = points;
    this.values = values;
    DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
    overall = Enclosure.rough(range.getMin(), range.getMax());
    boolean few = points.count * (points.count - 1L) / 2 <= Line.MOST_FITTED;
    for (int k = 0; few && points.dimension == 2 && k < points.count * points.count; k++) {
      double[] a = points.at(k / points.count);
      double[] b = points.at(k % points.count);
      if (values[k / points.count] < values[k % points.count]) {
        bisectors.add(
            Line.normalTo((a[0] + b[0]) / 2, (a[1] + b[1]) / 2, b[0] - a[0], b[1] - a[1]));
      }
    }
  }

  @Override
  public double at(double x, double y, double z) {
    return values[points.nearest(new double[] {x, y, z}, -1)];
  }

  /** Only a point that beats the centroid's nearest at some corner can do so between them. */
  @Override
  public Optional<Enclosure> enclose(double[][] corners) {
    double[] centroid = new double[3];
    Arrays.setAll(
        centroid,
        axis -> Arrays.stream(corners).mapToDouble(at -> at[axis]).average().orElseThrow());
    int nearest = points.nearest(centroid, -1);
    double[] radius = {
      points.distance(nearest, centroid) + 2 * Box.around(corners, points.dimension).diagonal()
    };
    DoubleSummaryStatistics range = DoubleStream.of(values[nearest]).summaryStatistics();
    points.search(
        0,
        points.count,
        centroid,
        radius,
        point -> {
          if (Arrays.stream(corners)
              .anyMatch(
                  at ->
                      points.distance(point, at) < (1 - ROUNDING) * points.distance(nearest, at))) {
            range.accept(values[point]);
            radius[0] = range.getCount() > MOST_POINTS ? -1 : radius[0];
          }
        });
    return Optional.of(radius[0] < 0 ? overall : Enclosure.rough(range.getMin(), range.getMax()));
  }

  @Override
  public boolean measured() {
    return true;
  }

  @Override
  public List<Field> switches() {
    return List.copyOf(bisectors);
  }
}
