package org.dualcell.engine.quadrature;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dualcell.engine.geometry.CellMaps;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.geometry.Simplex;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.Vectors;

/**
 * Bisects one cell or facet at a time, at a jump if an edge has one, and judges how well a rule
 * integrates the data on each piece; each thread has its own.
 *
 * <p>Where quadratic interpolation of a datum is much better than linear, the datum is smooth and
 * the rule far better still. Where it is not, the rule's error is of the interpolation's order.
 */
final class Subdivision {

  /** Of edges that are equal but for rounding the first is cut, whatever the units. */
  private static final double CLEARLY_LONGER = 1.0001;

  /** About the share of a jump's misfit from linear that a rule misses. */
  private static final double MISSED = 0.3;

  /** A misfit below this share of a datum is rounding. */
  private static final double ROUNDING = 1e-12;

  /** And one below this share of its variation leaves nothing for the rule to miss. */
  private static final double NEARLY_LINEAR = 1e-5;

  /** A rule that misses this share of a datum's variation sees a jump, not a smooth function. */
  private static final double JUMP = 0.1;

  /** Pieces are sampled this far within their corners, so that a jump along a side is not seen. */
  private static final double INSET = 1e-4;

  /** The share of a piece that may lie between its samples and its sides. */
  private static final double SLIVER = 10 * INSET;

  /** A jump is located on an edge by so many halvings, along a path that lies so far inside. */
  private static final int LOCATING = 32;

  private static final double PATH_INSET = 1e-9;

  /**
   * Beside a cut, enclosures are taken so far inside: beyond its error, or beyond a curved jump's
   * sag.
   */
  private static final double CUT_INSET = 1e-6;

  private static final double CURVED_CUT_INSET = 0.01;

  /**
   * A jump near a corner leaves an error of up to so many times the estimate for a smooth datum.
   */
  private static final double UNLOCATED = 5;

  /** Smooth data seldom need a piece that is smaller than its item by this factor. */
  private static final double SMALL = 50;

  /** Integrals that agree to this share differ only by the inset of the samples. */
  private static final double SAME = 1e-11;

  /** Samples show a feature if they span this share of the height that its enclosure allows. */
  private static final double SEEN = 0.25;

  /** The least share of its error that a piece hands to each half, lest a glimpse be lost. */
  private static final double INHERITED = 0.1;

  /**
   * Enclosures are taken so far within the corners, which only spares a jump that rounding shifts.
   */
  private static final double ROUNDING_INSET = 1e-10;

  /**
   * A simplex within the item; the arrays have an entry per datum.
   *
   * @param hidden a bound on the integral of what the samples miss
   * @param featured whether an enclosure allows a jump or a peak, be it seen or not
   * @param blind whether a datum has no enclosure
   * @param cut whether it descends from a cut along a jump
   * @param sampled by datum, the values near its corners
   */
  record Piece(
      double[] corners,
      double share,
      double[] integral,
      double[] variation,
      double[] error,
      double[] hidden,
      boolean featured,
      boolean blind,
      boolean cut,
      double[][] sampled) {
    boolean jumps() {
      return IntStream.range(0, error.length)
          .anyMatch(datum -> error[datum] > JUMP * variation[datum]);
    }

    /** Whether halving has closed in on a jump here. */
    boolean onJump(Piece whole) {
      return share < whole.share / SMALL && jumps();
    }

    /** Whether it may hold what two rules both miss. */
    boolean atFeature(Piece whole) {
      return featured || onJump(whole) || (cut && jumps());
    }
  }

  private final Element element;
  private final List<Datum> data;
  private final Rule rule;
  private final int corners;
  private final int nodes;
  private final int degree;

  /** The nodes of quadratic interpolation, then the rule's points, on the reference simplex. */
  private final Rule samples;

  private final double[][] values;
  private final double[] u;
  private final CellMaps maps;
  private final double[][] arguments;
  private int item;
  private boolean enclosing;

  Subdivision(Grid grid, CellMaps maps, int dimension, List<Datum> data, double[] u, int degree) {
    this.degree = degree;
    this.u = u;
    this.maps = maps;
    this.element = new Element(grid, grid.spaceOf(u), maps);
    arguments = new double[dimension + 1][7];
    this.data = data;
    rule = Rule.high(dimension);
    corners = dimension + 1;
    nodes = corners * (corners + 1) / 2;
    List<Rule> points = new ArrayList<>();
    for (int node = 0; node < nodes; node++) {
      double[] lambda = new double[4];
      lambda[node < corners ? node : Simplex.from(node - corners)] += 0.5;
      lambda[node < corners ? node : Simplex.to(node - corners)] += 0.5;
      points.add(Rule.single(0, lambda));
    }
    points.add(rule);
    double[] inset = new double[4 * corners];
    for (int k = 0; k < inset.length; k++) {
      inset[k] = k % 4 >= corners ? 0 : k % 4 == k / 4 ? 1 - dimension * INSET : INSET;
    }
    samples = Rule.join(points).on(inset, 1);
    values = new double[data.size()][samples.size()];
  }

