package org.dualcell.engine.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dualcell.TargetValue;
import org.dualcell.engine.galerkin.ElementForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.geometry.Bubble;
import org.dualcell.engine.geometry.CellMap;
import org.dualcell.engine.geometry.CellMaps;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Simplex;
import org.dualcell.engine.goal.GoalFunctional;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.shape.CurvedCells;
import org.dualcell.engine.shape.Edge;
import org.dualcell.spi.Tasks;
import org.jspecify.annotations.Nullable;

/**
 * The error of cells that do not follow the shape, and of not knowing the shape.
 *
 * <p>With L the Lagrangian j(u_T) + rho(u_T; z_T) - (g - u_T, A grad z_T . n) on the Dirichlet
 * boundary, a cell's geometry error is what its part of L gains when it is mapped onto the shape.
 * To first order that is Hadamard's formula, such as the integral of d A (du/dn) (dz/dn) for a
 * fixed wall that moves by d, but it serves every condition, interface and goal alike. Bending one
 * edge a little gives the goal's sensitivity to the shape around that edge in the same way.
 */
final class GeometryError {
  /** An edge is bent by this share of the least height of its cell. */
  private static final double PROBE = 1e-4;

  /**
   * A reconstruction errs to alternate sides, so the sampled facets' doubts count like independent
   * errors, at two deviations, and only by this share as if they had one sign.
   */
  private static final double SYSTEMATIC = 0.3;

  private static final double RANDOM = 2;

  /** What changes a cell's part of L: the factors of z_T at its corners, from all but j. */
  private record Change(int cell, CellMap map, double[] residual, double[] boundary) {}

  /** A change that bends an edge, and the factor that makes it one of unit distance there. */
  private record Probe(Change change, Edge edge, double factor) {}

  /**
   * For one quantity, by cell; all are empty if no cell is curved.
   *
   * @param residual what j + rho gains
   * @param boundary what the Dirichlet term gains
   * @param misfit how much the maps may miss of the known shape; refinement lessens it
   * @param doubt how much the unknown rest of the shape may change the quantity, in all
   */
  record Terms(double[] residual, double[] boundary, double[] misfit, double doubt) {}

  private final WeakForm form;
  private final Grid grid;
  private final CurvedCells maps;
  private final Map<Integer, List<Integer>> facetsOf = new HashMap<>();
  private final Map<Edge, CurvedCells.Slack> slacks = new HashMap<>();
  private final List<Change> changes = new ArrayList<>();
  private final List<Probe> probes = new ArrayList<>();
  private final Variant variant = new Variant();

  /** Lets one cell at a time take any map. */
  private static final class Variant implements CellMaps {
    @Nullable CellMap map;

    @Override
    public @Nullable CellMap of(int cell) {
      return map;
    }
  }

