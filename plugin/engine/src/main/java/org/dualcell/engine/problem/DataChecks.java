package org.dualcell.engine.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FacetProjection;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.MortarSegment;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Term;

/** Asks a model's functions whether they may be used where they are, and for a solution. */
public final class DataChecks {
  private final Model model;
  private final Grid grid;
  private final List<FeFunction> functions;
  private final Element element;

  /** By function and corner. */
  private final PointState[][] states;

  /**
   * An objection counts only if it holds for each of some functions of the grid, since one alone
   * may overshoot. With none, u is unknown.
   */
  public DataChecks(Model model, List<FeFunction> functions) {
    this.model = model;
    grid = model.grid;
    element = new Element(grid, grid.linear());
    this.functions =
        functions.isEmpty()
            ? List.of(
                grid.linear(
                    DoubleStream.generate(() -> Double.NaN).limit(grid.vertexCount).toArray()))
            : functions;
    states = new PointState[this.functions.size()][grid.corners];
    for (PointState[] corners : states) {
      Arrays.setAll(corners, corner -> model.newState());
    }
  }

  /** Throws the first objection of a law as an {@link InputException}. */
  public void checkLaws() {
    for (int cell = 0; cell < grid.cellCount; cell++) {
      Material material = model.material(cell);
      if (!material.uniform
          || !material.storage.term().constant
          || cell == 0
          || !material.equals(model.material(cell - 1))) {
        check(material.termsWithStorage(), cell, -1);
      }
    }
    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      check(model.boundary(facet).terms(Law.Part.ALL), grid.facetCell(facet), facet);
    }
    for (MortarSegment segment : model.mortars) {
      List<Term> terms =
          model.boundary(segment.facet()).terms(Law.Part.ALL).stream()
              .filter(term -> term.readsJump)
              .toList();
      if (!terms.isEmpty()) {
        check(
            terms,
            IntStream.range(0, states.length)
                .mapToObj(k -> across(segment, functions.get(k), states[k]))
                .toList());
      }
    }
  }

  /** The corners of a segment, with the mean of both sides and their jump. */
  private PointState[] across(MortarSegment segment, FeFunction function, PointState[] corners) {
    FacetProjection own = new FacetProjection(grid, model.maps);
    FacetProjection other = new FacetProjection(grid, model.maps);
    own.load(segment.facet());
    other.load(segment.other());
    for (int corner = 0; corner < grid.dimension; corner++) {
      other.project(own.position(segment.corners(), 4 * corner, segment.motion()));
      element.load(grid.facetCell(segment.other()), function);
      element.moveTo(other.lambda, 0);
      double beyond = element.value;
      element.load(grid.facetCell(segment.facet()), function);
      element.moveTo(segment.corners(), 4 * corner);
      model.moveToFacet(corners[corner], element, segment.facet());
      corners[corner].argument = (element.value + beyond) / 2;
      corners[corner].jump =
          (model.orientation(segment.facet()) < 0 ? -1 : 1) * (element.value - beyond);
    }
    return Arrays.copyOf(corners, grid.dimension);
  }

  /** The same for some terms in a cell, or else on one of its facets. */
  public void check(List<Term> terms, int cell, int facet) {
    List<PointState[]> simplices = new ArrayList<>(states.length);
    for (int k = 0; k < states.length; k++) {
      simplices.add(corners(functions.get(k), cell, facet, states[k]));
    }
    check(terms, simplices);
  }

  private static void check(List<Term> terms, List<PointState[]> simplices) {
    for (Term term : terms) {
      for (int entry = 0; entry < term.size(); entry++) {
        check(term, entry, simplices);
      }
    }
  }

  private static void check(Term term, int entry, List<PointState[]> simplices) {
    Optional<String> last = Optional.empty();
    for (PointState[] corners : simplices) {
      last = term.objection(entry, corners);
      if (last.isEmpty()) {
        return;
      }
    }
    throw new InputException(term.subject, last.orElseThrow());
  }

  private PointState[] corners(FeFunction function, int cell, int facet, PointState[] corners) {
    int opposite = facet < 0 ? -1 : grid.mesh.facetCorner(facet);
    element.load(cell, function);
    for (int corner = 0, next = 0; corner < grid.corners; corner++) {
      if (corner != opposite) {
        PointState state = corners[next++];
        double[] lambda = new double[4];
        lambda[corner] = 1;
        state.moveTo(
            element.simplex, lambda, function.coefficients()[element.simplex.vertex[corner]]);
        System.arraycopy(element.linearGradient, 0, state.gradient, 0, 3);
        // One side alone does not tell the jump.
        state.jump = Double.NaN;
        if (facet >= 0) {
          state.face(element.simplex.normal(opposite), model.orientation(facet));
        }
      }
    }
    return facet < 0 ? corners : Arrays.copyOf(corners, grid.dimension);
  }
}
