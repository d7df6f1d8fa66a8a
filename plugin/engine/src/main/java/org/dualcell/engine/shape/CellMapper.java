package org.dualcell.engine.shape;

import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dualcell.ShapeSamples;
import org.dualcell.engine.fem.Bubble;
import org.dualcell.engine.fem.CellMap;
import org.dualcell.engine.fem.Grid;

/** Builds the maps of a grid's cells: vertices, then edges, then triangles are put on the shape. */
final class CellMapper {

  /** Where between an edge's nodes the error of interpolation is greatest. */
  private static final double CHECK = 0.36;

  /** A misfit below this share of the bulge is slight: it changes sign, and falls like h^5. */
  private static final double SLIGHT = 1e-4;

  /** The origin of an edge that follows a jump of the diffusion. */
  private static final int JUMP = -1;

  private final Grid grid;
  private final TrueShape shape;
  private final ShapeSamples samples;
  private final Origins origins;
  private final Bubbles bubbles;
  private final Map<Edge, Manifold> followed = new HashMap<>();
  private final Map<List<Integer>, Manifold> onShape = new HashMap<>();
  private final Map<Edge, CurvedCells.Slack> slacks = new LinkedHashMap<>();

  CellMapper(Grid grid, TrueShape shape, ShapeSamples samples) {
    this.grid = grid;
    this.shape = shape;
    this.samples = samples;
    origins = new Origins(grid.mesh, samples, vertex -> grid.ownVertex[vertex], shape::affects);
    bubbles = new Bubbles(grid);
  }

  CurvedCells map(Map<Edge, Manifold> chords) {
    origins
        .ofVertices()
        .forEach(
            (vertex, from) ->
                shape.at(from).ifPresent(manifold -> mapVertex(vertex, from[0], manifold)));
    origins
        .ofEdges()
        .forEach(
            (edge, from) -> shape.at(from).ifPresent(manifold -> mapEdge(edge, from[0], manifold)));
    for (int[] facet : grid.dimension == 3 ? origins.facets : List.<int[]>of()) {
      shape
          .at(new int[] {facet[3]})
          .ifPresent(manifold -> mapTriangle(new Bubble(facet[0], facet[1], facet[2]), manifold));
    }
    chords.forEach((edge, curve) -> followed.computeIfAbsent(edge, fresh -> mapChord(edge, curve)));
    bubbles.attach();
    Map<Integer, Double> shortfalls =
        new Untangler(grid, bubbles, shape, samples, chords.keySet()).run(followed);
    slacks.replaceAll(
        (edge, slack) ->
            judged(
                edge,
                slack,
                slack.misfit()
                    + Math.max(
                        shortfalls.getOrDefault(edge.low(), 0.0),
                        shortfalls.getOrDefault(edge.high(), 0.0))));
    slacks
        .entrySet()
        .removeIf(
            slack ->
                slack.getValue().deviation() == 0
                    && slack.getValue().misfit() <= rounding(slack.getKey()));
    BitSet alongJump = new BitSet();
    chords
        .keySet()
        .forEach(
            edge -> bubbles.cellsWith(new Bubble(edge.low(), edge.high())).forEach(alongJump::set));
    return new CurvedCells(
        bubbles.maps,
        alongJump,
        bubbles.ofVertex,
        slacks,
        shortfalls.isEmpty() ? onShape : Map.of(),
        null);
  }

  private CurvedCells.Slack judged(Edge edge, CurvedCells.Slack slack, double misfit) {
    boolean slight =
        slack.origin() == JUMP
            || (slack.deviation() == 0 && misfit <= SLIGHT * bulge(edge) + rounding(edge));
    return new CurvedCells.Slack(
        slack.origin(), slack.direction(), slack.deviation(), misfit, slight);
  }

  /** How far a chord with these modes is from the manifold. */
  private static double misfit(Point from, Point to, Point[] modes, Manifold manifold) {
    double misfit = 0;
    for (double s : new double[] {-CHECK, CHECK}) {
      Point mapped =
          from.towards(to, (1 + s) / 2)
              .plus((1 - s * s) / 4, modes[0].plus(s, modes[1]).plus(s * s, modes[2]));
      misfit = Math.max(misfit, manifold.project(mapped).distance(mapped));
    }
    return misfit;
  }

  private Point place(int vertex) {
    return Point.at(grid.coordinates, grid.dimension, vertex);
  }

