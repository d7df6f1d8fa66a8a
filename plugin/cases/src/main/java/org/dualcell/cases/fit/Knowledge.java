package org.dualcell.cases.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Gamma;
import org.dualcell.Tolerance;

/** What the noise of the data leaves unknown at a fit's best point, and what to say of it. */
final class Knowledge {

  /** Unless it has a tolerance, a parameter's uncertainty is to be this share of its deviation. */
  private static final double OF_DEVIATION = 0.1;

  /** Or at least this share of its unit, where the data state no deviation and may be exact. */
  private static final double OF_UNIT = 1e-5;

  /** A misfit is far above the deviations if it is so many times them, and too rare by chance. */
  private static final double FAR = 1.5;

  private static final double RARE = 1e-3;

  /** A deviation beyond this share of the unit leaves a parameter vague. */
  private static final double VAGUE = 0.5;

  /** Beyond this correlation, the data see little more than a combination of two parameters. */
  private static final double ALIKE = 0.95;

  private final Inversion inversion;
  private final Linearisation best;
  private final int freedom;

  /** The deviation of a residual: 1 if the data state theirs, or else what the misfit shows. */
  private final double noise;

  Knowledge(Inversion inversion, Linearisation best) {
    this.inversion = inversion;
    this.best = best;
    freedom = best.point.residuals().length - best.rank();
    noise = inversion.weighted ? 1 : freedom == 0 ? 0 : best.point.cost() / Math.sqrt(freedom);
  }

  /** That of a number with these derivatives by the parameters. */
  double deviation(double[] gradient) {
    return scaled(best.deviation(gradient));
  }

  double deviation(int parameter) {
    return scaled(best.deviation(parameter));
  }

  private double scaled(double deviation) {
    return Double.isFinite(deviation) ? noise * deviation : deviation;
  }

  /** By parameter, the uncertainty that is allowed. */
  double[] tolerances() {
    double[] tolerances = new double[inversion.size()];
    for (int k = 0; k < tolerances.length; k++) {
      Tolerance stated = inversion.parameters.get(k).tolerance();
      tolerances[k] =
          stated.equals(Tolerance.NONE)
              ? Math.max(
                  OF_DEVIATION * noise * Math.sqrt(best.covariance(k, k)),
                  inversion.weighted && best.covariance(k, k) > 0 ? 0 : OF_UNIT * best.units[k])
              : stated.at(best.point.values()[k]);
    }
    return tolerances;
  }

  private double correlation(int one, int other) {
    return !Double.isFinite(deviation(one) + deviation(other))
        ? Double.NaN
        : one == other
            ? 1
            : best.covariance(one, other)
                / Math.sqrt(best.covariance(one, one))
                / Math.sqrt(best.covariance(other, other));
  }

  List<List<Double>> correlation() {
    return each().map(one -> each().map(other -> correlation(one, other)).toList()).toList();
  }

  private Stream<Integer> each() {
    return IntStream.range(0, inversion.size()).boxed();
  }

  private String name(int parameter) {
    return "'" + inversion.parameters.get(parameter).name() + "'";
  }

  /** Why the best point is no answer, if it is none. */
  Optional<String> objection() {
    List<String> unseen = best.unseen().stream().map(this::unseen).toList();
    if (!unseen.isEmpty()) {
      return Optional.of(
          String.join("; ", unseen)
              + ". Fix a parameter, give it a prior, or add an observation of another kind");
    }
    boolean missed =
        each().anyMatch(k -> inversion.onBound(k, best.point.values()[k]))
            && best.point.cost() > 3 * noise
            && each().anyMatch(k -> Math.abs(best.step()[k]) > tolerances()[k]);
    return Optional.of(
            "no values between the bounds give what is asked; widen those, or ask for less")
        .filter(text -> freedom == 0 && missed);
  }

  private String unseen(double[] change) {
    List<Integer> moved = each().filter(k -> change[k] != 0).toList();
    if (moved.size() == 1) {
      return "the data do not determine "
          + name(moved.get(0))
          + ", as no observation depends on it";
    }
    return "the data determine only a combination of "
        + moved.stream().map(this::name).collect(Collectors.joining(" and "))
        + ", as no observation changes with "
        + moved.stream().map(k -> change(k, change[k] / 100)).collect(Collectors.joining(" and "));
  }

  /** A change by a share of a parameter's unit, in words. */
  private String change(int parameter, double share) {
    double value = Math.abs(best.point.values()[parameter]);
    double amount = share * best.units[parameter];
    return name(parameter)
        + (value == best.units[parameter]
            ? String.format(Locale.ROOT, " %+.2g%%", 100 * share)
            : String.format(Locale.ROOT, " %+.2g", amount));
  }

  /** What deserves attention. */
  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    for (int k = 0; k < inversion.size(); k++) {
      double value = best.point.values()[k];
      if (inversion.onBound(k, value)) {
        warnings.add(
            name(k)
                + " ends on its "
                + (value == inversion.parameters.get(k).from() ? "lower" : "upper")
                + " bound, "
                + value
                + ", so its deviation says little; widen the bounds, or check the model");
      }
      if (Double.isFinite(deviation(k)) && deviation(k) > VAGUE * best.units[k]) {
        warnings.add(vague(k));
      }
    }
    double ratio = best.point.cost() / Math.sqrt(freedom);
    if (inversion.weighted
        && freedom > 0
        && ratio > FAR
        && Gamma.regularizedGammaQ(freedom / 2.0, freedom * ratio * ratio / 2) < RARE) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "the misfit is %.3g times what the stated deviations explain, so all deviations are"
                  + " at least that much too small; check the model, the data and the start",
              ratio));
    }
    if (!inversion.weighted && freedom > 0) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "the observations state no deviation, so the misfit gives them one of %.2g each",
              noise));
    }
    return warnings;
  }

  private String vague(int parameter) {
    List<String> partners =
        each()
            .filter(other -> other != parameter && Math.abs(correlation(parameter, other)) > ALIKE)
            .map(this::name)
            .toList();
    return String.format(
        Locale.ROOT,
        "the data hardly determine %s%s: its deviation, %.2g, is too large to hold to first order;"
            + " give it a prior, or add observations",
        name(parameter),
        partners.isEmpty() ? "" : " but in a combination with " + String.join(" and ", partners),
        deviation(parameter));
  }
}
