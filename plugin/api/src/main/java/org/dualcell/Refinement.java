package org.dualcell;

import java.util.Arrays;

/**
 * A refined mesh, and where its cells, facets and vertices lie in the mesh it came from. The two
 * meshes cover the same domain, but need not be nested. In a refinement that a {@link Run} returns,
 * vertices have moved onto curved parts, and so may lie beside their hosts.
 */
public final class Refinement {
  private final Mesh parent;
  private final Mesh mesh;
  private final int[] vertexHosts;
  private final int[] cellParents;
  private final int[] facetParents;

  private Refinement(
      Mesh parent, Mesh mesh, int[] vertexHosts, int[] cellParents, int[] facetParents) {
    this.parent = parent;
    this.mesh = mesh;
    this.vertexHosts = vertexHosts;
    this.cellParents = cellParents;
    this.facetParents = facetParents;
  }

  /**
   * Builds the refined mesh, whose cells and facets take the tags of their parents.
   *
   * @param parent the mesh that was refined
   * @param coordinates the new mesh's vertices
   * @param vertexHosts for each of them, a parent cell that holds it
   * @param cells the new mesh's cells
   * @param cellParents for each of them, a parent cell of the same regions that overlaps it
   * @param facets the vertices of all pieces of the parent's numbered facets
   * @param facetParents for each piece, the parent's facet that it lies in
   * @throws InputException if the arrays form no mesh, or its boundary has a facet without a parent
   */
  public static Refinement of(
      Mesh parent,
      double[] coordinates,
      int[] vertexHosts,
      int[] cells,
      int[] cellParents,
      int[] facets,
      int[] facetParents) {
    int dimension = parent.dimension();
    checkRange("vertexHosts", vertexHosts, coordinates.length / dimension, parent.cellCount());
    checkRange("cellParents", cellParents, cells.length / (dimension + 1), parent.cellCount());
    checkRange("facetParents", facetParents, facets.length / dimension, parent.facetCount());
    Simplices simplices =
        new Simplices(
            dimension, coordinates.clone(), cells.clone(), cell -> "refined cell " + cell);
    int[] listed = simplices.sidesOf(facets);
    int[] facetSides = simplices.facetSides(listed);
    if (listed.length != facetSides.length
        || Arrays.stream(listed).anyMatch(side -> side < 0)
        || Arrays.stream(listed).distinct().count() != listed.length) {
      throw new InputException(
          "the refined mesh is not conforming, or its facets are not listed once each");
    }
    int[] numbers = simplices.facetsOf(listed, facetSides);
    int[] parentOfFacet = new int[facetSides.length];
    for (int k = 0; k < numbers.length; k++) {
      parentOfFacet[numbers[k]] = facetParents[k];
    }
    Mesh mesh =
        new Mesh(
            simplices,
            parent.regions(),
            parent.cellTags.inheritedBy(cellParents),
            parent.boundaries(),
            facetSides,
            parent.facetTags.inheritedBy(parentOfFacet));
    return new Refinement(parent, mesh, vertexHosts.clone(), cellParents.clone(), parentOfFacet);
  }

  private static void checkRange(String name, int[] indices, int length, int bound) {
    boolean valid = indices.length == length;
    for (int index : indices) {
      valid &= index >= 0 && index < bound;
    }
    if (!valid) {
      throw new InputException(name + " must hold " + length + " numbers from 0 to " + (bound - 1));
    }
  }

  /** This refinement, whose mesh has knowledge of its shape; see {@link Mesh#withShape}. */
  public Refinement withShape(ShapeSamples samples) {
    return new Refinement(parent, mesh.withShape(samples), vertexHosts, cellParents, facetParents);
  }

  /** The mesh that was refined. */
  public Mesh parent() {
    return parent;
  }

  /** The refined mesh. */
  public Mesh mesh() {
    return mesh;
  }

  /** A cell of the parent that holds a vertex of the refined mesh. */
  public int vertexHost(int vertex) {
    return vertexHosts[vertex];
  }

  /** A cell of the parent, in the same regions, that overlaps a cell of the refined mesh. */
  public int cellParent(int cell) {
    return cellParents[cell];
  }

  /** The facet of the parent that holds a facet of the refined mesh. */
  public int facetParent(int facet) {
    return facetParents[facet];
  }

  /** Interpolates values at the parent's vertices linearly to the refined mesh's vertices. */
  public double[] transfer(double[] values) {
    Solution field = Solution.of(parent, values);
    double[] point = new double[mesh.dimension()];
    double[] transferred = new double[mesh.vertexCount()];
    for (int vertex = 0; vertex < transferred.length; vertex++) {
      System.arraycopy(mesh.simplices.coordinates, vertex * point.length, point, 0, point.length);
      transferred[vertex] = field.valueIn(vertexHosts[vertex], point);
    }
    return transferred;
  }
}
