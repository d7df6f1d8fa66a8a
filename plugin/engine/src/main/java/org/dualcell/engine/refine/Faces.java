package org.dualcell.engine.refine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.engine.shape.Point;

/**
 * The sides of a mesh that refinement must keep: its facets, and then those between regions or
 * zones. Neighbours that lie in one plane and have the same meaning make up a face, within which
 * they may be cut anew.
 */
final class Faces {
  /** A vertex lies in a plane if it is nearer to it than so many roundings of its coordinates. */
  private static final double ROUNDINGS = 16;

  /** Their parents are their numbers, which for facets are the mesh's. */
  final Complex sides = new Complex();

  /** The vertices at which faces meet, or one ends. */
  final BitSet rims = new BitSet();

  private final Mesh mesh;

  /** By cell and corner, whether the opposite side is one. */
  private final BitSet kept = new BitSet();

  /** By side, a tree of those in its face. */
  private final int[] joined;

  Faces(Mesh mesh, Seams seams) {
    this.mesh = mesh;
    int corners = mesh.dimension() + 1;
    List<Complex.Member> members = new ArrayList<>();
    for (int facet = 0; facet < mesh.facetCount(); facet++) {
      members.add(keep(mesh.facetCell(facet), mesh.facetCorner(facet), facet));
    }
    for (int side = 0; side < corners * mesh.cellCount(); side++) {
      int cell = side / corners;
      int across = mesh.neighbor(cell, side % corners);
      if (across > cell
          && !kept.get(side)
          && (seams.zones().applyAsInt(cell) != seams.zones().applyAsInt(across)
              || (mesh.regions().size() > 0
                  && !mesh.cellTags(cell).equals(mesh.cellTags(across))))) {
        members.add(keep(cell, side % corners, members.size()));
      }
    }
    members.forEach(sides::add);
    joined = IntStream.range(0, members.size()).toArray();
    members.forEach(member -> join(member, seams));
    for (int vertex = 0; vertex < mesh.vertexCount(); vertex++) {
      if (sides.at(vertex).stream().mapToInt(this::of).distinct().count() > 1) {
        rims.set(vertex);
      }
    }
  }

  private Complex.Member keep(int cell, int opposite, int number) {
    int corners = mesh.dimension() + 1;
    int across = mesh.neighbor(cell, opposite);
    kept.set(cell * corners + opposite);
    for (int corner = 0; across >= 0 && corner < corners; corner++) {
      if (mesh.neighbor(across, corner) == cell) {
        kept.set(across * corners + corner);
      }
    }
    return new Complex.Member(
        IntStream.range(1, corners).map(k -> mesh.vertex(cell, (opposite + k) % corners)).toArray(),
        number);
  }

  /** Joins a side with each neighbour that alone goes on from it. */
  private void join(Complex.Member side, Seams seams) {
    int[] own = side.vertices;
    for (int k = 0; k < own.length; k++) {
      int first = own[k];
      int last = own[(k + own.length - 2) % own.length];
      List<Complex.Member> others = sides.around(first, last);
      others.remove(side);
      if (others.size() != 1) {
        rims.set(first);
        rims.set(last);
      } else if (meaning(side, seams) == meaning(others.get(0), seams)
          && coplanar(side, others.get(0))) {
        joined[of(side)] = of(others.get(0));
      }
    }
  }

  /** That of sides which are no facets is told by the shape's samples alone, so they have one. */
  private long meaning(Complex.Member side, Seams seams) {
    return side.parent < mesh.facetCount()
        ? seams.origins().applyAsInt(side.parent)
        : Long.MAX_VALUE;
  }

  private boolean coplanar(Complex.Member side, Complex.Member other) {
    Point[] points =
        IntStream.concat(Arrays.stream(side.vertices), Arrays.stream(other.vertices))
            .distinct()
            .mapToObj(vertex -> Point.of(mesh, vertex))
            .toArray(Point[]::new);
    double size = 0;
    double rounding = 0;
    for (Point point : points) {
      size = Math.max(size, point.distance(points[0]));
      rounding = Math.max(rounding, point.rounding());
    }
    double area =
        points.length == 3
            ? size
            : points[1].minus(points[0]).cross(points[2].minus(points[0])).length()
                + size * points[3].distance(points[0]);
    return points.length == mesh.dimension() + 1
        && Math.abs(Point.measure(points)) <= ROUNDINGS * rounding * area;
  }

  /** The number of a side's face. */
  int of(Complex.Member side) {
    int root = side.parent;
    while (joined[root] != root) {
      joined[root] = joined[joined[root]];
      root = joined[root];
    }
    return root;
  }

  /** The cell across the side opposite a corner of the old mesh, or -1 if that side is kept. */
  int neighbor(int cell, int corner) {
    return kept.get(cell * (mesh.dimension() + 1) + corner) ? -1 : mesh.neighbor(cell, corner);
  }
}