  /**
   * Moves to an item: the cell itself if {@code opposite} is -1, else that facet of it. Enclosures
   * are asked for only if it is suspect.
   */
  Piece load(int index, int cell, int opposite, boolean suspect) {
    item = index;
    // Along a jump that a side follows, no enclosure on a straight simplex can be decided.
    enclosing = suspect && !maps.alongJump(cell);
    element.load(cell, u);
    return judge(
        Rule.cornersWithout(element.simplex.corners - 1, opposite),
        opposite < 0 ? element.simplex.measure : element.simplex.facetMeasure(opposite),
        false,
        enclosing);
  }

  private Piece judge(double[] vertices, double share, boolean cut, boolean enclosed) {
    Rule points =
        vertices.length == 4 * element.simplex.corners && share == element.simplex.measure
            ? samples
            : samples.on(vertices, 1);
    for (int point = 0; point < points.size(); point++) {
      element.moveTo(points, point);
      for (int datum = 0; datum < values.length; datum++) {
        values[datum][point] = finite(datum);
      }
    }
    double[] hidden = new double[values.length];
    boolean[] seen = new boolean[values.length];
    boolean featured = maps.alongJump(element.simplex.cell);
    boolean blind = false;
    double[][] sampled = new double[values.length][];
    for (int datum = 0; datum < values.length; datum++) {
      sampled[datum] = Arrays.copyOf(values[datum], corners);
      double rough = enclosed ? rough(datum, vertices, cut ? CUT_INSET : ROUNDING_INSET) : 0;
      blind |= Double.isNaN(rough);
      featured |= rough > 0;
      seen[datum] = rough > 0 && Double.isFinite(rough);
      hidden[datum] = share * unseen(rough, values[datum]);
      if (cut && hidden[datum] > 0 && rough(datum, vertices, CURVED_CUT_INSET) == 0) {
        hidden[datum] *=
            SLIVER; // the sliver between a curved jump and the cut, which the samples miss
      }
    }
    Piece piece =
        new Piece(
            vertices,
            share,
            new double[values.length],
            new double[values.length],
            new double[values.length],
            hidden,
            featured,
            blind,
            cut,
            sampled);
    for (int datum = 0; datum < values.length; datum++) {
      judge(piece, datum, values[datum]);
      // Samples that show a jump say little of where it lies.
      piece.error[datum] *= seen[datum] ? UNLOCATED : 1;
    }
    return piece;
  }

  /** Moves to a point between two corners of a piece, drawn a share of the way into it. */
  private void moveTo(double[] vertices, int from, int to, double share, double inset) {
    double[] lambda = new double[4];
    for (int k = 0; k < 4 * corners; k++) {
      double weight = (k / 4 == from ? 1 - share : 0) + (k / 4 == to ? share : 0);
      lambda[k % 4] += (weight + inset * (1 - corners * weight)) * vertices[k];
    }
    element.moveTo(lambda, 0);
  }

  private double rough(int datum, double[] vertices, double inset) {
    for (int corner = 0; corner < corners; corner++) {
      moveTo(vertices, corner, corner, 0, inset);
      double[] at = arguments[corner];
      at[0] = element.x;
      at[1] = element.y;
      at[2] = element.z;
      at[3] = element.value;
      System.arraycopy(element.gradient, 0, at, 4, 3);
    }
    return data.get(datum).rough(arguments, item);
  }

  /**
   * The height of what samples may miss: 0 if they show a good part of it. An unbounded datum is
   * taken to be integrable, and its samples to show the singularity once they differ.
   */
  private static double unseen(double rough, double[] sampled) {
    if (!(rough > 0)) {
      return 0;
    }
    Range seen = Range.of(sampled, sampled.length);
    double spread = seen.most() - seen.least();
    double size = Math.max(seen.most(), -seen.least());
    return Double.isInfinite(rough)
        ? (spread > SEEN * size ? 0 : size)
        : spread >= SEEN * rough ? 0 : rough;
  }

  /** Halves the pieces in which most may hide, until what can, times the weights, is below 1. */
  List<Piece> reveal(List<Piece> start, double[] weights, int budget) {
    ToDoubleFunction<Piece> hidden = piece -> Vectors.dot(piece.hidden, weights, 0, weights.length);
    PriorityQueue<Piece> worst = new PriorityQueue<>(Comparator.comparingDouble(hidden).reversed());
    worst.addAll(start);
    for (int spent = 0; spent < budget && hidden.applyAsDouble(worst.element()) > 1; spent++) {
      Piece piece = worst.remove();
      halves(piece.corners)
          .forEach(simplex -> worst.add(judge(simplex, piece.share / 2, piece.cut, asks(piece))));
    }
    return List.copyOf(worst);
  }

