package org.dualcell.engine.refine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.dualcell.Mesh;
import org.dualcell.engine.refine.Complex.Member;
import org.dualcell.engine.shape.Point;

/**
 * Bundles the rays that leave each vertex of a smooth wall into the steepest. Its rings are then
 * prisms on the wall's own triangles, whatever the mesh is like behind it.
 */
final class Prisms {
  /** The cosine of the greatest angle to a wall's normal at which a ray may carry its prisms. */
  private static final double STEEP = 0.5;

  /** Rays that differ by more than this factor cross thin cells, which stand in columns already. */
  private static final double THIN = 3;

  /** What the prisms leave of a cell has at least this share of its measure. */
  private static final double LEAST_REST = 0.1;

  /** If a lower first prism than this would be needed, its rays are better left apart. */
  private static final int MOST_SKIPPED = 2;

  private final Mesh mesh;
  private final Rays rays;

  Prisms(Mesh mesh, Rays rays) {
    this.mesh = mesh;
    this.rays = rays;
  }

  void raise() {
    rays.group(ray -> ray.inner).forEach(star -> sidesOf(star).forEach(this::raise));
    for (boolean lowered = true; lowered; ) {
      lowered = rays.touching.stream().filter(this::lowerIfCramped).count() > 0;
    }
  }

  /** Parts the rays of a vertex into the sets that cells join: an inner wall has two. */
  private List<List<Ray>> sidesOf(List<Ray> star) {
    List<List<Ray>> sides = new ArrayList<>();
    for (List<Ray> left = new ArrayList<>(star); !left.isEmpty(); ) {
      List<Ray> side = new ArrayList<>(List.of(left.remove(0)));
      for (int k = 0; k < side.size(); k++) {
        List<Member> cells = rays.touching.around(side.get(k).inner, side.get(k).outer);
        left.stream()
            .filter(ray -> cells.stream().anyMatch(cell -> cell.has(ray.outer)))
            .forEach(side::add);
        left.removeAll(side);
      }
      sides.add(side);
    }
    return sides;
  }

  /** Bundles the rays on one side of a vertex, if that lies on a wall. */
  private void raise(List<Ray> side) {
    List<Point> normals =
        side.stream()
            .flatMap(ray -> rays.touching.around(ray.inner, ray.outer).stream())
            .filter(
                cell -> cell.vertices.length > 2 && rays.select(cell.vertices, false).length == 1)
            .map(this::normal)
            .toList();
    DoubleSummaryStatistics lengths = side.stream().mapToDouble(Ray::length).summaryStatistics();
    if (normals.isEmpty()
        || lengths.getMax() > THIN * lengths.getMin()
        || normals.stream().anyMatch(one -> normals.stream().anyMatch(n -> n.dot(one) < STEEP))) {
      return;
    }
    ToDoubleFunction<Ray> steepness =
        ray -> normals.stream().mapToDouble(ray.direction()::dot).min().orElseThrow();
    List<Ray> carriers =
        side.stream()
            .filter(ray -> ray.halvings > 0 && steepness.applyAsDouble(ray) > STEEP)
            .sorted(
                Comparator.comparingInt((Ray ray) -> -rays.facesOf(ray).size())
                    .thenComparingDouble(ray -> -steepness.applyAsDouble(ray)))
            .toList();
    for (Ray ray : side) {
      carriers.stream()
          .filter(carrier -> rays.facesOf(carrier).containsAll(rays.facesOf(ray)))
          .findFirst()
          .ifPresent(
              carrier -> {
                ray.bundle = carrier;
                ray.upright = true;
              });
    }
  }

  /** The unit normal from a cell's graded side towards its other corner. */
  private Point normal(Member cell) {
    int[] inner = rays.select(cell.vertices, true);
    Point normal = Point.normal(mesh, inner).unit();
    Ray ray = rays.between(inner[0], rays.select(cell.vertices, false)[0]);
    return normal.times(Math.signum(normal.dot(ray.direction())));
  }

  /** Lowers the first prism at one of a cell's corners if they leave too little of it; says so. */
  private boolean lowerIfCramped(Member cell) {
    int outer = rays.select(cell.vertices, false)[0];
    List<Ray> carriers = new ArrayList<>();
    Point[] corners =
        Arrays.stream(cell.vertices)
            .mapToObj(vertex -> Point.of(mesh, vertex))
            .toArray(Point[]::new);
    double whole = Point.measure(corners);
    for (int k = 0; k < corners.length; k++) {
      if (rays.leave(cell.vertices[k]) && rays.between(cell.vertices[k], outer).upright) {
        Ray carrier = rays.between(cell.vertices[k], outer).bundle;
        carriers.add(carrier);
        corners[k] = carrier.cut(1);
      }
    }
    Optional<Ray> highest =
        carriers.stream()
            .filter(
                ray ->
                    ray.skipped < Math.min(MOST_SKIPPED, ray.room - 1)
                        && Point.measure(corners) / whole < LEAST_REST)
            .max(Comparator.comparingDouble(ray -> Math.scalb(ray.length(), -ray.skipped)));
    highest.ifPresent(
        ray -> {
          ray.skipped++;
          ray.halvings = Math.max(1, ray.halvings - 1);
        });
    return highest.isPresent();
  }
}
