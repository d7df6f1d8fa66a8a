package org.dualcell.engine.shape;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A chain with the curve that it lies on.
 *
 * @param chain all its points
 * @param samples those of them that lie on the curve; the others divide its chords
 * @param evidence what says that it is a curve
 * @param fit a circle or a conic through the samples; null if there is none
 * @param confirmed whether more speaks for the fit than that it has the freedom to fit
 */
record Curve(
    Chain chain, Chain samples, Evidence evidence, @Nullable AlgebraicFit fit, boolean confirmed) {
  /** A circle has three degrees of freedom, and four points may lie on one by symmetry. */
  static final int CIRCLE_POINTS = 5;

  /** Likewise, a conic has five. */
  static final int CONIC_POINTS = 7;

  /** The circle or conic that passes through the points to within their tolerance, if any. */
  static Optional<AlgebraicFit> fit(
      AlgebraicFit.Family family, SampledFacets facets, int[] indices) {
    List<Point> points = facets.points(indices);
    Frame frame = Frame.amid(points);
    double tolerance = facets.tolerance(points.get(0).distance(points.get(1)), frame.scale());
    return frame.thickness(points) > tolerance
        ? Optional.empty()
        : Optional.of(new AlgebraicFit(family, frame, points)).filter(fit -> fit.miss <= tolerance);
  }

  Curve confirmedAs(AlgebraicFit shape) {
    return new Curve(chain, samples, evidence, shape, true);
  }

  /** The unit tangent of the fit at a point; 0 without a fit. */
  Point tangent(Point point) {
    return fit == null ? Point.ZERO : fit.normal(point).cross(fit.frame.axis()).unit();
  }

  String kind() {
    return fit == null || !confirmed ? "smooth curve" : fit.kind(true);
  }

  double radius() {
    return fit == null || !confirmed ? 0 : fit.radius();
  }

  /** The manifold of each step of the chain. */
  List<Manifold> manifolds(SampledFacets facets) {
    List<Point> points = facets.points(samples.points());
    IntFunction<Manifold> ofSample =
        fit == null
            ? new LocalInterpolant(points, samples.closed())::manifold
            : step -> fitted(fit, facets, points, step);
    List<Manifold> manifolds = new ArrayList<>();
    for (int step = 0, sample = 0; step < chain.steps(); step++) {
      manifolds.add(
          chain.at(step) == samples.at(sample)
              ? ofSample.apply(sample++)
              : manifolds.get(step - 1));
    }
    return manifolds;
  }

  private Manifold fitted(AlgebraicFit shape, SampledFacets facets, List<Point> points, int step) {
    double deviation = facets.deviation(shape.miss, shape.frame.scale());
    if (confirmed) {
      return new Manifold(shape::projectInPlane, deviation, Manifold.Basis.RECOGNISED);
    }
    Point middle = points.get(step).towards(points.get(step + 1), 0.5);
    double sag = shape.project(middle).distance(middle);
    return new Manifold(
        shape::projectInPlane,
        deviation + LocalInterpolant.leastShare(points.size()) * sag,
        Manifold.Basis.RECONSTRUCTED);
  }
}
