package org.dualcell.engine.refine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dualcell.Enclosure;
import org.dualcell.Field;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.Refinement;
import org.dualcell.ShapeSamples;
import org.dualcell.engine.shape.Edge;
import org.dualcell.engine.shape.Jumps;
import org.dualcell.engine.shape.Origins;
import org.dualcell.engine.shape.Point;
import org.dualcell.spi.RefinementRequest;
import org.jspecify.annotations.Nullable;

/**
 * Fits a 2D mesh to the curves along which its laws jump. Where an edge crosses one, an end that is
 * near moves onto it, and otherwise the edge is cut there.
 */
public final class JumpFitter {
  /** An end moves by at most this share of the edge. */
  private static final double NEAR = 0.3;

  /** Its cells must keep this share of their area. */
  private static final double KEPT = 0.4;

  /** A crossing nearer to an end than this share would make a cell too thin to compute on. */
  private static final double LEAST = 1e-7;

  /** A pass cuts each edge once; what many curves on one edge leave is fitted on the next level. */
  private static final int MOST_PASSES = 6;

  private final Jumps jumps;
  private final Smoothness laws;
  private final IntUnaryOperator zones;

  /** Tells where the laws have no jump. */
  @FunctionalInterface
  public interface Smoothness {
    /**
     * Whether those of a cell of the mesh that was refined are known to be smooth on a triangle.
     */
    boolean holds(int parent, double[][] corners);
  }

  /** Takes the laws and the zone of each cell of the mesh that was refined. */
  public JumpFitter(Jumps jumps, Smoothness laws, IntUnaryOperator zones) {
    this.zones = zones;
    this.jumps = jumps;
    this.laws = laws;
  }

  /** The refinement with edges along the curves. Its mesh keeps any samples of the shape. */
  public Refinement fit(Refinement start) {
    Refinement refinement = uncrowded(start);
    for (Field level : jumps.switches()) {
      for (int pass = 0; pass < MOST_PASSES; pass++) {
        Refinement before = refinement;
        refinement = pass(refinement, level);
        if (refinement.equals(before)) {
          break;
        }
      }
    }
    return refinement;
  }

  /**
   * Halves the cells that several lines of a raster cross, since cutting along all would leave
   * needles.
   */
  private Refinement uncrowded(Refinement start) {
    List<Field> levels = jumps.switches().stream().filter(Field::measured).toList();
    Refinement refinement = start;
    while (!levels.isEmpty()) {
      Refinement known = refinement;
      Mesh mesh = known.mesh();
      int[] crowded =
          IntStream.range(0, mesh.cellCount())
              .filter(
                  cell -> {
                    double[][] corners = corners(mesh, cell);
                    return !levels.stream().allMatch(level -> smooth(level.enclose(corners)))
                        && !laws.holds(known.cellParent(cell), corners);
                  })
              .toArray();
      Refinement halved =
          crowded.length == 0
              ? known
              : new Bisection().refine(new RefinementRequest(mesh, Marks.of(crowded)));
      if (halved.mesh().cellCount() == mesh.cellCount()) {
        break;
      }
      refinement =
          Composition.of(known, halved.withShape(ShapeSamples.inherited(mesh, halved.mesh())));
    }
    return refinement;
  }

  private static boolean smooth(Optional<Enclosure> enclosure) {
    return enclosure.map(Enclosure::smooth).orElse(false);
  }

  private static double[][] corners(Mesh mesh, int cell) {
    double[][] corners = new double[3][4];
    for (int k = 0; k < 6; k++) {
      corners[k / 2][k % 2] = mesh.coordinate(mesh.vertex(cell, k / 2), k % 2);
    }
    return corners;
  }

  private Refinement pass(Refinement refinement, Field level) {
    Mesh mesh = refinement.mesh();
    Map<Edge, Double> crossings = crossings(refinement, level);
    if (crossings.isEmpty()) {
      return refinement;
    }
    ShapeSamples samples = ShapeSamples.of(mesh);
    double[] coordinates = mesh.coordinates();
    boolean moved = snap(refinement, samples, crossings, coordinates);
    Refinement snapped =
        moved ? Composition.moved(refinement, coordinates).withShape(samples) : refinement;
    Map<Edge, Double> left = moved ? crossings(snapped, level) : crossings;
    if (left.isEmpty()) {
      return snapped;
    }
    Refinement cut = Bisection.cut(snapped.mesh(), left);
    return Composition.of(
        snapped, cut.withShape(ShapeSamples.inherited(snapped.mesh(), cut.mesh())));
  }

