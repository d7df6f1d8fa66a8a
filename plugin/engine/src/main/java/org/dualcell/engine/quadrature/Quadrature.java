package org.dualcell.engine.quadrature;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Coefficient;
import org.dualcell.Equation;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.MortarSegment;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.law.Roughness;
import org.dualcell.engine.law.Term;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.problem.Poles;
import org.jspecify.annotations.Nullable;

/** The rules with which residuals and goals are integrated on one level. */
public final class Quadrature {

  /**
   * The marks of narrow features are interpolated from level to level; a smaller one is rounding.
   */
  private static final double MARKED = 1e-6;

  /** A share of a facet that is all of it, but for rounding. */
  private static final double WHOLE = 1 - 1e-12;

  /** The degree of the functions whose products it integrates. */
  public final int degree;

  /** Whether this is the {@link #finer} twin of another. */
  private final boolean finer;

  /**
   * Whether its rules stay as u moves, and rough laws are averaged over a {@link #reach} instead.
   */
  public final boolean smearing;

  /** If so, by cell, how much u varies across it at most; none for 0. */
  public final double[] heights;

  private final Grid grid;
  private final AdaptiveQuadrature cells;
  private final AdaptiveQuadrature facets;
  private final Rule low;
  private final Rule high;
  private final Rule[] onFacet;

  /** The accurate model's laws that were surveyed. */
  private final List<Datum> laws;

  /** The inverse of its diffusion where that varies in space, which a thin barrier makes large. */
  private final List<Datum> resistances;

  /**
   * Surveys the models' data and the goals' integrands.
   *
   * @param models the model that is solved, then the accurate one if it differs
   * @param narrow an earlier level's {@link #narrowFeatures} on this grid; null if there is none
   */
  public Quadrature(
      List<Model> models,
      List<Datum> inCells,
      List<Datum> onFacets,
      FeFunction u,
      double @Nullable [] narrow,
      int degree) {
    this(models, new Integrands(inCells, onFacets, null), u, narrow, degree);
  }

  private record Integrands(
      List<Datum> inCells, List<Datum> onFacets, double @Nullable [] heights) {}

  /** Rules that are {@link #smearing}, for a model and some integrands. */
  public static Quadrature smearing(
      Model model,
      List<Datum> inCells,
      List<Datum> onFacets,
      FeFunction u,
      int degree,
      double[] heights) {
    return new Quadrature(
        List.of(smooth(model)), new Integrands(inCells, onFacets, heights), u, null, degree);
  }

  private static Model smooth(Model model) {
    return model.with(Roughness.UNKNOWN.confinedTo(model.roughness().safe()));
  }

  /** The same for a model that differs only on its facets, and no integrands. */
  public Quadrature onFacetsOf(Model model, FeFunction u) {
    List<Datum> data = new ArrayList<>();
    List<Datum> known = new ArrayList<>(laws);
    known.removeIf(facets::has);
    addConditions(data, known, smooth(model));
    return new Quadrature(
        this,
        known,
        cells,
        new AdaptiveQuadrature(smooth(model), true, data, u, cell -> true, degree),
        finer,
        heights);
  }

  /**
   * How far to each side of u rough laws are averaged in a cell: in all, about what u does between
   * two points. That integrates a jump continuously in u, and more would shift a front further.
   */
  public double reach(int cell) {
    return heights.length == 0
        ? 0
        : heights[cell] / Math.pow(high.size(), 1.0 / grid.dimension) / 2;
  }

  private Quadrature(
      List<Model> models,
      Integrands integrands,
      FeFunction u,
      double @Nullable [] narrow,
      int degree) {
    this.degree = degree;
    smearing = integrands.heights != null;
    heights = Objects.requireNonNullElse(integrands.heights, new double[0]);
    finer = false;
    Model solved = models.get(0);
    grid = solved.grid;
    low = Rule.of(grid.dimension, 2 * degree - 2);
    high = Rule.of(grid.dimension, 2 * degree + 1);
    onFacet = onFacets(grid, 2 * degree + 1);
    laws = new ArrayList<>();
    List<Datum> cellData = new ArrayList<>(integrands.inCells);
    // The storage stands for the content too, and the initial value counts only at the start.
    for (Equation.Term term : EnumSet.range(Equation.Term.DIFFUSION, Equation.Term.STORAGE)) {
      addTerm(cellData, models, term);
    }
    // A carrier's sources shape the rules, though only finer rules judge what those miss of them.
    solved
        .carrier()
        .ifPresent(
            flow ->
                cellData.add(
                    new Datum(
                        cell ->
                            Optional.of(flow.materials().apply(cell).source)
                                .filter(source -> source.varies && !source.nonlinear())
                                .orElse(null),
                        1,
                        Equation.Term.SOURCE,
                        false)));
    resistances = resistances(models.get(models.size() - 1));
    cellData.addAll(resistances);
    List<Datum> facetData = new ArrayList<>(integrands.onFacets);
    addConditions(facetData, laws, solved);
    IntPredicate suspect =
        cell ->
            narrow == null
                || (narrow.length > 0 && Vectors.largest(grid.atCorners(narrow, cell)) > MARKED);
    cells = new AdaptiveQuadrature(solved, false, cellData, u, suspect, degree);
    facets = new AdaptiveQuadrature(solved, true, facetData, u, cell -> true, degree);
  }

