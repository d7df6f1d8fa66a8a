package org.dualcell;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A boundary value problem, without a mesh. Each method returns an extended copy.
 *
 * <p>A part is given by its name in the mesh, or by its tag as text. Where two entries claim a cell
 * or a facet, the first wins, with a warning if they have the same name. With no boundary entry, u
 * = 0 on the whole boundary; otherwise every boundary facet must be covered.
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
   * @param course a function of the {@link Input.Time} that multiplies the rate
   */
  public record Well(List<Double> at, double rate, Optional<Field> course) {
    /** One with a constant rate. */
    public Well(List<Double> at, double rate) {
      this(at, rate, Optional.empty());
    }

    /** Copies the coordinates. */
    public Well {
      at = List.copyOf(at);
    }
  }

  /**
   * An interface entry.
   *
   * @param part an inner part of the mesh, or the name given to the facets between two regions
   * @param between those two regions; empty for a part of the mesh
   * @param condition a {@link Condition.Contact}, a {@link Condition.Sheet} or a {@link
   *     Condition.Value}
   */
  public record Interface(String part, List<String> between, Condition condition) {
    /** Copies the list. */
    public Interface {
      between = List.copyOf(between);
    }
  }

  /**
   * A problem whose solution this one reads.
   *
   * @param name as {@link Input.Upstream} gives it
   * @param problem it is solved on the same mesh, without any simplified model
   */
  public record Upstream(String name, Problem problem) {}

  /** A further unknown, and the problem that it solves. */
  public record NamedField(String name, Problem problem) {}

  private final Equation equation;
  private final @Nullable Equation simplified;

  /** Entries of every kind, in the order in which they were added. */
  private final List<Object> entries;

  private record Mean(double value) {}

  private record Name(String text) {}

  private record Carrier(String name) {}

  private record Guess(Field function) {}

  private record Side(String inner, String region) {}

  private Problem(Equation equation, @Nullable Equation simplified, List<Object> entries) {
    this.equation = equation;
    this.simplified = simplified;
    this.entries = entries;
  }

  /** The problem with this equation everywhere. */
  public static Problem of(Equation equation) {
    return new Problem(equation, null, List.of());
  }

  /** Overrides terms in a region, in the simplified model too. */
  public Problem region(String part, Equation terms) {
    return plus(new Region(part, terms, false));
  }

  /**
   * Solves with these terms in place of the equation's, and estimates the error that this makes.
   */
  public Problem simplified(Equation terms) {
    return new Problem(equation, terms, entries);
  }

  /** Overrides terms in a region, in the simplified model alone. */
  public Problem simplified(String part, Equation terms) {
    return simplified(simplified().orElse(Equation.create())).plus(new Region(part, terms, true));
  }

  /** The terms of the simplified model, if there is one. */
  public Optional<Equation> simplified() {
    return Optional.ofNullable(simplified);
  }

  /** Sets the condition on a part of the mesh, or on the {@link #DEFAULT} rest. */
  public Problem boundary(String part, Condition condition) {
    return plus(new Boundary(part, null, condition));
  }

  /**
   * Sets the condition on the facets of the first mesh whose midpoints pass a test; their pieces
   * inherit it. Goals can refer to these facets by the name.
   */
  public Problem boundary(String name, Where where, Condition condition) {
    return plus(new Boundary(name, where, condition));
  }

  /**
   * Sets the condition on an inner part of the mesh. The run cuts its mesh open there, so that each
   * side has vertices of its own. The two sides may also be boundary facets that touch, with
   * vertices that need not match.
   */
  public Problem inner(String part, Condition condition) {
    return plus(new Interface(part, List.of(), condition));
  }

  /** The same on the facets between two regions, to which goals can refer by the name. */
  public Problem inner(String name, String region, String other, Condition condition) {
    return plus(new Interface(name, List.of(region, other), condition));
  }

  /**
   * Names the region out of which an interface's {@link Input.Normal} points, and from which its
   * {@link Input.Jump} is taken. By default it is the first of its two regions, or else the one
   * with the lower tag.
   */
  public Problem side(String inner, String region) {
    return plus(new Side(inner, region));
  }

  /** The region that was named as an interface's side, if any. */
  public Optional<String> side(String inner) {
    return all(Side.class).stream()
        .filter(side -> side.inner.equals(inner))
        .map(Side::region)
        .findFirst();
  }

  /** Sets the mean of u over the domain, for a problem in which nothing else fixes its level. */
  public Problem mean(double value) {
    return plus(new Mean(value));
  }

  /**
   * Adds a problem that is solved first, so that coefficients and integrands can read it as an
   * {@link Input}. Its error counts in every estimate.
   */
  public Problem upstream(String name, Problem problem) {
    return plus(new Upstream(unused(name, "upstream"), problem));
  }

  private String unused(String name, String kind) {
    if (name.isBlank()
        || name().equals(Optional.of(name))
        || upstreams().stream().anyMatch(known -> known.name.equals(name))
        || fields().stream().anyMatch(known -> known.name.equals(name))) {
      throw new InputException(
          kind + "." + name,
          "the name '"
              + name
              + "' is empty or taken; give each field and upstream problem its own");
    }
    return name;
  }

  /** Gives this problem's unknown a name, by which further {@linkplain #field fields} read it. */
  public Problem named(String name) {
    return plus(new Name(unused(name, "field")));
  }

  /** That of its unknown, if it has one. */
  public Optional<String> name() {
    return all(Name.class).stream().map(Name::text).reduce((earlier, later) -> later);
  }

  /**
   * Adds an unknown that is solved together with this one, which must be {@linkplain #named named}.
   * Any function reads any field as it reads an upstream solution, by {@link Input.Upstream} or
   * {@link Input.UpstreamFlux}.
   */
  public Problem field(String name, Problem problem) {
    if (name().isEmpty() || !problem.fields().isEmpty()) {
      throw new InputException(
          "field." + name,
          "add all fields to one problem, after giving its own unknown a name with named()");
    }
    return plus(new NamedField(unused(name, "field"), problem));
  }

  /** The further unknowns, in their order. */
  public List<NamedField> fields() {
    return all(NamedField.class);
  }

  /**
   * Makes u a concentration in the flux q of a field or an upstream problem: the equation gains
   * div(q u). What that flow's sources, wells and interfaces bring has u = {@link
   * Equation.Term#INFLOW}, and what they remove has the local u.
   */
  public Problem carrier(String name) {
    return plus(new Carrier(name));
  }

  /** The name of the flow that carries u, if one does. */
  public Optional<String> carrier() {
    return all(Carrier.class).stream().map(Carrier::name).reduce((earlier, later) -> later);
  }

  /**
   * Sets where the nonlinear iteration starts for this unknown; {@link Setting#GUESS} overrules it
   * for a study's own.
   */
  public Problem guess(Field function) {
    return plus(new Guess(function));
  }

  /** That start, if one is set. */
  public Optional<Field> guess() {
    return all(Guess.class).stream().map(Guess::function).reduce((earlier, later) -> later);
  }

  /** The upstream problems, in order. */
  public List<Upstream> upstreams() {
    return all(Upstream.class);
  }

  /** The mean of u, if it is set. */
  public OptionalDouble mean() {
    return all(Mean.class).stream().mapToDouble(Mean::value).reduce((earlier, later) -> later);
  }

  /** The interface entries, in order. */
  public List<Interface> interfaces() {
    return all(Interface.class);
  }

  /** Adds a point source. */
  public Problem well(double rate, double... at) {
    return plus(new Well(Arrays.stream(at).boxed().toList(), rate));
  }

  /** Adds one whose rate is a function of the {@link Input.Time}. */
  public Problem well(Field rate, double... at) {
    return plus(new Well(Arrays.stream(at).boxed().toList(), 1, Optional.of(rate)));
  }

  /** Sets the state in which this unknown begins; by default, that of {@link Equation#initial}. */
  public Problem start(Start state) {
    return plus(state);
  }

  /** That state. */
  public Start start() {
    return all(Start.class).stream().reduce(Start.GIVEN, (earlier, later) -> later);
  }

  /** The terms that hold wherever no region overrides them. */
  public Equation equation() {
    return equation;
  }

  /** The region entries, in order. */
  public List<Region> regions() {
    return all(Region.class);
  }

  /** The boundary entries, in order. */
  public List<Boundary> boundaries() {
    return all(Boundary.class);
  }

  /** The point sources. */
  public List<Well> wells() {
    return all(Well.class);
  }

  private Problem plus(Object entry) {
    return new Problem(
        equation, simplified, Stream.concat(entries.stream(), Stream.of(entry)).toList());
  }

  private <T> List<T> all(Class<T> kind) {
    return entries.stream().filter(kind::isInstance).map(kind::cast).toList();
  }
}
