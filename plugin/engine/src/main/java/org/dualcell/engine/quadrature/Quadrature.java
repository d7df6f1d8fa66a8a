package org.dualcell.engine.quadrature;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Coefficient;
import org.dualcell.Equation;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.MortarSegment;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.physics.BoundaryCondition;
import org.dualcell.engine.physics.CoefficientTerm;
import org.dualcell.engine.physics.Model;
import org.dualcell.engine.physics.RoughLaws;
import org.jspecify.annotations.Nullable;

/** The rules with which residuals and goals are integrated on one level. */
public final class Quadrature {

  /** Transfer spreads suspicion; below this it is only that spreading. */
  private static final double SUSPECT = 1e-6;

  /** A share of a facet that is all of it, but for rounding. */
  private static final double WHOLE = 1 - 1e-12;

  /** The degree of the functions whose products it integrates. */
  public final int degree;

  /** Whether this is the {@link #finer} twin of another. */
  private final boolean finer;

  private final Grid grid;
  private final AdaptiveQuadrature cells;
  private final AdaptiveQuadrature facets;
  private final Rule low;
  private final Rule high;
  private final Rule[] onFacet;

  /** The accurate model's laws that were surveyed, with the term that each acts like. */
  private final Map<Datum, Equation.Term> laws;

  /** A law that each item may have its own of. */
  private static final class LawDatum implements Datum {
    private final IntFunction<@Nullable CoefficientTerm> lawOf;
    private final boolean followsSolution;
    private final boolean conducts;
    private final RoughLaws rough;

    LawDatum(
        IntFunction<@Nullable CoefficientTerm> lawOf,
        boolean followsSolution,
        boolean conducts,
        RoughLaws rough) {
      this.conducts = conducts;
      this.rough = rough;
      this.lawOf = lawOf;
      this.followsSolution = followsSolution;
    }

    @Override
    public double at(Element element, int item) {
      CoefficientTerm law = lawOf.apply(item);
      return law == null
          ? 0
          : law.blend(element.x, element.y, element.z, rough.confined(element.value));
    }

    @Override
    public double rough(double[][] corners, int item) {
      CoefficientTerm law = lawOf.apply(item);
      return law == null || law.constant() ? 0 : rough.roughness(law, corners);
    }

    @Override
    public boolean continuous(int item) {
      CoefficientTerm law = lawOf.apply(item);
      return law != null
          && !law.measured()
          && Arrays.stream(law.entries()).allMatch(entry -> entry.switches().isEmpty());
    }

    @Override
    public boolean conducts() {
      return conducts;
    }

    @Override
    public boolean followsSolution() {
      return followsSolution;
    }
  }

  /**
   * Surveys the models' data and the goals' integrands.
   *
   * @param models the model that is solved, then the accurate one if it differs
   * @param suspicion an earlier level's {@link #suspicion} on this grid; null if there is none
   */
  public Quadrature(
      List<Model> models,
      List<Datum> inCells,
      List<Datum> onFacets,
      double[] u,
      double @Nullable [] suspicion,
      int degree) {
    this.degree = degree;
    finer = false;
    Model solved = models.get(0);
    grid = solved.grid;
    low = Rule.of(grid.dimension, 2 * degree - 2);
    high = Rule.of(grid.dimension, 2 * degree + 1);
    onFacet = onFacets(grid, 2 * degree + 1);
    laws = new LinkedHashMap<>();
    List<Datum> cellData = new ArrayList<>(inCells);
    for (Equation.Term term : Equation.Term.values()) {
      addTerm(cellData, models, term);
    }
    List<Datum> facetData = new ArrayList<>(onFacets);
    addCondition(facetData, solved, BoundaryCondition::flux)
        .ifPresent(datum -> laws.put(datum, Equation.Term.SOURCE));
    addCondition(facetData, solved, BoundaryCondition::transfer)
        .ifPresent(datum -> laws.put(datum, Equation.Term.REACTION));
    addCondition(facetData, solved, BoundaryCondition::contact)
        .ifPresent(datum -> laws.put(datum, Equation.Term.REACTION));
    addCondition(facetData, solved, BoundaryCondition::value);
    IntPredicate suspect =
        cell ->
            suspicion == null
                || (suspicion.length > 0
                    && IntStream.range(0, grid.corners)
                        .anyMatch(
                            corner ->
                                suspicion[grid.cells[cell * grid.corners + corner]] > SUSPECT));
    cells = new AdaptiveQuadrature(grid, solved.maps, false, cellData, u, suspect, degree);
    facets = new AdaptiveQuadrature(grid, solved.maps, true, facetData, u, cell -> true, degree);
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
      Quadrature known, AdaptiveQuadrature cells, AdaptiveQuadrature facets, boolean finer) {
    degree = known.degree;
    this.finer = finer;
    grid = known.grid;
    low = known.low;
    high = finer ? Rule.of(grid.dimension, 2 * degree + 3) : known.high;
    onFacet = finer ? onFacets(grid, 2 * degree + 3) : known.onFacet;
    laws = known.laws;
    this.cells = cells;
    this.facets = facets;
  }

