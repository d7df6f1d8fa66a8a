package org.dualcell.engine.shape;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Coefficient;
import org.dualcell.Equation;
import org.dualcell.Field;
import org.dualcell.Mesh;
import org.dualcell.engine.fem.Grid;
import org.dualcell.spi.Projection;

/** The curves along which the laws of a 2D problem may jump: the zeros of its switches. */
public final class Jumps {
  /** For a mesh that is not to be fitted. */
  public static final Jumps NONE = new Jumps(List.of());

  /** A point is on a curve if it is nearer than this share of its edges. */
  private static final double ON = 1e-7;

  /** An edge follows a curve if that passes its midpoint within this share of its length. */
  private static final double MOST_SAG = 0.2;

  /** The search for a change of sign halves an edge so often, to below {@link #ON}. */
  private static final int MOST_HALVINGS = 26;

  /** It looks at so many pieces of one edge. */
  private static final int MOST_PIECES = 200;

  /** A switch without enclosures is sampled on pieces that have been halved so often. */
  private static final int SAMPLED_HALVINGS = 4;

  private final List<Field> switches;

  private Jumps(List<Field> switches) {
    this.switches = switches;
  }

  /**
   * Those of some equations' diffusion and measured data; for high degrees, all jumps and kinks of
   * all terms.
   */
  public static Jumps of(Stream<Equation> equations, boolean all) {
    return new Jumps(
        equations
            .flatMap(
                equation ->
                    Stream.of(Equation.Term.values())
                        .flatMap(
                            term ->
                                equation.get(term).stream()
                                    .filter(entry -> fitted(term, entry, all))))
            .flatMap(
                entry ->
                    Stream.concat(
                        entry.switches().stream(), all ? entry.kinks().stream() : Stream.empty()))
            .distinct()
            .toList());
  }

  /** Whether meshes are fitted to one entry of a term. */
  public static boolean fitted(Equation.Term term, Coefficient entry, boolean all) {
    return all || term == Equation.Term.DIFFUSION || entry.measured();
  }

  /** The functions whose zeros are the curves. */
  public List<Field> switches() {
    return switches;
  }

  /** A number, not negative, that tells on which side of each curve a cell lies. */
  public int sides(Mesh mesh, int cell) {
    int code = 0;
    for (Field level : switches) {
      code = 31 * code + (value(level, centroid(mesh, cell)) > 0 ? 1 : 0);
    }
    return code & Integer.MAX_VALUE;
  }

  private static double value(Field level, Point at) {
    return level.at(at.x(), at.y(), 0);
  }

  /** How small a function must be near an edge to count as 0. */
  private static double tolerance(Field level, Point from, Point to) {
    Point along = to.minus(from);
    double here = value(level, from);
    double change =
        Math.abs(value(level, to) - here)
            + Math.abs(value(level, from.plus(new Point(-along.y(), along.x(), 0))) - here);
    return change * (ON + 16 * from.rounding() / along.length());
  }

  /** Whether the first end of an edge lies on a switch's curve. */
  public static boolean on(Field level, Point from, Point to) {
    return Math.abs(value(level, from)) <= tolerance(level, from, to);
  }

  /** The share of an edge after which a switch changes sign; NaN if it keeps one. */
  public static double crossing(Field level, Point from, Point to) {
    double tolerance = tolerance(level, from, to);
    double above = seek(level, from, to, 1, tolerance);
    double below = Double.isNaN(above) ? above : seek(level, from, to, -1, tolerance);
    for (int step = 0; step < 52 && !Double.isNaN(below); step++) {
      double middle = (above + below) / 2;
      if (value(level, from.towards(to, middle)) > 0) {
        above = middle;
      } else {
        below = middle;
      }
    }
    return below;
  }

  /** A share of the edge at which the function clearly has a sign; NaN if there is none. */
  private static double seek(Field level, Point from, Point to, int sign, double tolerance) {
    Deque<double[]> pieces = new ArrayDeque<>(List.of(new double[] {0, 1, 0}));
    for (int count = 0; count < MOST_PIECES && !pieces.isEmpty(); count++) {
      double[] piece = pieces.remove();
      double middle = (piece[0] + piece[1]) / 2;
      for (double share : new double[] {piece[0], piece[1], middle}) {
        if (sign * value(level, from.towards(to, share)) > tolerance) {
          return share;
        }
      }
      boolean possible =
          level
              .enclose(
                  new double[][] {
                    Arrays.copyOf(from.towards(to, piece[0]).toArray(2), 4),
                    Arrays.copyOf(from.towards(to, piece[1]).toArray(2), 4)
                  })
              .map(
                  known ->
                      (sign > 0 ? known.high() : -known.low()) > tolerance
                          && piece[2] < MOST_HALVINGS)
              .orElse(piece[2] < SAMPLED_HALVINGS);
      if (possible) {
        pieces.add(new double[] {piece[0], middle, piece[2] + 1});
        pieces.add(new double[] {middle, piece[1], piece[2] + 1});
      }
    }
    return Double.NaN;
  }

  /** The inner edges of a grid that are chords of the curves, each with its curve. */
  Map<Edge, Manifold> chords(Grid grid) {
    Map<Edge, Manifold> chords = new LinkedHashMap<>();
    Mesh mesh = grid.mesh;
    for (Field level : switches) {
      double[] values = new double[mesh.vertexCount()];
      Arrays.setAll(values, vertex -> value(level, Point.of(mesh, vertex)));
      for (int side = 0; side < 3 * mesh.cellCount(); side++) {
        int cell = side / 3;
        int across = mesh.neighbor(cell, side % 3);
        int a = mesh.vertex(cell, (side + 1) % 3);
        int b = mesh.vertex(cell, (side + 2) % 3);
        if (across > cell
            && Math.abs(values[a]) + Math.abs(values[b])
                < Math.abs(value(level, Point.of(mesh, a).towards(Point.of(mesh, b), 0.5)))
            && value(level, centroid(mesh, cell)) * value(level, centroid(mesh, across)) < 0) {
          curveOf(level, Point.of(mesh, a), Point.of(mesh, b))
              .ifPresent(curve -> chords.put(Edge.of(grid.ownVertex[a], grid.ownVertex[b]), curve));
        }
      }
    }
    return chords;
  }

  private static Point centroid(Mesh mesh, int cell) {
    return Point.centroid(
        IntStream.range(0, 3)
            .mapToObj(corner -> Point.of(mesh, mesh.vertex(cell, corner)))
            .toList());
  }

  /** The curve of which an edge is a chord, if it is one and the curve is not straight. */
  private static Optional<Manifold> curveOf(Field level, Point from, Point to) {
    double length = from.distance(to);
    Projection projection = Projection.ontoZeroOf(level, length);
    Manifold curve =
        new Manifold(
            point ->
                Optional.of(Point.at(projection.project(point.toArray(2)), 2, 0))
                    .filter(image -> image.distance(point) < length)
                    .orElse(point),
            0,
            Manifold.Basis.GIVEN);
    Point middle = from.towards(to, 0.5);
    Point sag = curve.project(middle).minus(middle);
    return on(level, from, to)
            && on(level, to, from)
            && sag.length() > ON * length + 16 * middle.rounding()
            && sag.length() < MOST_SAG * length
        ? Optional.of(curve)
        : Optional.empty();
  }
}
