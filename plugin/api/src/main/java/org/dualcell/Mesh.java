package org.dualcell;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable, conforming mesh of segments, triangles or tetrahedra, with tagged regions and
 * boundary parts.
 *
 * <p>Every vertex belongs to a cell, every cell is positively oriented and not flat, and at most
 * two cells share a facet. Vertices and cells keep the numbers they were given; a cell of negative
 * orientation has its last two corners swapped. Parts may overlap. Hanging nodes and cells that
 * overlap without sharing a facet are not detected.
 *
 * <p>The numbered facets are all those on the boundary, followed by the interior ones that carry a
 * tag.
 */
public final class Mesh {
  final Simplices simplices;
  final TagSets cellTags;
  final TagSets facetTags;
  private final int[] facetSides;
  private final int boundaryFacetCount;
  private final List<Part> regions;
  private final List<Part> boundaries;
  private final @Nullable ShapeSamples shape;
  private final double scale;
  private volatile @Nullable CellTree tree;

  Mesh(
      Simplices simplices,
      List<Part> regions,
      TagSets cellTags,
      List<Part> boundaries,
      int[] facetSides,
      TagSets facetTags) {
    this.simplices = simplices;
    this.regions = List.copyOf(regions);
    this.cellTags = cellTags;
    this.boundaries = List.copyOf(boundaries);
    this.facetSides = facetSides;
    this.facetTags = facetTags;
    this.boundaryFacetCount = simplices.boundaryCount(facetSides);
    this.shape = null;
    this.scale = 1;
  }

  private Mesh(Mesh plain, Simplices simplices, double scale, @Nullable ShapeSamples shape) {
    this.simplices = simplices;
    this.scale = scale;
    regions = plain.regions;
    cellTags = plain.cellTags;
    boundaries = plain.boundaries;
    facetSides = plain.facetSides;
    facetTags = plain.facetTags;
    boundaryFacetCount = plain.boundaryFacetCount;
    this.shape = shape;
  }

  /** A mesh without tags; see {@link #builder}. */
  public static Mesh of(int dimension, double[] coordinates, int[] cells) {
    return builder(dimension, coordinates, cells).build();
  }

  /**
   * Starts a mesh.
   *
   * @param dimension 1, 2 or 3
   * @param coordinates {@code dimension} numbers per vertex
   * @param cells {@code dimension + 1} vertices per cell, in either orientation
   */
  public static Builder builder(int dimension, double[] coordinates, int[] cells) {
    return new Builder(dimension, coordinates, cells);
  }

  /** 1 for segments, 2 for triangles, 3 for tetrahedra. */
  public int dimension() {
    return simplices.dimension;
  }

  /** The number of vertices. */
  public int vertexCount() {
    return simplices.coordinates.length / simplices.dimension;
  }

  /** The number of cells. */
  public int cellCount() {
    return simplices.cells.length / simplices.corners;
  }

  /** One coordinate of a vertex. */
  public double coordinate(int vertex, int axis) {
    return simplices.coordinates[vertex * simplices.dimension + axis];
  }

  /** A copy of all coordinates, vertex by vertex. */
  public double[] coordinates() {
    return simplices.coordinates.clone();
  }

  /** The vertex at a corner of a cell. */
  public int vertex(int cell, int corner) {
    return simplices.cells[cell * simplices.corners + corner];
  }

  /** A copy of all cells' vertices, cell by cell. */
  public int[] cells() {
    return simplices.cells.clone();
  }

  /** The cell across the facet opposite a corner, or -1 at the boundary. */
  public int neighbor(int cell, int corner) {
    return simplices.neighbors[cell * simplices.corners + corner];
  }

  /** The length, area or volume of a cell. */
  public double measure(int cell) {
    return Math.abs(simplices.determinant(cell)) / (dimension() == 3 ? 6 : dimension());
  }

  /** The length, area or volume of the mesh. */
  public double measure() {
    return IntStream.range(0, cellCount()).mapToDouble(this::measure).sum();
  }

  /** The regions, by ascending tag. */
  public List<Part> regions() {
    return regions;
  }

  /** The boundary parts, by ascending tag. A part may hold interior facets too. */
  public List<Part> boundaries() {
    return boundaries;
  }

