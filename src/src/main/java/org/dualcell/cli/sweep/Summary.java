package org.dualcell.cli.sweep;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.cases.RunFigures;
import org.dualcell.cases.Variation;

/**
 * What the runs of a sweep that succeeded say of each goal's corrected value.
 *
 * @param runs all of them
 * @param failed those that were refused, or did not converge
 * @param random whether any parameter has a distribution
 * @param remarks how many of those that succeeded gave each warning; the first few kinds, and the
 *     rest as one
 * @param names the parameters that vary
 * @param points by parameter, its value in each run that succeeded
 */
public record Summary(
    int runs,
    int failed,
    boolean random,
    Map<String, Integer> remarks,
    List<String> names,
    List<double[]> points,
    List<Statistics> goals) {
  private static final int MOST_REMARKS = 5;

  /** Puts a table in order, and sums it up. */
  public static Summary of(RunTable table, Variation variation, List<String> goals)
      throws IOException {
    int parameters = variation.names().size();
    List<DoubleStream.Builder> columns =
        Stream.generate(DoubleStream::builder).limit(parameters + 2L * goals.size()).toList();
    IntStream.Builder replicates = IntStream.builder();
    Map<String, Integer> remarks = new LinkedHashMap<>();
    table.finish(
        row -> {
          if (RunFigures.succeeded(row.status())) {
            replicates.add(variation.replicate(row.run()));
            if (!row.message().isEmpty()) {
              remarks.merge(
                  remarks.size() < MOST_REMARKS || remarks.containsKey(row.message())
                      ? row.message()
                      : "other things, which " + RunTable.NAME + " has",
                  1,
                  Integer::sum);
            }
            for (int k = 0; k < columns.size(); k++) {
              int own = k - parameters;
              columns
                  .get(k)
                  .add(
                      own < 0
                          ? row.parameters()[k]
                          : row.numbers()[own / 2 * RunFigures.COLUMNS.size() + 1 + own % 2]);
            }
          }
        });
    List<double[]> all = columns.stream().map(column -> column.build().toArray()).toList();
    int[] shifts = replicates.build().toArray();
    return new Summary(
        variation.size(),
        variation.size() - shifts.length,
        variation.random(),
        remarks,
        variation.names(),
        all.subList(0, parameters),
        IntStream.range(0, goals.size())
            .mapToObj(
                goal ->
                    Statistics.of(
                        goals.get(goal),
                        all.get(parameters + 2 * goal),
                        all.get(parameters + 2 * goal + 1),
                        variation.random() ? shifts : new int[0]))
            .toList());
  }

  /** All that no stated error covers. */
  public List<String> warnings() {
    return Stream.concat(
            bias().stream(),
            remarks.entrySet().stream()
                .map(
                    remark ->
                        remark.getValue() + " of " + runs + " runs warned: " + remark.getKey()))
        .toList();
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
