package org.dualcell.engine.marking;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dualcell.engine.shape.Point;

/**
 * Finds the vertices at which a level's error is singular.
 *
 * @param features the ridges and walls, if cells may be stretched along those
 */
record SingularVertices(ErrorMap map, Singularities.Suspects suspects, List<Features> features) {
  /** A vertex is blamed for a neighbour's error if it has so many times as much. */
  private static final double MORE = 1.5;

  IntStream find() {
    Set<Integer> poles = suspects.poles().stream().boxed().collect(Collectors.toSet());
    return IntStream.concat(
            suspects.poles().stream()
                .filter(pole -> map.errorAt(pole) > map.least)
                .filter(pole -> map.outweighs(pole, poles)),
            map.stars
                .peaks(map.errors)
                .filter(peak -> map.errorAt(peak) > map.least)
                .flatMap(
                    peak ->
                        IntStream.of(culprit(peak))
                            .filter(own -> map.dominant(peak) || map.dominant(own)))
                .filter(vertex -> !chased(vertex) && !inLayer(vertex)))
        .distinct();
  }

  /**
   * The error of a few cells shows at any of their corners, and its mean most at that with the
   * fewest cells. The cause is a pole or a junction among them, or else a corner that has much
   * more.
   */
  private int culprit(int peak) {
    double own = map.errorAt(peak);
    return map.stars
        .at(peak)
        .flatMap(map.stars::verticesOf)
        .distinct()
        .filter(
            other ->
                other == peak
                    || ErrorMap.sum(map.errors, map.stars.having(List.of(peak, other))) > own / 2)
        .boxed()
        .max(
            Comparator.comparing((Integer other) -> suspects.poles().get(other))
                .thenComparing(other -> suspects.junctions().get(other))
                .thenComparingDouble(other -> other == peak ? MORE * own : map.errorAt(other)))
        .orElseThrow();
  }

  /**
   * Whether the last grading has only moved the error here from a vertex nearby. Then it lies in
   * one cell that the rings do not cut, and no vertex is to blame.
   */
  private boolean chased(int vertex) {
    Point place = Point.of(map.mesh, vertex);
    return !suspects.history().containsKey(place)
        && suspects.history().entrySet().stream()
            .anyMatch(
                old ->
                    old.getKey().distance(place) < old.getValue().reach()
                        && map.errorAt(vertex) > old.getValue().error() / 2);
  }

  /**
   * Whether a vertex is only the worst of a layer, and is left to that: of a smooth ridge or wall
   * in 3D, or in 2D of one inside the domain.
   */
  private boolean inLayer(int vertex) {
    if (map.mesh.dimension() < 3) {
      return features.stream().anyMatch(walls -> walls.at(vertex).isEmpty())
          && !suspects.poles().get(vertex);
    }
    return features.stream()
        .filter(own -> !own.at(vertex).isEmpty())
        .limit(1)
        .anyMatch(own -> own.smoothAt(vertex) && own.at(vertex).stream().anyMatch(map::across));
  }
}
