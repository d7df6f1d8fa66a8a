package org.dualcell.engine.bound;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.dualcell.TargetValue;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.dwr.ShapeVariation;
import org.dualcell.engine.fem.Bubble;
import org.dualcell.engine.fem.CellMap;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.Dual;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.shape.CurvedCells;
import org.dualcell.engine.shape.Edge;
import org.dualcell.spi.Tasks;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the errors of the shape: that of maps which miss what is known of it, and that of not
 * knowing it. Bending one edge a little gives a quantity's sensitivity to the shape around that
 * edge.
 */
public final class ShapeBound implements ErrorBound {
  /** An edge is bent by this share of the least height of its cell. */
  private static final double BEND = 1e-4;

  /**
   * A reconstruction errs to alternate sides, so the sampled facets' errors count like independent
   * ones, at two deviations, and only by this share as if they had one sign.
   */
  private static final double SYSTEMATIC = 0.3;

  private static final double RANDOM = 2;

  /** A change that bends an edge, and the factor that makes it one of unit distance there. */
  private record Bend(ShapeVariation.Change change, double factor) {}

  private final Grid grid;
  private final Map<Edge, CurvedCells.Slack> slacks = new HashMap<>();
  private final Map<Edge, List<Bend>> bends = new LinkedHashMap<>();
  private final @Nullable ShapeVariation variation;

  ShapeBound(WeakForm form, TargetValue target) {
    this(form, target, cell -> 0);
  }

  /** For a solution whose content grows at a rate in each cell. */
  public ShapeBound(WeakForm form, TargetValue target, IntToDoubleFunction storing) {
    grid = form.model.grid;
    BitSet ends = new BitSet();
    (form.model.maps.straight() ? Map.<Edge, CurvedCells.Slack>of() : form.model.maps.slacks())
        .forEach(
            (edge, around) -> {
              if (target == TargetValue.CORRECTED || !around.slight()) {
                slacks.put(edge, around);
                ends.set(edge.low());
                ends.set(edge.high());
              }
            });
    variation = slacks.isEmpty() ? null : new ShapeVariation(form, storing);
    Simplex simplex = new Simplex(grid);
    for (int k = 0; variation != null && k < grid.cellCount * simplex.edges; k++) {
      int cell = k / simplex.edges;
      int a = grid.cells[cell * grid.corners + Simplex.from(k % simplex.edges)];
      int b = grid.cells[cell * grid.corners + Simplex.to(k % simplex.edges)];
      CurvedCells.Slack around = ends.get(a) && ends.get(b) ? slacks.get(Edge.of(a, b)) : null;
      if (around != null) {
        simplex.load(cell);
        bends
            .computeIfAbsent(Edge.of(a, b), edge -> new ArrayList<>())
            .add(
                bend(
                    variation,
                    simplex,
                    Objects.requireNonNullElseGet(form.model.maps.of(cell), CellMap::new),
                    new Bubble(a, b),
                    around));
      }
    }
  }

  /**
   * It bends the curved cell, since a straight side keeps its length and its mean normal to first
   * order.
   */
  private Bend bend(
      ShapeVariation of, Simplex simplex, CellMap map, Bubble bubble, CurvedCells.Slack around) {
    double size = BEND / Vectors.largest(simplex.slope);
    System.arraycopy(around.direction().times(4 * size).toArray(3), 0, bubble.coefficients, 0, 3);
    CellMap bent = map.copy();
    bent.add(bubble, grid.cells, simplex.cell * grid.corners);
    // The edges' bubbles add up to 1 on a triangle in the mean, and to 2/3 on a segment.
    return new Bend(of.of(simplex.cell, map, bent), (grid.dimension == 2 ? 1.5 : 1) / size);
  }

  @Override
  public List<Contribution> of(Lagrangian quantity) {
    return variation == null ? List.of() : of(sensitivities(quantity.dual()));
  }

  /**
   * By edge, how a Lagrangian changes as the shape moves there. They add up over the instants of a
   * level.
   */
  public double[] sensitivities(Dual dual) {
    if (variation == null) {
      return new double[0];
    }
    ToDoubleFunction<ShapeVariation.Change> gain = variation.gain(dual.goal().functional, dual);
    return bends.values().stream()
        .mapToDouble(
            around ->
                around.stream()
                    .mapToDouble(
                        bend ->
                            bend.factor
                                * (gain.applyAsDouble(bend.change)
                                    + dual.z().dot(bend.change.cell(), bend.change.boundary())))
                    .sum())
        .toArray();
  }

  /** The errors that those give. */
  public List<Contribution> of(double[] sensitivities) {
    double[] misfit = new double[grid.cellCount];
    Map<Integer, Double> unknown = new TreeMap<>();
    int index = 0;
    for (Map.Entry<Edge, List<Bend>> around : bends.entrySet()) {
      double sensitivity = Math.abs(sensitivities[index++]);
      CurvedCells.Slack slack = Objects.requireNonNull(slacks.get(around.getKey()));
      unknown.merge(slack.origin(), sensitivity * slack.deviation(), Double::sum);
      misfit[around.getValue().get(0).change.cell()] += sensitivity * slack.misfit();
    }
    double[] byOrigin = unknown.values().stream().mapToDouble(Double::doubleValue).toArray();
    return List.of(
        Contribution.of(UncertaintyPart.MAPPING, misfit),
        Contribution.of(
            UncertaintyPart.SHAPE,
            SYSTEMATIC * Vectors.sum(byOrigin) + RANDOM * Vectors.norm(Tasks.SERIAL, byOrigin)));
  }
}