  private void judge(Piece piece, int datum, double[] sampled) {
    double[] lambda = rule.points();
    double misfit = 0;
    double noise = 0;
    for (int point = 0; point < rule.size(); point++) {
      double weight = piece.share * rule.weights()[point];
      double rest = sampled[nodes + point];
      piece.integral[datum] += weight * rest;
      noise += weight * (ROUNDING * Math.abs(rest) + NEARLY_LINEAR * Math.abs(rest - sampled[0]));
      for (int corner = 0; corner < corners; corner++) {
        rest -= lambda[4 * point + corner] * sampled[corner];
      }
      piece.variation[datum] += weight * Math.abs(rest);
      for (int node = corners; node < nodes; node++) {
        int a = Simplex.from(node - corners);
        int b = Simplex.to(node - corners);
        rest -=
            4
                * lambda[4 * point + a]
                * lambda[4 * point + b]
                * (sampled[node] - (sampled[a] + sampled[b]) / 2);
      }
      misfit += weight * Math.abs(rest);
    }
    piece.variation[datum] += noise;
    double roughness = Math.min(1, 2 * misfit / piece.variation[datum]);
    // Each degree of the rule beyond 2 gains that factor.
    double error = misfit > noise ? MISSED * misfit * roughness : 0;
    for (int k = 1; error > 0 && k < degree; k++) {
      error *= roughness * roughness;
    }
    piece.error[datum] = error;
  }

  /**
   * The item that was just loaded, or its slabs if it has {@link SideLayers}.
   *
   * @param layered gets the numbers of the data that have one
   */
  List<Piece> layers(Piece whole, BitSet layered) {
    SideLayers search = new SideLayers(this::valuesAt, layered);
    for (int datum = 0; datum < values.length; datum++) {
      watch(search, datum, whole);
    }
    List<Subsimplex> parts = search.parts(new Subsimplex(whole.corners, whole.share));
    return parts.size() == 1
        ? List.of(whole)
        : parts.stream()
            .map(part -> judge(part.corners(), part.share(), false, asks(whole)))
            .toList();
  }

  private void watch(SideLayers search, int index, Piece whole) {
    double rough = rough(index, whole.corners, ROUNDING_INSET);
    // Beside a pole, enclosures stay wide on every slab, which would cost much and settle nothing.
    if (rough == 0 || Double.isInfinite(rough)) {
      return;
    }
    Datum datum = data.get(index);
    boolean continuous =
        !datum.followsSolution() && (Double.isNaN(rough) || datum.continuous(item));
    // The samples at corners and sides would hold much of a layer's own height.
    double[] seen = Arrays.copyOfRange(values[index], continuous ? 0 : nodes, samples.size());
    search.watch(index, Range.of(seen, seen.length), datum.conducts(), continuous);
  }

  private double[] valuesAt(double[] lambda) {
    element.moveTo(lambda, 0);
    double[] found = new double[values.length];
    Arrays.setAll(found, this::finite);
    return found;
  }

  private double finite(int datum) {
    double value = data.get(datum).at(element, item);
    return Double.isFinite(value) ? value : 0;
  }

  /** Halves pieces until each has at most a given measure. */
  List<Piece> uniform(List<Piece> start, double measure) {
    return start.stream().flatMap(piece -> uniform(piece, measure).stream()).toList();
  }

  private List<Piece> uniform(Piece whole, double measure) {
    if (whole.share <= measure) {
      return List.of(whole);
    }
    List<double[]> simplices = List.of(whole.corners);
    double share = whole.share;
    for (; share > measure; share /= 2) {
      List<double[]> halves = new ArrayList<>();
      simplices.forEach(simplex -> halves.addAll(halves(simplex)));
      simplices = halves;
    }
    List<Piece> pieces = new ArrayList<>();
    for (double[] simplex : simplices) {
      pieces.add(judge(simplex, share, false, asks(whole)));
    }
    return pieces;
  }

  /**
   * Halves the worst piece until the weighted errors add up to at most 1, or the budget is spent.
   */
  List<Piece> adapt(List<Piece> start, double[] weights, int budget) {
    ToDoubleFunction<Piece> error =
        piece ->
            Vectors.dot(piece.error, weights, 0, weights.length)
                + Vectors.dot(piece.hidden, weights, 0, weights.length);
    PriorityQueue<Piece> worst = new PriorityQueue<>(Comparator.comparingDouble(error).reversed());
    worst.addAll(start);
    double total = start.stream().mapToDouble(error).sum();
    for (int spent = 0; spent < budget && total > 1; spent++) {
      Piece piece = worst.remove();
      total -= error.applyAsDouble(piece);
      for (Piece part : cutAtJump(piece, weights).orElseGet(() -> halved(piece))) {
        total += error.applyAsDouble(part);
        worst.add(part);
      }
    }
    return List.copyOf(worst);
  }

