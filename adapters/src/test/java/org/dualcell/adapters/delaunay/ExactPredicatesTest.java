package org.dualcell.adapters.delaunay;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ExactPredicatesTest {
  private static BigDecimal minus(double a, double b) {
    return new BigDecimal(a).subtract(new BigDecimal(b));
  }

  private static BigDecimal cross(double[] p, int a, int b, double x, double y) {
    return minus(p[a], x)
        .multiply(minus(p[b + 1], y))
        .subtract(minus(p[a + 1], y).multiply(minus(p[b], x)));
  }

  @Test
  void pointsNearlyOnALineHaveTheExactOrientation() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 2000; trial++) {
      double[] p = random.doubles(4, -10, 10).toArray();
      double share = random.nextDouble();
      double x = p[0] + share * (p[2] - p[0]);
      double y = p[1] + share * (p[3] - p[1]);
      assertThat((int) Math.signum(ExactPredicates.orientation(x, y, p[0], p[1], p[2], p[3])))
          .isEqualTo(cross(p, 0, 2, x, y).signum());
    }
  }

  @Test
  void pointsNearlyOnACircleAreOnTheExactSide() {
    SplittableRandom random = new SplittableRandom(2);
    for (int trial = 0; trial < 2000; trial++) {
      double[] p = new double[8];
      for (int k = 0; k < 4; k++) {
        double angle = (k + random.nextDouble()) * Math.PI / 2;
        p[2 * k] = 0.3 + Math.cos(angle);
        p[2 * k + 1] = 0.7 + Math.sin(angle);
      }
      BigDecimal exact = BigDecimal.ZERO;
      for (int k = 0; k < 6; k += 2) {
        BigDecimal lift = minus(p[k], p[6]).pow(2).add(minus(p[k + 1], p[7]).pow(2));
        exact = exact.add(lift.multiply(cross(p, (k + 2) % 6, (k + 4) % 6, p[6], p[7])));
      }
      assertThat(
              (int)
                  Math.signum(
                      ExactPredicates.inCircle(p[6], p[7], p[0], p[1], p[2], p[3], p[4], p[5])))
          .isEqualTo(exact.signum());
    }
  }
}
