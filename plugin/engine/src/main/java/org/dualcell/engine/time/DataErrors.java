package org.dualcell.engine.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.TargetValue;
import org.dualcell.engine.bound.Contribution;
import org.dualcell.engine.bound.Leftovers;
import org.dualcell.engine.bound.NearFieldBound;
import org.dualcell.engine.bound.QuadratureBound;
import org.dualcell.engine.bound.ShapeBound;
import org.dualcell.engine.bound.Uncertainty;
import org.dualcell.engine.bound.UncertaintyPart;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.galerkin.CouplingMatrix;
import org.dualcell.engine.galerkin.DirichletLift;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.Dual;
import org.dualcell.engine.goal.GoalSupport;
import org.dualcell.engine.goal.LinearisedGoal;
import org.dualcell.engine.goal.Peak;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.Model;
import org.dualcell.spi.Tasks;
import org.jspecify.annotations.Nullable;

/**
 * What both solutions miss alike, for one dual: by their rules, by their shape, and of data that
 * are narrower than the cells. Each slab is judged at one instant.
 */
final class DataErrors {
  private final Tally tally;

  /** By cell, what finer rules change. Changes of the content cancel from slab to slab. */
  private final double[] byFinerRules;

  private double[] sensitivities = new double[0];
  private @Nullable ShapeBound shape;
  private int degree;

  DataErrors(Tally tally) {
    this.tally = tally;
    byFinerRules = new double[tally.byCell.length];
  }

  /** What all duals share of one field on one slab. */
  static final class Instant {
    private final Twins twins;
    private final Slab slab;
    private final int field;
    private final List<CouplingMatrix.Solved> fields;
    private final WeakForm form;
    private final FeFunction u;
    private final boolean inexact;

    /** What finer rules change of the rate of the content; empty if nothing. */
    private final double[] finerRate;

    private final @Nullable ShapeBound shape;

    Instant(Twins twins, Slab slab, int field, TargetValue target) {
      this.twins = twins;
      this.slab = slab;
      this.field = field;
      Elements elements = twins.elements;
      List<State> states = slab.states();
      fields = elements.at(states.get((states.size() - 1) / 2));
      form = fields.get(field).form();
      u = fields.get(field).u();
      Model model = form.model;
      boolean steady = slab.improved().stepping().radau.steady();
      boolean shaped = !model.maps.straight() || model.grid.revolution.spherical();
      inexact =
          shaped
              || model.nonlinear
              || model.materials.stream().anyMatch(material -> !material.uniform)
              || model.boundaries.stream()
                  .anyMatch(condition -> condition.any(term -> term.varies));
      finerRate =
          steady
                  || (!shaped
                      && model.materials.stream()
                          .allMatch(material -> material.storage.term().constant))
              ? new double[0]
              : finerRate();
      shape =
          model.maps.straight()
              ? null
              : new ShapeBound(form, target, steady ? cell -> 0 : storing());
    }

    private double[] finerRate() {
      Elements elements = twins.elements;
      CouplingMatrix.Solved early = elements.at(slab.improved().before()).get(field);
      CouplingMatrix.Solved late = elements.at(slab.end()).get(field);
      double[] change =
          elements
              .content(new CouplingMatrix.Solved(late.form().finer(), late.u()))
              .change(early, late);
      Vectors.combine(
          Tasks.SERIAL,
          1 / slab.improved().length(),
          change,
          -1 / slab.improved().length(),
          elements.content(late).change(early, late));
      return change;
    }

    private IntToDoubleFunction storing() {
      double[] capacities = CellSquares.capacities(fields.get(field));
      double[] change = twins.elements.layout().field(slab.end().u(), field);
      Dense.subtract(change, 1, twins.elements.layout().field(slab.improved().before().u(), field));
      Grid grid = form.model.grid;
      return cell ->
          capacities[cell]
              * Vectors.sum(grid.atCorners(change, cell))
              / grid.corners
              / slab.improved().length();
    }

    /** One field of some weights, added over the stages. */
    private FeFunction integral(double[] weights) {
      int stages = slab.improved().stepping().radau.stages;
      return twins.elements.function(
          Radau.combine(
              DoubleStream.generate(() -> 1).limit(stages).toArray(),
              Vectors.split(weights, stages)),
          field);
    }

    private GoalSupport nothing() {
      return GoalSupport.of(Optional.empty(), List.of());
    }
  }