  private static void addConditions(List<Datum> facetData, List<Datum> laws, Model solved) {
    for (Function<BoundaryCondition, Term> source :
        List.<Function<BoundaryCondition, Term>>of(
            BoundaryCondition::flux, BoundaryCondition::jumpSource)) {
      addCondition(facetData, solved, source, Equation.Term.SOURCE).ifPresent(laws::add);
    }
    addCondition(facetData, solved, BoundaryCondition::transfer, Equation.Term.REACTION)
        .ifPresent(laws::add);
    addCondition(facetData, solved, BoundaryCondition::contact, Equation.Term.REACTION)
        .ifPresent(laws::add);
    // What the rules miss of the boundary values shows in the residual.
    addCondition(facetData, solved, BoundaryCondition::value, Equation.Term.SOURCE);
  }

  private static Rule[] onFacets(Grid grid, int exactness) {
    Rule[] rules = new Rule[grid.corners];
    Arrays.setAll(
        rules,
        opposite ->
            Rule.onCorners(
                exactness,
                IntStream.range(0, grid.corners).filter(corner -> corner != opposite).toArray()));
    return rules;
  }

  private Quadrature(
      Quadrature known,
      List<Datum> laws,
      AdaptiveQuadrature cells,
      AdaptiveQuadrature facets,
      boolean finer,
      double[] heights) {
    degree = known.degree;
    this.finer = finer;
    grid = known.grid;
    low = known.low;
    high = finer ? Rule.of(grid.dimension, 2 * degree + 3) : known.high;
    onFacet = finer ? onFacets(grid, 2 * degree + 3) : known.onFacet;
    this.laws = laws;
    smearing = known.smearing;
    this.heights = heights;
    resistances = known.resistances;
    this.cells = cells;
    this.facets = facets;
  }

  /**
   * The rules for another function; these, unless a datum is rough in u.
   *
   * @param far whether it is so unlike the first that any datum may show new features
   */
  public Quadrature suiting(FeFunction function, boolean far) {
    AdaptiveQuadrature inCells = cells.again(function, far);
    AdaptiveQuadrature onFacets = facets.again(function, far);
    return inCells.equals(cells) && onFacets.equals(facets)
        ? this
        : new Quadrature(this, laws, inCells, onFacets, finer, heights);
  }

  /** Rules that are exact for two degrees more, on the same pieces. */
  public Quadrature finer() {
    return new Quadrature(this, laws, cells, facets, true, heights);
  }

  /** Those, with rough laws averaged half as widely. */
  public Quadrature sharper() {
    return new Quadrature(
        this,
        laws,
        cells,
        facets,
        true,
        Arrays.stream(heights).map(height -> height / 2).toArray());
  }

  /** The rule for a cell on which all data are smooth. */
  public Rule standard() {
    return high;
  }

  /** Adds a term of the models; where they differ, once for each. */
  private void addTerm(List<Datum> data, List<Model> models, Equation.Term term) {
    Set<Coefficient> seen = new HashSet<>();
    Datum last = null;
    for (Model model : models) {
      List<Term> own = model.materials.stream().map(material -> material.term(term)).toList();
      Roughness roughness = model.roughness();
      if (seen.addAll(
          own.stream()
              .filter(law -> law.varies || roughness.has(law))
              .flatMap(Term::functions)
              .toList())) {
        // Against such a pole u and z vanish, so the plain rule is right and no composite one would
        // end.
        BitSet poles = term == Equation.Term.SOURCE ? new BitSet() : Poles.of(model, term);
        last =
            new Datum(
                cell -> poles.get(cell) ? null : model.material(cell).term(term),
                1,
                term,
                own.stream().anyMatch(roughness::has));
        data.add(last);
      }
    }
    if (last != null) {
      laws.add(last);
    }
  }

  private static List<Datum> resistances(Model model) {
    Map<Material, Term> diagonals = new HashMap<>();
    model.materials.stream()
        .filter(
            material ->
                material.diffusion.varies
                    && !material.diffusion.nonlinear()
                    && !material.diffusion.coupled)
        .forEach(material -> diagonals.put(material, material.diffusion.diagonal()));
    BitSet poles = diagonals.isEmpty() ? new BitSet() : Poles.ofDiffusionOrInverse(model);
    return diagonals.isEmpty()
        ? List.of()
        : List.of(
            new Datum(
                cell -> poles.get(cell) ? null : diagonals.get(model.material(cell)),
                1,
                Equation.Term.DIFFUSION,
                false,
                true));
  }

