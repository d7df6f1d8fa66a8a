package org.dualcell.engine.bound;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** How wrong a corrected value may be, by {@linkplain UncertaintyPart cause}. It is immutable. */
public final class Uncertainty {
  /** None at all. */
  public static final Uncertainty NONE = new Uncertainty(new EnumMap<>(UncertaintyPart.class));

  /**
   * At a re-entrant corner the product of the residuals is about equal to the error; this is the
   * margin beyond.
   */
  public static final double SAFETY = 2;

  private final EnumMap<UncertaintyPart, Double> parts;

  private Uncertainty(EnumMap<UncertaintyPart, Double> parts) {
    this.parts = parts;
  }

  /** This with some contributions, products with their margin. */
  public Uncertainty plus(List<Contribution> contributions) {
    EnumMap<UncertaintyPart, Double> sums = parts.clone();
    contributions.forEach(
        added ->
            sums.merge(
                added.part(), (added.part().product ? SAFETY : 1) * added.total(), Double::sum));
    return new Uncertainty(sums);
  }

  /** This with a multiple of another. */
  public Uncertainty plus(double factor, Uncertainty other) {
    EnumMap<UncertaintyPart, Double> sums = parts.clone();
    other.parts.forEach((part, size) -> sums.merge(part, factor * size, Double::sum));
    return new Uncertainty(sums);
  }

  /**
   * This with the drift and a floor. They measure the same error as the products do, so each counts
   * by what it exceeds those before it.
   */
  public Uncertainty atLeast(double drift, double floor) {
    EnumMap<UncertaintyPart, Double> sums = parts.clone();
    sums.put(UncertaintyPart.DRIFT, SAFETY * Math.max(0, drift - products()));
    sums.put(UncertaintyPart.FLOOR, SAFETY * Math.max(0, floor - Math.max(drift, products())));
    return new Uncertainty(sums);
  }

  /** The sum of the {@linkplain UncertaintyPart#product products}, without their margin. */
  public double products() {
    return Arrays.stream(UncertaintyPart.values())
            .filter(part -> part.product)
            .mapToDouble(this::get)
            .sum()
        / SAFETY;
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
