package org.dualcell.cli.picture;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.dualcell.Mesh;

/**
 * A 3D mesh that is small enough for a page. In a larger one, the vertices within each box of a
 * grid become one, and the cells that this flattens are left out.
 *
 * @param vertices those of the mesh that are kept
 * @param cells four of those each, by their place
 * @param skin three of them for each boundary facet
 */
public record Solid(int[] vertices, int[] cells, int[] skin) {

  /** So many take about 2.5 MB of a page, and a cut through them follows the mouse. */
  private static final int MOST_CELLS = 220_000;

  /** The boxes along each axis at first, and the factor by which they get fewer. */
  private static final double FINEST = 180;

  private static final double COARSER = 0.7;

  /** The surface gets so many times as many along each, since it shows the shape. */
  private static final int SURFACE = 4;

  /** That of a mesh. */
  public static Solid of(Mesh mesh) {
    int[] cells = mesh.cells();
    int[] skin = new int[3 * mesh.boundaryFacetCount()];
    Arrays.setAll(skin, k -> mesh.facetVertex(k / 3, k % 3));
    Solid solid = new Solid(IntStream.range(0, mesh.vertexCount()).toArray(), cells, skin);
    for (double boxes = FINEST; solid.cells.length > 4 * MOST_CELLS; boxes *= COARSER) {
      long[] keys = keys(mesh, skin, (int) Math.ceil(boxes));
      long[] distinct = distinct(keys);
      int[] merged = new int[keys.length];
      int[] kept = new int[distinct.length];
      for (int vertex = keys.length - 1; vertex >= 0; vertex--) {
        merged[vertex] = Arrays.binarySearch(distinct, keys[vertex]);
        kept[merged[vertex]] = vertex;
      }
      solid = new Solid(kept, whole(cells, 4, k -> merged[k]), whole(skin, 3, k -> merged[k]));
    }
    return solid;
  }

  private static long[] distinct(long[] keys) {
    long[] sorted = keys.clone();
    Arrays.sort(sorted);
    int count = 0;
    for (long key : sorted) {
      if (count == 0 || sorted[count - 1] != key) {
        sorted[count++] = key;
      }
    }
    return Arrays.copyOf(sorted, count);
  }

  /** By vertex, its box; one on the surface has a smaller box of another kind. */
  private static long[] keys(Mesh mesh, int[] skin, int boxes) {
    BoundingBox box = BoundingBox.of(mesh);
    long[] keys = new long[mesh.vertexCount()];
    for (int vertex : skin) {
      keys[vertex] = 1;
    }
    for (int vertex = 0; vertex < keys.length; vertex++) {
      int count = keys[vertex] == 1 ? SURFACE * boxes : boxes;
      for (int axis = 0; axis < 3; axis++) {
        keys[vertex] =
            keys[vertex] << 16 | Math.round(count * box.share(axis, mesh.coordinate(vertex, axis)));
      }
    }
    return keys;
  }

  /** The simplices of some corners whose vertices stay apart. */
  private static int[] whole(int[] simplices, int corners, IntUnaryOperator merged) {
    int[] kept = new int[simplices.length];
    int count = 0;
    for (int first = 0; first < simplices.length; first += corners) {
      boolean apart = true;
      for (int corner = 0; corner < corners; corner++) {
        kept[count + corner] = merged.applyAsInt(simplices[first + corner]);
        for (int earlier = 0; earlier < corner; earlier++) {
          apart &= kept[count + corner] != kept[count + earlier];
        }
      }
      count += apart ? corners : 0;
    }
    return Arrays.copyOf(kept, count);
  }
}
