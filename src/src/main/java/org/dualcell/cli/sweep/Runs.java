package org.dualcell.cli.sweep;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.cases.Cubature;
import org.dualcell.cases.RunFigures;
import org.dualcell.cases.Variation;

/** The figures of a sweep's first runs, by run; NaN for one that has not succeeded. */
public final class Runs {

  /** The corners and one Gauss rule must check the next. */
  public static final int FEWEST_RULES = 3;

  private static final int MOST_REMARKS = 5;

  /** A rule's polynomial is sampled so often in all, and for each combination at least. */
  private static final int SAMPLES = 4096;

  private static final int FEWEST_SAMPLES = 64;

  /**
   * A tail is heavy if the logarithms of its distances from the median exceed their least by this
   * on average (Hill's index), as for a lognormal goal from a sigma of about 1.5 on.
   */
  private static final double HEAVY = 0.75;

  private static final int TAIL = 10;
  private static final int SHORTEST_TAIL = 4;

  private final Variation variation;
  private final List<String> goals;
  private final int count;
  private final double[][] corrected;
  private final double[][] uncertainties;
  private final BitSet succeeded = new BitSet();

  /** By run; the first few kinds are kept, and the rest as one. */
  private final String[] remarks;

  /** Reads so many from a table. */
  public Runs(RunTable table, int count, Variation variation, List<String> goals)
      throws IOException {
    this.variation = variation;
    this.goals = goals;
    this.count = count;
    corrected = new double[goals.size()][count];
    uncertainties = new double[goals.size()][count];
    remarks = new String[count];
    Map<String, String> kinds = new HashMap<>();
    for (int run = 0; run < count; run++) {
      RunTable.Row row = table.row(run);
      succeeded.set(run, RunFigures.succeeded(row.status()));
      for (int goal = 0; goal < goals.size(); goal++) {
        int first = goal * RunFigures.COLUMNS.size();
        corrected[goal][run] = succeeded.get(run) ? row.numbers()[first + 1] : Double.NaN;
        uncertainties[goal][run] = row.numbers()[first + 2];
      }
      if (succeeded.get(run) && !row.message().isEmpty()) {
        remarks[run] =
            kinds.size() < MOST_REMARKS
                ? kinds.computeIfAbsent(row.message(), own -> own)
                : kinds.getOrDefault(
                    row.message(), "other things, which " + RunTable.NAME + " has");
      }
    }
  }

  /** By goal, that of the last of so many rules; none if one of their runs has failed. */
  private List<Surrogate> surrogates(int rules) {
    return rules < FEWEST_RULES || succeeded.nextClearBit(0) < variation.runsOf(rules)
        ? List.of()
        : IntStream.range(0, goals.size())
            .mapToObj(
                goal ->
                    new Surrogate(
                        variation.rules().subList(0, rules),
                        variation.combinations(),
                        corrected[goal],
                        uncertainties[goal]))
            .toList();
  }

  /** Whether all have succeeded. */
  public boolean whole() {
    return succeeded.cardinality() == count;
  }

  /**
   * What the last of so many rules says, if it has proved itself for every goal.
   *
   * @param last whether no finer rule can follow
   */
  public Optional<Summary> byRule(int rules, boolean last) {
    List<Surrogate> all = surrogates(rules);
    if (all.isEmpty() || !all.stream().allMatch(last ? Surrogate::proved : Surrogate::ample)) {
      return Optional.empty();
    }
    int combinations = variation.combinations();
    List<double[]> standard = variation.evenly(Math.max(FEWEST_SAMPLES, SAMPLES / combinations));
    Cubature rule = variation.rules().get(rules - 1);
    List<double[]> shares = standard.stream().map(rule::shares).toList();
    double[] weights = new double[count];
    double[] own = rule.weights();
    int first = variation.runsOf(rules - 1);
    for (int run = first; run < variation.runsOf(rules); run++) {
      weights[run] = own[(run - first) / combinations] / combinations;
    }
    return Optional.of(
        new Summary(
            count,
            0,
            Summary.Method.GAUSS,
            weights,
            remarks(0),
            variation.names(),
            columns(
                IntStream.range(0, combinations)
                    .boxed()
                    .flatMap(one -> standard.stream().map(point -> variation.point(one, point)))),
            IntStream.range(0, all.size())
                .mapToObj(goal -> all.get(goal).statistics(goals.get(goal), shares))
                .toList()));
  }

  /** What the runs after all rules say. */
  public Summary bySamples() {
    int first = variation.runsOf(variation.rules().size());
    int[] used = succeeded.stream().filter(run -> run >= first).toArray();
    double[] weights = new double[first == 0 ? 0 : count];
    IntStream.of(used).filter(run -> first > 0).forEach(run -> weights[run] = 1.0 / used.length);
    List<String> warnings = new ArrayList<>(remarks(first));
    List<Statistics> all = new ArrayList<>();
    for (String name : goals) {
      double[] values = corrected[all.size()];
      double[] errors = uncertainties[all.size()];
      all.add(
          Statistics.of(
              name,
              IntStream.of(used).mapToDouble(run -> values[run]).toArray(),
              IntStream.of(used).mapToDouble(run -> errors[run]).toArray(),
              variation.random()
                  ? IntStream.of(used).map(variation::replicate).toArray()
                  : new int[0]));
      if (heavy(used, values, all.get(all.size() - 1).discretizationError())) {
        warnings.add(
            "'"
                + name
                + "' has a heavy tail: rare runs make its mean and deviation, so both may be far"
                + " off, and samplingError too small. Its quantiles hold; or sweep its logarithm,"
                + " as a goal of type \"formula\"");
      }
    }
    return new Summary(
        count,
        count - first - used.length,
        variation.random() ? Summary.Method.SAMPLES : Summary.Method.LISTS,
        weights,
        warnings,
        variation.names(),
        columns(IntStream.of(used).mapToObj(variation::point)),
        all);
  }

  /** Judges each sample's mean over the combinations. */
  private boolean heavy(int[] used, double[] values, double noise) {
    double[] means =
        IntStream.of(used)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    variation::sample, Collectors.averagingDouble(run -> values[run])))
            .values()
            .stream()
            .mapToDouble(Double::doubleValue)
            .sorted()
            .toArray();
    int tail = Math.max(SHORTEST_TAIL, means.length / TAIL);
    if (means.length < 3 * tail) {
      return false;
    }
    double[] logarithms =
        Arrays.stream(means)
            .map(
                value ->
                    Math.log(Math.abs(value - means[means.length / 2]) + noise + Double.MIN_NORMAL))
            .sorted()
            .skip(means.length - tail - 1L)
            .toArray();
    return Arrays.stream(logarithms).skip(1).average().orElseThrow() - logarithms[0] > HEAVY;
  }

  private List<String> remarks(int first) {
    return Stream.of(remarks)
        .skip(first)
        .filter(Objects::nonNull)
        .collect(Collectors.groupingBy(own -> own, LinkedHashMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .map(remark -> remark.getValue() + " of " + count + " runs warned: " + remark.getKey())
        .toList();
  }

  private List<double[]> columns(Stream<Map<String, Double>> points) {
    List<DoubleStream.Builder> columns =
        Stream.generate(DoubleStream::builder).limit(variation.names().size()).toList();
    points.forEach(
        point -> {
          int next = 0;
          for (double value : point.values()) {
            columns.get(next++).add(value);
          }
        });
    return columns.stream().map(column -> column.build().toArray()).toList();
  }
}
