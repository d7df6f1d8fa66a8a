package org.dualcell.engine.bound;

import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** How wrong a corrected value may be, by {@linkplain UncertaintyPart cause}. It is immutable. */
public final class Uncertainty {
  /** None at all. */
  public static final Uncertainty NONE =
      new Uncertainty(new EnumMap<>(UncertaintyPart.class), Set.of());

  /**
   * At a re-entrant corner the product of the residuals is about equal to the error; this is the
   * margin beyond.
   */
  public static final double SAFETY = 2;

  private final EnumMap<UncertaintyPart, Double> parts;

  /** The parts for which the level gives no bound. */
  private final Set<UncertaintyPart> open;

  private Uncertainty(EnumMap<UncertaintyPart, Double> parts, Set<UncertaintyPart> open) {
    this.parts = parts;
    this.open = open;
  }

  /** This with some contributions, each with its margin. */
  public Uncertainty plus(List<Contribution> contributions) {
    EnumMap<UncertaintyPart, Double> sums = parts.clone();
    Set<UncertaintyPart> unbounded = new TreeSet<>(open);
    for (Contribution added : contributions) {
      sums.merge(added.part(), added.part().margin() * added.total(), Double::sum);
      if (!added.bounded()) {
        unbounded.add(added.part());
      }
    }
    return new Uncertainty(sums, unbounded);
  }

  /** This with a multiple of another. */
  public Uncertainty plus(double factor, Uncertainty other) {
    return plus(
        other.parts.keySet().stream()
            .map(
                part ->
                    new Contribution(
                        part,
                        new double[0],
                        factor * other.get(part) / part.margin(),
                        !other.open.contains(part)))
            .toList());
  }

  /**
   * This with the drift and a floor. They measure the same error as the products do, so each counts
   * by what it exceeds those before it.
   */
  public Uncertainty atLeast(double drift, double floor) {
    return plus(
        List.of(
            Contribution.of(UncertaintyPart.DRIFT, SAFETY * Math.max(0, drift - products())),
            Contribution.of(
                UncertaintyPart.FLOOR, SAFETY * Math.max(0, floor - Math.max(drift, products())))));
  }

  /** This with each part that has no bound at a size, unless it is larger. */
  public Uncertainty openAtLeast(double size) {
    return plus(
        open.stream().map(part -> Contribution.of(part, Math.max(0, size - get(part)))).toList());
  }

  /** The greatest of some; one without a bound, if there is any. */
  public static Uncertainty greatest(Stream<Uncertainty> some) {
    return some.max(
            Comparator.comparing((Uncertainty own) -> !own.bounded())
                .thenComparingDouble(Uncertainty::total))
        .orElseThrow();
  }

  /** Whether the level bounds every part. */
  public boolean bounded() {
    return open.isEmpty();
  }

  /** The sum of the {@linkplain UncertaintyPart#product products}, without their margins. */
  public double products() {
    return parts.keySet().stream()
        .filter(part -> part.product)
        .mapToDouble(part -> get(part) / part.margin())
        .sum();
  }

  /** The parts that change from level to level, but not with the products. */
  double unrelated() {
    return get(UncertaintyPart.EXTREMUM)
        + get(UncertaintyPart.QUADRATURE)
        + get(UncertaintyPart.SINGULARITY);
  }

  /** One part. */
  public double get(UncertaintyPart part) {
    return parts.getOrDefault(part, 0.0);
  }

  /** The sum of all. */
  public double total() {
    return parts.values().stream().mapToDouble(Double::doubleValue).sum();
  }

  /** The parts that are not 0, by name. */
  public Map<String, Double> byName() {
    Map<String, Double> named = new LinkedHashMap<>();
    Arrays.stream(UncertaintyPart.values())
        .filter(part -> get(part) != 0)
        .forEach(part -> named.put(part.key(), get(part)));
    return named;
  }
}