  /** Counts the laws of one field on a slab. */
  void addLaws(Instant at, DualMarch.Weights dual) {
    degree = at.form.space.degree;
    FeFunction z = at.integral(dual.total());
    if (at.inexact) {
      Dense.subtract(byFinerRules, -1, at.form.finer().perCell(at.u, z));
      Dense.subtract(byFinerRules, 1, at.form.perCell(at.u, z));
      double[] byCell = new double[byFinerRules.length];
      tally.add(
          new Contribution(
              UncertaintyPart.QUADRATURE,
              byCell,
              new Leftovers(at.form, at.u, false).of(at.nothing(), z, byCell)));
      addNarrowSources(at, z);
    }
    addByUnknown(at.form.space, at.finerRate, z, -1);
    if (at.form.model.boundaries.stream()
        .anyMatch(condition -> condition.fixed() && condition.value().varies)) {
      double[] change = new DirichletLift(at.form.finer()).applyTo(at.u).coefficients();
      Dense.subtract(change, 1, new DirichletLift(at.form).applyTo(at.u).coefficients());
      addByUnknown(at.form.space, change, at.integral(dual.reactions()), 1);
    }
    if (at.shape != null) {
      addShape(
          at.shape,
          1,
          new LinearisedGoal(
                  at.nothing()
                      .functional(at.form, at.twins.elements.outlines.get(at.field).balance()),
                  at.u)
              .dual(z, 0));
    }
  }

  private void addByUnknown(Space space, double[] change, FeFunction weight, double factor) {
    if (change.length > 0) {
      Dense.subtract(
          byFinerRules,
          -factor,
          space.shareAmongCells(
              IntStream.range(0, change.length)
                  .mapToDouble(k -> change[k] * weight.coefficients()[k])
                  .toArray()));
    }
  }

  private void addShape(ShapeBound bound, double factor, Dual dual) {
    double[] own = bound.sensitivities(dual);
    shape = bound;
    sensitivities = Arrays.copyOf(sensitivities, own.length);
    Dense.subtract(sensitivities, -factor, own);
  }

  /**
   * Both solutions spread a narrow source over its cell, where a dual may be as narrow. So its
   * scatter counts, times the dual's highest degree.
   */
  private void addNarrowSources(Instant at, FeFunction z) {
    CellSquares squares = CellSquares.of(at.twins);
    PointForm law = at.form.atPoints(at.form.model.grid.linear());
    double[] byCell = new double[byFinerRules.length];
    for (int cell = 0; cell < byCell.length; cell++) {
      if (at.form.quadrature.noisy(cell) && at.form.model.material(cell).source.varies) {
        Rule rule = at.form.quadrature.cell(cell, false);
        law.load(cell, at.form.solution);
        double sizes = 0;
        double square = 0;
        for (int point = 0; point < rule.size(); point++) {
          law.element.moveTo(rule, point);
          law.evaluate(Law.Part.SOURCES);
          sizes += rule.weights()[point] * Math.abs(law.terms.source);
          square += rule.weights()[point] * law.terms.source * law.terms.source;
        }
        // The cell's functions follow a peak of about one part in their number.
        byCell[cell] =
            squares.measure(cell)
                * Math.sqrt(Math.max(0, square - at.form.space.perCell * sizes * sizes))
                * Math.sqrt(squares.top(cell, z.coefficients()));
      }
    }
    tally.add(Contribution.of(UncertaintyPart.SINGULARITY, byCell));
  }

  /**
   * Counts what the projection and the rules miss of one field's initial value, on the first slab.
   */
  void addInitial(Instant at, DualMarch.Weights dual) {
    Elements elements = at.twins.elements;
    Radau radau = at.slab.improved().stepping().radau;
    double[] shares = radau.shares(0);
    Arrays.setAll(
        shares, node -> shares[node] / (radau.weights[node] * at.slab.improved().length()));
    FeFunction z =
        elements.function(
            Radau.combine(shares, Vectors.split(dual.total(), radau.stages)), at.field);
    CouplingMatrix.Solved start = elements.initial(at.slab.improved().before(), at.field);
    double[] byCell = InitialValues.misfits(start);
    if (Vectors.largest(byCell) > 0) {
      CellSquares squares = CellSquares.of(at.twins);
      double[] capacities = CellSquares.capacities(start);
      Arrays.setAll(
          byCell,
          cell ->
              capacities[cell]
                  * squares.measure(cell)
                  * Math.sqrt(byCell[cell])
                  * Math.sqrt(squares.top(cell, z.coefficients())));
      tally.add(Contribution.of(UncertaintyPart.RESIDUAL, byCell));
    }
    // Even a constant has another content where a jump is averaged.
    if (Vectors.largest(byCell) > 0 || start.form().model.roughness().any()) {
      double[] change =
          elements
              .content(new CouplingMatrix.Solved(start.form().finer(), start.u()))
              .excessOverInitial();
      Dense.subtract(change, 1, elements.content(start).excessOverInitial());
      addByUnknown(z.space(), change, z, -1);
    }
  }