  /** Whether the parts of a piece need enclosures: what is smooth on the whole is so on each. */
  private boolean asks(Piece piece) {
    return enclosing && piece.featured;
  }

  private List<Piece> halved(Piece piece) {
    List<Piece> halves =
        halves(piece.corners).stream()
            .map(simplex -> judge(simplex, piece.share / 2, piece.cut, asks(piece)))
            .toList();
    for (Piece half : !asks(piece) || piece.blind ? halves : List.<Piece>of()) {
      Arrays.setAll(
          half.error, datum -> Math.max(half.error[datum], INHERITED * piece.error[datum]));
    }
    return halves;
  }

  /** The two parts of a piece whose worst datum jumps along an edge, cut at the jump. */
  private Optional<List<Piece>> cutAtJump(Piece piece, double[] weights) {
    int datum =
        IntStream.range(0, weights.length)
            .boxed()
            .max(Comparator.comparingDouble(k -> weights[k] * piece.error[k]))
            .orElseThrow();
    double[] ends = piece.sampled[datum];
    int edge =
        IntStream.range(0, nodes - corners)
            .boxed()
            .max(
                Comparator.comparingDouble(
                    k -> Math.abs(ends[Simplex.from(k)] - ends[Simplex.to(k)])))
            .orElseThrow();
    double[] shares = {INSET, 1 - INSET};
    double[] at = {ends[Simplex.from(edge)], ends[Simplex.to(edge)]};
    double height = Math.abs(at[1] - at[0]);
    for (int step = 0; step < LOCATING; step++) {
      double middle = (shares[0] + shares[1]) / 2;
      moveTo(piece.corners, Simplex.from(edge), Simplex.to(edge), middle, PATH_INSET);
      double value = data.get(datum).at(element, item);
      int replaced = Math.abs(value - at[0]) > Math.abs(value - at[1]) ? 1 : 0;
      shares[replaced] = middle;
      at[replaced] = value;
      if (!(Math.abs(at[1] - at[0]) > SEEN * height)) {
        return Optional.empty();
      }
    }
    double share = shares[0];
    if (Math.min(share, 1 - share) < 2 * INSET) {
      return Optional.empty();
    }
    List<double[]> parts = split(piece.corners, edge, share);
    return Optional.of(
        List.of(
            judge(parts.get(0), (1 - share) * piece.share, true, asks(piece)),
            judge(parts.get(1), share * piece.share, true, asks(piece))));
  }

  /**
   * The pieces of a whole, for rules; none if the search has found nothing that its own points
   * miss.
   */
  Composite composite(List<Piece> pieces, Piece whole) {
    boolean needless =
        IntStream.range(0, data.size())
            .allMatch(
                datum ->
                    Math.abs(
                                pieces.stream().mapToDouble(piece -> piece.integral[datum]).sum()
                                    - whole.integral[datum])
                            + pieces.stream().mapToDouble(piece -> piece.error[datum]).sum()
                        <= SAME * Math.abs(whole.integral[datum]));
    if (needless && !whole.jumps()) {
      return new Composite(corners - 1, List.of());
    }
    return new Composite(
        corners - 1,
        pieces.stream()
            .map(
                piece ->
                    new Composite.Part(
                        piece.corners, piece.share / whole.share, piece.onJump(whole)))
            .toList());
  }

  private List<double[]> halves(double[] simplex) {
    int longest = 0;
    double most = 0;
    for (int edge = 0; edge < nodes - corners; edge++) {
      double squared = 0;
      for (int axis = 0; axis < 3; axis++) {
        double extent = 0;
        for (int k = 0; k < 4; k++) {
          extent +=
              (simplex[4 * Simplex.from(edge) + k] - simplex[4 * Simplex.to(edge) + k])
                  * element.simplex.offset[3 * k + axis];
        }
        squared += extent * extent;
      }
      if (squared > CLEARLY_LONGER * most) {
        most = squared;
        longest = edge;
      }
    }
    return split(simplex, longest, 0.5);
  }

  /** The part beyond a share of an edge, and the part before it. */
  private static List<double[]> split(double[] simplex, int edge, double share) {
    double[] first = simplex.clone();
    double[] second = simplex.clone();
    for (int k = 0; k < 4; k++) {
      int a = 4 * Simplex.from(edge) + k;
      int b = 4 * Simplex.to(edge) + k;
      first[a] = (1 - share) * simplex[a] + share * simplex[b];
      second[b] = first[a];
    }
    return List.of(first, second);
  }
}
