package org.dualcell.adapters.draft;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.ShapeSamples;
import org.jspecify.annotations.Nullable;

/**
 * Collects what a file says of the true shape, and gives it to the mesh as {@link ShapeSamples}.
 */
final class ShapeEvidence {

  final CadEntities entities = new CadEntities();

  final EdgeNodes edgeNodes = new EdgeNodes();

  private double @Nullable [] stored;

  /**
   * The file's nodes.
   *
   * @param ofVertex the node of each vertex
   * @param place the coordinates that any node has in the mesh
   */
  record Nodes(int[] ofVertex, IntFunction<double[]> place) {}

  void stored(double[] numbers) {
    stored = numbers;
  }

  /** The mesh with what is known of its shape. Call it once. */
  Mesh attachTo(Mesh mesh, Nodes nodes, Elements facets, Consumer<String> warnings) {
    double[] numbers = stored;
    if (numbers != null) {
      Optional<ShapeSamples> kept =
          numbers.length == 0 ? Optional.empty() : StoredShape.decode(numbers, mesh);
      if (numbers.length > 0 && kept.isEmpty()) {
        warnings.accept(
            "the shape that was stored with the mesh no longer fits it, and was left out; if parts"
                + " are curved, say so under [geometry]");
      }
      return kept.map(mesh::withShape).orElse(mesh);
    }
    if (edgeNodes.isEmpty() && !entities.present()) {
      return mesh;
    }
    ShapeSamples plain = ShapeSamples.of(mesh);
    int dimension = mesh.dimension();
    int[] nodeOfPoint = new int[plain.points().length / dimension];
    for (int k = 0; k < plain.facets().length; k++) {
      int side = plain.sides()[k / dimension];
      nodeOfPoint[plain.facets()[k]] =
          nodes
              .ofVertex[
              mesh.vertex(side / (dimension + 1), (side + 1 + k % dimension) % (dimension + 1))];
    }
    DoubleStream.Builder points = DoubleStream.builder();
    Arrays.stream(plain.points()).forEach(points);
    List<int[]> edges = edgeNodes.onFacets(plain, nodeOfPoint, nodes.place, points);
    return mesh.withShape(
        plain.knowing(
            entities.present() ? ShapeSamples.Source.MESHER : ShapeSamples.Source.VERTICES,
            points.build().toArray(),
            entities.genuine(dimension) ? entitiesOf(plain, nodeOfPoint, facets) : plain.entities(),
            IntStream.range(0, nodeOfPoint.length)
                .filter(point -> entities.isCorner(nodeOfPoint[point]))
                .toArray(),
            edges));
  }

  /** The entity of each facet: by its nodes, so that it need not be listed, or else as listed. */
  private int[] entitiesOf(ShapeSamples plain, int[] nodeOfPoint, Elements facets) {
    int dimension = plain.dimension();
    Map<List<Integer>, Integer> listed = new HashMap<>();
    for (int facet = 0; facet < facets.count(); facet++) {
      int[] nodes = facets.simplices(facet);
      for (int first = 0; first < nodes.length; first += dimension) {
        listed.put(
            key(Arrays.copyOfRange(nodes, first, first + dimension)),
            entities.ofElement(dimension - 1, facet));
      }
    }
    int[] found = plain.entities().clone();
    for (int facet = 0; facet < found.length; facet++) {
      int[] nodes = new int[dimension];
      for (int k = 0; k < dimension; k++) {
        nodes[k] = nodeOfPoint[plain.facets()[dimension * facet + k]];
      }
      int entity = listed.getOrDefault(key(nodes), 0);
      entity = entity > 0 ? entity : entities.holding(dimension - 1, nodes);
      found[facet] = entity > 0 ? entity : found[facet];
    }
    return found;
  }

  /** The same for any order of two or three indices. */
  static List<Integer> key(int... indices) {
    int[] sorted = indices.clone();
    Arrays.sort(sorted);
    return List.of(sorted[0], sorted[1], sorted[sorted.length - 1]);
  }
}
