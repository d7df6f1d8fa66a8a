package org.dualcell;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The terms of -div(A grad u - d u) + b.grad u + c u = f. Each method returns a copy with one term
 * set.
 *
 * <p>A term that is not set comes from the equation that this one overrides, and in the end from
 * the defaults A = 1, b = d = 0, c = 0, f = 0. With a drift d, every flux, as a condition or as a
 * goal, is (A grad u - d u) . n. Any of these may read the {@link Input.Gradient}.
 *
 * <p>With a {@link Setting#TIME}, the left side gains s du/dt or dH/dt, and any term may read the
 * {@link Input.Time}.
 */
public final class Equation {
  /** The terms, in the order of the equation. */
  public enum Term {
    /** A: one coefficient, or the entries of a matrix by rows. */
    DIFFUSION,
    /** b: one coefficient per dimension. */
    VELOCITY,
    /** c. */
    REACTION,
    /** f. */
    SOURCE,
    /** d: one coefficient per dimension. */
    DRIFT,
    /**
     * With a {@linkplain Problem#carrier(String) carrier}, u in what that flow's sources bring; 0
     * by default.
     */
    INFLOW,
    /** s, which is at least 0; 0 by default. Its integral over u is conserved. */
    STORAGE,
    /** H, in place of s. It must not fall as u rises, but may jump, as at a melting point. */
    CONTENT,
    /** u at the start. */
    INITIAL
  }

  private final Map<Term, List<Coefficient>> terms;

  private Equation(Map<Term, List<Coefficient>> terms) {
    this.terms = terms;
  }

  /** An equation with no term set. */
  public static Equation create() {
    return new Equation(Map.of());
  }

  /** Sets a term to the coefficients that {@link Term} describes. */
  public Equation with(Term term, List<? extends Coefficient> coefficients) {
    Map<Term, List<Coefficient>> copy = new HashMap<>(terms);
    copy.put(term, List.copyOf(coefficients));
    return new Equation(copy);
  }

  /** The coefficients of a term; empty if it is not set. */
  public List<Coefficient> get(Term term) {
    return terms.getOrDefault(term, List.of());
  }

  /** Sets A to a number, or to a matrix by rows. */
  public Equation diffusion(double... entries) {
    return with(Term.DIFFUSION, constants(entries));
  }

  /** Sets A(x) to a scalar, or to a matrix by rows. */
  public Equation diffusion(Field... entries) {
    return with(Term.DIFFUSION, List.of(entries));
  }

  /** Sets A(x, u) to a scalar, or to a matrix by rows. */
  public Equation diffusion(Coefficient... entries) {
    return with(Term.DIFFUSION, List.of(entries));
  }

  /** Sets a constant b. */
  public Equation velocity(double... components) {
    return with(Term.VELOCITY, constants(components));
  }

  /** Sets b(x). */
  public Equation velocity(Field... components) {
    return with(Term.VELOCITY, List.of(components));
  }

  /** Sets b(x, u). */
  public Equation velocity(Coefficient... components) {
    return with(Term.VELOCITY, List.of(components));
  }

  /**
   * Sets b to an upstream problem's flux. The scheme then takes that problem's own face fluxes, and
   * so keeps mass.
   */
  public Equation carriedBy(String upstream, int dimension) {
    return with(
        Term.VELOCITY,
        IntStream.range(0, dimension)
            .mapToObj(axis -> Field.of(new Input.UpstreamFlux(upstream, axis)))
            .toList());
  }

  /** Sets a constant d. */
  public Equation drift(double... components) {
    return with(Term.DRIFT, constants(components));
  }

  /** Sets d(x). */
  public Equation drift(Field... components) {
    return with(Term.DRIFT, List.of(components));
  }

  /** Sets a constant c. */
  public Equation reaction(double rate) {
    return with(Term.REACTION, constants(rate));
  }

  /** Sets c(x). */
  public Equation reaction(Field rate) {
    return with(Term.REACTION, List.of(rate));
  }

  /** Sets c(x, u). */
  public Equation reaction(Coefficient rate) {
    return with(Term.REACTION, List.of(rate));
  }

  /** Sets a constant f. */
  public Equation source(double density) {
    return with(Term.SOURCE, constants(density));
  }

  /** Sets f(x). */
  public Equation source(Field density) {
    return with(Term.SOURCE, List.of(density));
  }

  /** Sets f(x, u). */
  public Equation source(Coefficient density) {
    return with(Term.SOURCE, List.of(density));
  }

  /** Sets {@link Term#INFLOW}. */
  public Equation inflow(Coefficient value) {
    return with(Term.INFLOW, List.of(value));
  }

  /** Sets a constant s. */
  public Equation storage(double capacity) {
    return with(Term.STORAGE, constants(capacity));
  }

  /** Sets s(x). */
  public Equation storage(Field capacity) {
    return with(Term.STORAGE, List.of(capacity));
  }

  /** Sets s(x, u). */
  public Equation storage(Coefficient capacity) {
    return with(Term.STORAGE, List.of(capacity));
  }

  /** Sets H(x, u). */
  public Equation content(Coefficient density) {
    return with(Term.CONTENT, List.of(density));
  }

  /** Sets a constant u at the start. */
  public Equation initial(double value) {
    return with(Term.INITIAL, constants(value));
  }

  /** Sets u(x) at the start. */
  public Equation initial(Field value) {
    return with(Term.INITIAL, List.of(value));
  }

  private static List<Field> constants(double... values) {
    return Arrays.stream(values).mapToObj(Field::constant).toList();
  }
}
