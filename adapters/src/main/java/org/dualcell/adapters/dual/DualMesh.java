package org.dualcell.adapters.dual;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.MeshQuality;
import org.dualcell.Volumes;

/**
 * The control volumes of a mesh, clipped to its domain, as pieces that share their points.
 *
 * <p>In 2D a piece is an anticlockwise polygon. A vertex has one, or several if the domain touches
 * itself there. In 3D a piece is a hexahedron in VTK's order, one for each corner of each cell.
 */
public final class DualMesh {
  private final Mesh mesh;
  private final DualPoints points;
  private final double[] measures;
  private final int[] owners;
  private final int[] ends;
  private final int[] corners;

  private DualMesh(MeshFile file, boolean voronoi) {
    mesh = file.mesh();
    points = new DualPoints(file);
    measures = new double[mesh.vertexCount()];
    Pieces pieces = new Pieces();
    if (mesh.dimension() == 2) {
      addPolygons(pieces, new Fan(mesh, points, voronoi));
    } else {
      addHexahedra(pieces);
    }
    owners = pieces.owners.build().toArray();
    ends = pieces.ends.build().toArray();
    corners = pieces.corners.build().toArray();
  }

  /**
   * The volumes of a kind.
   *
   * @throws InputException if they are Voronoi's, and the mesh is 3D or not boundary-conforming
   *     Delaunay
   */
  public static DualMesh of(MeshFile file, Volumes kind) {
    Mesh mesh = file.mesh();
    if (kind == Volumes.VORONOI && mesh.dimension() == 3) {
      throw new InputException(
          "the Voronoi dual needs a 2D mesh; take the Donald dual (format vtu-donald)");
    }
    if (kind == Volumes.DONALD || mesh.dimension() == 3) {
      return new DualMesh(file, false);
    }
    int faults = MeshQuality.of(mesh).nonDelaunayFacets();
    if (kind == Volumes.VORONOI && faults > 0) {
      throw new InputException(
          "the Voronoi dual needs a boundary-conforming Delaunay mesh, but this one has edges that"
              + " are not Delaunay ("
              + faults
              + "); make the mesh conforming Delaunay (dualcell mesh IN OUT), or take the Donald"
              + " dual (format vtu-donald)");
    }
    return new DualMesh(file, faults == 0);
  }

  /** The number of points. */
  public int pointCount() {
    return points.count();
  }

  /** A point's x, y or z in space, as {@link MeshFile#position} has it. */
  public double position(int point, int axis) {
    return points.position(point, axis);
  }

  /** A point's x or y in the mesh's own axes. */
  public double planar(int point, int axis) {
    return points.planar(point, axis);
  }

  /** The number of pieces. */
  public int pieceCount() {
    return owners.length;
  }

  /** The vertex to whose volume a piece belongs. */
  public int owner(int piece) {
    return owners[piece];
  }

  /** The points of a piece. */
  public int[] corners(int piece) {
    return Arrays.copyOfRange(corners, piece == 0 ? 0 : ends[piece - 1], ends[piece]);
  }

  /** The area or volume m_i of all the pieces of a vertex. */
  public double measure(int vertex) {
    return measures[vertex];
  }

  private void addPolygons(Pieces pieces, Fan fan) {
    for (boolean open : new boolean[] {true, false}) {
      for (int cell = 0; cell < mesh.cellCount(); cell++) {
        for (int corner = 0; corner < 3; corner++) {
          if (fan.isNew(cell, corner) && fan.startsAtBoundary(cell, corner) == open) {
            int vertex = mesh.vertex(cell, corner);
            int[] ring = fan.outline(cell, corner);
            pieces.add(vertex, ring);
            measures[vertex] += area(vertex, ring);
          }
        }
      }
    }
  }

  private double area(int vertex, int[] ring) {
    double x = mesh.coordinate(vertex, 0);
    double y = mesh.coordinate(vertex, 1);
    double twice = 0;
    int from = ring[ring.length - 1];
    for (int to : ring) {
      twice +=
          (planar(from, 0) - x) * (planar(to, 1) - y) - (planar(from, 1) - y) * (planar(to, 0) - x);
      from = to;
    }
    return twice / 2;
  }

  private void addHexahedra(Pieces pieces) {
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      for (int own = 0; own < 4; own++) {
        // Each of these orders of the corners keeps the cell's orientation.
        int first = own ^ 1;
        int second = own ^ 2;
        int third = own ^ 3;
        pieces.add(
            mesh.vertex(cell, own),
            points.midpoint(cell, own, own),
            points.midpoint(cell, own, first),
            points.facetCentroid(cell, third),
            points.midpoint(cell, own, second),
            points.midpoint(cell, own, third),
            points.facetCentroid(cell, second),
            points.centroid(cell),
            points.facetCentroid(cell, first));
        measures[mesh.vertex(cell, own)] += mesh.measure(cell) / 4;
      }
    }
  }

  private static final class Pieces {
    final IntStream.Builder owners = IntStream.builder();
    final IntStream.Builder ends = IntStream.builder();
    final IntStream.Builder corners = IntStream.builder();
    private int end;

    void add(int owner, int... points) {
      owners.add(owner);
      for (int point : points) {
        corners.add(point);
      }
      end += points.length;
      ends.add(end);
    }
  }
}
