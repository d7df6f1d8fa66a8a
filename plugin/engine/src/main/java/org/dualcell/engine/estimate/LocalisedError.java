package org.dualcell.engine.estimate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.dualcell.InputException;
import org.dualcell.Profile;
import org.dualcell.Quantity;
import org.dualcell.Study;
import org.dualcell.engine.bound.Contribution;
import org.dualcell.engine.bound.Uncertainty;
import org.dualcell.engine.bound.UncertaintyPart;
import org.dualcell.engine.bound.Verdict;
import org.dualcell.engine.dwr.ErrorShape;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.goal.Combination;
import org.dualcell.engine.goal.Propagation;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Tasks;

/**
 * The value and the localised error of a quantity or a goal, in the grid's numbering.
 *
 * @param value j(u_T)
 * @param absolute by cell, the indicator for marking; the sum is at least the size of the mesh
 *     error
 * @param discretization eta_T by cell
 * @param nonconformity eta_nc by cell
 * @param geometry by cell, the part of eta_nc from not following the shape; empty if it is straight
 * @param model eta_m by cell
 * @param shares by equation, its part of the mesh error; that of an upstream one is in eta_m
 * @param dual z_T
 * @param uncertainty how wrong the corrected value may be, as far as one level can tell
 * @param size that of the terms of the corrected value, which may cancel
 * @param magnitude as in {@link Lagrangian}
 * @param proved as in {@link Verdict}
 * @param shape that of the absolute indicators, by the mesh's numbers; it is found on demand
 */
