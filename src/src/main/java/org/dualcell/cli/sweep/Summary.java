package org.dualcell.cli.sweep;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What the runs of a sweep that succeeded say of each goal's corrected value.
 *
 * @param runs all of them
 * @param failed those of them that count, but were refused or did not converge
 * @param weights by run, its share in the means; none if all that succeeded have the same
 * @param remarks the runs' warnings with their counts, and any on the figures
 * @param names the parameters that vary
 * @param points by parameter, its value for each of the goals' values
 */
public record Summary(
    int runs,
    int failed,
    Method method,
    double[] weights,
    List<String> remarks,
    List<String> names,
    List<double[]> points,
    List<Statistics> goals) {

  /** How the distributions are averaged over. */
  public enum Method {
    /** There are none. */
    LISTS,
    SAMPLES,
    /** The goals' values are then samples of the rule's polynomial. */
    GAUSS
  }

  /** Whether any parameter has a distribution. */
  public boolean random() {
    return method != Method.LISTS;
  }

  /** All that no stated error covers. */
  public List<String> warnings() {
    return Stream.concat(bias().stream(), remarks.stream()).toList();
  }

  private Optional<String> bias() {
    return failed == 0
        ? Optional.empty()
        : Optional.of(
            failed
                + " of "
                + runs
                + " runs failed or were refused. The figures leave them out, and so are biased by"
                + " an amount that no stated error covers; "
                + RunTable.NAME
                + " has each cause");
  }

  /** By parameter, the share of a goal's variance that it explains alone, the greatest first. */
  public Map<String, Double> importance(Statistics goal) {
    Map<String, Double> shares = new LinkedHashMap<>();
    IntStream.range(0, names.size())
        .mapToObj(
            k ->
                Map.entry(
                    names.get(k),
                    goal.deviation() <= goal.discretizationError()
                        ? 0
                        : names.size() == 1 ? 1 : goal.explainedBy(points.get(k))))
        .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
        .forEach(share -> shares.put(share.getKey(), share.getValue()));
    return shares;
  }
}
