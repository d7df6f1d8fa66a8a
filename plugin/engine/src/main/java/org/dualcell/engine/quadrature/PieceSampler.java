package org.dualcell.engine.quadrature;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.problem.Model;

/**
 * Samples the data on pieces of one cell or facet at a time, and judges how well a rule integrates
 * them; each thread has its own.
 *
 * <p>Where quadratic interpolation of a datum is much better than linear, the datum is smooth and
 * the rule far better still. Where it is not, the rule's error is of the interpolation's order.
 */
final class PieceSampler {
  /** Pieces are sampled this far within their corners, so that a jump along a side is not seen. */
  static final double INSET = 1e-4;

  /** Samples show a feature if they span this share of the height that its enclosure allows. */
  static final double SEEN = 0.25;

  /** A jump that rounding has shifted off a piece's side lies within this share of the piece. */
  private static final double SHIFTED = 1e-9;

  /** One along which it was cut lies within this share, or if it is curved within the next. */
  private static final double LOCATED = 1e-6;

  private static final double SAG = 0.01;

  /** About the share of a jump's misfit from linear that a rule misses. */
  private static final double MISSED = 0.3;

  /** A misfit below this share of a datum is rounding. */
  private static final double ROUNDING = 1e-12;

  /** And one below this share of its variation leaves nothing for the rule to miss. */
  private static final double NEARLY_LINEAR = 1e-5;

  /** The share of a piece that may lie between its samples and its sides. */
  private static final double SLIVER = 10 * INSET;

  /**
   * A jump near a corner leaves an error of up to so many times the estimate for a smooth datum.
   */
  private static final double UNLOCATED = 5;

  final Element element;

  /** Those of a piece. */
  final int corners;

  private final Model model;
  private final boolean facets;
  private final List<Datum> data;
  private final FeFunction u;
  private final int degree;
  private final Rule rule;
  private final int nodes;

  /** The nodes of quadratic interpolation, then the rule's points, on the reference simplex. */
  private final Rule samples;

  private final double[][] values;
  private final PointState state;
  private final PointState[] cornerStates;
  private int item;
  private boolean enclosing;

  PieceSampler(Model model, boolean facets, List<Datum> data, FeFunction u, int degree) {
    this.model = model;
    this.facets = facets;
    this.data = data;
    this.u = u;
    this.degree = degree;
    element = new Element(model.grid, u.space(), model.maps);
    corners = facets ? model.grid.dimension : model.grid.corners;
    nodes = corners * (corners + 1) / 2;
    rule = Rule.high(corners - 1);
    state = model.newState();
    cornerStates = new PointState[corners];
    Arrays.setAll(cornerStates, corner -> model.newState());
    List<Rule> points = new ArrayList<>();
    for (int node = 0; node < nodes; node++) {
      double[] lambda = new double[4];
      lambda[node < corners ? node : Simplex.from(node - corners)] += 0.5;
      lambda[node < corners ? node : Simplex.to(node - corners)] += 0.5;
      points.add(Rule.single(0, lambda));
    }
    points.add(rule);
    double[] inset = new double[4 * corners];
    Arrays.setAll(
        inset, k -> k % 4 >= corners ? 0 : k % 4 == k / 4 ? 1 - (corners - 1) * INSET : INSET);
    samples = Rule.join(points).on(inset, 1);
    values = new double[data.size()][samples.size()];
  }

  /**
   * Moves to a cell or a facet, and judges it whole. Enclosures are asked for only if it is
   * suspect.
   */
  Piece load(int index, boolean suspect) {
    Grid grid = model.grid;
    item = index;
    int cell = facets ? grid.facetCell(item) : item;
    int opposite = facets ? grid.mesh.facetCorner(item) : -1;
    // Along a jump that a side follows, no enclosure on a straight simplex can be decided.
    enclosing = suspect && !model.maps.alongJump(cell);
    element.load(cell, u);
    return judge(
        Rule.cornersWithout(grid.dimension, opposite),
        facets ? element.simplex.facetMeasure(opposite) : element.simplex.measure,
        false,
        enclosing);
  }

  /** Whether the parts of a piece need enclosures: what is smooth on the whole is so on each. */
  boolean encloses(Piece piece) {
    return enclosing && piece.featured();
  }

  /** Judges a simplex within a piece. */
  Piece part(Piece of, double[] vertices, double share, boolean cut) {
    return judge(vertices, share, cut || of.cut(), encloses(of));
  }

