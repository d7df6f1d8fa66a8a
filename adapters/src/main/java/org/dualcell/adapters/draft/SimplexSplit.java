package org.dualcell.adapters.draft;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Cuts elements into simplices without adding nodes.
 *
 * <p>A quadrilateral face is cut along the diagonal from its lowest node, and a solid is the cone
 * from its lowest node over the faces away from it. So neighbours agree on the face that they
 * share. A quadrilateral cell takes its better diagonal, which is the inner one if it is not
 * convex.
 */
final class SimplexSplit {
  private static final int[][] PYRAMID = {{0, 1, 2, 3}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}};
  private static final int[][] PRISM = {
    {0, 1, 2}, {3, 4, 5}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}
  };
  private static final int[][] HEXAHEDRON = {
    {0, 1, 2, 3}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}
  };

  private SimplexSplit() {}

  /** The nodes of the pieces of a cell that is no simplex. A collapsed edge yields no piece. */
  static int[] cell(ElementShape shape, int[] nodes, double[] positions) {
    if (shape == ElementShape.QUADRILATERAL) {
      int[] pieces = halves(nodes, merit(nodes, 1, positions) > merit(nodes, 0, positions) ? 1 : 0);
      return pieces.length > 0 ? pieces : Arrays.copyOf(nodes, 3);
    }
    int apex = Arrays.stream(nodes).min().orElseThrow();
    IntStream.Builder pieces = IntStream.builder();
    for (int[] corners : faces(shape)) {
      int[] triangles = face(Arrays.stream(corners).map(corner -> nodes[corner]).toArray());
      for (int k = 0; k < triangles.length; k += 3) {
        if (triangles[k] != apex && triangles[k + 1] != apex && triangles[k + 2] != apex) {
          pieces.add(apex).add(triangles[k]).add(triangles[k + 1]).add(triangles[k + 2]);
        }
      }
    }
    int[] all = pieces.build().toArray();
    // A cell without pieces stays as a flat one, to be refused by its number.
    return all.length > 0 ? all : new int[] {apex, apex, apex, apex};
  }

  static int[][] faces(ElementShape shape) {
    return shape == ElementShape.PYRAMID
        ? PYRAMID
        : shape == ElementShape.PRISM ? PRISM : HEXAHEDRON;
  }

  /**
   * The volume of a solid whose faces are bilinear. Such a face encloses as much as the fan of
   * triangles about its centre does.
   */
  static double volume(ElementShape shape, int[] nodes, double[] positions) {
    Vector3 origin = Vector3.at(positions, nodes[0]);
    Vector3[] corners = new Vector3[nodes.length];
    Arrays.setAll(corners, corner -> Vector3.at(positions, nodes[corner]).minus(origin));
    Vector3 centre = Vector3.mean(corners);
    double volume = 0;
    for (int[] face : faces(shape)) {
      Vector3[] around = new Vector3[face.length];
      Arrays.setAll(around, k -> corners[face[k]].minus(centre));
      Vector3 middle = Vector3.mean(around);
      double cone = 0;
      for (int k = 0; k < around.length; k++) {
        cone += middle.dot(around[k].cross(around[(k + 1) % around.length])) / 6;
      }
      volume += Math.abs(cone);
    }
    return volume;
  }

  /** The volume of some tetrahedra. */
  static double volume(int[] pieces, double[] positions) {
    double volume = 0;
    for (int first = 0; first < pieces.length; first += 4) {
      Vector3 apex = Vector3.at(positions, pieces[first]);
      Vector3 base =
          Vector3.at(positions, pieces[first + 1])
              .minus(apex)
              .cross(Vector3.at(positions, pieces[first + 2]).minus(apex));
      volume += Math.abs(base.dot(Vector3.at(positions, pieces[first + 3]).minus(apex))) / 6;
    }
    return volume;
  }

  /** The nodes of the triangles that make up a face with three or four nodes. */
  static int[] face(int[] nodes) {
    int lowest = 0;
    for (int corner = 1; corner < nodes.length; corner++) {
      lowest = nodes[corner] < nodes[lowest] ? corner : lowest;
    }
    return halves(nodes, lowest);
  }

  private static int[] halves(int[] nodes, int from) {
    int[] triangles = new int[6];
    int length = 0;
    for (int step = 1; step < nodes.length - 1; step++) {
      int second = nodes[(from + step) % nodes.length];
      int third = nodes[(from + step + 1) % nodes.length];
      if (second != third && second != nodes[from] && third != nodes[from]) {
        triangles[length++] = nodes[from];
        triangles[length++] = second;
        triangles[length++] = third;
      }
    }
    return Arrays.copyOf(triangles, length);
  }

  /** The product of the halves' signed heights over the diagonal's length squared. */
  private static double merit(int[] nodes, int from, double[] positions) {
    Vector3 origin = Vector3.at(positions, nodes[from]);
    Vector3 diagonal = Vector3.at(positions, nodes[from + 2]).minus(origin);
    Vector3 left = Vector3.at(positions, nodes[from + 1]).minus(origin).cross(diagonal);
    Vector3 right = diagonal.cross(Vector3.at(positions, nodes[(from + 3) % 4]).minus(origin));
    return left.dot(right) / Math.pow(diagonal.dot(diagonal), 2);
  }
}
