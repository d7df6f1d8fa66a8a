package org.dualcell.engine.shape;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.Vectors;

/** The zeros of a linear combination of a few functions, fitted to points by least squares. */
final class AlgebraicFit {
  /** The fit takes so many of the points, and is checked against all. */
  private static final int MOST_POINTS = 300;

  /** Gauss-Newton from an algebraic fit reaches rounding in fewer, or not at all. */
  private static final int MOST_STEPS = 30;

  /** The step of differences, in the frame's units. Its error only tilts the projection. */
  private static final double STEP = 1e-5;

  /** A coefficient below this share of the others is taken as 0 when the shape is named. */
  private static final double NEGLIGIBLE = 1e-6;

  /** A family of shapes, in a frame's coordinates (s, t, w), with r = hypot(s, t). */
  enum Family {
    /** Circles, or cylinders along the axis. */
    CIRCLE,
    /** Conics, or their cylinders along the axis. */
    CONIC,
    /** Cones about the axis. */
    CONE,
    SPHERE,
    /** Tori about the axis. */
    TORUS,
    QUADRIC,
    /** Darboux cyclides, among which are all tori. */
    CYCLIDE;

    double[] terms(Point at) {
      double s = at.x();
      double t = at.y();
      double w = at.z();
      double rr = s * s + t * t;
      double q = rr + w * w;
      return switch (this) {
        case CIRCLE -> new double[] {rr, s, t, 1};
        case CONIC -> new double[] {s * s, s * t, t * t, s, t, 1};
        case CONE -> new double[] {Math.sqrt(rr), w, 1};
        case SPHERE -> new double[] {q, s, t, w, 1};
        case TORUS -> new double[] {q, Math.sqrt(rr), w, 1};
        case QUADRIC -> new double[] {s * s, t * t, w * w, s * t, s * w, t * w, s, t, w, 1};
        case CYCLIDE ->
            new double[] {
              q * q, q * s, q * t, q * w, s * s, t * t, w * w, s * t, s * w, t * w, s, t, w, 1
            };
      };
    }
  }

  final Family family;
  final Frame frame;

  /** How far the farthest point is from the shape. */
  final double miss;

  /** How far the points are from the best other shape of the family, roughly. */
  final double runnerUp;

  private final double[] coefficients;

  AlgebraicFit(Family family, Frame frame, List<Point> points) {
    this.family = family;
    this.frame = frame;
    int count = Math.min(MOST_POINTS, points.size());
    double[][] rows = new double[count][];
    Arrays.setAll(
        rows, k -> family.terms(frame.local(points.get((int) ((long) k * points.size() / count)))));
    Dense.NullVector best = Dense.nullVector(rows);
    coefficients = best.vector();
    runnerUp = frame.scale() * best.nextValue() / Math.sqrt(count);
    double most = 0;
    for (Point point : points) {
      Point local = frame.local(point);
      most = Math.max(most, Math.abs(value(local)) / gradient(local).length());
    }
    miss = frame.scale() * most;
  }

  private double value(Point local) {
    return Vectors.dot(coefficients, family.terms(local), 0, coefficients.length);
  }

  private Point gradient(Point local) {
    return new Point(
        slope(local, new Point(1, 0, 0)),
        slope(local, new Point(0, 1, 0)),
        slope(local, new Point(0, 0, 1)));
  }

  private double slope(Point local, Point axis) {
    return (value(local.plus(STEP, axis)) - value(local.plus(-STEP, axis))) / (2 * STEP);
  }

  /** The gradient of the combination at a point in space; it is normal to the shape. */
  Point normal(Point point) {
    return frame.direction(gradient(frame.local(point)));
  }

  /** Newton's method along the gradient. */
  Point project(Point point) {
    Point start = frame.local(point);
    Point local = start;
    for (int step = 0; step < MOST_STEPS; step++) {
      Point gradient = gradient(local);
      Point change = gradient.times(-value(local) / gradient.dot(gradient));
      if (!Double.isFinite(change.length())) {
        break;
      }
      local = local.plus(change);
      if (change.length() < 1e-9) { // the next step would be its square
        break;
      }
    }
    return point.plus(frame.scale(), frame.direction(local.minus(start)));
  }

  /** The same for a curve in the frame's plane. */
  Point projectInPlane(Point point) {
    return project(point.plus(-point.minus(frame.origin()).dot(frame.axis()), frame.axis()));
  }

  /** The centre of a circle or a sphere. */
  Point centre() {
    return frame.origin().plus(frame.scale(), frame.direction(localCentre()));
  }

  private Point localCentre() {
    return new Point(
            coefficients[1], coefficients[2], family == Family.SPHERE ? coefficients[3] : 0)
        .times(-0.5 / coefficients[0]);
  }

  /** The radius of a circle, a cylinder or a sphere; 0 for other shapes. */
  double radius() {
    return family == Family.CIRCLE || family == Family.SPHERE
        ? frame.scale() * Math.sqrt(-value(localCentre()) / coefficients[0])
        : 0;
  }

  /** The shape's name, as a curve or as a surface. */
  String kind(boolean curve) {
    return switch (family) {
      case CIRCLE -> curve ? "circle" : "cylinder";
      case CONIC -> curve ? conic() : "quadric";
      case TORUS ->
          Math.abs(coefficients[1]) < NEGLIGIBLE * Math.abs(coefficients[0]) ? "sphere" : "torus";
      case CYCLIDE -> "torus";
      default -> family.name().toLowerCase(Locale.ROOT);
    };
  }

  private String conic() {
    double discriminant = coefficients[1] * coefficients[1] - 4 * coefficients[0] * coefficients[2];
    return Math.abs(discriminant) < NEGLIGIBLE * Vectors.dot(coefficients, coefficients, 0, 3)
        ? "parabola"
        : discriminant < 0 ? "ellipse" : "hyperbola";
  }
}
