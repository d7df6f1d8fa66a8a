package org.dualcell.engine.shape;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.dualcell.engine.fem.Bubble;
import org.dualcell.engine.fem.CellMap;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Simplex;
import org.jspecify.annotations.Nullable;

/**
 * Builds the maps of a grid that refines a {@link Chart}'s: each interpolates the chart on the
 * lattice of degree 4. On that lattice a thin cell's inside gets the very polynomial that its long
 * edges have, which no other nodes would give it.
 */
final class ChartedCells {
  /**
   * Where between an edge's nodes the error of interpolation is greatest, for these and for
   * Lobatto's.
   */
  private static final double[] CHECKS = {0.09, 0.32, 0.68, 0.91};

  private final Chart chart;
  private final Grid grid;
  private final Simplex patch;
  private final Map<List<Integer>, Bubble> bubbles = new HashMap<>();
  private final Map<Integer, Bubble> moved = new LinkedHashMap<>();
  private final Map<Edge, CurvedCells.Slack> slacks = new LinkedHashMap<>();

  /** The cell's ascending vertices, their coordinates in its patch, and its map so far. */
  private int[] vertices = new int[0];

  private double[][] inPatch = new double[0][];
  private CellMap map = new CellMap();

  ChartedCells(Chart chart, Grid grid) {
    this.chart = chart;
    this.grid = grid;
    patch = new Simplex(chart.grid);
  }

  /** Takes the patch of each of the mesh's cells. */
  CurvedCells map(int[] patches) {
    @Nullable CellMap[] maps = new CellMap[grid.cellCount];
    BitSet alongJump = new BitSet();
    int[] faces =
        IntStream.range(1, 1 << grid.corners)
            .boxed()
            .sorted((a, b) -> Integer.bitCount(a) - Integer.bitCount(b))
            .mapToInt(Integer::intValue)
            .toArray();
    for (int cell = 0; cell < grid.cellCount; cell++) {
      int own = patches[grid.meshCell[cell]];
      if (own >= 0) {
        load(cell, own);
        alongJump.set(cell, chart.maps.alongJump(own));
        CellMap whole = new CellMap();
        for (int corners : faces) {
          Bubble bubble = bubble(corners);
          if (Arrays.stream(bubble.coefficients).anyMatch(coefficient -> coefficient != 0)) {
            map.add(bubble, vertices, 0);
            whole.add(bubble, grid.cells, cell * grid.corners);
          }
          if (Integer.bitCount(corners) == 2) {
            addSlack(corners);
          }
        }
        maps[cell] = whole.bubbles().isEmpty() ? null : whole;
      }
    }
    return new CurvedCells(maps, alongJump, moved, slacks, Map.of(), chart);
  }

  private void load(int cell, int own) {
    patch.load(own);
    vertices = Arrays.copyOfRange(grid.cells, cell * grid.corners, (cell + 1) * grid.corners);
    Arrays.sort(vertices);
    inPatch =
        Arrays.stream(vertices)
            .mapToObj(
                vertex ->
                    Chart.coordinates(patch, Point.at(grid.coordinates, grid.dimension, vertex)))
            .toArray(double[][]::new);
    map = new CellMap();
  }

  private static int[] members(int corners) {
    return IntStream.range(0, 4).filter(corner -> (corners >> corner & 1) != 0).toArray();
  }

  /** What the map so far lacks at the point with some shares of some corners. */
  private Point gap(int[] corners, double... shares) {
    return gap(chart::displacement, corners, shares);
  }

  private Point gap(BiFunction<Simplex, double[], Point> wanted, int[] corners, double... shares) {
    double[] lambda = new double[4];
    double[] point = new double[4];
    for (int k = 0; k < corners.length; k++) {
      lambda[corners[k]] = shares[k];
      for (int corner = 0; corner < 4; corner++) {
        point[corner] += shares[k] * inPatch[corners[k]][corner];
      }
    }
    double[] jet = new double[15];
    map.evaluate(lambda, 0, jet);
    Point gap = wanted.apply(patch, point).minus(Point.at(jet, 3, 0));
    // A patch is flat on those of its sides that it shares with straight cells.
    return gap.length() > Math.ulp(Point.at(jet, 3, 0).length()) * 8 ? gap : Point.ZERO;
  }

  private Bubble bubble(int corners) {
    int[] own = members(corners);
    return bubbles.computeIfAbsent(
        Arrays.stream(own).mapToObj(corner -> vertices[corner]).toList(),
        key -> {
          Bubble bubble =
              Bubbles.fill(new Bubble(key.stream().mapToInt(k -> k).toArray()), modes(own));
          if (own.length == 1 && Point.at(bubble.coefficients, 3, 0).length() > 0) {
            moved.put(key.get(0), bubble);
          }
          return bubble;
        });
  }

  private Point[] modes(int[] own) {
    return switch (own.length) {
      case 1 -> new Point[] {gap(own, 1)};
      case 2 -> Bubbles.modes(s -> gap(own, (1 - s) / 2, (1 + s) / 2), 0.5);
      case 3 ->
          Bubbles.modes(
              gap(own, 0.5, 0.25, 0.25), gap(own, 0.25, 0.5, 0.25), gap(own, 0.25, 0.25, 0.5));
      default -> new Point[] {gap(own, 0.25, 0.25, 0.25, 0.25).times(256)};
    };
  }

  /**
   * An edge on a curved part inherits the slack of the patch's edges there, but for its own misfit.
   */
  private void addSlack(int corners) {
    int[] own = members(corners);
    int face = 0;
    for (int corner = 0; corner < grid.corners; corner++) {
      face |= inPatch[own[0]][corner] + inPatch[own[1]][corner] > 0 ? 1 << corner : 0;
    }
    Edge edge = Edge.of(vertices[own[0]], vertices[own[1]]);
    if (slacks.containsKey(edge) || chart.manifold(patch.cell, face).isEmpty()) {
      return;
    }
    List<Integer> around = chart.vertices(patch.cell, face);
    double misfit =
        Arrays.stream(CHECKS)
            .map(share -> gap(chart::exactDisplacement, own, share, 1 - share).length())
            .max()
            .orElseThrow();
    IntStream.range(0, around.size() * (around.size() - 1) / 2)
        .mapToObj(
            k ->
                chart
                    .maps
                    .slacks()
                    .get(Edge.of(around.get(Simplex.from(k)), around.get(Simplex.to(k)))))
        .filter(Objects::nonNull)
        .findFirst()
        .ifPresent(slack -> slacks.put(edge, slack.withMisfit(misfit)));
  }
}
