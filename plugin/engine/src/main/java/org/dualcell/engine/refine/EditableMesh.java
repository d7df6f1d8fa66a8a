package org.dualcell.engine.refine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.Metric;
import org.dualcell.Refinement;
import org.dualcell.engine.refine.Complex.Member;
import org.dualcell.engine.shape.Point;
import org.dualcell.engine.shape.Spot;

/**
 * A mesh whose edges are cut, collapsed and swapped, and whose vertices are moved, while its {@link
 * Faces} stay as they are. It says what a change would make; whether that is better is not its
 * concern.
 */
final class EditableMesh {
  /** Cells and sides that take the place of others. */
  record Change(
      List<Member> old, List<Member> fresh, List<Member> oldSides, List<Member> freshSides) {}

  final Complex cells = new Complex();
  final Background background;
  final Faces faces;
  private final Mesh parent;
  private final List<Point> points = new ArrayList<>();

  EditableMesh(Metric metric, Map<Integer, Spot> spots, Faces faces) {
    parent = metric.mesh();
    this.faces = faces;
    background = new Background(metric, spots, faces);
    int corners = parent.dimension() + 1;
    int[] all = parent.cells();
    for (int cell = 0; cell < parent.cellCount(); cell++) {
      cells.add(new Member(Arrays.copyOfRange(all, cell * corners, (cell + 1) * corners), cell));
    }
    for (int vertex = 0; vertex < parent.vertexCount(); vertex++) {
      points.add(Point.of(parent, vertex));
    }
  }

  Point point(int vertex) {
    return points.get(vertex);
  }

  Point[] corners(Member cell) {
    Point[] corners = new Point[cell.vertices.length];
    for (int k = 0; k < corners.length; k++) {
      corners[k] = points.get(cell.vertices[k]);
    }
    return corners;
  }

  /** Gives each of some cells the parent that holds its centroid, and returns them. */
  List<Member> located(List<Member> members) {
    for (Member cell : members) {
      cell.parent = background.locate(cell.parent, Point.centroid(Arrays.asList(corners(cell))));
    }
    return members;
  }

  /** Halves an edge, and returns the new vertex; or -1, if its cells are too thin for that. */
  int split(int from, int to) {
    if (cells.around(from, to).stream().anyMatch(cell -> Slivers.room(corners(cell)) < 2)) {
      return -1;
    }
    points.add(point(from).towards(point(to), 0.5));
    apply(cut(from, to, points.size() - 1));
    return points.size() - 1;
  }

  /** Whether none of some cells is turned over or too thin. */
  boolean sound(List<Member> members) {
    return !members.isEmpty() && members.stream().allMatch(cell -> Slivers.room(corners(cell)) > 1);
  }

  /** Cones the cells around an edge from a vertex: its midpoint, or one of theirs. */
  Change cut(int from, int to, int vertex) {
    List<Member> around = cells.around(from, to);
    List<Member> sides = faces.sides.around(from, to);
    return new Change(
        around,
        located(Complex.cut(around, from, to, vertex)),
        sides,
        Complex.cut(sides, from, to, vertex));
  }

  /** Whether an edge lies inside, or within one face together with a vertex. */
  boolean swappable(int from, int to, int vertex) {
    List<Member> sides = faces.sides.around(from, to);
    return sides.isEmpty()
        || (sides.size() == 2
            && faces.of(sides.get(0)) == faces.of(sides.get(1))
            && (sides.get(0).has(vertex) || sides.get(1).has(vertex)));
  }

  /** Whether a vertex may go along an edge: that must lie in each of its faces. */
  boolean slides(int vertex, int towards) {
    List<Member> sides = faces.sides.at(vertex);
    if (sides.isEmpty()) {
      return true;
    }
    List<Member> along = faces.sides.around(vertex, towards);
    return !faces.rims.get(vertex)
        && sides.stream()
            .allMatch(side -> along.stream().anyMatch(own -> faces.of(own) == faces.of(side)));
  }

  Change collapse(int vertex, int into) {
    return new Change(
        cells.at(vertex),
        located(cells.merged(vertex, into)),
        faces.sides.at(vertex),
        faces.sides.merged(vertex, into));
  }

  void apply(Change change) {
    cells.replace(change.old, change.fresh);
    faces.sides.replace(change.oldSides, change.freshSides);
  }

  void move(int vertex, Point place) {
    points.set(vertex, place);
    located(cells.at(vertex));
  }

  /** The vertices that are left keep their order. */
  Refinement result() {
    int[] left = IntStream.range(0, points.size()).filter(k -> !cells.at(k).isEmpty()).toArray();
    int[] numbers = new int[points.size()];
    IntStream.range(0, left.length).forEach(number -> numbers[left[number]] = number);
    List<Member> facets =
        faces.sides.stream().filter(side -> side.parent < parent.facetCount()).toList();
    return Refinement.of(
        parent,
        Arrays.stream(left)
            .mapToObj(vertex -> point(vertex).toArray(parent.dimension()))
            .flatMapToDouble(Arrays::stream)
            .toArray(),
        Arrays.stream(left)
            .map(vertex -> background.locate(cells.at(vertex).get(0).parent, point(vertex)))
            .toArray(),
        cells.stream()
            .flatMapToInt(cell -> Arrays.stream(Slivers.ordered(cell.vertices, corners(cell))))
            .map(k -> numbers[k])
            .toArray(),
        cells.stream().mapToInt(cell -> cell.parent).toArray(),
        facets.stream()
            .flatMapToInt(side -> Arrays.stream(side.vertices))
            .map(k -> numbers[k])
            .toArray(),
        facets.stream().mapToInt(side -> side.parent).toArray());
  }
}
