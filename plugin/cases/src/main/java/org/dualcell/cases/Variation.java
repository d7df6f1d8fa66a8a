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
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.random.SobolSequenceGenerator;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The runs of a sweep: every combination of a table's rows and of the lists and ranges of {@code
 * vary}, each with the same samples of its distributions. Samples are Sobol points under
 * independent random digital shifts, so the scatter of the shifts' means shows the sampling error.
 * Gauss rules may {@linkplain #rulesFirst go before them}.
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

  /**
   * By the number of distributions, the nodes along each axis of the rules that are tried. No two
   * share a node, and all together take fewer runs than the usual samples.
   */
  private static final int[][] ORDERS = {{}, {4, 10, 16}, {3, 6, 8}, {2, 4, 5}};

  private final List<String> names;

  /** Each factor has rows, and in each the values of its parameters. */
  private final List<double[][]> factors;

  private final Map<String, Distribution> distributions;
  private final List<Cubature> rules;
  private final int samples;
  private final long[] shifts;
  private final SobolSequenceGenerator sobol;

  /** A function of a standard normal number, or else of a uniform one between 0 and 1. */
  private record Distribution(boolean normal, DoubleUnaryOperator value) {
    double standard(double share) {
      return normal ? Math.sqrt(2) * Erf.erfInv(2 * share - 1) : share;
    }
  }

  private Variation(Variation plain, List<Cubature> rules) {
    this.rules = rules;
    names = plain.names;
    factors = plain.factors;
    distributions = plain.distributions;
    samples = plain.samples;
    shifts = plain.shifts;
    sobol = new SobolSequenceGenerator(distributions.size());
  }

  /** Takes the parameters' columns of any table of runs. */
  Variation(Statement statement, Optional<Map<String, double[]>> table, int samples, long seed) {
    names = new ArrayList<>();
    factors = new ArrayList<>();
    distributions = new LinkedHashMap<>();
    rules = List.of();
    table.ifPresent(this::addTable);
    statement
        .root
        .get("vary")
        .ifPresent(
            all ->
                statement.forEachParameter(
                    all, (name, entry) -> add(name, entry, statement.values)));
    names.addAll(distributions.keySet());
    if (names.isEmpty()) {
      throw statement.root.fault(
          "nothing is varied; add a table [vary] with a line such as k = [1, 2, 5], or give"
              + " --table");
    }
    this.samples = distributions.isEmpty() ? 1 : samples;
    if (factors.stream().mapToDouble(rows -> rows.length).reduce(this.samples, (a, b) -> a * b)
            > MOST_RUNS
        || distributions.size() > MOST_DISTRIBUTIONS) {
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
            .longs((long) REPLICATES * distributions.size(), 0, 1L << BITS)
            .toArray();
    sobol = new SobolSequenceGenerator(Math.max(1, distributions.size()));
  }

  private void addTable(Map<String, double[]> table) {
    names.addAll(table.keySet());
    List<double[]> columns = List.copyOf(table.values());
    factors.add(
        IntStream.range(0, columns.get(0).length)
            .mapToObj(row -> columns.stream().mapToDouble(column -> column[row]).toArray())
            .toArray(double[][]::new));
  }

  private void add(String name, Entry entry, Values values) {
    if (names.contains(name) || distributions.containsKey(name)) {
      throw entry.fault("'" + name + "' is varied twice; keep one");
    }
    if (entry.get("distribution").isPresent()) {
      distributions.put(name, distribution(entry, values));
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

  private static Distribution distribution(Entry entry, Values values) {
    String kind = entry.require("distribution", "").choice("normal", "lognormal", "uniform");
    if (kind.equals("uniform")) {
      double from = values.number(entry.only("distribution", "from", "to").require("from", "0"));
      double to = values.number(entry.require("to", "1"));
      return new Distribution(false, share -> from + share * (to - from));
    }
    if (kind.equals("normal")) {
      double mean =
          values.number(entry.only("distribution", "mean", "deviation").require("mean", "1"));
      double deviation = values.positive(entry.require("deviation", "0.1"));
      return new Distribution(true, standard -> mean + deviation * standard);
    }
    double median =
        values.positive(entry.only("distribution", "median", "sigma").require("median", "1"));
    double sigma = values.positive(entry.require("sigma", "0.5"));
    return new Distribution(true, standard -> median * StrictMath.exp(sigma * standard));
  }

  /**
   * A bound on the error of the mean of some runs' values, from the scatter of their replicates'
   * means; infinite with fewer than two. It is at least what one more extreme run would change,
   * since all may have missed the same tail.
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
        : Math.max(
            new TDistribution(means.length - 1).inverseCumulativeProbability(CONFIDENCE)
                * Math.sqrt(StatUtils.variance(means) / means.length),
            (StatUtils.max(values) - StatUtils.min(values)) / values.length);
  }

  /** The parameters that vary. */
  public List<String> names() {
    return List.copyOf(names);
  }

  /** Whether any has a distribution. */
  public boolean random() {
    return !distributions.isEmpty();
  }

  /**
   * These runs after those of ever finer Gauss rules, if there are few enough distributions. The
   * combinations then vary fastest, so that a sweep can end after any rule.
   */
  public Variation rulesFirst() {
    List<Boolean> normal = distributions.values().stream().map(Distribution::normal).toList();
    return normal.isEmpty() || normal.size() >= ORDERS.length
        ? this
        : new Variation(
            this,
            Stream.concat(
                    Stream.of(Cubature.corners(normal)),
                    IntStream.of(ORDERS[normal.size()]).mapToObj(own -> new Cubature(normal, own)))
                .toList());
  }

  /** Those that go first: the far corners, and then the Gauss rules. */
  public List<Cubature> rules() {
    return rules;
  }

  /** The number of those of the lists and of a table's rows. */
  public int combinations() {
    return factors.stream().mapToInt(rows -> rows.length).reduce(1, (a, b) -> a * b);
  }

  /** The number of runs of the first so many rules. */
  public int runsOf(int count) {
    return combinations() * rules.stream().limit(count).mapToInt(Cubature::size).sum();
  }

  /** The number of runs. */
  public int size() {
    return runsOf(rules.size()) + combinations() * samples;
  }

  /** The number of a run's sample, from 0; negative for a rule's run. */
  public int sample(int run) {
    return rules.isEmpty()
        ? run % samples
        : Math.floorDiv(run - runsOf(rules.size()), combinations());
  }

  /** The shift that a run's sample has, from 0. */
  public int replicate(int run) {
    return sample(run) % REPLICATES;
  }

  /**
   * The parameters of a run, from 0, in the order of the {@link #names}. The last list varies
   * fastest.
   */
  public synchronized Map<String, Double> point(int run) {
    int combination = rules.isEmpty() ? run / samples : run % combinations();
    for (int rule = 0; rule < rules.size(); rule++) {
      if (run < runsOf(rule + 1)) {
        return point(combination, rules.get(rule).node((run - runsOf(rule)) / combinations()));
      }
    }
    double[] unit = sobol.skipTo(sample(run) / REPLICATES);
    return point(
        combination,
        standard(
            axis -> {
              long digits =
                  (long) Math.scalb(unit[axis], BITS) ^ shifts[axis * REPLICATES + replicate(run)];
              return Math.scalb(digits + 0.5, -BITS);
            }));
  }

  private double[] standard(IntToDoubleFunction shares) {
    List<Distribution> all = List.copyOf(distributions.values());
    return IntStream.range(0, all.size())
        .mapToDouble(axis -> all.get(axis).standard(shares.applyAsDouble(axis)))
        .toArray();
  }

  /** The standard coordinates of some points that cover the distributions evenly. */
  public List<double[]> evenly(int least) {
    SobolSequenceGenerator points = new SobolSequenceGenerator(distributions.size());
    int count = Integer.highestOneBit(2 * least - 1);
    return Stream.generate(points::nextVector)
        .limit(count)
        .map(unit -> standard(axis -> unit[axis] + 0.5 / count))
        .toList();
  }

  /** The parameters of a combination, with the distributions at some standard coordinates. */
  public Map<String, Double> point(int combination, double[] standard) {
    Deque<double[]> rows = new ArrayDeque<>();
    for (int factor = factors.size() - 1, rest = combination; factor >= 0; factor--) {
      rows.push(factors.get(factor)[rest % factors.get(factor).length]);
      rest /= factors.get(factor).length;
    }
    Map<String, Double> point = new LinkedHashMap<>();
    rows.stream()
        .flatMapToDouble(Arrays::stream)
        .forEach(value -> point.put(names.get(point.size()), value));
    int listed = point.size();
    distributions.forEach(
        (name, own) -> point.put(name, own.value.applyAsDouble(standard[point.size() - listed])));
    return point;
  }
}