  GeometryError(WeakForm form, TargetValue target) {
    this.form = form;
    grid = form.model.grid;
    maps = form.model.maps;
    if (maps.straight()) {
      return;
    }
    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      facetsOf.computeIfAbsent(grid.facetCell(facet), unused -> new ArrayList<>(1)).add(facet);
    }
    maps.slacks()
        .forEach(
            (edge, around) -> {
              if (target == TargetValue.CORRECTED || !around.slight()) {
                slacks.put(edge, around);
              }
            });
    boolean[] slack = new boolean[grid.vertexCount];
    slacks
        .keySet()
        .forEach(
            edge -> IntStream.of(edge.low(), edge.high()).forEach(vertex -> slack[vertex] = true));
    ElementForm local = form.on(variant).onElements(grid.linear());
    for (int cell = 0; cell < grid.cellCount; cell++) {
      addChanges(cell, slack, local);
    }
  }

  private void addChanges(int cell, boolean[] slack, ElementForm local) {
    CellMap own = maps.of(cell);
    Change straight = null;
    for (int edge = own == null ? 0 : -1; edge < grid.corners * grid.dimension / 2; edge++) {
      int a = grid.cells[cell * grid.corners + Simplex.from(Math.max(0, edge))];
      int b = grid.cells[cell * grid.corners + Simplex.to(Math.max(0, edge))];
      CurvedCells.Slack around =
          edge >= 0 && slack[a] && slack[b] ? slacks.get(Edge.of(a, b)) : null;
      if (edge >= 0 && around == null) {
        continue;
      }
      straight = straight == null ? terms(cell, new CellMap(), local) : straight;
      if (around == null) {
        changes.add(minus(terms(cell, Objects.requireNonNull(own), local), straight));
      } else {
        double size = PROBE / Vectors.largest(local.element.simplex.slope);
        Bubble bend = new Bubble(a, b);
        System.arraycopy(around.direction().times(4 * size).toArray(3), 0, bend.coefficients, 0, 3);
        CellMap bent = new CellMap();
        bent.add(bend, grid.cells, cell * grid.corners);
        // The edges' bubbles add up to 1 on a triangle in the mean, and to 2/3 on a segment.
        probes.add(
            new Probe(
                minus(terms(cell, bent, local), straight),
                Edge.of(a, b),
                (grid.dimension == 2 ? 1.5 : 1) / size));
      }
    }
  }

  private static Change minus(Change change, Change straight) {
    Vectors.combine(Tasks.SERIAL, 1, change.residual, -1, straight.residual);
    Vectors.combine(Tasks.SERIAL, 1, change.boundary, -1, straight.boundary);
    return change;
  }

  private Change terms(int cell, CellMap map, ElementForm local) {
    variant.map = map;
    local.cellResidual(cell, form.solution, false);
    Change terms =
        new Change(cell, map, Arrays.copyOf(local.vector, grid.corners), new double[grid.corners]);
    for (int facet : facetsOf.getOrDefault(cell, List.of())) {
      boolean fixed = form.model.wall(facet).fixed();
      if (fixed) {
        local.dirichletResidual(facet, form.solution);
      } else {
        local.facetResidual(facet, form.solution);
      }
      Vectors.combine(
          Tasks.SERIAL,
          1,
          fixed ? terms.boundary : terms.residual,
          1,
          Arrays.copyOf(local.vector, grid.corners));
    }
    return terms;
  }

  /** The terms of a quantity with its dual's linear part. */
  Terms of(GoalFunctional functional, double[] dual) {
    int cells = maps.straight() ? 0 : grid.cellCount;
    double[] residual = new double[cells];
    double[] boundary = new double[cells];
    double[] misfit = new double[cells];
    if (cells == 0) {
      return new Terms(residual, boundary, misfit, 0);
    }
    IntToDoubleFunction share = functional.shareOfCell(variant);
    for (Change change : changes) {
      residual[change.cell] = weigh(change.residual, change, dual) + gain(share, change);
      boundary[change.cell] = weigh(change.boundary, change, dual);
    }
    Map<Edge, Double> sensitivities = new LinkedHashMap<>();
    Map<Edge, Integer> beside = new HashMap<>();
    for (Probe probe : probes) {
      Change change = probe.change;
      double gained =
          weigh(change.residual, change, dual)
              + weigh(change.boundary, change, dual)
              + gain(share, change);
      sensitivities.merge(probe.edge, probe.factor * gained, Double::sum);
      beside.putIfAbsent(probe.edge, change.cell);
    }
    Map<Integer, Double> doubts = new TreeMap<>();
    for (Map.Entry<Edge, Double> edge : sensitivities.entrySet()) {
      CurvedCells.Slack slack = Objects.requireNonNull(slacks.get(edge.getKey()));
      doubts.merge(slack.origin(), Math.abs(edge.getValue()) * slack.doubt(), Double::sum);
      misfit[Objects.requireNonNull(beside.get(edge.getKey()))] +=
          Math.abs(edge.getValue()) * slack.misfit();
    }
    double[] byOrigin = doubts.values().stream().mapToDouble(Double::doubleValue).toArray();
    return new Terms(
        residual,
        boundary,
        misfit,
        SYSTEMATIC * Vectors.sum(byOrigin) + RANDOM * Vectors.norm(Tasks.SERIAL, byOrigin));
  }

  private double weigh(double[] factors, Change change, double[] dual) {
    return Vectors.dot(factors, grid.atCorners(dual, change.cell), 0, grid.corners);
  }

  private double gain(IntToDoubleFunction share, Change change) {
    variant.map = new CellMap();
    double straight = share.applyAsDouble(change.cell);
    variant.map = change.map;
    return share.applyAsDouble(change.cell) - straight;
  }
}
