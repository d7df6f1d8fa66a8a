package org.dualcell.adapters.mesher;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.adapters.mesher.PlanarGraph.Edge;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.tinfour.common.IConstraint;
import org.tinfour.common.IQuadEdge;
import org.tinfour.common.LinearConstraint;
import org.tinfour.common.Vertex;
import org.tinfour.standard.IncrementalTin;
import org.tinfour.utils.HilbertSort;

/**
 * Tinfour's constrained Delaunay triangulation of a graph, inside a frame of four more vertices
 * that keeps the graph off the hull. Tinfour sees coordinates of about 1, and only its connections
 * are taken, once exact predicates have confirmed them.
 */
final class FramedTriangulation {
  /** Tinfour merges vertices nearer than 1e-5 of its nominal spacing, which this keeps clear of. */
  private static final double SPACING_PER_DISTANCE = 1e4;

  /** Tinfour takes no more. */
  private static final int MOST_CONSTRAINTS = 8190;

  private final PlanarGraph graph;
  private final List<Coordinate> places;
  private final Coordinate centre;
  private final double unit;

  private FramedTriangulation(PlanarGraph graph) {
    this.graph = graph;
    places = new ArrayList<>(graph.vertices);
    centre = graph.box.centre();
    unit = Math.scalb(2.0, Math.getExponent(graph.box.maxExtent()));
    for (int corner = 0; corner < 4; corner++) {
      places.add(
          new Coordinate(
              centre.x + (corner < 2 ? -unit : unit), centre.y + (corner % 2 == 0 ? -unit : unit)));
    }
  }

  /** A mesh of the frame that has the graph's vertices, under their numbers, and all its edges. */
  static Mesh of(PlanarGraph graph) {
    FramedTriangulation triangulation = new FramedTriangulation(graph);
    try {
      return triangulation.checked(triangulation.triangulate());
    } catch (RuntimeException fault) {
      throw new InputException(
          "it could not be triangulated, as happens where points or segments all but coincide;"
              + " simplify it",
          fault);
    }
  }

  private int[] triangulate() {
    List<Vertex> vertices = new ArrayList<>();
    for (Coordinate place : places) {
      vertices.add(
          new Vertex((place.x - centre.x) / unit, (place.y - centre.y) / unit, 0, vertices.size()));
    }
    IncrementalTin tin =
        new IncrementalTin(
            SPACING_PER_DISTANCE * graph.leastDistance(unit / SPACING_PER_DISTANCE) / unit);
    vertices.subList(graph.vertices.size(), vertices.size()).forEach(tin::add);
    List<Vertex> sorted = new ArrayList<>(vertices.subList(0, graph.vertices.size()));
    new HilbertSort().sort(sorted);
    // Sorting uses the indices for its keys.
    for (int vertex = 0; vertex < vertices.size(); vertex++) {
      vertices.get(vertex).setIndex(vertex);
    }
    sorted.forEach(tin::add);
    List<IConstraint> chains = chains(vertices);
    boolean many = chains.size() > MOST_CONSTRAINTS;
    if (!many) {
      tin.addConstraints(chains, false);
    }
    IntStream.Builder cells = IntStream.builder();
    for (IQuadEdge edge : tin.edges()) {
      addCell(edge, cells);
      addCell(edge.getDual(), cells);
    }
    return many ? recovered(cells.build().toArray()) : cells.build().toArray();
  }

  private int[] recovered(int[] cells) {
    EdgeRecovery recovery = new EdgeRecovery(places, cells);
    graph.edges.keySet().forEach(recovery::recover);
    return recovery.cells();
  }

  /** Joins edges into long chains, since Tinfour limits the number of constraints. */
  private List<IConstraint> chains(List<Vertex> vertices) {
    List<Set<Integer>> open =
        vertices.stream().<Set<Integer>>map(unused -> new TreeSet<>()).toList();
    for (Edge edge : graph.edges.keySet()) {
      open.get(edge.low()).add(edge.high());
      open.get(edge.high()).add(edge.low());
    }
    List<IConstraint> chains = new ArrayList<>();
    for (int start = 0; start < vertices.size(); start++) {
      while (!open.get(start).isEmpty()) {
        List<Vertex> chain = new ArrayList<>(List.of(vertices.get(start)));
        int at = start;
        while (!open.get(at).isEmpty()) {
          int next = open.get(at).iterator().next();
          open.get(at).remove(next);
          open.get(next).remove(at);
          chain.add(vertices.get(next));
          at = next;
        }
        chains.add(new LinearConstraint(chain));
      }
    }
    return chains;
  }

  /** Adds the triangle left of an edge, if the edge starts at its lowest vertex. */
  private static void addCell(IQuadEdge edge, IntStream.Builder cells) {
    Vertex a = edge.getA();
    Vertex b = edge.getB();
    Vertex c = edge.getForward().getB();
    if (a != null
        && b != null
        && c != null
        && a.getIndex() < Math.min(b.getIndex(), c.getIndex())) {
      cells.add(a.getIndex()).add(b.getIndex()).add(c.getIndex());
    }
  }

  private Mesh checked(int[] cells) {
    Set<Edge> missing = new HashSet<>(graph.edges.keySet());
    boolean valid = cells.length == 3 * (2 * places.size() - 6);
    for (int first = 0; first < cells.length; first += 3) {
      valid &=
          Orientation.index(
                  places.get(cells[first]),
                  places.get(cells[first + 1]),
                  places.get(cells[first + 2]))
              == Orientation.COUNTERCLOCKWISE;
      for (int corner = 0; corner < 3; corner++) {
        missing.remove(Edge.of(cells[first + corner], cells[first + (corner + 1) % 3]));
      }
    }
    if (!valid || !missing.isEmpty()) {
      throw new IllegalStateException("Tinfour's triangles do not fit the outline");
    }
    return Mesh.of(
        2,
        places.stream().flatMapToDouble(place -> DoubleStream.of(place.x, place.y)).toArray(),
        cells);
  }
}