public record LocalisedError(
    double value,
    double[] absolute,
    double[] discretization,
    double[] nonconformity,
    double[] geometry,
    double[] model,
    double[] shares,
    double[] dual,
    Uncertainty uncertainty,
    double size,
    double magnitude,
    Optional<Range> proved,
    Supplier<ErrorShape> shape) {

  /** The signed estimate. */
  public double error() {
    return Vectors.sum(discretization) + Vectors.sum(nonconformity) + Vectors.sum(model);
  }

  /**
   * The error of a quantity, from each equation's. It takes over the arrays of the owner's.
   *
   * @param owner the equation whose u it takes
   * @param upstream whether an equation's errors count as the model's
   * @param coupling what linearising in the fields may miss
   */
  static LocalisedError sum(
      List<LocalisedError> parts,
      int owner,
      IntPredicate upstream,
      List<Contribution> coupling,
      Tasks tasks) {
    LocalisedError own = parts.get(owner);
    double[] shares =
        parts.stream()
            .mapToDouble(part -> Vectors.sum(part.discretization) + Vectors.sum(part.nonconformity))
            .toArray();
    List<Supplier<ErrorShape>> shapes = parts.stream().map(LocalisedError::shape).toList();
    Uncertainty all = own.uncertainty.plus(coupling);
    coupling.forEach(added -> Vectors.combine(tasks, 1, own.absolute, 1, added.byCell()));
    for (int place = 0; place < parts.size(); place++) {
      LocalisedError other = parts.get(place);
      if (place != owner) {
        boolean model = upstream.test(place);
        Vectors.combine(tasks, 1, own.absolute, 1, other.absolute);
        Vectors.combine(tasks, 1, model ? own.model : own.discretization, 1, other.discretization);
        Vectors.combine(tasks, 1, model ? own.model : own.nonconformity, 1, other.nonconformity);
        Vectors.combine(tasks, 1, own.geometry, model ? 0 : 1, other.geometry);
        all = all.plus(1, other.uncertainty);
      }
    }
    return new LocalisedError(
        own.value,
        own.absolute,
        own.discretization,
        own.nonconformity,
        own.geometry,
        own.model,
        shares,
        own.dual,
        all,
        parts.stream().mapToDouble(LocalisedError::size).sum(),
        own.magnitude,
        own.proved,
        () -> ErrorShape.sum(shapes, Collections.nCopies(shapes.size(), 1.0)));
  }

  /**
   * The error of a goal, from those of its quantities.
   *
   * @throws InputException if the goal has no finite value there
   */
  static LocalisedError combine(Study.Target target, List<LocalisedError> parts, Tasks tasks) {
    if (target.goal() instanceof Quantity || target.goal() instanceof Profile) {
      return parts.get(0);
    }
    double[] values = parts.stream().mapToDouble(LocalisedError::value).toArray();
    double[] corrected = parts.stream().mapToDouble(part -> part.value + part.error()).toArray();
    double[] radii = parts.stream().mapToDouble(part -> part.uncertainty.total()).toArray();
    Combination function = new Combination(target.goal());
    double own = Propagation.value(target, function, values, corrected, radii);
    double value = Double.isFinite(own) ? own : 0;
    int cells = parts.get(0).absolute.length;
    double[] absolute = new double[cells];
    double[] discretization = new double[cells];
    double[] nonconformity = new double[cells];
    double[] model = new double[cells];
    double[] shares = new double[parts.get(0).shares.length];
    double[] dual = new double[parts.get(0).dual.length];
    double[] geometry = new double[parts.get(0).geometry.length];
    Uncertainty uncertainty = Uncertainty.NONE;
    List<Supplier<ErrorShape>> shapes = parts.stream().map(LocalisedError::shape).toList();
    List<Double> slopes = new ArrayList<>();
    double size = 0;
    double magnitude = 0;
    double rest = target.goal().combine(corrected.clone()) - value;
    Propagation spread = Propagation.of(function, corrected, radii);
    for (int k = 0; k < values.length; k++) {
      LocalisedError part = parts.get(k);
      double slope = spread.slopes()[k];
      double steepest = spread.weight(k);
      Vectors.combine(tasks, 1, absolute, steepest, part.absolute);
      Vectors.combine(tasks, 1, discretization, slope, part.discretization);
      Vectors.combine(tasks, 1, nonconformity, slope, part.nonconformity);
      Vectors.combine(tasks, 1, model, slope, part.model);
      Vectors.combine(tasks, 1, shares, slope, part.shares);
      Vectors.combine(tasks, 1, dual, slope, part.dual);
      Vectors.combine(tasks, 1, geometry, slope, part.geometry);
      uncertainty = uncertainty.plus(steepest, part.uncertainty);
      slopes.add(steepest);
      size += Math.abs(slope) * part.size;
      magnitude += Math.abs(slope) * part.magnitude;
      rest -= slope * (corrected[k] - values[k]);
    }
    if (Double.isFinite(rest)) {
      Vectors.spread(Math.abs(rest), absolute.clone(), absolute);
      Vectors.spread(rest, absolute, discretization);
    }
    return new LocalisedError(
        value,
        absolute,
        discretization,
        nonconformity,
        geometry,
        model,
        shares,
        dual,
        uncertainty.plus(List.of(beyondSlopes(spread, own))),
        size,
        magnitude,
        Optional.empty(),
        () -> ErrorShape.sum(shapes, slopes));
  }

  /**
   * What a function of uncertain numbers may change beyond its steepest secants. There is no bound
   * while it lacks a value within their bars, or for the scheme.
   */
  public static Contribution beyondSlopes(Propagation spread, double value) {
    boolean bounded = spread.finite() && Double.isFinite(value);
    return new Contribution(
        UncertaintyPart.LINEARISATION,
        new double[0],
        bounded ? spread.joint() : Double.isFinite(value) ? Math.abs(value) : 1,
        bounded);
  }

  /** This error with other indicators for marking, and with the size of all that they are for. */
  public LocalisedError marking(
      double[] indicators, double terms, Supplier<ErrorShape> theirShape) {
    return new LocalisedError(
        value,
        indicators,
        discretization,
        nonconformity,
        geometry,
        model,
        shares,
        dual,
        uncertainty,
        terms,
        magnitude,
        proved,
        theirShape);
  }
}
