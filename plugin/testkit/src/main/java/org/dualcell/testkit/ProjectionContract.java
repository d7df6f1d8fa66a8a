package org.dualcell.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.dualcell.spi.Projection;
import org.junit.jupiter.api.Test;

/** What every {@link Projection} promises, tried at random points around its shape. */
public abstract class ProjectionContract {
  private static final int TRIALS = 50;

  /** Points that should be the same may differ by this share of the reach, beside rounding. */
  private static final double SAME = 1e-8;

  /** A projection may move a point, or spread two, this many times as far as the nearest would. */
  private static final double STRETCH = 4;

  /** For subclasses. */
  protected ProjectionContract() {}

  /** The projection under test. */
  protected abstract Projection projection();

  /** Some points that lie on its shape, with two or three coordinates each. */
  protected abstract List<double[]> pointsOnShape();

  /** How far from the shape it must work: more than the sag of the coarsest mesh's facets. */
  protected abstract double reach();

  /** A point of the shape stays in place. */
  @Test
  public void keepsPointsOfTheShape() {
    assertTrue(!pointsOnShape().isEmpty(), "no point on the shape is given");
    for (double[] point : pointsOnShape()) {
      assertSamePlace(point, project(point), "the image of " + Arrays.toString(point));
    }
  }

  /** An image is finite and not far away, and is its own image. */
  @Test
  public void movesNearPointsOntoTheShape() {
    for (double[] point : pointsNearShape()) {
      double[] image = project(point);
      assertTrue(
          distance(point, image) <= STRETCH * reach(),
          Arrays.toString(point) + " goes to " + Arrays.toString(image));
      assertSamePlace(image, project(image), "the second image of " + Arrays.toString(point));
    }
  }

  /** Points that are close together have images that are, so that no edge is torn apart. */
  @Test
  public void isContinuous() {
    Random random = new Random(2);
    for (double[] point : pointsNearShape()) {
      double[] other = beside(point, reach() / 100, random);
      assertTrue(
          distance(project(point), project(other))
              <= STRETCH * distance(point, other) + slack(point),
          "the images jump near " + Arrays.toString(point));
    }
  }

  /** The same point has the same image, in any order and on any thread. */
  @Test
  public void isPure() {
    Projection projection = projection();
    List<double[]> points = pointsNearShape();
    List<double[]> atOnce =
        points.parallelStream().map(point -> projection.project(point.clone())).toList();
    for (int k = points.size() - 1; k >= 0; k--) {
      assertArrayEquals(
          projection.project(points.get(k).clone()),
          atOnce.get(k),
          "the image of " + Arrays.toString(points.get(k)));
    }
  }

  private double[] project(double[] point) {
    double[] image = projection().project(point.clone());
    assertEquals(point.length, image.length, "the number of coordinates");
    return image;
  }

  private List<double[]> pointsNearShape() {
    Random random = new Random(1);
    return pointsOnShape().stream()
        .flatMap(
            point -> IntStream.range(0, TRIALS).mapToObj(trial -> beside(point, reach(), random)))
        .toList();
  }

  private static double[] beside(double[] point, double distance, Random random) {
    return Arrays.stream(point)
        .map(at -> at + distance * random.nextDouble(-1, 1) / Math.sqrt(point.length))
        .toArray();
  }

  private void assertSamePlace(double[] expected, double[] actual, String what) {
    assertArrayEquals(expected, actual, slack(expected), what);
  }

  private double slack(double[] point) {
    return SAME * reach() + 16 * Math.ulp(Arrays.stream(point).map(Math::abs).sum());
  }

  private static double distance(double[] a, double[] b) {
    return Math.sqrt(
        IntStream.range(0, a.length)
            .mapToDouble(axis -> (a[axis] - b[axis]) * (a[axis] - b[axis]))
            .sum());
  }
}
