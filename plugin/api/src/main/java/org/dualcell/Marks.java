package org.dualcell;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The cells to refine, and those to switch to the accurate model. */
public final class Marks {
  private final int[] cells;
  private final double[] pieces;
  private final int @Nullable [] accurate;

  private final Map<Integer, Integer> grading;

  private Marks(
      int[] cells, double[] pieces, int @Nullable [] accurate, Map<Integer, Integer> grading) {
    this.grading = grading;
    this.cells = cells;
    this.pieces = pieces;
    this.accurate = accurate;
  }

  /** Marks cells to be cut in two. Their order and any repeats do not matter. */
  public static Marks of(int... cells) {
    double[] pieces = new double[cells.length];
    Arrays.fill(pieces, 2);
    return new Marks(cells.clone(), pieces, null, Map.of());
  }

  /** Marks each cell to be cut into about so many pieces: a finite number above 1. */
  public static Marks of(int[] cells, double[] pieces) {
    boolean valid = pieces.length == cells.length;
    for (double count : pieces) {
      valid &= count > 1 && count <= Double.MAX_VALUE;
    }
    if (!valid) {
      throw new InputException("each marked cell needs a finite number of pieces above 1");
    }
    return new Marks(cells.clone(), pieces.clone(), null, Map.of());
  }

  /**
   * Also names the cells to switch to the accurate model. Without this call, the solver chooses
   * them so as to balance model and mesh error. Either way, they switch only if {@link
   * Setting#SWITCH_MODEL} is on.
   */
  public Marks withAccurate(int... switched) {
    return new Marks(cells, pieces, switched.clone(), grading);
  }

  /**
   * Also grades the mesh towards some vertices. A {@link Run} halves the cells at each so many
   * times, after it has cut the marked ones; a refiner need not heed this.
   */
  public Marks withGrading(Map<Integer, Integer> halvingsByVertex) {
    return new Marks(
        cells, pieces, accurate, Collections.unmodifiableMap(new TreeMap<>(halvingsByVertex)));
  }

  /**
   * The halvings by vertex of a mesh.
   *
   * @throws InputException if a vertex is not the mesh's, or its halvings are not 1 to 100
   */
  public Map<Integer, Integer> grading(Mesh mesh) {
    grading.forEach(
        (vertex, halvings) -> {
          if (vertex < 0 || vertex >= mesh.vertexCount() || halvings < 1 || halvings > 100) {
            throw new InputException(
                "vertex "
                    + vertex
                    + " is marked for "
                    + halvings
                    + " halvings; give a vertex from 0 to "
                    + (mesh.vertexCount() - 1)
                    + ", and 1 to 100 halvings");
          }
        });
    return grading;
  }

  /** The cells to refine, as they were given. */
  public int[] cells() {
    return cells.clone();
  }

  /** The cells to switch, if the marks name any choice. */
  public Optional<int[]> accurate() {
    return Optional.ofNullable(accurate).map(int[]::clone);
  }

  /**
   * For every cell of a mesh, the number of pieces asked for: 1 if it is not marked.
   *
   * @throws InputException if any mark is not a cell of the mesh
   */
  public double[] pieces(Mesh mesh) {
    double[] all = new double[mesh.cellCount()];
    for (int[] marked : List.of(cells, accurate == null ? new int[0] : accurate)) {
      for (int cell : marked) {
        if (cell < 0 || cell >= all.length) {
          throw new InputException(
              "cell " + cell + " is marked, but the mesh has cells 0 to " + (all.length - 1));
        }
      }
    }
    Arrays.fill(all, 1);
    for (int k = 0; k < cells.length; k++) {
      all[cells[k]] = Math.max(all[cells[k]], pieces[k]);
    }
    return all;
  }
}
