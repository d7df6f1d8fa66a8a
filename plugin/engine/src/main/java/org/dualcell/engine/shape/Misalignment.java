package org.dualcell.engine.shape;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.engine.fem.Simplex;

/**
 * Finds the long cells that lie close to far shorter ones.
 *
 * <p>Diffusion spreads what a short cell resolves equally in all directions. So a long cell at the
 * distance r from one of the length h must resolve h + r along itself, however thin it is. If it
 * cannot, it conducts too well, and the error is greater than its residuals show by the ratio of
 * the two lengths.
 */
public final class Misalignment {
  /** A cell resolves its length over this multiple of the degree. */
  private static final double RESOLVED = 2;

  /** What a cell must resolve because of a spot. */
  private record Need(int cell, int cause, Point centre, double size, double length) {}

  private final Mesh mesh;
  private final Medium[] media;
  private final int edges;
  private final double slack;

  /** By cell, its longest edge. */
  private final double[] lengths;

  /** By thin cell, the least that it must resolve, if that is much less. */
  private final Map<Integer, Need> needs = new HashMap<>();

  /** The cells that are thin enough to lie so close. The others are as short as they need. */
  private final BitSet thin = new BitSet();

  /** For functions of a degree on a mesh, with a medium by cell. */
  public Misalignment(Mesh mesh, Medium[] media, int degree) {
    this.mesh = mesh;
    this.media = media;
    edges = mesh.dimension() * (mesh.dimension() + 1) / 2;
    slack = RESOLVED * degree;
    lengths = new double[mesh.cellCount()];
    double longest = 0;
    for (int cell = 0; cell < lengths.length; cell++) {
      for (int edge = 0; edge < edges; edge++) {
        lengths[cell] = Math.max(lengths[cell], length(cell, edge));
      }
      // About that of a flat cell, whose base is a right triangle.
      double aspect =
          Math.pow(lengths[cell], mesh.dimension())
              / (mesh.measure(cell) * (mesh.dimension() == 3 ? 12 : 2));
      if (aspect > slack) {
        thin.set(cell);
        longest = Math.max(longest, Math.min(lengths[cell], media[cell].reach));
      }
    }
    double limit = longest / slack;
    spread(
        IntStream.range(0, lengths.length)
            .filter(cell -> lengths[cell] < limit && besideThin(cell))
            .mapToObj(
                cell ->
                    new Need(
                        cell, cell, Point.centroid(corners(cell)), lengths[cell], lengths[cell]))
            .toList(),
        needs,
        thin::get,
        limit);
  }

  private double length(int cell, int edge) {
    return media[cell]
        .whitened(
            Point.of(mesh, mesh.vertex(cell, Simplex.to(edge)))
                .minus(Point.of(mesh, mesh.vertex(cell, Simplex.from(edge)))))
        .length();
  }

  private List<Point> corners(int cell) {
    List<Point> corners = new ArrayList<>();
    for (int corner = 0; corner <= mesh.dimension(); corner++) {
      corners.add(Point.of(mesh, mesh.vertex(cell, corner)));
    }
    return corners;
  }

  private boolean besideThin(int cell) {
    return IntStream.rangeClosed(0, mesh.dimension())
        .map(side -> mesh.neighbor(cell, side))
        .anyMatch(next -> next >= 0 && thin.get(next));
  }

  /** Hands some needs on through some cells while they are below a limit, the least first. */
  private void spread(List<Need> first, Map<Integer, Need> found, IntPredicate open, double limit) {
    PriorityQueue<Need> pending =
        new PriorityQueue<>(Comparator.comparingDouble(Need::length).thenComparingInt(Need::cell));
    pending.addAll(first);
    while (!pending.isEmpty()) {
      Need need = pending.remove();
      boolean current = need.length <= least(found, need.cell);
      for (int side = 0; current && side <= mesh.dimension(); side++) {
        int next = mesh.neighbor(need.cell, side);
        if (next >= 0 && open.test(next) && least(found, next) > need.length) {
          double length = need.size + media[next].distance(need.centre, corners(next));
          if (length < Math.min(limit, least(found, next))) {
            Need handed = new Need(next, need.cause, need.centre, need.size, length);
            found.put(next, handed);
            pending.add(handed);
          }
        }
      }
    }
  }

  private double least(Map<Integer, Need> found, int cell) {
    Need need = found.get(cell);
    return need == null ? lengths[cell] : need.length;
  }

  /** The factor by which a cell is too long; 1 if it is not. */
  private double excess(int cell) {
    return Math.max(1, Math.min(lengths[cell], media[cell].reach) / (slack * least(needs, cell)));
  }

  /**
   * The factor by which a cell's error may exceed its energy, given by cell. Only what the short
   * cell has can be missed, and at most that along each like piece of the long one.
   */
  public double factor(int cell, IntToDoubleFunction energies) {
    Need need = needs.get(cell);
    double own = need == null ? 0 : energies.applyAsDouble(cell);
    return need == null || !(own > 0)
        ? 1
        : Math.max(1, excess(cell) * Math.min(1, slack * energies.applyAsDouble(need.cause) / own));
  }

  /** Whether rings at a corner of a cell would be too flat after some halvings. */
  public boolean flattens(int cell, int halvings) {
    return thin.get(cell) && slack * size(cell, halvings) < media[cell].reach;
  }

  private double size(int cell, int halvings) {
    return Math.scalb(Math.pow(mesh.measure(cell), 1.0 / mesh.dimension()), -halvings);
  }

  /** A point of a cell at which that is to be halved several times. */
  public record Focus(int cell, Point point, int halvings) {}

  /** By cell, the spots that mend some of those that are too long, and that close in on foci. */
  public Map<Integer, Spot> remedies(IntPredicate among, List<Focus> foci) {
    Map<Integer, Need> found = new HashMap<>(needs);
    found.keySet().removeIf(cell -> excess(cell) == 1 || !among.test(cell));
    List<Need> first = new ArrayList<>();
    for (Focus focus : foci) {
      double size = size(focus.cell, focus.halvings);
      if (size < least(found, focus.cell)) {
        first.add(new Need(focus.cell, focus.cell, focus.point, size, size));
        found.put(focus.cell, first.get(first.size() - 1));
      }
    }
    spread(first, found, cell -> true, Double.POSITIVE_INFINITY);
    Map<Integer, Spot> spots = new HashMap<>();
    found.forEach((cell, need) -> spots.put(cell, new Spot(need.centre, need.size, media[cell])));
    return spots;
  }
}
