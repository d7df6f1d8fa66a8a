package org.dualcell.engine.time;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dualcell.DerivedGoal;
import org.dualcell.Study;
import org.dualcell.engine.bound.Uncertainty;
import org.dualcell.engine.dwr.ErrorShape;
import org.dualcell.engine.estimate.LocalisedError;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.goal.Propagation;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.EquationGraph;

/** The error of one entry of a goal. */
public final class TimedError {
  /** The scheme's steps are of second order, so halving them leaves a third of the change. */
  private static final double RICHARDSON = 3;

  /** When it is taken. */
  public final double time;

  /** The part of the scheme's error that its steps cause. */
  public final double temporal;

  final double value;
  final double corrected;

  /** That of its own reading, and the derivative of the entry by that; 0 if it has none. */
  private final Tally own;

  private final double slope;

  /** The one whose multiple is its uncertainty. */
  private Tally governing;

  private double factor;

  /** The size of its terms, beside which it may be taken for 0. */
  private double magnitude;

  /** Takes the scheme's value, and that with steps twice as long. */
  TimedError(
      double time,
      double value,
      double coarse,
      double corrected,
      Tally own,
      double factor,
      double slope) {
    this.time = time;
    this.value = value;
    this.corrected = corrected;
    this.own = own;
    this.factor = factor;
    this.slope = slope;
    governing = own;
    magnitude = Math.abs(slope) * own.magnitude;
    temporal = (value - coarse) / RICHARDSON;
  }

  /** That of a function of goals. */
  static TimedError of(Study.Target target, DerivedGoal derived, List<TimedError> parts) {
    ToDoubleFunction<double[]> function = derived.function();
    double[] corrected = parts.stream().mapToDouble(part -> part.corrected).toArray();
    double[] radii =
        parts.stream()
            .mapToDouble(part -> part.factor * part.governing.uncertainty.total())
            .toArray();
    double[] values = parts.stream().mapToDouble(part -> part.value).toArray();
    double own = Propagation.value(target, function, values, corrected, radii);
    double value = Double.isFinite(own) ? own : 0;
    Propagation spread = Propagation.of(function, corrected, radii);
    double[] slopes = new double[corrected.length];
    double[] factors = new double[corrected.length];
    double temporal = 0;
    double magnitude = 0;
    for (int k = 0; k < slopes.length; k++) {
      TimedError part = parts.get(k);
      slopes[k] = spread.slopes()[k] * part.slope;
      factors[k] = spread.weight(k) * part.factor;
      temporal += spread.slopes()[k] * part.temporal;
      magnitude += Math.abs(spread.slopes()[k]) * part.magnitude;
    }
    Tally sum =
        new Tally(
            parts.stream().map(part -> part.own).toList(),
            slopes,
            parts.stream().map(part -> part.governing).toList(),
            factors);
    sum.uncertainty = sum.uncertainty.plus(List.of(LocalisedError.beyondSlopes(spread, own)));
    sum.magnitude = magnitude;
    double improved = function.applyAsDouble(corrected);
    return new TimedError(
        parts.stream().mapToDouble(part -> part.time).max().orElseThrow(),
        value,
        value - RICHARDSON * temporal,
        Double.isFinite(improved) ? improved : value,
        sum,
        1,
        1);
  }

  /**
   * Those of a profile's places, each with the greatest uncertainty of its combs.
   *
   * @param values the scheme's, then those with steps twice as long, and the improved ones
   */
  static List<TimedError> along(List<TimedError> combs, List<double[]> values) {
    List<Tally> tallies = combs.stream().map(comb -> comb.own).toList();
    double[] ones = tallies.stream().mapToDouble(tally -> 1).toArray();
    Tally sum = new Tally(tallies, ones, tallies, ones);
    sum.uncertainty = Uncertainty.greatest(tallies.stream().map(tally -> tally.uncertainty));
    sum.magnitude = tallies.get(0).magnitude;
    return IntStream.range(0, values.get(0).length)
        .mapToObj(
            k ->
                new TimedError(
                    combs.get(0).time,
                    values.get(0)[k],
                    values.get(1)[k],
                    values.get(2)[k],
                    sum,
                    1,
                    1))
        .toList();
  }