  private static Optional<Datum> addCondition(
      List<Datum> data,
      Model model,
      Function<BoundaryCondition, Term> term,
      Equation.Term actsLike) {
    boolean rough = model.boundaries.stream().map(term).anyMatch(model.roughness()::has);
    if (!rough && model.boundaries.stream().map(term).noneMatch(law -> law.varies)) {
      return Optional.empty();
    }
    int boundary = model.grid.mesh.boundaryFacetCount();
    Datum datum =
        new Datum(
            facet -> facet < boundary ? term.apply(model.boundary(facet)) : null,
            1,
            actsLike,
            rough);
    data.add(datum);
    return Optional.of(datum);
  }

  /**
   * 1 at the vertices of cells with features that their own points would miss, by these rules or
   * those for another function; empty if none has.
   */
  public double[] narrowFeatures(Quadrature other) {
    int[] narrow = IntStream.concat(cells.narrowCells(), other.cells.narrowCells()).toArray();
    double[] marks = new double[narrow.length == 0 ? 0 : grid.vertexCount];
    for (int cell : narrow) {
      for (int corner = 0; corner < grid.corners; corner++) {
        marks[grid.cells[cell * grid.corners + corner]] = 1;
      }
    }
    return marks;
  }

  /** The cells within which the accurate model's diffusion, or its inverse, jumps. */
  public int[] cutCells() {
    return Stream.concat(laws.stream(), resistances.stream())
        .filter(datum -> datum.law() == Equation.Term.DIFFUSION)
        .flatMapToInt(datum -> Arrays.stream(cells.jumps(datum)))
        .sorted()
        .distinct()
        .toArray();
  }

  /**
   * Reports what the rules may miss of the integral of 1 / A, at its jumps and peaks. Being convex,
   * it is missed with one sign, so all errors add up.
   */
  public void resistanceLeftovers(AdaptiveQuadrature.Leftover listener) {
    resistances.forEach(
        datum ->
            cells.leftovers(
                datum,
                true,
                (cell, likely, hidden) ->
                    listener.accept(
                        cell,
                        rough(cell) || noisy(cell) ? likely / AdaptiveQuadrature.CORRELATED : 0,
                        hidden)));
  }

  /** Whether the data in a cell have features that its own points do not resolve. */
  public boolean noisy(int cell) {
    return cells.narrow(cell);
  }

  /** The places at which the data have a {@link Speck}. */
  public Stream<double[]> specks() {
    return Stream.concat(cells.specks(), facets.specks());
  }

  /** Whether a datum has {@link SideLayers} in any cell. */
  public boolean layered() {
    return cells.layered();
  }

  /** Whether a cell has a composite rule. */
  public boolean rough(int cell) {
    return cells.composite(cell);
  }

  /** Whether a facet has one. */
  public boolean composite(int facet) {
    return facets.composite(facet);
  }

  /**
   * The rule for a cell; {@code polynomial} promises no higher degree than two gradients' product
   * has.
   */
  public Rule cell(int cell, boolean polynomial) {
    return polynomial ? low : cells.rule(cell, high, finer);
  }

  /** The rule for a facet, in the coordinates of its cell. */
  public Rule facet(int facet) {
    return facets.rule(facet, onFacet[grid.mesh.facetCorner(facet)], finer);
  }

  /** The rule for a part of a facet, with weights that are shares of the whole. */
  public Rule mortar(MortarSegment segment) {
    if (segment.share() > WHOLE) {
      return facet(segment.facet());
    }
    return Rule.of(grid.dimension - 1, 2 * degree + (finer ? 3 : 1))
        .on(segment.corners(), segment.share());
  }

  /**
   * Reports the errors left in the integrals of laws; a condition's flux is a source, its transfer
   * a reaction.
   */
  public void leftovers(
      boolean smoothToo, Function<Equation.Term, AdaptiveQuadrature.Leftover> listeners) {
    laws.forEach(
        datum -> leftovers(datum, smoothToo, listeners.apply(Objects.requireNonNull(datum.law()))));
  }

  /** The same for the conditions alone. */
  public void boundaryLeftovers(
      boolean smoothToo, Function<Equation.Term, AdaptiveQuadrature.Leftover> listeners) {
    laws.forEach(
        datum ->
            facets.leftovers(
                datum, smoothToo, listeners.apply(Objects.requireNonNull(datum.law()))));
  }

  /** Reports the errors left in the integral of a goal's integrand. */
  public void leftovers(Datum integrand, boolean smoothToo, AdaptiveQuadrature.Leftover listener) {
    cells.leftovers(integrand, smoothToo, listener);
    facets.leftovers(integrand, smoothToo, listener);
  }
}