  private Piece judge(double[] vertices, double share, boolean cut, boolean enclosed) {
    Rule points = !facets && share == element.simplex.measure ? samples : samples.on(vertices, 1);
    for (int point = 0; point < points.size(); point++) {
      element.moveTo(points, point);
      follow(state);
      for (int datum = 0; datum < values.length; datum++) {
        values[datum][point] = finite(datum);
      }
    }
    int count = values.length;
    double[] hidden = new double[count];
    boolean[] seen = new boolean[count];
    boolean featured = model.maps.alongJump(element.simplex.cell);
    boolean blind = false;
    double[][] sampled = new double[count][];
    for (int datum = 0; datum < count; datum++) {
      sampled[datum] = Arrays.copyOf(values[datum], corners);
      double rough = enclosed ? rough(datum, vertices, cut ? LOCATED : SHIFTED) : 0;
      blind |= Double.isNaN(rough);
      featured |= rough > 0;
      seen[datum] = rough > 0 && Double.isFinite(rough);
      hidden[datum] = share * unseen(rough, values[datum]);
      if (cut && hidden[datum] > 0 && rough(datum, vertices, SAG) == 0) {
        hidden[datum] *=
            SLIVER; // the sliver between a curved jump and the cut, which the samples miss
      }
    }
    Piece piece =
        new Piece(
            vertices,
            share,
            new double[count],
            new double[count],
            new double[count],
            hidden,
            featured,
            blind,
            cut,
            sampled);
    for (int datum = 0; datum < count; datum++) {
      integrate(piece, datum, values[datum]);
      // Samples that show a jump say little of where it lies.
      piece.error()[datum] *= seen[datum] ? UNLOCATED : 1;
    }
    return piece;
  }

  private void follow(PointState at) {
    if (facets) {
      model.moveToFacet(at, element, item);
    } else {
      at.moveTo(element);
    }
  }

  private double finite(int datum) {
    double value = data.get(datum).at(state, item);
    return Double.isFinite(value) ? value : 0;
  }

  /** A datum at a share of the way along an edge of a piece; not checked. */
  double alongEdge(int datum, Piece piece, int edge, double share) {
    moveTo(piece.corners(), Simplex.from(edge), Simplex.to(edge), share, SHIFTED);
    follow(state);
    return data.get(datum).at(state, item);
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
      follow(cornerStates[corner]);
    }
    return data.get(datum).rough(cornerStates, item);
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

  private void integrate(Piece piece, int datum, double[] sampled) {
    double[] lambda = rule.points();
    double misfit = 0;
    double noise = 0;
    for (int point = 0; point < rule.size(); point++) {
      double weight = piece.share() * rule.weights()[point];
      double rest = sampled[nodes + point];
      piece.integral()[datum] += weight * rest;
      noise += weight * (ROUNDING * Math.abs(rest) + NEARLY_LINEAR * Math.abs(rest - sampled[0]));
      for (int corner = 0; corner < corners; corner++) {
        rest -= lambda[4 * point + corner] * sampled[corner];
      }
      piece.variation()[datum] += weight * Math.abs(rest);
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
    piece.variation()[datum] += noise;
    double roughness = Math.min(1, 2 * misfit / piece.variation()[datum]);
    // Each degree of the rule beyond 2 gains that factor.
    double error = misfit > noise ? MISSED * misfit * roughness : 0;
    for (int k = 1; error > 0 && k < degree; k++) {
      error *= roughness * roughness;
    }
    piece.error()[datum] = error;
  }

  /**
   * The item that was just loaded, or its slabs if it has {@link SideLayers}.
   *
   * @param layered gets the numbers of the data that have one
   */
  List<Piece> slabs(Piece whole, BitSet layered) {
    SideLayers search = new SideLayers(this::valuesAt, layered);
    for (int datum = 0; datum < values.length; datum++) {
      watch(search, datum, whole);
    }
    List<Subsimplex> parts = search.parts(new Subsimplex(whole.corners(), whole.share()));
    return parts.size() == 1
        ? List.of(whole)
        : parts.stream().map(slab -> part(whole, slab.corners(), slab.share(), false)).toList();
  }

  private void watch(SideLayers search, int index, Piece whole) {
    double rough = rough(index, whole.corners(), SHIFTED);
    // Beside a pole, enclosures stay wide on every slab, which would cost much and settle nothing.
    if (rough == 0 || Double.isInfinite(rough)) {
      return;
    }
    Datum datum = data.get(index);
    boolean continuous =
        !datum.followsSolution() && (Double.isNaN(rough) || datum.continuous(item));
    // The samples at corners and sides would hold much of a layer's own height.
    double[] seen = Arrays.copyOfRange(values[index], continuous ? 0 : nodes, samples.size());
    search.watch(index, Range.of(seen, seen.length), continuous, rough > 0);
  }

  private double[] valuesAt(double[] lambda) {
    element.moveTo(lambda, 0);
    follow(state);
    double[] found = new double[values.length];
    Arrays.setAll(found, this::finite);
    return found;
  }
}