  /** The tags of the regions that hold a cell, ascending. The call allocates nothing. */
  public List<Integer> cellTags(int cell) {
    return cellTags.of(cell);
  }

  /** The number of boundary facets and tagged interior facets. */
  public int facetCount() {
    return facetSides.length;
  }

  /** The number of boundary facets; they have the lowest numbers. */
  public int boundaryFacetCount() {
    return boundaryFacetCount;
  }

  /** The cell that has a facet; of two, the lower-numbered. */
  public int facetCell(int facet) {
    return facetSides[facet] / simplices.corners;
  }

  /** The corner of {@link #facetCell} that lies opposite a facet. */
  public int facetCorner(int facet) {
    return facetSides[facet] % simplices.corners;
  }

  /**
   * One of a facet's {@code dimension} vertices. In their order, {@link #facetCell} lies to the
   * left of an edge, and behind a triangle that is seen anticlockwise.
   */
  public int facetVertex(int facet, int index) {
    int corner = facetCorner(facet);
    int step = dimension() == 3 && corner % 2 == 1 ? 3 - index : 1 + index;
    return vertex(facetCell(facet), (corner + step) % simplices.corners);
  }

  /** The tags of the boundary parts that hold a facet, ascending. */
  public List<Integer> facetTags(int facet) {
    return facetTags.of(facet);
  }

