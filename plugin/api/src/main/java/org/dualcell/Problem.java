package org.dualcell;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A boundary value problem, without a mesh. Each method returns an extended copy.
 *
 * <p>A part is given by its name in the mesh, or by its tag as text. Where two entries claim a cell
 * or a facet, the first wins. With no boundary entry, u = 0 on the whole boundary; otherwise every
 * boundary facet must be covered.
 */
public final class Problem {
  /** The name of the boundary entry that takes all facets that no other claims. */
  public static final String DEFAULT = "default";

  /** A test on a position. */
  @FunctionalInterface
  public interface Where {
    /** Whether the point is chosen. In 2D, z is 0. */
    boolean test(double x, double y, double z);
  }

  /**
   * A boundary entry.
   *
   * @param part a part of the mesh, {@link #DEFAULT}, or the name given to the facets of {@code
   *     where}
   * @param where chooses facets of the first mesh by their midpoints; null for a part of the mesh
   * @param condition what holds there
   */
  @SuppressWarnings("exports") // hosts need no JSpecify jar
  public record Boundary(String part, @Nullable Where where, Condition condition) {}

  /**
   * The terms that differ in one region.
   *
   * @param part the region
   * @param equation the terms set there
   * @param simplified whether they belong to the simplified model alone
   */
  public record Region(String part, Equation equation, boolean simplified) {}

  /**
   * A point source.
   *
   * @param at its coordinates
   * @param rate what it adds to the integral of f; negative for a sink
   */
  public record Well(List<Double> at, double rate) {
    /** Copies the coordinates. */
    public Well {
      at = List.copyOf(at);
    }
  }

  private final Equation equation;
  private final @Nullable Equation simplified;
  private final List<Region> regions;
  private final List<Boundary> boundaries;
  private final List<Well> wells;

  private Problem(
      Equation equation,
      @Nullable Equation simplified,
      List<Region> regions,
      List<Boundary> boundaries,
      List<Well> wells) {
    this.equation = equation;
    this.simplified = simplified;
    this.regions = regions;
    this.boundaries = boundaries;
    this.wells = wells;
  }

  /** The problem with this equation everywhere. */
  public static Problem of(Equation equation) {
    return new Problem(equation, null, List.of(), List.of(), List.of());
  }

  /** Overrides terms in a region, in the simplified model too. */
  public Problem region(String part, Equation terms) {
    return new Problem(
        equation, simplified, plus(regions, new Region(part, terms, false)), boundaries, wells);
  }

  /**
   * Solves with these terms in place of the equation's, and estimates the error that this makes.
   */
  public Problem simplified(Equation terms) {
    return new Problem(equation, terms, regions, boundaries, wells);
  }

  /** Overrides terms in a region, in the simplified model alone. */
  public Problem simplified(String part, Equation terms) {
    return new Problem(
        equation,
        simplified().orElse(Equation.create()),
        plus(regions, new Region(part, terms, true)),
        boundaries,
        wells);
  }

  /** The terms of the simplified model, if there is one. */
  public Optional<Equation> simplified() {
    return Optional.ofNullable(simplified);
  }

  /** Sets the condition on a part of the mesh, or on the {@link #DEFAULT} rest. */
  public Problem boundary(String part, Condition condition) {
    return new Problem(
        equation,
        simplified,
        regions,
        plus(boundaries, new Boundary(part, null, condition)),
        wells);
  }

  /**
   * Sets the condition on the facets of the first mesh whose midpoints pass a test; their pieces
   * inherit it. Goals can refer to these facets by the name.
   */
  public Problem boundary(String name, Where where, Condition condition) {
    return new Problem(
        equation,
        simplified,
        regions,
        plus(boundaries, new Boundary(name, where, condition)),
        wells);
  }

  /** Adds a point source. */
  public Problem well(double rate, double... at) {
    return new Problem(
        equation,
        simplified,
        regions,
        boundaries,
        plus(wells, new Well(Arrays.stream(at).boxed().toList(), rate)));
  }

  /** The terms that hold wherever no region overrides them. */
  public Equation equation() {
    return equation;
  }

  /** The region entries, in order. */
  public List<Region> regions() {
    return regions;
  }

  /** The boundary entries, in order. */
  public List<Boundary> boundaries() {
    return boundaries;
  }

  /** The point sources. */
  public List<Well> wells() {
    return wells;
  }

  private static <T> List<T> plus(List<T> list, T item) {
    return Stream.concat(list.stream(), Stream.of(item)).toList();
  }
}
