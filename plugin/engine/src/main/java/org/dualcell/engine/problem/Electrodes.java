package org.dualcell.engine.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.engine.law.BoundaryCondition;

/**
 * The boundary parts of one grid whose ambient value is an unknown constant, their potential. It is
 * eliminated: with the transfer h, it is U = (total + integral of h u) / integral of h. So it
 * follows u, and leaves a term of rank one in each linearised operator.
 */
public final class Electrodes {
  private final List<BoundaryCondition> parts = new ArrayList<>();
  private final List<int[]> facets = new ArrayList<>();

  /** By boundary facet, the number of its electrode or -1; empty if there is none. */
  private final int[] numbers;

  /** Integrates over one facet. */
  @FunctionalInterface
  public interface Integrator {
    /** Adds u at each point of a rule, weighted by h. */
    void add(int facet, WeightedMean mean);
  }

  /**
   * Sums differences from its first value, since a good contact multiplies the mean's rounding by a
   * vast h.
   */
  public static final class WeightedMean {
    private double first;
    private double weights;
    private double moments;

    /** Adds a value. */
    public void add(double weight, double value) {
      first = weights == 0 ? value : first;
      weights += weight;
      moments += weight * (value - first);
    }
  }

  Electrodes(BoundaryCondition[] conditions) {
    Map<Integer, List<Integer>> byRank =
        IntStream.range(0, conditions.length)
            .filter(facet -> conditions[facet].kind() == BoundaryCondition.Kind.ELECTRODE)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    facet -> conditions[facet].rank(), TreeMap::new, Collectors.toList()));
    numbers = new int[byRank.isEmpty() ? 0 : conditions.length];
    Arrays.fill(numbers, -1);
    for (List<Integer> own : byRank.values()) {
      own.forEach(facet -> numbers[facet] = parts.size());
      parts.add(conditions[own.get(0)]);
      facets.add(own.stream().mapToInt(Integer::intValue).toArray());
    }
  }

  /** Their number. */
  public int count() {
    return parts.size();
  }

  /** The facets of one. */
  public int[] facets(int electrode) {
    return facets.get(electrode);
  }

  /** The electrode to which a facet belongs, or -1. */
  public int of(int facet) {
    return facet >= 0 && facet < numbers.length ? numbers[facet] : -1;
  }

  /** The one of some values by electrode that belongs to a facet; 0 if it lies on none. */
  public double pick(double[] values, int facet) {
    return of(facet) < 0 ? 0 : values[of(facet)];
  }

  /** The potential of each. */
  public double[] potentials(Integrator integrator) {
    double[] potentials = new double[count()];
    for (int electrode = 0; electrode < potentials.length; electrode++) {
      WeightedMean mean = new WeightedMean();
      Arrays.stream(facets.get(electrode)).forEach(facet -> integrator.add(facet, mean));
      BoundaryCondition part = parts.get(electrode);
      if (!(mean.weights > 0)) {
        throw new InputException(
            part.transfer().subject,
            "the transfer is 0 on all of '"
                + part.name()
                + "', so nothing can pass; give a positive one, or leave it out for a perfect"
                + " contact");
      }
      potentials[electrode] = mean.first + (part.totalFlux() + mean.moments) / mean.weights;
    }
    return potentials;
  }
}
