package org.dualcell.adapters.jts;

import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.Volumes;
import org.dualcell.adapters.dual.DualMesh;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.PrecisionModel;
import org.locationtech.jts.geom.util.GeometryFixer;

/** The control volumes of a 2D mesh as JTS geometry, clipped to the domain. */
public final class DualPolygons {
  private DualPolygons() {}

  /**
   * One valid geometry for each vertex, in the mesh's order and coordinates. Its area is the m_i of
   * the scheme, up to rounding. It is a {@link Polygon}, or a multipolygon where the domain touches
   * itself in the vertex.
   *
   * @throws InputException if the mesh is 3D, or if Voronoi volumes are asked of a mesh that is not
   *     boundary-conforming Delaunay
   */
  public static List<Geometry> of(Mesh mesh, Volumes kind) {
    return of(mesh, kind, 0);
  }

  /** As {@link #of(Mesh, Volumes)}, with the SRID of the geometry that was meshed. */
  public static List<Geometry> of(Mesh mesh, Volumes kind, int srid) {
    if (mesh.dimension() != 2) {
      throw new InputException(
          "polygons need a 2D mesh; write the dual of a 3D mesh in the format vtu-donald");
    }
    DualMesh dual = DualMesh.of(MeshFile.of(mesh), kind);
    GeometryFactory factory = new GeometryFactory(new PrecisionModel(), srid);
    Geometry[] volumes = new Geometry[mesh.vertexCount()];
    for (int piece = 0; piece < dual.pieceCount(); piece++) {
      Polygon polygon = factory.createPolygon(ring(dual, dual.corners(piece)));
      // At the tip of a slit, the outline runs to the vertex and back along one line.
      Geometry valid = polygon.isValid() ? polygon : GeometryFixer.fix(polygon);
      int vertex = dual.owner(piece);
      volumes[vertex] = volumes[vertex] == null ? valid : volumes[vertex].union(valid);
    }
    return List.of(volumes);
  }

  private static Coordinate[] ring(DualMesh dual, int[] points) {
    return IntStream.rangeClosed(0, points.length)
        .map(index -> points[index % points.length])
        .mapToObj(point -> new Coordinate(dual.planar(point, 0), dual.planar(point, 1)))
        .toArray(Coordinate[]::new);
  }
}
