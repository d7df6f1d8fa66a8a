package org.dualcell.engine.fem;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.parallel.Colouring;
import org.dualcell.spi.Tasks;
import org.jspecify.annotations.Nullable;

/**
 * A mesh renumbered so that neighbours lie close in memory. The engine computes in this numbering,
 * and hosts see only the mesh's. Facets and the corners of a cell keep their numbers.
 */
public final class Grid {
  public final Mesh mesh;
  public final Tasks tasks;
  public final int dimension;
  public final int corners;
  public final int vertexCount;
  public final int cellCount;
  public final double[] coordinates;
  public final int[] cells;

  /** The mesh's number of each vertex here. */
  public final int[] meshVertex;

  /** The mesh's number of each cell here. */
  public final int[] meshCell;

  /** The number here of each vertex of the mesh. */
  public final int[] ownVertex;

  /** The number here of each cell of the mesh. */
  public final int[] ownCell;

  /** The coordinate that is the distance from the axis of a solid of revolution; else -1. */
  public final int radial;

  public final Revolution revolution;

  private final Colouring colouring;
  private final Space linear;
  private @Nullable Space quadratic;
  private @Nullable Space higher;
  private double extent;

  /** Renumbers a mesh. */
  public Grid(Mesh mesh, Tasks tasks) {
    this(mesh, tasks, Revolution.NONE);
  }

  /** The same for the section of a solid of revolution. */
  public Grid(Mesh mesh, Tasks tasks, Revolution revolution) {
    this.revolution = revolution;
    radial = revolution.radial();
    this.mesh = mesh;
    this.tasks = tasks;
    dimension = mesh.dimension();
    corners = dimension + 1;
    vertexCount = mesh.vertexCount();
    cellCount = mesh.cellCount();
    coordinates = mesh.coordinates();
    cells = mesh.cells();
    meshVertex = MortonOrder.vertices(coordinates, dimension);
    ownVertex = Vectors.inverse(meshVertex);
    meshCell = MortonOrder.cells(cells, corners, ownVertex);
    ownCell = Vectors.inverse(meshCell);
    Blocks.forEach(
        tasks,
        vertexCount,
        (from, to) -> {
          for (int vertex = from; vertex < to; vertex++) {
            for (int axis = 0; axis < dimension; axis++) {
              coordinates[vertex * dimension + axis] = mesh.coordinate(meshVertex[vertex], axis);
            }
          }
        });
    Blocks.forEach(
        tasks,
        cellCount,
        (from, to) -> {
          for (int cell = from; cell < to; cell++) {
            for (int corner = 0; corner < corners; corner++) {
              cells[cell * corners + corner] = ownVertex[mesh.vertex(meshCell[cell], corner)];
            }
          }
        });
    colouring = new Colouring(cells, corners, vertexCount);
    linear = new Space(new int[] {0, vertexCount}, corners, cells, tasks);
  }

  /** Whether the mesh is the section of a solid of revolution. */
  public boolean revolved() {
    return radial >= 0;
  }

  /**
   * The length of the circle, or the area of the sphere, that a point sweeps out; 1 if the mesh is
   * not revolved.
   */
  public double circumference(double x, double y) {
    return radial < 0
        ? 1
        : revolution.spherical()
            ? 4 * Math.PI * x * x
            : 2 * Math.PI * Math.abs(radial == 0 ? x : y);
  }

  /** The same for a vertex. */
  public double circumference(int vertex) {
    return radial < 0 ? 1 : circumference(coordinate(vertex, 0), coordinate(vertex, 1));
  }

  /** Its mean over a cell. */
  public double meanCircumference(int cell) {
    if (dimension == 1) {
      return meanCircumference(coordinates[cells[2 * cell]], coordinates[cells[2 * cell + 1]]);
    }
    return radial < 0
        ? 1
        : (circumference(cells[3 * cell])
                + circumference(cells[3 * cell + 1])
                + circumference(cells[3 * cell + 2]))
            / 3;
  }

