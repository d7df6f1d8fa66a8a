package org.dualcell.cli.sweep;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dualcell.cases.Variation;

/**
 * One goal over the runs of a sweep.
 *
 * @param values its corrected values
 * @param samplingError a bound on what sampling leaves of the mean's error, at 99.9% confidence for
 *     means that are normal; 0 without distributions
 * @param discretizationError the mean of the runs' uncertainties
 */
public record Statistics(
    String name,
    double[] values,
    double mean,
    double deviation,
    double samplingError,
    double discretizationError) {
  /** The shares at which quantiles are given. */
  public static final List<Double> SHARES = List.of(0.05, 0.25, 0.5, 0.75, 0.95);

  /** Takes each run's replicate; none if nothing is random. */
  static Statistics of(String name, double[] values, double[] uncertainties, int[] replicates) {
    double mean = Arrays.stream(values).average().orElse(Double.NaN);
    return new Statistics(
        name,
        values,
        mean,
        Math.sqrt(squares(values, mean) / Math.max(1, values.length - 1)),
        replicates.length == 0 && values.length > 0
            ? 0
            : Variation.samplingError(values, replicates),
        Arrays.stream(uncertainties).average().orElse(Double.NaN));
  }

  private static double squares(double[] values, double mean) {
    return Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum();
  }

  /** The value below which a share of the runs lies, between two of them. */
  public double quantile(double share) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    double place = share * (sorted.length - 1);
    return sorted.length == 0
        ? Double.NaN
        : sorted[(int) place] + place % 1 * (sorted[(int) Math.ceil(place)] - sorted[(int) place]);
  }

  /** The correlation ratio: the variance between classes of a parameter's values, over all. */
  double explainedBy(double[] parameter) {
    double[] sorted = Arrays.stream(parameter).distinct().sorted().toArray();
    int classes =
        sorted.length < values.length ? sorted.length : (int) Math.max(2, Math.sqrt(values.length));
    Map<Long, DoubleSummaryStatistics> groups =
        IntStream.range(0, values.length)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    run ->
                        (long) Arrays.binarySearch(sorted, parameter[run])
                            * classes
                            / sorted.length,
                    Collectors.summarizingDouble(run -> values[run])));
    double total = squares(values, mean);
    return total == 0
        ? 0
        : groups.values().stream()
                .mapToDouble(group -> group.getCount() * Math.pow(group.getAverage() - mean, 2))
                .sum()
            / total;
  }
}