  /**
   * The rules for another function; these, unless a datum is rough in u.
   *
   * @param far whether it is so unlike the first that any datum may show new features
   */
  public Quadrature suiting(double[] function, boolean far) {
    AdaptiveQuadrature inCells = cells.again(function, far);
    AdaptiveQuadrature onFacets = facets.again(function, far);
    return inCells.equals(cells) && onFacets.equals(facets)
        ? this
        : new Quadrature(this, inCells, onFacets, finer);
  }

  /** Rules that are exact for two degrees more, on the same pieces. */
  public Quadrature finer() {
    return new Quadrature(this, cells, facets, true);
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
      List<CoefficientTerm> own =
          model.materials.stream().map(material -> material.law(term)).toList();
      if (seen.addAll(
          own.stream()
              .filter(law -> law.varies() || model.rough.has(law))
              .flatMap(law -> Arrays.stream(law.entries()))
              .toList())) {
        last =
            new LawDatum(
                cell -> model.material(cell).law(term),
                own.stream().anyMatch(model.rough::has),
                term == Equation.Term.DIFFUSION,
                model.rough);
        data.add(last);
      }
    }
    if (last != null) {
      laws.put(last, term);
    }
  }

  private static Optional<Datum> addCondition(
      List<Datum> data, Model model, Function<BoundaryCondition, CoefficientTerm> term) {
    boolean rough = model.walls.stream().map(term).anyMatch(model.rough::has);
    if (!rough && model.walls.stream().map(term).noneMatch(CoefficientTerm::varies)) {
      return Optional.empty();
    }
    int boundary = model.grid.mesh.boundaryFacetCount();
    data.add(
        new LawDatum(
            facet -> facet < boundary ? term.apply(model.wall(facet)) : null,
            rough,
            false,
            model.rough));
    return Optional.of(data.get(data.size() - 1));
  }

  /**
   * 1 at the vertices of cells with features that their own points would miss, by these rules or
   * those for another function; empty if none has.
   */
  public double[] suspicion(Quadrature other) {
    int[] narrow = IntStream.concat(cells.narrowCells(), other.cells.narrowCells()).toArray();
    double[] suspicion = new double[narrow.length == 0 ? 0 : grid.vertexCount];
    for (int cell : narrow) {
      for (int corner = 0; corner < grid.corners; corner++) {
        suspicion[grid.cells[cell * grid.corners + corner]] = 1;
      }
    }
    return suspicion;
  }

  private Stream<Datum> diffusion() {
    return laws.keySet().stream().filter(datum -> laws.get(datum) == Equation.Term.DIFFUSION);
  }

  /** The cells within which the accurate model's diffusion jumps. */
  public int[] cutCells() {
    return diffusion().map(cells::jumps).findFirst().orElse(new int[0]);
  }

  /** Whether the data in a cell have features that its own points do not resolve. */
  public boolean noisy(int cell) {
    return cells.narrow(cell);
  }

  /** Whether a cell has a composite rule. */
  public boolean rough(int cell) {
    return cells.composite(cell);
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
  public Rule overlap(MortarSegment overlap) {
    if (overlap.share() > WHOLE) {
      return facet(overlap.facet());
    }
    return Rule.of(grid.dimension - 1, 2 * degree + (finer ? 3 : 1))
        .on(overlap.corners(), overlap.share());
  }

  /**
   * Reports the errors left in the integrals of laws; a wall's flux is a source, its transfer a
   * reaction.
   */
  public void leftovers(
      boolean smoothToo, Function<Equation.Term, AdaptiveQuadrature.Leftover> listeners) {
    laws.forEach((datum, term) -> leftovers(datum, smoothToo, listeners.apply(term)));
  }

  /** The same for the walls alone. */
  public void wallLeftovers(
      boolean smoothToo, Function<Equation.Term, AdaptiveQuadrature.Leftover> listeners) {
    laws.forEach((datum, term) -> facets.leftovers(datum, smoothToo, listeners.apply(term)));
  }

  /** Reports the errors left in the integral of a goal's integrand. */
  public void leftovers(Datum integrand, boolean smoothToo, AdaptiveQuadrature.Leftover listener) {
    cells.leftovers(integrand, smoothToo, listener);
    facets.leftovers(integrand, smoothToo, listener);
  }
}
