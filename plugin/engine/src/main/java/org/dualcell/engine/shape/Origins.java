package org.dualcell.engine.shape;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.dualcell.Mesh;
import org.dualcell.ShapeSamples;

/** The sampled facets from which the facets around each vertex and edge of a mesh come. */
public final class Origins {
  private final Map<Integer, int[]> ofVertex = new LinkedHashMap<>();
  private final Map<Edge, int[]> ofEdge = new LinkedHashMap<>();

  /** The vertices of each facet that was taken, and lastly its origin. */
  final List<int[]> facets = new ArrayList<>();

  /**
   * Gathers them.
   *
   * @param number the number by which each of the mesh's vertices is to be known
   * @param chosen the sampled facets whose pieces count
   */
  public Origins(Mesh mesh, ShapeSamples samples, IntUnaryOperator number, IntPredicate chosen) {
    int dimension = mesh.dimension();
    for (int k = 0; k < samples.sides().length; k++) {
      int side = samples.sides()[k];
      int origin = samples.origins()[k];
      if (!chosen.test(origin)) {
        continue;
      }
      int[] facet = new int[dimension + 1];
      Arrays.setAll(
          facet,
          index ->
              index == dimension
                  ? origin
                  : number.applyAsInt(
                      mesh.vertex(side / (dimension + 1), (side + 1 + index) % (dimension + 1))));
      facets.add(facet);
      for (int index = 0; index < dimension; index++) {
        ofVertex.merge(facet[index], new int[] {origin}, Origins::union);
        ofEdge.merge(
            Edge.of(facet[index], facet[(index + 1) % dimension]),
            new int[] {origin},
            Origins::union);
      }
    }
  }

  private static int[] union(int[] known, int[] single) {
    for (int origin : known) {
      if (origin == single[0]) {
        return known;
      }
    }
    int[] more = Arrays.copyOf(known, known.length + 1);
    more[known.length] = single[0];
    return more;
  }

  /** By vertex. */
  public Map<Integer, int[]> ofVertices() {
    return ofVertex;
  }

  Map<Edge, int[]> ofEdges() {
    return ofEdge;
  }
}
