package org.dualcell.engine.bound;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.dwr.ReferenceSolution;
import org.dualcell.engine.equilibration.Equilibration;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.proof.Hypercircle;

/** How wrong the corrected values of one equation may be, as far as one level can tell. */
public final class ErrorBounds implements ErrorBound {
  /** Those of the improved solution and of the duals. */
  public final ImpliedErrors errors;

  /** Those that a proof replaces, and those that count beside it too. */
  private final ErrorBound discretisation;

  private final ErrorBound arithmetic;

  /** For a solution with its duals. */
  public ErrorBounds(ReferenceSolution reference, Scrutiny scrutiny) {
    errors = new ImpliedErrors(reference, scrutiny);
    ErrorBound residual = remembered(new ResidualBound(errors));
    ErrorBound products =
        remembered(sum(residual, new TransportBound(errors), new LinearisationBound(errors)));
    discretisation =
        sum(
            products,
            new AmplificationBound(reference, products, errors.slender),
            new NearFieldBound(errors.form, errors.weights),
            new ExtremumBound(errors, scrutiny.target()),
            new IterationBound(),
            new RelaxationBound(reference));
    arithmetic =
        remembered(
            sum(
                new QuadratureBound(reference, scrutiny.target(), residual),
                new FixedValueBound(),
                new ShapeBound(reference.form(), scrutiny.target()),
                new RoundingBound()));
  }

  private static ErrorBound sum(ErrorBound... bounds) {
    return quantity -> Stream.of(bounds).flatMap(bound -> bound.of(quantity).stream()).toList();
  }

  private static ErrorBound remembered(ErrorBound bound) {
    IdentityHashMap<Lagrangian, List<Contribution>> known = new IdentityHashMap<>();
    return quantity -> known.computeIfAbsent(quantity, bound::of);
  }

  @Override
  public List<Contribution> of(Lagrangian quantity) {
    return sum(discretisation, arithmetic).of(quantity);
  }

  /**
   * The verdict of a proof. The corrected value stays its Lagrangian, if that is in the interval.
   * Where the diffusion jumps inside cells, polynomials cannot follow u and leave that at one end,
   * so it is the middle.
   */
  public Verdict of(Lagrangian quantity, Hypercircle proof) {
    Range interval = proof.interval();
    double corrected =
        errors.cut ? (interval.least() + interval.most()) / 2 : interval.clamp(proof.lagrangian());
    double total = Math.max(interval.most() - corrected, corrected - interval.least());
    double[] byCell = new double[proof.indicators().length];
    Vectors.spread(total, proof.indicators(), byCell);
    return new Verdict(
        Stream.concat(
                Stream.of(
                    new Contribution(UncertaintyPart.PROOF, byCell, total),
                    Contribution.of(UncertaintyPart.QUADRATURE, proof.quadrature())),
                arithmetic.of(quantity).stream())
            .toList(),
        corrected - quantity.corrected(),
        Optional.of(interval));
  }

  /**
   * The equilibrated residuals of the solution and of its duals, if the estimate has found them.
   */
  public Optional<Equilibration> equilibration() {
    return errors.equilibration.filter(found -> !errors.slender);
  }
}
