package org.dualcell;

import java.util.Arrays;
import java.util.List;

/**
 * What is known of the true shape of a mesh's boundary and interfaces: the facets of the first
 * mesh, and what its file said of them. Refined meshes keep the same samples, so all have the same
 * shape, and it is no better known on a finer one. The arrays are lent, not copied: do not change
 * them.
 *
 * @param source how much the samples say
 * @param dimension 2 or 3
 * @param points {@code dimension} coordinates per point; all points lie on the shape
 * @param facets {@code dimension} points per sampled facet, in either orientation
 * @param entities by sampled facet: if positive, its CAD curve or surface; otherwise a group of
 *     facets that have the same parts and regions
 * @param corners the points at which CAD curves end; none if the file does not tell
 * @param edges for each edge with nodes of higher order, its points from one end to the other
 * @param sides the present mesh's facets on the boundary, between regions or with a tag, ascending.
 *     Each is {@code cell * (dimension + 1) + opposite corner}, for the lower-numbered cell.
 * @param origins for each of those, the sampled facet of which it is a piece
 */
public record ShapeSamples(
    Source source,
    int dimension,
    double[] points,
    int[] facets,
    int[] entities,
    int[] corners,
    List<int[]> edges,
    int[] sides,
    int[] origins) {

  /** What says that the points lie on curves. */
  public enum Source {
    /** Only nodes of higher order, if there are any. */
    VERTICES,
    /** A mesher that follows CAD entities. */
    MESHER,
    /** The user, by {@link ShapeMode#SMOOTH}. */
    SMOOTH
  }

  /** Refuses arrays that do not fit together. */
  public ShapeSamples {
    edges = List.copyOf(edges);
    int count = points.length / Math.max(1, dimension);
    if (dimension < 1
        || dimension > 3
        || facets.length != dimension * entities.length
        || sides.length != origins.length
        || !Arrays.stream(points).allMatch(Double::isFinite)
        || !below(facets, count)
        || !below(corners, count)
        || !below(origins, entities.length)
        || !edges.stream().allMatch(edge -> edge.length > 2 && below(edge, count))) {
      throw new InputException("the samples of the shape refer to points or facets that they lack");
    }
  }

  private static boolean below(int[] indices, int bound) {
    return Arrays.stream(indices).allMatch(index -> index >= 0 && index < bound);
  }

  /**
   * The mesh's own samples; if it has none, its facets as they are, with nothing said of them. Then
   * a sampled facet has the points of the corners that follow its side's, in turn.
   */
  public static ShapeSamples of(Mesh mesh) {
    return mesh.shapeSamples().orElseGet(() -> Sides.sample(mesh));
  }

  /**
   * The samples of a mesh, for another that has the same domain and regions, such as a refinement.
   */
  public static ShapeSamples inherited(Mesh parent, Mesh mesh) {
    ShapeSamples known = of(parent);
    SideTree tree = new SideTree(parent, known.sides);
    int[] sides = Sides.of(mesh);
    return new ShapeSamples(
        known.source,
        known.dimension,
        known.points,
        known.facets,
        known.entities,
        known.corners,
        known.edges,
        sides,
        Arrays.stream(sides)
            .map(side -> known.origins[tree.nearest(Sides.centroid(mesh, side))])
            .toArray());
  }

  /** These samples with other knowledge of the same facets; the first points must be the same. */
  public ShapeSamples knowing(
      Source newSource,
      double[] newPoints,
      int[] newEntities,
      int[] newCorners,
      List<int[]> newEdges) {
    return new ShapeSamples(
        newSource, dimension, newPoints, facets, newEntities, newCorners, newEdges, sides, origins);
  }
}
