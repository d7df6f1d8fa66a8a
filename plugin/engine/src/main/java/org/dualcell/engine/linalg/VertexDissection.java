package org.dualcell.engine.linalg;

import java.util.ArrayList;
import java.util.List;
import org.dualcell.spi.Tasks;

/**
 * A nested dissection for elements of a high degree. Levels of the whole pattern would make
 * separators a cell thick, so only the vertices are dissected, and each brings its {@link Patches
 * patch}. Unknowns inside one cell go first, on their own.
 */
final class VertexDissection {
  /** Each vertex brings many unknowns, so the dissection goes on to the end. */
  private static final int LEAF = 2;

  /** The unknowns in the order of their elimination. */
  final int[] order;

  /** A tree for each connected part. */
  final List<Dissection.Node> forest = new ArrayList<>();

  private final SparseMatrix graph;
  private final Dissection coarse;
  private final Patches patches;

  /** The length of a row that is coupled with one cell only. */
  private int shortest = Integer.MAX_VALUE;

  private int placed;

  /**
   * For a symmetric pattern whose first unknowns belong to vertices.
   *
   * @throws org.dualcell.SolverException if a separator alone shows that factors would take more
   *     multiplications
   */
  VertexDissection(SparseMatrix graph, int vertices, int degree, double most, Tasks tasks) {
    this.graph = graph;
    coarse =
        new Dissection(
            RowBuilder.pattern(
                tasks,
                vertices,
                (row, builder) -> {
                  int end = graph.start[row];
                  while (end < graph.start[row + 1] && graph.columns[end] < vertices) {
                    end++;
                  }
                  builder.includeAll(graph.columns, graph.start[row], end);
                }),
            LEAF,
            (double) graph.rows / vertices / degree,
            most);
    List<Dissection.Node> roots = coarse.forest();
    patches =
        Patches.of(
            graph, new Supernodes(graph, vertices, tasks), Vectors.inverse(coarse.order), tasks);
    order = new int[graph.rows];
    for (int row = vertices; row < graph.rows; row++) {
      shortest = Math.min(shortest, graph.length(row));
    }
    roots.forEach(root -> forest.add(expand(root)));
  }

  private Dissection.Node expand(Dissection.Node node) {
    List<Dissection.Node> children = new ArrayList<>();
    for (Dissection.Node child : node.children()) {
      children.add(expand(child));
    }
    int count = node.to() - node.from();
    for (int k = node.from(); k < node.to(); k++) {
      count += patches.start()[coarse.order[k] + 1] - patches.start()[coarse.order[k]];
    }
    int[] left = new int[count];
    count = 0;
    for (int k = node.from(); k < node.to(); k++) {
      int vertex = coarse.order[k];
      for (int m = patches.start()[vertex]; m < patches.start()[vertex + 1]; m++) {
        left[count++] = patches.unknowns()[m];
      }
      left[count++] = vertex;
    }
    for (int k = 0; k < count; k++) {
      if (left[k] >= coarse.order.length && graph.length(left[k]) == shortest) {
        children.add(place(left, k, left[k], List.of()));
      }
    }
    return place(left, 0, -1, children);
  }

  /** Places the unknowns that are left, or only those with the same columns as one row. */
  private Dissection.Node place(int[] left, int first, int like, List<Dissection.Node> children) {
    int from = placed;
    for (int k = first; k < left.length; k++) {
      if (left[k] >= 0
          && (like < 0
              || (left[k] >= coarse.order.length
                  && graph.length(left[k]) == shortest
                  && graph.alike(like, left[k])))) {
        order[placed++] = left[k];
        left[k] = -1;
      }
    }
    return new Dissection.Node(from, placed, children);
  }
}
