package org.dualcell.engine.problem;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Probe;
import org.dualcell.engine.law.Term;

/** Picks the places at which a model's laws are looked at along u. */
public final class Probes {
  /** Each term that varies in space is tried at about so many. */
  private static final int PLACES = 24;

  private final PointState state;
  private final Simplex simplex;
  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private final List<Probe> found = new ArrayList<>();

  private Probes(Model model) {
    state = model.newState();
    simplex = new Simplex(model.grid);
  }

  /** Each term that reads u, at some of the vertices where it holds. */
  public static List<Probe> of(Model model) {
    Grid grid = model.grid;
    Probes probes = new Probes(model);
    for (int cell = 0; cell < grid.cellCount; cell++) {
      Material material = model.material(cell);
      boolean first =
          (cell == 0 || !material.equals(model.material(cell - 1))) && probes.seen.add(material);
      if (first || cell % (grid.cellCount / PLACES + 1) == 0) {
        probes.simplex.load(cell);
        probes.add(material.termsWithStorage(), 0);
      }
    }
    int facets = grid.mesh.boundaryFacetCount();
    for (int facet = 0; facet < facets; facet++) {
      BoundaryCondition condition = model.boundary(facet);
      if (probes.seen.add(condition) || facet % (facets / PLACES + 1) == 0) {
        int opposite = grid.mesh.facetCorner(facet);
        probes.simplex.load(grid.facetCell(facet));
        probes.state.face(probes.simplex.normal(opposite), model.orientation(facet));
        probes.add(condition.terms(Law.Part.SOURCES), (opposite + 1) % grid.corners);
      }
    }
    return probes.found;
  }

  private void add(List<Term> terms, int corner) {
    double[] lambda = new double[4];
    lambda[corner] = 1;
    state.moveTo(simplex, lambda, 0);
    terms.stream()
        .filter(term -> term.readsValue && (seen.add(term) || term.varies))
        .forEach(term -> found.add(term.probe(state)));
  }
}
