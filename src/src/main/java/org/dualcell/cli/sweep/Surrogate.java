package org.dualcell.cli.sweep;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.dualcell.cases.Cubature;

/**
 * One goal's polynomial through the runs of a Gauss rule, for each combination of the lists.
 *
 * <p>The rule's mean is that polynomial's. So the mean distance between the goal and the polynomial
 * bounds its error, and the runs of the earlier rules, which it has not seen, measure that
 * distance. The first are the far corners, which stand for all that lies beyond its nodes.
 */
final class Surrogate {

  private static final double SAFETY = 2;

  /**
   * A rule has proved itself if its error is within this share of the goal's interquartile range;
   * 256 samples are no better, and the quantiles hold too.
   */
  private static final double PROVED = 0.01;

  /** No finer one is needed if it is also within this share of the goal. */
  private static final double AMPLE = 1e-5;

  private final Cubature rule;

  /** By combination and node. */
  private final double[][] values;

  private final double mean;
  private final double deviation;
  private final double discretization;
  private final double error;

  /**
   * Takes the rules so far, of which the last counts.
   *
   * @param corrected by run
   * @param uncertainties likewise
   */
  Surrogate(List<Cubature> rules, int combinations, double[] corrected, double[] uncertainties) {
    rule = rules.get(rules.size() - 1);
    int first = rules.stream().mapToInt(Cubature::size).sum() - rule.size();
    values = table(corrected, first, rule, combinations);
    mean = mean(rule, values, value -> value);
    deviation = Math.sqrt(mean(rule, values, value -> (value - mean) * (value - mean)));
    discretization = mean(rule, table(uncertainties, first, rule, combinations), value -> value);
    double distance = 0;
    int start = 0;
    for (Cubature earlier : rules.subList(0, rules.size() - 1)) {
      double[][] gaps = table(corrected, start, earlier, combinations);
      for (int node = 0; node < earlier.size(); node++) {
        double[] shares = rule.shares(earlier.node(node));
        for (int own = 0; own < combinations; own++) {
          gaps[own][node] -= MathArrays.linearCombination(shares, values[own]);
        }
      }
      distance =
          Math.max(distance, mean(earlier, gaps, Math::abs) * (start == 0 ? rule.outside() : 1));
      start += earlier.size();
    }
    error = SAFETY * distance;
  }

  private static double[][] table(double[] byRun, int first, Cubature rule, int combinations) {
    double[][] table = new double[combinations][rule.size()];
    for (int own = 0; own < combinations; own++) {
      int combination = own;
      Arrays.setAll(table[own], node -> byRun[(first + node) * combinations + combination]);
    }
    return table;
  }

  private static double mean(Cubature rule, double[][] table, DoubleUnaryOperator function) {
    double[] weights = rule.weights();
    return Stream.of(table)
        .mapToDouble(
            own ->
                MathArrays.linearCombination(weights, Arrays.stream(own).map(function).toArray()))
        .average()
        .orElseThrow();
  }

  /** The mean of the combinations' interquartile ranges, as far as the nodes show them. */
  private double spread() {
    double[] weights = rule.weights();
    double sum = 0;
    for (double[] own : values) {
      double[] sorted = own.clone();
      double[] shares = weights.clone();
      MathArrays.sortInPlace(sorted, shares);
      Arrays.parallelPrefix(shares, Double::sum);
      IntUnaryOperator quartile =
          which -> (int) Arrays.stream(shares).filter(share -> share < which / 4.0).count();
      sum += sorted[quartile.applyAsInt(3)] - sorted[quartile.applyAsInt(1)];
    }
    return sum / values.length;
  }

  /** The runs' own errors are noise that no rule removes. */
  private boolean within(double allowed) {
    return error <= allowed + SAFETY * SAFETY * discretization;
  }

  boolean proved() {
    return within(PROVED * spread());
  }

  boolean ample() {
    return proved() && within(AMPLE * Math.max(Math.abs(mean), deviation));
  }

  /** With its values at some points, given by their nodes' shares, for each combination in turn. */
  Statistics statistics(String name, List<double[]> points) {
    return new Statistics(
        name,
        Stream.of(values)
            .flatMapToDouble(
                own ->
                    points.stream()
                        .mapToDouble(shares -> MathArrays.linearCombination(shares, own)))
            .toArray(),
        mean,
        deviation,
        error,
        discretization);
  }
}