  /** Makes its uncertainty a multiple of another tally's, if that is more; returns this. */
  TimedError atLeast(Tally other, double multiple) {
    if (multiple * other.uncertainty.total() > factor * governing.uncertainty.total()) {
      governing = other;
      factor = multiple;
    }
    return this;
  }

  /** Makes it a time, which is no sum of terms; returns this. */
  TimedError asTime() {
    magnitude = 0;
    return this;
  }

  /**
   * The size of the scheme's error in time. Steps that are far too long all damp alike, so it is at
   * least what the terms in space cannot account for.
   */
  public double ofSteps() {
    double inSpace =
        Math.abs(slope * Arrays.stream(own.schemeTerms).mapToDouble(Vectors::sum).sum());
    return Math.max(
        Math.abs(temporal),
        slope == 0
            ? 0
            : Math.abs(corrected - value)
                - Uncertainty.SAFETY * (inSpace + factor * governing.uncertainty.total()));
  }

  /** By cell, where refining lessens the uncertainty. */
  public double[] byCell() {
    return Radau.combine(new double[] {factor}, List.of(governing.byCell));
  }

  /** The shape of that. */
  public Supplier<ErrorShape> shape() {
    return () -> governing.shape.times(factor);
  }

  /** The same by slab. */
  public double[] bySlab() {
    return Radau.combine(new double[] {factor}, List.of(governing.bySlab));
  }

  /** The share of the located uncertainty that lies in time. */
  public double shareOfSteps() {
    double inTime = Vectors.sum(governing.bySlab);
    return inTime == 0 ? 0 : inTime / (inTime + Vectors.sum(governing.byCell));
  }

  /**
   * It as a steady level's error is given. The scheme's error is the corrected value less its own;
   * what the located terms miss of that is spread like them.
   *
   * @param located false to have just totals, as if the mesh had one cell
   */
  public LocalisedError localised(EquationGraph graph, Space space, boolean located) {
    int cells = located ? own.byCell.length : 1;
    double[] discretization = new double[cells];
    double[] nonconformity = new double[cells];
    double[] model = new double[cells];
    double[] shares = new double[graph.size()];
    for (int place = 0; slope != 0 && place < shares.length; place++) {
      double[] higher = Radau.combine(new double[] {slope}, List.of(own.schemeTerms[place]));
      double[] atVertices = Arrays.copyOf(higher, space.vertices());
      shares[place] = Vectors.sum(higher);
      Arrays.fill(higher, 0, atVertices.length, 0);
      boolean upstream = graph.nodes.get(place).upstream();
      double[] terms = located ? space.shareAmongCells(higher) : new double[] {Vectors.sum(higher)};
      Dense.subtract(upstream ? model : discretization, -1, terms);
      // Neighbours' terms at the vertices cancel, so only their sum says anything.
      Vectors.spread(Vectors.sum(atVertices), terms, upstream ? model : nonconformity);
    }
    // The scheme reads upstream fields of its own, so its residual holds their errors too.
    double moved = Vectors.sum(model);
    Vectors.spread(-moved, discretization, nonconformity);
    double rest =
        corrected - value - Vectors.sum(discretization) - Vectors.sum(nonconformity) - moved;
    shares[graph.main] += rest - moved;
    double[] absolute = new double[cells];
    Arrays.setAll(
        absolute,
        cell ->
            Math.abs(discretization[cell]) + Math.abs(nonconformity[cell]) + Math.abs(model[cell]));
    Vectors.spread(Math.abs(rest - temporal), absolute.clone(), absolute);
    Vectors.spread(rest, absolute, discretization);
    return new LocalisedError(
        value,
        absolute,
        discretization,
        nonconformity,
        new double[0],
        model,
        shares,
        located ? Radau.combine(new double[] {slope}, List.of(own.weight)) : new double[0],
        Uncertainty.NONE.plus(factor, governing.uncertainty),
        Math.max(Math.abs(corrected), magnitude),
        magnitude,
        Optional.empty(),
        shape());
  }
}
