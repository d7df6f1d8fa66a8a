package org.dualcell.engine.volumes;

import java.util.OptionalInt;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.dualcell.Volumes;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** The control volumes of a grid: what their {@link SubcontrolVolumes} add up to. */
public final class ControlVolumes {
  /** A face is negative if m_ij / d_ij is below this share of the size of its cells' ratios. */
  private static final double ROUNDING = 1e-6;

  public final Grid grid;
  public final Volumes kind;

  /** m_i, by vertex. */
  public final double[] measure;

  private final int negativeFaces;
  private double @Nullable [] faceNormals;

  /** The volumes of a kind other than {@link Volumes#AUTO}. */
  public ControlVolumes(Grid grid, Volumes kind) {
    this.grid = grid;
    this.kind = kind;
    measure = new double[grid.vertexCount];
    SparseMatrix edges = grid.linear().pattern();
    double[] ratios = new double[kind == Volumes.VORONOI ? edges.columns.length : 0];
    forEachCell(
        (simplex, shares) -> {
          grid.linear().scatter(simplex.cell, shares.volume, measure);
          double slack = ROUNDING * Vectors.sumOfSizes(shares.ratio);
          for (int edge = 0; ratios.length > 0 && edge < simplex.edges; edge++) {
            ratios[position(edges, simplex, edge)] += shares.ratio[edge] + slack;
          }
        });
    int count = 0;
    for (double ratio : ratios) {
      count += ratio < 0 ? 1 : 0;
    }
    negativeFaces = count;
  }

  private void forEachCell(BiConsumer<Simplex, SubcontrolVolumes> body) {
    grid.assemble(
        (from, to) -> {
          Simplex simplex = new Simplex(grid);
          SubcontrolVolumes shares = new SubcontrolVolumes(simplex, kind);
          for (int cell = from; cell < to; cell++) {
            simplex.load(cell);
            shares.compute();
            body.accept(simplex, shares);
          }
        });
  }

  /** Where an edge of the simplex stands in the pattern of the linear space, below the diagonal. */
  public static int position(SparseMatrix edges, Simplex simplex, int edge) {
    int a = simplex.vertex[Simplex.from(edge)];
    int b = simplex.vertex[Simplex.to(edge)];
    return edges.find(Math.max(a, b), Math.min(a, b));
  }

  /** The number of faces with m_ij &lt; 0, which cost the maximum principle. */
  public int negativeFaces() {
    return negativeFaces;
  }

  /** A vertex that is not fixed and whose volume is not positive, if there is one. */
  public OptionalInt collapsed(boolean[] fixed) {
    return IntStream.range(0, measure.length)
        .filter(vertex -> !fixed[vertex] && measure[vertex] <= 0)
        .findFirst();
  }

  /**
   * The normal of each whole face, at three times its edge's {@link #position}, pointing to the
   * higher vertex. The first call computes them, and must not come from a helping thread.
   */
  public double[] faceNormals() {
    if (faceNormals == null) {
      SparseMatrix edges = grid.linear().pattern();
      double[] normals = new double[3 * edges.columns.length];
      forEachCell(
          (simplex, shares) -> {
            for (int edge = 0; edge < simplex.edges; edge++) {
              int first = 3 * position(edges, simplex, edge);
              double sign =
                  simplex.vertex[Simplex.from(edge)] < simplex.vertex[Simplex.to(edge)] ? 1 : -1;
              for (int axis = 0; axis < 3; axis++) {
                normals[first + axis] += sign * shares.normal[3 * edge + axis];
              }
            }
          });
      faceNormals = normals;
    }
    return faceNormals;
  }
}