  /**
   * Counts the goal's own quantities of one field, at the stage from which the reading takes most.
   */
  void addGoal(Gauge gauge, Instant at, DualMarch.Weights dual) {
    for (int k = 0; k < gauge.measures.size(); k++) {
      int own = k;
      double[] shares =
          dual.shares().stream()
              .mapToDouble(slopes -> slopes.length == 0 ? 0 : slopes[own])
              .toArray();
      Measure measure = gauge.measures.get(k);
      if (measure.field == at.field
          && Vectors.largest(shares) > 0
          && (!measure.plain() || at.shape != null || at.form.model.hasWells())) {
        int stage =
            IntStream.range(0, shares.length)
                .boxed()
                .max(Comparator.comparingDouble(node -> Math.abs(shares[node])))
                .orElseThrow();
        addQuantity(
            at,
            stage,
            gauge.take(measure, at.twins.elements.at(at.slab.states().get(stage))),
            Vectors.sum(shares));
      }
    }
  }

  private void addQuantity(Instant at, int stage, Gauge.Taken taken, double weight) {
    LinearisedGoal goal = new LinearisedGoal(taken.functional(), taken.u());
    FeFunction zero = new FeFunction(goal.form.space, new double[goal.form.space.size]);
    List<Contribution> found =
        new ArrayList<>(
            goal.form.model.hasWells()
                ? new NearFieldBound(goal.form, taken.u()).of(goal)
                : List.of());
    double[] byCell = new double[byFinerRules.length];
    found.add(
        new Contribution(
            UncertaintyPart.QUADRATURE,
            byCell,
            new Leftovers(goal.form, taken.u(), false).of(taken.support(), zero, byCell)));
    taken.support().peak().map(peak -> rivals(at, stage, peak)).ifPresent(found::add);
    found.forEach(
        added ->
            tally.add(
                new Contribution(
                    added.part(),
                    Arrays.stream(added.byCell()).map(own -> Math.abs(weight) * own).toArray(),
                    Math.abs(weight) * added.total(),
                    added.bounded())));
    Dense.subtract(
        byFinerRules,
        -weight,
        taken
            .support()
            .functional(
                goal.form.with(goal.form.quadrature.sharper()),
                at.twins.elements.outlines.get(at.field).balance())
            .perCell(taken.u()));
    Dense.subtract(byFinerRules, weight, taken.functional().perCell(taken.u()));
    if (at.shape != null) {
      addShape(at.shape, weight, goal.dual(zero, 0));
    }
  }

  /**
   * By how much another cell may pass the summit, if its error is twice the part that the twin
   * lacks.
   */
  private static Contribution rivals(Instant at, int stage, Peak peak) {
    Space space = at.form.space;
    double[] byCell = new double[at.form.model.grid.cellCount];
    OptionalInt pole = peak.pole();
    if (pole.isPresent()) {
      byCell[pole.getAsInt()] = at.form.range;
      return new Contribution(UncertaintyPart.POLE, byCell, at.form.range, false);
    }
    double[] gap = at.twins.elements.layout().field(at.slab.states().get(stage).u(), at.field);
    int lower = CellSquares.of(at.twins).lowerPerCell();
    double[] excesses = new double[byCell.length];
    for (int cell = 0; cell < byCell.length; cell++) {
      double error =
          Uncertainty.SAFETY
              * Arrays.stream(
                      space.unknowns, cell * space.perCell + lower, (cell + 1) * space.perCell)
                  .mapToDouble(unknown -> Math.abs(gap[unknown]))
                  .sum();
      if (error > peak.shortfall(cell)) {
        peak.search(cell);
        excesses[cell] = Math.max(0, error - peak.shortfall(cell));
      }
    }
    Vectors.spread(Vectors.largest(excesses), excesses, byCell);
    return Contribution.of(UncertaintyPart.EXTREMUM, byCell);
  }

  /**
   * Counts what has been added up over the slabs; at least so much for the averaging of rough laws.
   */
  void finish(double least) {
    double[] byCell =
        Arrays.stream(byFinerRules)
            .map(change -> Math.abs(change) / QuadratureBound.shown(degree))
            .toArray();
    Vectors.spread(Math.max(0, least - Vectors.sum(byCell)), tally.widening, byCell);
    tally.add(Contribution.of(UncertaintyPart.QUADRATURE, byCell));
    if (shape != null) {
      shape.of(sensitivities).forEach(tally::add);
    }
  }
}
