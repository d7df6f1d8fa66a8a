package org.dualcell.engine.refine;

import java.util.Arrays;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.Refinement;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.shape.Edge;
import org.dualcell.spi.RefinementRequest;
import org.dualcell.spi.Refiner;

/**
 * Rivara's longest-edge bisection. Meshes are nested and conforming, and no state passes from one
 * refinement to the next. In 2D the least angle never falls below half the first mesh's; in 3D no
 * such bound is proved, but shapes settle after a few levels.
 */
public final class Bisection implements Refiner {

  /** A cell is cut if its pieces round to two or more. */
  private static final double ROUNDS_TO_TWO = 1.5;

  /** The constructor that {@link ServiceLoader} calls. */
  public Bisection() {}

  @Override
  public String id() {
    return "bisection";
  }

  @Override
  public boolean supports(int dimension) {
    return true;
  }

  @Override
  public Refinement refine(RefinementRequest request) {
    return new Sweeps(request.mesh(), request.marks().pieces(request.mesh()), false).run();
  }

  /**
   * Cuts just these edges, each after a share of the way from its lower end, and the cells around
   * them.
   */
  static Refinement cut(Mesh mesh, Map<Edge, Double> edges) {
    Sweeps sweeps = new Sweeps(mesh, Marks.of().pieces(mesh), true);
    sweeps.choose(edges);
    return sweeps.run();
  }

  /**
   * Sweeps over the cells, halving those that are to be cut or have a cut edge, until none is left.
   */
  private static final class Sweeps {
    private final Mesh mesh;
    private final int corners;
    private final Midpoints vertices;

    /** Whether cells are halved across edges that have been cut, not across their longest. */
    private final boolean onlyCutEdges;

    private int[] cells;
    private int[] parents;

    /** The number of pieces into which each cell is still to be cut. */
    private double[] pieces;

    private int count;

    Sweeps(Mesh mesh, double[] pieces, boolean onlyCutEdges) {
      this.onlyCutEdges = onlyCutEdges;
      this.mesh = mesh;
      this.pieces = pieces;
      corners = mesh.dimension() + 1;
      vertices = new Midpoints(mesh);
      cells = mesh.cells();
      count = mesh.cellCount();
      parents = IntStream.range(0, count).toArray();
      Arrays.setAll(pieces, cell -> pieces[cell] > 1 ? Math.max(pieces[cell], 2) : 1);
    }

    void choose(Map<Edge, Double> chosen) {
      for (int k = 0; k < count * corners; k++) {
        for (int other = k - k % corners; other < k; other++) {
          Edge edge = Edge.of(cells[k], cells[other]);
          Double share = chosen.get(edge);
          if (share != null) {
            vertices.place(
                vertices.cut(edge.low(), edge.high(), k / corners, 1),
                edge.low(),
                edge.high(),
                share);
          }
        }
      }
    }

    Refinement run() {
      for (int sweep = 2, before = 0; vertices.count > before; sweep++) {
        before = vertices.count;
        for (int cell = 0; cell < count; cell++) {
          while (wanted(cell) || hangs(cell, sweep - 1)) {
            halve(cell, sweep);
          }
        }
      }
      return result();
    }

    private Refinement result() {
      IntStream.Builder facets = IntStream.builder();
      IntStream.Builder facetParents = IntStream.builder();
      for (int facet = 0; facet < mesh.facetCount(); facet++) {
        int parent = facet;
        split(
            IntStream.range(0, corners - 1).map(index -> mesh.facetVertex(parent, index)).toArray(),
            piece -> {
              Arrays.stream(piece).forEach(facets);
              facetParents.add(parent);
            });
      }
      return Refinement.of(
          mesh,
          Arrays.copyOf(vertices.coordinates, vertices.count * vertices.dimension),
          Arrays.copyOf(vertices.hosts, vertices.count),
          Arrays.copyOf(cells, count * corners),
          Arrays.copyOf(parents, count),
          facets.build().toArray(),
          facetParents.build().toArray());
    }

    private boolean wanted(int cell) {
      return pieces[cell] >= ROUNDS_TO_TWO
          && vertices.resolvable(cells[cell * corners], cells[cell * corners + 1]);
    }

    /** Whether one of the cell's edges has been cut; only those cut since a sweep can be. */
    private boolean hangs(int cell, int since) {
      for (int edge = 0; edge < corners * (corners - 1) / 2; edge++) {
        int a = cells[cell * corners + Simplex.from(edge)];
        int b = cells[cell * corners + Simplex.to(edge)];
        if (vertices.touched[a] >= since
            && vertices.touched[b] >= since
            && vertices.find(a, b) >= 0) {
          return true;
        }
      }
      return false;
    }

    private void halve(int cell, int sweep) {
      if (count == parents.length) {
        parents = Arrays.copyOf(parents, 2 * count);
        pieces = Arrays.copyOf(pieces, 2 * count);
        cells = Arrays.copyOf(cells, Math.multiplyExact(2 * count, corners));
      }
      int first = cell * corners;
      int edge = vertices.longest(cells, first, corners, onlyCutEdges);
      int midpoint =
          vertices.cut(
              cells[first + Simplex.from(edge)],
              cells[first + Simplex.to(edge)],
              parents[cell],
              sweep);
      System.arraycopy(cells, first, cells, count * corners, corners);
      cells[first + Simplex.to(edge)] = midpoint;
      cells[count * corners + Simplex.from(edge)] = midpoint;
      pieces[cell] /= 2;
      pieces[count] = pieces[cell];
      parents[count++] = parents[cell];
    }

    private void split(int[] facet, Consumer<int[]> result) {
      int edge = vertices.longest(facet, 0, facet.length, onlyCutEdges);
      int midpoint =
          facet.length == 1
              ? -1
              : vertices.find(facet[Simplex.from(edge)], facet[Simplex.to(edge)]);
      if (midpoint < 0) {
        result.accept(facet);
        return;
      }
      for (int replaced : new int[] {Simplex.from(edge), Simplex.to(edge)}) {
        int[] half = facet.clone();
        half[replaced] = midpoint;
        split(half, result);
      }
    }
  }
}