  private Point moved(int vertex) {
    Bubble shift = bubbles.ofVertex.get(vertex);
    return shift == null ? place(vertex) : place(vertex).plus(Point.at(shift.coefficients, 3, 0));
  }

  private double rounding(Edge edge) {
    return TrueShape.NEGLIGIBLE * place(edge.low()).distance(place(edge.high()))
        + 4 * place(edge.low()).rounding();
  }

  private double bulge(Edge edge) {
    Bubble bubble = bubbles.ofEdge.get(edge);
    return bubble == null ? 0 : Point.at(bubble.coefficients, 3, 0).length() / 4;
  }

  private void mapVertex(int vertex, int origin, Manifold manifold) {
    Point shift = manifold.project(place(vertex)).minus(place(vertex));
    if (shift.length() > shape.rounding(origin, place(vertex))) {
      bubbles.ofVertex.put(vertex, Bubbles.fill(new Bubble(vertex), shift));
    }
  }

  private void mapEdge(Edge edge, int origin, Manifold manifold) {
    Point from = moved(edge.low());
    Point to = moved(edge.high());

    onShape.put(List.of(edge.low(), edge.high()), manifold);
    Point[] modes = Bubbles.modes(from, to, manifold);
    Point middle = modes[0];
    Point odd = modes[1];
    boolean bent = Math.max(middle.length(), odd.length()) > 4 * rounding(edge);
    double misfit = 0;
    if (bent) {
      bubbles.ofEdge.put(edge, Bubbles.fill(new Bubble(edge.low(), edge.high()), modes));
      followed.put(edge, shape.at(new int[] {origin}).orElse(manifold));
      misfit = misfit(from, to, modes, manifold);
    }
    Point direction = middle.length() > 100 * rounding(edge) ? middle.unit() : shape.normal(origin);
    slacks.put(edge, new CurvedCells.Slack(origin, direction, manifold.deviation(), misfit, false));
  }

  private Manifold mapChord(Edge edge, Manifold curve) {
    Point from = moved(edge.low());
    Point to = moved(edge.high());
    onShape.put(List.of(edge.low(), edge.high()), curve);
    Point[] modes = Bubbles.modes(from, to, curve);
    bubbles.ofEdge.put(edge, Bubbles.fill(new Bubble(edge.low(), edge.high()), modes));
    slacks.put(
        edge,
        new CurvedCells.Slack(JUMP, modes[0].unit(), 0, misfit(from, to, modes, curve), true));
    return curve;
  }

  /** Interpolates at the three points that lie halfway between a vertex and the opposite edge. */
  private void mapTriangle(Bubble triangle, Manifold manifold) {
    int[] vertices = triangle.vertices;
    List<Edge> edges =
        List.of(
            Edge.of(vertices[0], vertices[1]),
            Edge.of(vertices[1], vertices[2]),
            Edge.of(vertices[0], vertices[2]));
    CellMap map = new CellMap();
    edges.stream()
        .map(bubbles.ofEdge::get)
        .filter(Objects::nonNull)
        .forEach(bubble -> map.add(bubble, vertices, 0));
    Point[] gaps = new Point[3];
    for (int k = 0; k < 3; k++) {
      double[] lambda = {0.25, 0.25, 0.25, 0};
      lambda[k] = 0.5;
      Point mapped = onTriangle(map, vertices, lambda);
      gaps[k] = manifold.project(mapped).minus(mapped);
    }
    onShape.put(List.of(vertices[0], vertices[1], vertices[2]), manifold);
    map.add(Bubbles.fill(triangle, Bubbles.modes(gaps)), vertices, 0);
    bubbles.ofTriangle.put(List.of(vertices[0], vertices[1], vertices[2]), triangle);
    Point centre = onTriangle(map, vertices, new double[] {1.0 / 3, 1.0 / 3, 1.0 / 3, 0});
    double misfit = manifold.project(centre).distance(centre);
    for (Edge edge : edges) {
      slacks.computeIfPresent(
          edge, (key, slack) -> slack.withMisfit(Math.max(slack.misfit(), misfit)));
    }
  }

  private Point onTriangle(CellMap map, int[] vertices, double[] lambda) {
    double[] jet = new double[15];
    map.evaluate(lambda, 0, jet);
    Point first = moved(vertices[0]);
    return first.plus(
        Point.at(jet, 3, 0)
            .plus(lambda[1], moved(vertices[1]).minus(first))
            .plus(lambda[2], moved(vertices[2]).minus(first)));
  }
}
