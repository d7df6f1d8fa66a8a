package org.dualcell.engine.time;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dualcell.Period;
import org.dualcell.Study;

/**
 * The slabs into which a period is cut. It is immutable.
 *
 * @param ends rising, from the start to the end
 * @param switches the start, and the ends at which data jump or have a kink
 * @param asked the ends at which a goal is taken, or its window begins or ends
 */
public record Timeline(double[] ends, Set<Double> switches, Set<Double> asked) {
  /**
   * A series of no more entries has a slab's end and a dual for each; a longer one, for its last.
   */
  public static final int FEW_ENTRIES = 12;

  /**
   * The laws of a slab are taken so many roundings before its end, and so before a switch there.
   */
  private static final double HAIR = 64;

  /** A slab is at least so many hairs long, which keeps its first stage beyond a switch. */
  private static final double SHORTEST = 256;

  /** The first slabs are at most this share of the period. */
  private static final double LONGEST = 0.26;

  /**
   * A slab is at most so many times as long as its entries are after the last switch. A flux may be
   * singular there, which the polynomials miss alike before about their first node.
   */
  private static final double REACH = 8;

  /** The first one of a study. */
  public static Timeline of(Study study, Period period) {
    DataFeatures features = new DataFeatures(study, period);
    Set<Double> asked = new TreeSet<>(Set.of(period.end()));
    NavigableSet<Double> entries = new TreeSet<>();
    for (List<Double> times : new GoalParts(study.targets()).times(period)) {
      entries.addAll(times);
      asked.addAll(times.size() <= FEW_ENTRIES ? times : List.of(times.get(times.size() - 1)));
    }
    Timeline bare = new Timeline(new double[] {period.start(), period.end()}, Set.of(), Set.of());
    Timeline marked = bare.with(features.switches).with(asked);
    Timeline all =
        new Timeline(marked.ends, marked.snapped(features.switches), marked.snapped(asked))
            .with(features.brackets);
    return all.cut(slab -> evenly((int) Math.ceil(all.length(slab) / period.length() / LONGEST)))
        .gradedTowards(entries);
  }

  /** This with slabs graded towards the entries that soon follow a switch. */
  private Timeline gradedTowards(NavigableSet<Double> entries) {
    NavigableSet<Double> jumps = new TreeSet<>(switches);
    return cut(
        slab -> {
          double jump = Objects.requireNonNull(jumps.floor(ends[slab - 1]));
          // One at its start counts too, since a window may begin there.
          Double entry = entries.higher(Math.max(ends[slab - 1] - shortest(), jump + shortest()));
          return graded(
              entry == null ? 0 : Math.getExponent(length(slab) / REACH / (entry - jump)) + 1);
        });
  }

  private Set<Double> snapped(Set<Double> times) {
    return times.stream().map(this::snapped).collect(Collectors.toSet());
  }

  /** The end that a time is, but for rounding; else that time. */
  double snapped(double time) {
    int next = Math.min(size(), firstFrom(time - shortest()));
    return Math.abs(ends[next] - time) <= shortest() ? ends[next] : time;
  }

  private int firstFrom(double time) {
    int found = Arrays.binarySearch(ends, time);
    return found >= 0 ? found : -found - 1;
  }

  /** This with further ends, as far as they lie in the period and clear of others. */
  public Timeline with(Collection<Double> times) {
    NavigableSet<Double> all =
        Arrays.stream(ends).boxed().collect(Collectors.toCollection(TreeSet::new));
    for (double time : times) {
      if (time > ends[0]
          && time < ends[size()]
          && all.subSet(time - shortest(), true, time + shortest(), true).isEmpty()) {
        all.add(time);
      }
    }
    return new Timeline(all.stream().mapToDouble(Double::doubleValue).toArray(), switches, asked);
  }

  /** This with each slab cut at some shares of its length. */
  public Timeline cut(IntFunction<double[]> shares) {
    return with(
        IntStream.rangeClosed(1, size())
            .boxed()
            .flatMap(
                slab ->
                    Arrays.stream(shares.apply(slab))
                        .mapToObj(share -> ends[slab - 1] + share * length(slab)))
            .toList());
  }

  /** The shares that make so many equal pieces. */
  public static double[] evenly(int pieces) {
    return IntStream.range(1, pieces).mapToDouble(piece -> (double) piece / pieces).toArray();
  }

  /** The shares that halve its first part so often. */
  public static double[] graded(int halvings) {
    return IntStream.rangeClosed(1, halvings).mapToDouble(k -> Math.scalb(1.0, -k)).toArray();
  }

  /** The number of slabs. They count from 1; the start is the slab 0. */
  public int size() {
    return ends.length - 1;
  }

  /** That of a slab. */
  public double length(int slab) {
    return ends[slab] - ends[slab - 1];
  }

  /** Whether a slab begins at a switch. */
  public boolean fresh(int slab) {
    return switches.contains(ends[slab - 1]);
  }

  /** The first slab that ends at a time or after it. */
  int slabAt(double time) {
    return Math.min(size(), firstFrom(snapped(time)));
  }

  double hair() {
    return hair(ends[0], ends[size()]);
  }

  static double hair(double start, double end) {
    return HAIR * Math.ulp(Math.max(Math.abs(start), Math.abs(end)));
  }

  /** No slab is shorter. */
  double shortest() {
    return SHORTEST * hair();
  }
}
