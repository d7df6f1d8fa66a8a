package org.dualcell.cases.fit;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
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
    double[] units = new double[values.length];
    Arrays.setAll(
        units,
        k -> {
          FitParameter own = parameters.get(k);
          double size = Math.max(Math.abs(values[k]), own.logarithmic() ? 0 : Math.abs(start[k]));
          double unit = Math.min(own.to() - own.from(), size > 0 ? size : Double.POSITIVE_INFINITY);
          return Double.isFinite(unit) ? unit : 1;
        });
    return units;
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
    double[][] columns = new double[values.length][];
    for (int k = 0; k < values.length; k++) {
      double step = STEP * units[k];
      boolean room = values[k] + step <= parameters.get(k).to();
      try {
        columns[k] = difference(values, base, function, k, room ? step : -step);
      } catch (InputException | SolverException failure) {
        if (!room || values[k] - step < parameters.get(k).from()) {
          throw failure;
        }
        columns[k] = difference(values, base, function, k, -step);
      }
    }
    return columns;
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
    double[] sizes = new double[point.computed.length];
    Arrays.setAll(sizes, k -> weight(k) * point.computed[k]);
    return new Linearisation(
        point,
        differentiate(point.values, point.residuals, values -> at(values, mesh).residuals),
        units(point.values),
        MathArrays.safeNorm(sizes));
  }
}
