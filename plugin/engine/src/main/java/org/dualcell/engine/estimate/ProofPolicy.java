package org.dualcell.engine.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.Proof;
import org.dualcell.Quantity;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.Tolerance;
import org.dualcell.engine.bound.Contribution;
import org.dualcell.engine.bound.ErrorBounds;
import org.dualcell.engine.bound.Scrutiny;
import org.dualcell.engine.bound.Uncertainty;
import org.dualcell.engine.bound.UncertaintyPart;
import org.dualcell.engine.bound.Verdict;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.dwr.ReferenceSolution;
import org.dualcell.engine.goal.Comb;
import org.dualcell.engine.proof.Prover;
import org.dualcell.engine.proof.Unprovable;
import org.jspecify.annotations.Nullable;

/**
 * When a study's error bars are proved.
 *
 * @param obstacle why its domain is not known exactly, if it is not
 */
public record ProofPolicy(Proof mode, Optional<String> obstacle) {
  /**
   * Unless it is required, a proof that is this many times as wide as the estimate is given up, as
   * where u is singular far from all that the goal sees. Up to that it costs a level or two.
   */
  private static final double BLUNT = 100;

  /**
   * Refuses a study for which a required proof cannot be had, as far as that is known at once.
   *
   * @throws InputException if it cannot
   */
  void check(Study.Target target) {
    if (mode == Proof.REQUIRED) {
      obstacle(target)
          .ifPresent(
              hypothesis -> {
                throw refusal(target, hypothesis);
              });
    }
  }

  private Optional<String> obstacle(Study.Target target) {
    return target.goal() instanceof Quantity
        ? obstacle
        : Optional.of(
            Comb.profileOf(target).isPresent()
                ? "it is a profile"
                : "it is a function of other quantities");
  }

  private static InputException refusal(Study.Target target, @Nullable String hypothesis) {
    return new InputException(
        Setting.PROOF.toString(),
        "the error bar of '"
            + target.name()
            + "' cannot be proved: "
            + hypothesis
            + ". For an estimated one, choose proof = \"auto\"");
  }

  /** Flows leave a proof far too wide, and points cost it another solve. */
  private boolean tried(Study.Target target, Lagrangian quantity, Scrutiny scrutiny) {
    return mode == Proof.REQUIRED
        || (mode == Proof.AUTO
            && scrutiny.decisive()
            && obstacle(target).isEmpty()
            && !quantity.functional().pointwise()
            && !quantity.dual().goal().form.model.convective);
  }

  /**
   * The verdict on one of a level's quantities, which belongs to a target.
   *
   * @throws InputException if a required proof cannot be had on any mesh
   */
  Verdict judge(
      Study.Target target,
      ReferenceSolution reference,
      int index,
      ErrorBounds bounds,
      Scrutiny scrutiny) {
    Lagrangian quantity = reference.quantities().get(index);
    List<Contribution> estimated = bounds.of(quantity);
    if (!tried(target, quantity, scrutiny)
        || (mode == Proof.AUTO && bounds.errors.slender && !within(target, quantity, estimated))) {
      return Verdict.estimated(estimated);
    }
    try {
      Verdict proved =
          bounds.of(
              quantity,
              new Prover(reference, scrutiny.effort(), bounds.equilibration()).prove(index));
      double allowed =
          Math.max(
              BLUNT * Uncertainty.NONE.plus(estimated).total(),
              target.tolerance().equals(Tolerance.NONE)
                  ? 0
                  : target.tolerance().at(Math.abs(quantity.corrected())));
      return mode == Proof.REQUIRED
              || Uncertainty.NONE.plus(proved.contributions()).total() <= allowed
          ? proved
          : Verdict.estimated(estimated);
    } catch (Unprovable failure) {
      if (mode == Proof.REQUIRED && failure.cells().length == 0) {
        throw refusal(target, failure.getMessage());
      }
      return Verdict.estimated(
          mode == Proof.REQUIRED ? awaiting(estimated, failure.cells(), reference) : estimated);
    }
  }

  /** On slender cells a proof is dear and often blunt, so it waits until a blunt one would do. */
  private static boolean within(
      Study.Target target, Lagrangian quantity, List<Contribution> estimated) {
    return !target.tolerance().equals(Tolerance.NONE)
        && BLUNT * Uncertainty.NONE.plus(estimated).total()
            <= target.tolerance().at(Math.abs(quantity.corrected()));
  }

  /** An estimate on which no run stops, and which has the cells refined that keep a proof back. */
  private static List<Contribution> awaiting(
      List<Contribution> estimated, int[] cells, ReferenceSolution reference) {
    double total = Math.max(Uncertainty.NONE.plus(estimated).total(), Double.MIN_NORMAL);
    double[] byCell = new double[reference.form().model.grid.cellCount];
    Arrays.stream(cells).forEach(cell -> byCell[cell] = total);
    return Stream.concat(
            estimated.stream(),
            Stream.of(new Contribution(UncertaintyPart.PROOF, byCell, 0, false)))
        .toList();
  }
}