  /** That between two points of a line, by Simpson's rule, which is exact. */
  public double meanCircumference(double from, double to) {
    return (circumference(from, 0) + 4 * circumference((from + to) / 2, 0) + circumference(to, 0))
        / 6;
  }

  /**
   * Whether a point source at a place makes u infinite. On a line it is a sheet, unless it lies at
   * the radius 0.
   */
  public boolean singularAt(double[] place) {
    return dimension > 1 || circumference(place[0], 0) == 0;
  }

  /** The piecewise linear functions, V_T. */
  public Space linear() {
    return linear;
  }

  /** The piecewise linear function with these values at the vertices; the array is shared. */
  public FeFunction linear(double[] values) {
    return new FeFunction(linear, values);
  }

  /** The piecewise quadratic functions: the vertices' unknowns, then one per edge. */
  public Space quadratic() {
    if (quadratic == null) {
      quadratic = linear.withEdges();
    }
    return quadratic;
  }

  /** The continuous functions of a degree. */
  public Space space(int degree) {
    if (degree <= 2) {
      return degree == 1 ? linear : quadratic();
    }
    if (higher == null || higher.degree != degree) {
      higher = quadratic().raised(this, degree);
    }
    return higher;
  }

  /** The same side of the neighbouring cell, or -1; a side is {@code cell * corners + opposite}. */
  public int twin(int side) {
    int across = mesh.neighbor(meshCell[side / corners], side % corners);
    return across < 0
        ? -1
        : ownCell[across] * corners + cornerFacing(mesh, across, meshCell[side / corners]);
  }

  /** Visits all cells so that the body may add to the unknowns of its cells. */
  public void assemble(Blocks.Body body) {
    colouring.forEach(tasks, body);
  }

  /** A vertex function's values at the corners of a cell. */
  public double[] atCorners(double[] values, int cell) {
    return Vectors.gather(values, Arrays.copyOfRange(cells, cell * corners, (cell + 1) * corners));
  }

  /** The longest side of the box around the mesh. */
  public double extent() {
    if (extent == 0) {
      for (int axis = 0; axis < dimension; axis++) {
        int along = axis;
        DoubleSummaryStatistics range =
            IntStream.range(0, mesh.boundaryFacetCount())
                .mapToDouble(facet -> mesh.coordinate(mesh.facetVertex(facet, 0), along))
                .summaryStatistics();
        extent = Math.max(extent, range.getMax() - range.getMin());
      }
    }
    return extent;
  }

  /** The corner of a mesh's cell that lies opposite a neighbour. */
  public static int cornerFacing(Mesh mesh, int cell, int neighbour) {
    int corner = 0;
    while (mesh.neighbor(cell, corner) != neighbour) {
      corner++;
    }
    return corner;
  }

  /** The cell that has a facet. */
  public int facetCell(int facet) {
    return ownCell[mesh.facetCell(facet)];
  }

  /** That cell's side, as {@link #twin} numbers it. */
  public int facetSide(int facet) {
    return facetCell(facet) * corners + mesh.facetCorner(facet);
  }

  /** One of a facet's vertices. */
  public int facetVertex(int facet, int index) {
    return ownVertex[mesh.facetVertex(facet, index)];
  }

  /** A coordinate of a vertex; 0 for z in 2D. */
  public double coordinate(int vertex, int axis) {
    return axis < dimension ? coordinates[vertex * dimension + axis] : 0;
  }

  /** A vertex's three coordinates. */
  public double[] position(int vertex) {
    return new double[] {coordinate(vertex, 0), coordinate(vertex, 1), coordinate(vertex, 2)};
  }

  /** How much some values at the vertices differ over a cell. */
  public double spread(double[] values, int cell) {
    Range range = Range.of(atCorners(values, cell), corners);
    return range.most() - range.least();
  }
}