  /** By edge, the share from its lower end at which it crosses the curve, where a law may jump. */
  private Map<Edge, Double> crossings(Refinement refinement, Field level) {
    Mesh mesh = refinement.mesh();
    Map<Edge, Double> crossings = new LinkedHashMap<>();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      double[][] corners = corners(mesh, cell);
      if (level.enclose(corners).map(known -> known.low() >= 0 || known.high() <= 0).orElse(false)
          || laws.holds(refinement.cellParent(cell), corners)) {
        continue;
      }
      for (int corner = 0; corner < 3; corner++) {
        Edge edge = Edge.of(mesh.vertex(cell, corner), mesh.vertex(cell, (corner + 1) % 3));
        double share =
            Jumps.crossing(level, Point.of(mesh, edge.low()), Point.of(mesh, edge.high()));
        if (share > LEAST && share < 1 - LEAST) {
          crossings.put(edge, share);
        }
      }
    }
    return crossings;
  }

  /**
   * Moves free vertices to their nearest crossings, but none off a curve that it lies on; tells
   * whether any has moved.
   */
  private boolean snap(
      Refinement refinement,
      ShapeSamples samples,
      Map<Edge, Double> crossings,
      double[] coordinates) {
    Mesh mesh = refinement.mesh();
    Map<Integer, int[]> origins =
        new Origins(mesh, samples, vertex -> vertex, origin -> true).ofVertices();
    Set<Integer> held = new HashSet<>();
    Map<Integer, List<Integer>> around = new HashMap<>();
    crossings
        .keySet()
        .forEach(
            edge ->
                IntStream.of(edge.low(), edge.high())
                    .forEach(vertex -> around.put(vertex, new ArrayList<>())));
    for (int k = 0; k < 3 * mesh.cellCount(); k++) {
      around.getOrDefault(mesh.vertex(k / 3, k % 3), new ArrayList<>(0)).add(k / 3);
    }
    boolean moved = false;
    ToDoubleFunction<Map.Entry<Edge, Double>> gap =
        crossing -> Math.min(crossing.getValue(), 1 - crossing.getValue());
    for (Map.Entry<Edge, Double> crossing :
        crossings.entrySet().stream().sorted(Comparator.comparingDouble(gap)).toList()) {
      Edge edge = crossing.getKey();
      int vertex = crossing.getValue() < 0.5 ? edge.low() : edge.high();
      Point from = Point.of(mesh, vertex);
      Point to = Point.of(mesh, edge.low() + edge.high() - vertex);
      if (gap.applyAsDouble(crossing) > NEAR
          || held.contains(vertex)
          || !slides(origins.get(vertex), origins.get(edge.low() + edge.high() - vertex))
          || around.getOrDefault(vertex, List.of()).stream()
                  .mapToInt(cell -> zones.applyAsInt(refinement.cellParent(cell)))
                  .distinct()
                  .count()
              > 1
          || jumps.switches().stream()
              .anyMatch(
                  other ->
                      Jumps.on(other, from, to)
                          && !Jumps.on(other, from.towards(to, gap.applyAsDouble(crossing)), to))) {
        continue;
      }
      System.arraycopy(
          from.towards(to, gap.applyAsDouble(crossing)).toArray(2), 0, coordinates, 2 * vertex, 2);
      if (around.getOrDefault(vertex, List.of()).stream()
          .allMatch(cell -> area(mesh, cell, coordinates) > KEPT * mesh.measure(cell))) {
        held.add(vertex);
        moved = true;
      } else {
        System.arraycopy(from.toArray(2), 0, coordinates, 2 * vertex, 2);
      }
    }
    return moved;
  }

  /**
   * Whether a vertex with these origins may move towards one with those: it is free, or stays
   * inside one facet.
   */
  private static boolean slides(int @Nullable [] own, int @Nullable [] other) {
    return own == null
        || (own.length == 1
            && other != null
            && Arrays.stream(other).anyMatch(origin -> origin == own[0]));
  }

  private static double area(Mesh mesh, int cell, double[] coordinates) {
    Point origin = Point.at(coordinates, 2, mesh.vertex(cell, 0));
    return Point.at(coordinates, 2, mesh.vertex(cell, 1))
            .minus(origin)
            .cross(Point.at(coordinates, 2, mesh.vertex(cell, 2)).minus(origin))
            .z()
        / 2;
  }
}
