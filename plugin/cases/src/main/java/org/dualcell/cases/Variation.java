package org.dualcell.cases;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.random.SobolSequenceGenerator;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.StatUtils;
import org.dualcell.InputException;

/**
 * The runs of a sweep: every combination of a table's rows and of the lists and ranges of {@code
 * vary}, each with the same samples of its distributions. Samples are Sobol points under
 * independent random digital shifts, so the scatter of the shifts' means shows the sampling error.
 */
public final class Variation {
  /** Enough for their scatter to be a fair measure, even of a skewed goal. */
  public static final int REPLICATES = 16;

  private static final int MOST_RUNS = 10_000_000;
  private static final int MOST_DISTRIBUTIONS = 1000;
  private static final int BITS = 52;

  /**
   * One-sided. The means of a skewed goal are not normal, so it holds less often than this says.
   */
  private static final double CONFIDENCE = 0.9995;

  private final List<String> names = new ArrayList<>();

  /** Each factor has rows, and in each the values of its parameters. */
  private final List<double[][]> factors = new ArrayList<>();

  private final Map<String, DoubleUnaryOperator> quantiles = new LinkedHashMap<>();
  private final int samples;
  private final long[] shifts;
  private final SobolSequenceGenerator sobol;

  /** Takes the parameters' columns of any table of runs. */
  Variation(Statement statement, Optional<Map<String, double[]>> table, int samples, long seed) {
    table.ifPresent(this::addTable);
    statement.root.tableAt("vary").forEach((key, entry) -> add(statement, key, entry));
    names.addAll(quantiles.keySet());
    if (names.isEmpty()) {
      throw statement.root.fault(
          "nothing is varied; add a table [vary] with a line such as k = [1, 2, 5], or give"
              + " --table");
    }
    this.samples = quantiles.isEmpty() ? 1 : samples;
    if (factors.stream().mapToDouble(rows -> rows.length).reduce(this.samples, (a, b) -> a * b)
            > MOST_RUNS
        || quantiles.size() > MOST_DISTRIBUTIONS) {
      throw statement.root.faultAt(
          "vary",
          "a sweep has at most "
              + MOST_RUNS
              + " runs and "
              + MOST_DISTRIBUTIONS
              + " distributions; vary less");
    }
    shifts =
        new SplittableRandom(seed)
            .split()
            .longs((long) REPLICATES * quantiles.size(), 0, 1L << BITS)
            .toArray();
    sobol = new SobolSequenceGenerator(Math.max(1, quantiles.size()));
  }

  private String claim(Statement statement, String key) {
    String name = statement.resolve(key);
    if (names.contains(name) || quantiles.containsKey(name)) {
      throw new InputException("'" + name + "' is varied twice; keep one");
    }
    return name;
  }

  private void addTable(Map<String, double[]> table) {
    names.addAll(table.keySet());
    List<double[]> columns = List.copyOf(table.values());
    factors.add(
        IntStream.range(0, columns.get(0).length)
            .mapToObj(row -> columns.stream().mapToDouble(column -> column[row]).toArray())
            .toArray(double[][]::new));
  }

  private void add(Statement statement, String key, Entry entry) {
    if (entry.shape() == Entry.Shape.TABLE
        && statement.parameters().keySet().stream().anyMatch(name -> name.startsWith(key + "."))) {
      entry.table().forEach((inner, child) -> add(statement, key + "." + inner, child));
      return;
    }
    String name = entry.blame(() -> claim(statement, key));
    Values values = statement.values;
    if (entry.get("distribution").isPresent()) {
      quantiles.put(name, quantile(entry, values));
      return;
    }
    double[] list =
        entry.shape() == Entry.Shape.TABLE
            ? values.range(entry.only("from", "to", "steps", "spacing", "distribution"), MOST_RUNS)
            : entry.items().stream().mapToDouble(values::number).toArray();
    if (list.length == 0) {
      throw entry.fault("the list is empty; give values, or remove the key");
    }
    names.add(name);
    factors.add(
        Arrays.stream(list).mapToObj(value -> new double[] {value}).toArray(double[][]::new));
  }

  private static DoubleUnaryOperator quantile(Entry entry, Values values) {
    String kind = entry.require("distribution", "").choice("normal", "lognormal", "uniform");
    if (kind.equals("uniform")) {
      double from = values.number(entry.only("distribution", "from", "to").require("from", "0"));
      double to = values.number(entry.require("to", "1"));
      return share -> from + share * (to - from);
    }
    DoubleUnaryOperator standard = share -> Math.sqrt(2) * Erf.erfInv(2 * share - 1);
    if (kind.equals("normal")) {
      double mean =
          values.number(entry.only("distribution", "mean", "deviation").require("mean", "1"));
      double deviation = values.positive(entry.require("deviation", "0.1"));
      return share -> mean + deviation * standard.applyAsDouble(share);
    }
    double median =
        values.positive(entry.only("distribution", "median", "sigma").require("median", "1"));
    double sigma = values.positive(entry.require("sigma", "0.5"));
    return share -> median * StrictMath.exp(sigma * standard.applyAsDouble(share));
  }

  /**
   * A bound on the error of the mean of some runs' values, from the scatter of their replicates'
   * means; infinite with fewer than two.
   *
   * @param replicates the {@link #replicate} of each run
   */
  public static double samplingError(double[] values, int[] replicates) {
    double[] means =
        IntStream.range(0, values.length)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    run -> replicates[run],
                    TreeMap::new,
                    Collectors.averagingDouble(run -> values[run])))
            .values()
            .stream()
            .mapToDouble(Double::doubleValue)
            .toArray();
    return means.length < 2
        ? Double.POSITIVE_INFINITY
        : new TDistribution(means.length - 1).inverseCumulativeProbability(CONFIDENCE)
            * Math.sqrt(StatUtils.variance(means) / means.length);
  }

  /** The parameters that vary. */
  public List<String> names() {
    return List.copyOf(names);
  }

  /** Whether any has a distribution. */
  public boolean random() {
    return !quantiles.isEmpty();
  }

  /** The number of runs. */
  public int size() {
    return factors.stream().mapToInt(rows -> rows.length).reduce(samples, (a, b) -> a * b);
  }

  /** The shift that a run's sample has, from 0. */
  public int replicate(int run) {
    return run % samples % REPLICATES;
  }

  /**
   * The parameters of a run, from 0, in the order of the {@link #names}. The last list varies
   * fastest.
   */
  public synchronized Map<String, Double> point(int run) {
    Deque<double[]> rows = new ArrayDeque<>();
    for (int factor = factors.size() - 1, rest = run / samples; factor >= 0; factor--) {
      rows.push(factors.get(factor)[rest % factors.get(factor).length]);
      rest /= factors.get(factor).length;
    }
    Map<String, Double> point = new LinkedHashMap<>();
    rows.stream()
        .flatMapToDouble(Arrays::stream)
        .forEach(value -> point.put(names.get(point.size()), value));
    double[] unit = sobol.skipTo(run % samples / REPLICATES);
    int axis = 0;
    for (Map.Entry<String, DoubleUnaryOperator> quantile : quantiles.entrySet()) {
      long digits =
          (long) Math.scalb(unit[axis], BITS) ^ shifts[axis++ * REPLICATES + replicate(run)];
      point.put(
          quantile.getKey(), quantile.getValue().applyAsDouble(Math.scalb(digits + 0.5, -BITS)));
    }
    return point;
  }
}
