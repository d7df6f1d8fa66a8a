package org.dualcell.engine.shape;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.dualcell.engine.fem.Bubble;
import org.dualcell.engine.fem.CellMap;
import org.dualcell.engine.fem.CellMaps;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Simplex;
import org.jspecify.annotations.Nullable;

/** The maps of a grid's cells onto the true shape, and how far they may be from it. */
public final class CurvedCells implements CellMaps {
  /** Those of a mesh without curved parts. */
  public static final CurvedCells STRAIGHT =
      new CurvedCells(new CellMap[0], new BitSet(), Map.of(), Map.of(), Map.of(), null);

  /**
   * How far the mapped boundary may be from the true one around an edge.
   *
   * @param origin a sampled facet that the edge lies on
   * @param direction the unit vector along which it may be off
   * @param deviation what the samples leave unknown
   * @param misfit what the map misses of the shape as it is known
   * @param slight whether it is nothing beside the error of the finite volume value
   */
  public record Slack(
      int origin, Point direction, double deviation, double misfit, boolean slight) {
    Slack withMisfit(double other) {
      return new Slack(origin, direction, deviation, other, slight);
    }
  }

  private final @Nullable CellMap[] maps;

  private final BitSet alongJump;
  private final Map<Integer, Bubble> moved;
  private final Map<Edge, Slack> slacks;

  /** By the ascending vertices of edges and triangles; empty unless the maps can make a chart. */
  final Map<List<Integer>, Manifold> followed;

  private final @Nullable Chart chart;

  CurvedCells(
      @Nullable CellMap[] maps,
      BitSet alongJump,
      Map<Integer, Bubble> moved,
      Map<Edge, Slack> slacks,
      Map<List<Integer>, Manifold> followed,
      @Nullable Chart chart) {
    this.followed = followed;
    this.chart = chart;
    this.maps = maps;
    this.alongJump = alongJump;

    this.moved = moved;
    this.slacks = slacks;
  }

  /** Maps a grid whose mesh is the shape's first, or has inherited its samples. */
  public static CurvedCells of(Grid grid, TrueShape shape, Jumps jumps) {
    Map<Edge, Manifold> chords = jumps.chords(grid);
    return shape.curved() || !chords.isEmpty()
        ? new CellMapper(grid, shape, shape.samplesOn(grid.mesh)).map(chords)
        : STRAIGHT;
  }

  /** Maps a grid that refines a chart's, given the patch of each of its mesh's cells. */
  public static CurvedCells of(Grid grid, Chart chart, int[] patches) {
    return new ChartedCells(chart, grid).map(patches);
  }

  /** Whether the maps follow the shape as far as polynomials can; none had to be flattened. */
  public boolean faithful() {
    return straight() || chart != null || !followed.isEmpty();
  }

  /**
   * By the mesh's cell, the pieces that would bring the misfit of its edges down to a share of
   * their length. It falls like the sixth power of that.
   */
  public double[] piecesFor(Grid grid, double share) {
    double[] pieces = new double[grid.cellCount];
    Arrays.fill(pieces, 1);
    Simplex simplex = new Simplex(grid);
    for (int cell = 0; cell < maps.length; cell++) {
      simplex.load(cell);
      for (int edge = 0; maps[cell] != null && edge < simplex.edges; edge++) {
        int from = Simplex.from(edge);
        int to = Simplex.to(edge);
        Slack slack = slacks.get(Edge.of(simplex.vertex[from], simplex.vertex[to]));
        double excess =
            slack == null
                ? 0
                : slack.misfit / (share * Math.sqrt(simplex.squaredDistance(from, to)));
        pieces[grid.meshCell[cell]] =
            Math.max(pieces[grid.meshCell[cell]], Math.pow(excess, grid.dimension / 5.0));
      }
    }
    return pieces;
  }

  @Override
  public Optional<double[]> straighten(List<Double> at, String subject) {
    return Optional.ofNullable(chart).map(own -> own.straighten(at, subject));
  }

  @Override
  public boolean alongJump(int cell) {
    return alongJump.get(cell);
  }

  @Override
  public @Nullable CellMap of(int cell) {
    return maps.length == 0 ? null : maps[cell];
  }

  /** Whether the mesh has no curved part. */
  public boolean straight() {
    return maps.length == 0;
  }

  /** The edges around which the maps may miss the true shape. */
  public Map<Edge, Slack> slacks() {
    return slacks;
  }

  /** The vertices that the maps move, as they do where a chord has been divided. */
  public Set<Integer> movedVertices() {
    return moved.keySet();
  }

  /** Where the maps put a vertex. */
  public Point position(Grid grid, int vertex) {
    Bubble shift = moved.get(vertex);
    Point place = Point.at(grid.coordinates, grid.dimension, vertex);
    return shift == null ? place : place.plus(Point.at(shift.coefficients, 3, 0));
  }
}