  /** The length or area of a facet; 1 for the end of a segment. */
  public double facetMeasure(int facet) {
    if (dimension() == 1) {
      return 1;
    }
    double[] a = new double[3];
    double[] b = {0, 0, 2};
    for (int axis = 0; axis < dimension(); axis++) {
      double origin = coordinate(facetVertex(facet, 0), axis);
      a[axis] = coordinate(facetVertex(facet, 1), axis) - origin;
      if (dimension() == 3) {
        b[axis] = coordinate(facetVertex(facet, 2), axis) - origin;
      }
    }
    return Math.hypot(
            Math.hypot(a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2]),
            a[0] * b[1] - a[1] * b[0])
        / 2;
  }

  /**
   * A cell that holds the point, allowing for rounding, or -1. The first call builds a search tree;
   * later ones take logarithmic time.
   */
  public int locate(double... point) {
    if (point.length != dimension()) {
      throw new InputException(
          "a point in this mesh has " + dimension() + " coordinates, not " + point.length);
    }
    CellTree known = tree;
    if (known == null) {
      known = new CellTree(this);
      tree = known;
    }
    return known.locate(point);
  }

  /** The barycentric coordinates of a point in a cell, by corner; some are negative outside it. */
  public double[] barycentric(int cell, double... point) {
    return CellTree.barycentric(simplices, cell, point);
  }

  /** What is known of the curves and surfaces that the facets stand for, if anything. */
  public Optional<ShapeSamples> shapeSamples() {
    return Optional.ofNullable(shape);
  }

  /**
   * This mesh with knowledge of its shape.
   *
   * @throws InputException if the samples belong to a mesh with other cells or parts
   */
  public Mesh withShape(ShapeSamples samples) {
    if (samples.dimension() != dimension() || !Arrays.equals(samples.sides(), Sides.of(this))) {
      throw new InputException(
          "the samples of the shape belong to another mesh; get them from ShapeSamples.inherited");
    }
    return new Mesh(this, simplices, scale, samples);
  }

  /** This mesh as the polygon or polyhedron that it is. */
  public Mesh withoutShape() {
    return shape == null ? this : new Mesh(this, simplices, scale, null);
  }

  /** This mesh in another unit of length: its coordinates and its shape times a positive factor. */
  public Mesh scaled(double factor) {
    if (!(factor > 0 && Double.isFinite(factor))) {
      throw new InputException("a mesh cannot be scaled by " + factor + "; give a positive number");
    }
    return new Mesh(
        this,
        new Simplices(
            dimension(),
            times(factor, simplices.coordinates),
            simplices.cells.clone(),
            cell -> "scaled cell " + cell),
        scale * factor,
        shape == null
            ? null
            : shape.knowing(
                shape.source(),
                times(factor, shape.points()),
                shape.entities(),
                shape.corners(),
                shape.edges()));
  }

  /**
   * This mesh with its vertices elsewhere, and no knowledge of its shape.
   *
   * @throws InputException if that flattens a cell, or turns one over
   */
  public Mesh movedTo(double[] coordinates) {
    Simplices moved =
        new Simplices(
            dimension(),
            coordinates.clone(),
            simplices.cells.clone(),
            cell -> "moved cell " + cell);
    if (!Arrays.equals(moved.cells, simplices.cells)) {
      throw new InputException("the move turns a cell over; move the vertices less");
    }
    return new Mesh(this, moved, scale, null);
  }

  static double[] times(double factor, double[] values) {
    return Arrays.stream(values).map(value -> factor * value).toArray();
  }

  /** The factor by which it has been {@linkplain #scaled scaled} since it was read or built. */
  public double scale() {
    return scale;
  }

  /** Collects the parts of a mesh. Not thread-safe; the arrays are read at {@link #build()}. */
  public static final class Builder {
    private final int dimension;
    private final double[] coordinates;
    private final int[] cells;
    private final Map<Integer, Members> regions = new TreeMap<>();
    private final Map<Integer, Members> boundaries = new TreeMap<>();
    private IntFunction<String> cellName = cell -> "cell " + cell;

    private record Members(Part part, int[] items) {}

    private Builder(int dimension, double[] coordinates, int[] cells) {
      this.dimension = dimension;
      this.coordinates = coordinates;
      this.cells = cells;
    }

    /** Adds a region that holds the given cells. */
    public Builder region(int tag, String name, int... cells) {
      return add(regions, "region", new Members(new Part(tag, name), cells));
    }

    /** Adds a boundary part, given by {@code dimension} vertices per facet in any order. */
    public Builder boundary(int tag, String name, int... facetVertices) {
      if (facetVertices.length % dimension != 0) {
        throw new InputException(
            "boundary part " + tag + " needs " + dimension + " vertices per facet");
      }
      return add(boundaries, "boundary part", new Members(new Part(tag, name), facetVertices));
    }

    private Builder add(Map<Integer, Members> parts, String kind, Members members) {
      if (parts.putIfAbsent(members.part.tag(), members) != null) {
        throw new InputException(
            kind + " " + members.part.tag() + " is given twice; use each tag once");
      }
      return this;
    }

    /** Sets how messages call a cell, such as by its number in a file. */
    public Builder naming(IntFunction<String> cellName) {
      this.cellName = cellName;
      return this;
    }

    /**
     * The mesh.
     *
     * @throws InputException if it would break a guarantee of {@link Mesh}, or a listed facet
     *     belongs to no cell
     */
    public Mesh build() {
      return build(
          stray -> {
            throw new InputException(stray + "; list only facets of the cells");
          });
    }

    /** As {@link #build()}, but facets of no cell are left out and reported, once per part. */
    public Mesh build(Consumer<String> strayFacets) {
      Simplices simplices = new Simplices(dimension, coordinates.clone(), cells.clone(), cellName);
      int cellCount = cells.length / (dimension + 1);
      TagSets cellTags = new TagSets(cellCount);
      for (Members region : regions.values()) {
        if (Arrays.stream(region.items).anyMatch(cell -> cell < 0 || cell >= cellCount)) {
          throw new InputException(
              "region " + region.part.label() + " lists a cell outside 0 to " + (cellCount - 1));
        }
        cellTags.add(region.part.tag(), region.items);
      }
      int[] listed =
          simplices.sidesOf(
              boundaries.values().stream()
                  .flatMapToInt(part -> Arrays.stream(part.items))
                  .toArray());
      int[] facetSides = simplices.facetSides(listed);
      TagSets facetTags = new TagSets(facetSides.length);
      int from = 0;
      for (Members boundary : boundaries.values()) {
        int count = boundary.items.length / dimension;
        int[] sides = Arrays.stream(listed, from, from + count).filter(side -> side >= 0).toArray();
        if (sides.length < count) {
          strayFacets.accept(
              (count - sides.length)
                  + " facets of boundary part "
                  + boundary.part.label()
                  + " belong to no cell");
        }
        facetTags.add(boundary.part.tag(), simplices.facetsOf(sides, facetSides));
        from += count;
      }
      return new Mesh(
          simplices, parts(regions), cellTags, parts(boundaries), facetSides, facetTags);
    }

    private static List<Part> parts(Map<Integer, Members> members) {
      return members.values().stream().map(Members::part).toList();
    }
  }
}
