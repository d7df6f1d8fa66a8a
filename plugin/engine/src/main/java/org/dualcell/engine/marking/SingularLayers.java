package org.dualcell.engine.marking;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dualcell.engine.shape.Point;

/**
 * Finds the ridges and walls along which a level's error is singular, or lies in a layer.
 *
 * @param features the ridges, if there are any, and then the walls
 */
record SingularLayers(ErrorMap map, Singularities.Suspects suspects, List<Features> features) {
  /**
   * Cells whose terms fall faster than this hold no layer. In 3D they are left to the cuts, since a
   * wall's rings run on through all those of its ridges.
   */
  private static final double RESOLVED = 0.9;

  /** Those whose terms fall more slowly than this hold a layer, and not just a singular ridge. */
  private static final double UNRESOLVED = 0.35;

  /**
   * The ridges of a solid. On a coarse mesh all cells of a wall touch its rim, which must not take
   * their layer's error; so walls with such a layer come with them.
   */
  List<List<Integer>> ridges() {
    if (features.size() < 2) {
      return List.of();
    }
    List<List<Integer>> ridges = layered(features.get(0));
    List<List<Integer>> walls = layered(features.get(1));
    boolean singular = map.decay(ridges) >= UNRESOLVED;
    return Stream.concat(
            ridges.stream().filter(ridge -> singular || knownRidge(ridge)),
            map.decay(walls) < UNRESOLVED ? walls.stream() : Stream.empty())
        .toList();
  }

  /** The walls, once the ridges have claimed their cells; a quadratic's decay is not believed. */
  List<List<Integer>> walls(int degree) {
    List<List<Integer>> walls =
        features.isEmpty() ? List.of() : layered(features.get(features.size() - 1));
    return features.size() > 1 && degree > 2 && map.decay(walls) > RESOLVED ? List.of() : walls;
  }

  private List<List<Integer>> layered(Features own) {
    return own.directions.keySet().stream()
        .filter(simplex -> simplex.stream().mapToDouble(map::errorAt).sum() > map.least)
        .filter(map::across)
        .filter(simplex -> knownRidge(simplex) || map.dominant(simplex, own.around(simplex)))
        .toList();
  }

  /**
   * A ridge that has been graded stays singular, though its rings' own error may hide that. So is
   * the edge at which a flow meets a graded wall; later rings would not reach through that wall's.
   */
  boolean knownRidge(List<Integer> simplex) {
    return simplex.size() == 2
        && graded(simplex, before -> true)
        && !map.wall(simplex)
        && (graded(simplex, Singularities.Graded::onRidge)
            || (crossed(simplex)
                && features.get(1).at(simplex.get(0)).stream()
                    .filter(side -> side.containsAll(simplex) && graded(side, before -> true))
                    .anyMatch(side -> !map.across(side))));
  }

  /** Whether the flow goes more across a ridge than along it. */
  private boolean crossed(List<Integer> ridge) {
    Point flow = suspects.flow().apply(map.stars.having(ridge)[0]);
    Point along = Point.of(map.mesh, ridge.get(1)).minus(Point.of(map.mesh, ridge.get(0)));
    return flow.cross(along).length() > Math.abs(flow.dot(along));
  }

  private boolean graded(List<Integer> simplex, Predicate<Singularities.Graded> how) {
    return simplex.stream()
        .map(vertex -> suspects.history().get(Point.of(map.mesh, vertex)))
        .allMatch(before -> before != null && how.test(before));
  }
}
