package org.dualcell.engine.proof;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Coefficient;
import org.dualcell.Equation;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.equilibration.Coercivity;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Places;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Term;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.problem.Poles;
import org.dualcell.engine.quadrature.Datum;

/** Checks what the theorem asks of an equation and of a quantity. */
final class Hypotheses {
  private Hypotheses() {}

  static void check(WeakForm form, FeFunction u) throws Unprovable {
    Model model = form.model;
    List<Term> terms =
        Stream.<Law>concat(model.materials.stream(), model.boundaries.stream())
            .flatMap(law -> law.terms(Law.Part.ALL).stream())
            .toList();
    for (Term term : terms) {
      if (term.nonlinear()) {
        throw new Unprovable(
            term.subject + " depends on the solution, and the equation must be linear");
      }
      if (term.coupled) {
        throw new Unprovable(term.subject + " reads an upstream field, which is itself inexact");
      }
      requireEnclosed(term, model);
    }
    for (BoundaryCondition condition : model.boundaries) {
      if (condition.kind() == BoundaryCondition.Kind.GLUED) {
        throw new Unprovable(
            "u must be continuous across '"
                + condition.name()
                + "', which the elements make it only nearly");
      }
    }
    if (model.convective) {
      requireContinuousFlow(model);
    }
    requirePositiveDiffusion(form);
    requireBoundedSource(form);
    if (!Poles.ofDiffusionOrInverse(model).isEmpty()
        || !Poles.of(model, Equation.Term.REACTION).isEmpty()) {
      throw new Unprovable(
          "on the boundary the diffusion vanishes, or it or the reaction is infinite");
    }
    Optional<String> gain = Coercivity.failure(form, u);
    if (gain.isPresent()) {
      throw new Unprovable(gain.get() + ", so the equation is not coercive");
    }
  }

  /** A function that is only sampled may do anything between the samples. */
  private static void requireEnclosed(Term term, Model model) throws Unprovable {
    if (term.varies
        && term.filter(Coefficient::dependsOnPosition).enclose(model.corners(0, -1)).isEmpty()) {
      throw new Unprovable(
          term.subject + " is a function without enclosures, which can only be sampled");
    }
  }

  /** Near a pole that has no finite square, no rule's error can be told from its samples. */
  private static void requireBoundedSource(WeakForm form) throws Unprovable {
    Model model = form.model;
    int[] doubtful =
        IntStream.range(0, model.grid.cellCount)
            .filter(form.quadrature::noisy)
            .filter(
                cell ->
                    model
                        .material(cell)
                        .source
                        .enclose(model.corners(cell, -1))
                        .filter(known -> Double.isInfinite(known.high() - known.low()))
                        .isPresent())
            .toArray();
    if (doubtful.length > 0) {
      throw new Unprovable("the source is not yet known to be bounded", doubtful);
    }
  }

  /** A flux through a place where A vanishes has no finite energy, which no rule would show. */
  private static void requirePositiveDiffusion(WeakForm form) throws Unprovable {
    Model model = form.model;
    int[] doubtful =
        IntStream.range(0, model.grid.cellCount)
            .filter(form.quadrature::noisy)
            .filter(
                cell ->
                    model
                        .material(cell)
                        .diffusion
                        .diagonal()
                        .enclose(model.corners(cell, -1))
                        .filter(known -> known.low() <= 0)
                        .isPresent())
            .toArray();
    for (int cell : doubtful) {
      Term diagonal = model.material(cell).diffusion.diagonal();
      for (PointState corner : model.corners(cell, -1)) {
        if (!Double.isFinite(diagonal.inverses(corner))) {
          throw new Unprovable(
              diagonal.subject
                  + " vanishes at "
                  + Places.of(model.grid, corner.x, corner.y, corner.z));
        }
      }
    }
    if (doubtful.length > 0) {
      throw new Unprovable("the diffusion is not yet known to be positive", doubtful);
    }
  }

  /** Where a flow jumps, its divergence is not a function. */
  private static void requireContinuousFlow(Model model) throws Unprovable {
    List<Term> first = model.materials.get(0).terms(Law.Part.FLOW);
    for (Material material : model.materials) {
      for (int k = 0; k < first.size(); k++) {
        Term term = material.terms(Law.Part.FLOW).get(k);
        if (!term.sameAs(first.get(k)) || term.measured || mayJump(term)) {
          throw new Unprovable(
              term.subject + " may jump, and a flow must be one continuous formula");
        }
      }
    }
  }

  static boolean mayJump(Term term) {
    return term.functions().anyMatch(function -> !function.switches().isEmpty());
  }

  static void check(Lagrangian quantity) throws Unprovable {
    if (quantity.support().peak().isPresent()) {
      throw new Unprovable("a max or a min is not linear in u");
    }
    if (!quantity.functional().linear()) {
      throw new Unprovable("its integrand is not linear in u and its gradient");
    }
    Model model = quantity.dual().goal().form.model;
    Optional<Datum> integrand = quantity.support().inCells().or(quantity.support()::onFacets);
    int items =
        quantity.support().inCells().isPresent()
            ? model.grid.cellCount
            : model.grid.mesh.facetCount();
    Optional<Term> term =
        integrand.flatMap(
            datum ->
                IntStream.range(0, items)
                    .mapToObj(datum.terms())
                    .filter(Objects::nonNull)
                    .findFirst());
    if (term.isPresent()) {
      requireEnclosed(term.get(), model);
    }
  }
}
