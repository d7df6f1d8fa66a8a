package org.dualcell.cases.fit;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.Run;
import org.dualcell.SolverException;
import org.dualcell.Spelling;

/** The least-squares problem of a fit: its parameters' scales, and its residuals for any values. */
final class Inversion {

  /**
   * The step of a difference, as a share of a parameter's unit. Its truncation and the solvers'
   * noise over it both stay near that share.
   */
  static final double STEP = 1e-5;

  final List<FitParameter> parameters;
  final double[] start;
  final Survey first;

  /** Whether the observations have deviations. */
  final boolean weighted;

  private final Function<Map<String, Double>, Fit.Trial> model;
  private final Scale[] scales;

  /**
   * The model at some values of the parameters.
   *
   * @param computed by observation
   * @param residuals over their deviations; those of the priors follow
   */
  record Point(double[] values, double[] computed, double[] residuals) {
    double cost() {
      return MathArrays.safeNorm(residuals);
    }
  }

  Inversion(
      List<FitParameter> parameters,
      Map<String, Double> given,
      Function<Map<String, Double>, Fit.Trial> model) {
    this.parameters = parameters;
    this.model = model;
    if (parameters.isEmpty() || names().stream().distinct().count() < parameters.size()) {
      throw new InputException("fit", "name each parameter that is to be fitted, and each once");
    }
    start = parameters.stream().mapToDouble(own -> start(own, given)).toArray();
    scales = new Scale[start.length];
    Arrays.setAll(scales, k -> Scale.of(parameters.get(k), start[k]));
    first = new Survey(model.apply(named(start)));
    if (first.observations.isEmpty()) {
      throw new InputException(
          "fit", "there is nothing to fit to; add a table [observations], or an [[observation]]");
    }
    weighted =
        first.observations.stream().anyMatch(own -> own.deviation() > 0)
            || parameters.stream().anyMatch(own -> own.prior().isPresent());
    for (Observation own : first.observations) {
      if (weighted && own.deviation() == 0) {
        throw new InputException(
            "observation." + own.name(),
            "it has no deviation, by which to weigh it against the others and any prior; give one");
      }
    }
  }

  private static double start(FitParameter own, Map<String, Double> given) {
    Double value = given.get(own.name());
    if (value == null) {
      throw new InputException(
          "fit." + own.name(), Spelling.unknown("parameter", own.name(), given.keySet()));
    }
    if (value < own.from() || value > own.to() || (own.logarithmic() && value <= 0)) {
      throw new InputException(
          "fit." + own.name(),
          "it starts at "
              + value
              + (value < own.from() || value > own.to()
                  ? ", beyond its bounds; give the parameter a value between them"
                  : ", which has no logarithm; give the parameter a value above 0"));
    }
    return value;
  }

  int size() {
    return parameters.size();
  }

  List<String> names() {
    return parameters.stream().map(FitParameter::name).toList();
  }

  Map<String, Double> named(double[] values) {
    Map<String, Double> named = new LinkedHashMap<>();
    parameters.forEach(own -> named.put(own.name(), values[named.size()]));
    return Collections.unmodifiableMap(named);
  }

  /** By parameter, a change that would be a large one. */
  double[] units(double[] values) {
    return IntStream.range(0, values.length)
        .mapToDouble(k -> scales[k].unit(parameters.get(k), values[k]))
        .toArray();
  }

  /** The residuals to first order around the start, after trying the parameters' scales there. */
  Linearisation begin(Run mesh) {
    Point point = at(start, mesh);
    double size =
        Math.max(
            size(point.computed),
            size(first.observations.stream().mapToDouble(Observation::measured).toArray()));
    for (int k = 0; k < scales.length; k++) {
      int index = k;
      if (size > 0 && !parameters.get(k).logarithmic()) {
        scales[k] =
            scales[k].tried(
                parameters.get(k), start[k], unit -> effect(point, index, unit, mesh) / size);
      }
    }
    return around(point, mesh);
  }

  /** The size of a change's effect on the observations; infinite if its step has no solution. */
  private double effect(Point point, int parameter, double unit, Run mesh) {
    try {
      return unit
          * size(
              derivative(
                  point.values, point.computed, own -> at(own, mesh).computed, parameter, unit));
    } catch (InputException | SolverException failure) {
      return Double.POSITIVE_INFINITY;
    }
  }

  /** That of a number for each observation, weighted as the residuals are. */
  private double size(double[] numbers) {
    return MathArrays.safeNorm(
        IntStream.range(0, numbers.length).mapToDouble(k -> weight(k) * numbers[k]).toArray());
  }

  boolean onBound(int parameter, double value) {
    return value == parameters.get(parameter).from() || value == parameters.get(parameter).to();
  }

  /** What an observation's residual is multiplied by. */
  double weight(int observation) {
    return weighted ? 1 / first.observations.get(observation).deviation() : 1;
  }

  Survey survey(double[] values) {
    Survey survey = new Survey(model.apply(named(values)));
    Mesh mesh = survey.study.mesh();
    if (survey.observations.size() != first.observations.size()
        || (mesh != first.study.mesh()
            && !Arrays.equals(mesh.cells(), first.study.mesh().cells()))) {
      throw new InputException(
          "fit",
          "the parameters change the cells or the observations; let them move vertices only");
    }
    return survey;
  }

  /** The model on the mesh of a run. */
  Point at(double[] values, Run mesh) {
    Survey survey = survey(values);
    double[] computed = survey.measure(mesh);
    DoubleStream.Builder residuals = DoubleStream.builder();
    for (int k = 0; k < computed.length; k++) {
      residuals.add(weight(k) * (computed[k] - survey.observations.get(k).measured()));
    }
    for (int k = 0; k < values.length; k++) {
      double value = values[k];
      parameters
          .get(k)
          .prior()
          .ifPresent(own -> residuals.add((value - own.value()) / own.deviation()));
    }
    return new Point(values, computed, residuals.build().toArray());
  }

  /** The root of the mean square of the observations' residuals. */
  double misfit(Point point) {
    int count = point.computed.length;
    return MathArrays.safeNorm(Arrays.copyOf(point.residuals, count)) / Math.sqrt(count);
  }

  /**
   * By parameter, the derivative of some numbers. A step that fails is taken to the other side.
   *
   * @param base the numbers at these values
   */
  double[][] differentiate(double[] values, double[] base, UnaryOperator<double[]> function) {
    double[] units = units(values);
    return IntStream.range(0, values.length)
        .mapToObj(k -> derivative(values, base, function, k, units[k]))
        .toArray(double[][]::new);
  }

  private double[] derivative(
      double[] values, double[] base, UnaryOperator<double[]> function, int index, double unit) {
    double step = Math.max(STEP * unit, Math.ulp(values[index]));
    boolean room = values[index] + step <= parameters.get(index).to();
    try {
      return difference(values, base, function, index, room ? step : -step);
    } catch (InputException | SolverException failure) {
      if (!room || values[index] - step < parameters.get(index).from()) {
        throw failure;
      }
      return difference(values, base, function, index, -step);
    }
  }

  private static double[] difference(
      double[] values, double[] base, UnaryOperator<double[]> function, int index, double step) {
    double[] moved = values.clone();
    moved[index] += step;
    return MathArrays.scale(
        1 / (moved[index] - values[index]), MathArrays.ebeSubtract(function.apply(moved), base));
  }

  /** The residuals to first order around a point. */
  Linearisation around(Point point, Run mesh) {
    return new Linearisation(
        point,
        differentiate(point.values, point.residuals, values -> at(values, mesh).residuals),
        units(point.values),
        size(point.computed));
  }
}
