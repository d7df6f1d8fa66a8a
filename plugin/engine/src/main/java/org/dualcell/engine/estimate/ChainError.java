package org.dualcell.engine.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dualcell.Study;
import org.dualcell.engine.galerkin.DirichletLift;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.geometry.CellMaps;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.goal.CouplingSupport;
import org.dualcell.engine.goal.Dependent;
import org.dualcell.engine.goal.GoalFunctional;
import org.dualcell.engine.goal.GoalSupport;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.physics.DataChecks;
import org.dualcell.engine.physics.Model;
import org.dualcell.engine.quadrature.Quadrature;

/**
 * The errors that upstream equations bring to a level's quantities. The chain's Jacobian is block
 * triangular, so improved solutions are found in its order, and duals in the reverse one.
 */
final class ChainError {
  private final List<UpstreamEquation> chain;
  private final Enrichment enrichment;
  private final List<Link> links = new ArrayList<>();
  private List<ReferenceSolution> solved = List.of();

  private record Link(WeakForm form, Residuals defects, GalerkinMethod method, double[] improved) {}

  /**
   * What they bring to one quantity.
   *
   * @param moved what the last equation's estimate holds of it already, since its weak form reads
   *     the improved fields and its scheme does not
   * @param errors each equation's own error
   * @param remainder by cell, what linearising in their fields may miss
   */
  record Share(double moved, List<LocalisedError> errors, double[] remainder) {}

  /** Improves each upstream solution, and leaves all fields showing those. */
  ChainError(List<UpstreamEquation> chain, Enrichment enrichment) {
    this.chain = chain;
    this.enrichment = enrichment;
    for (UpstreamEquation equation : chain) {
      links.add(UpstreamEquation.blame(equation.subject(), () -> improve(equation)));
      show(true);
    }
  }

  private Link improve(UpstreamEquation equation) {
    Model model = equation.scheme().model;
    double[] u = equation.solution();
    model.rough.observe(model, u);
    WeakForm form =
        new WeakForm(
            model,
            new Quadrature(List.of(model), List.of(), List.of(), u, null, enrichment.degree()),
            u);
    Residuals defects = new Residuals(equation.scheme(), form, this);
    GalerkinMethod method =
        new GalerkinMethod(
            form, new DirichletLift(form), equation.solver(), defects.fluxBalance, enrichment);
    double[] improved = method.improve(defects.residual, u, List.of());
    return model.rough.discover(model, improved)
        ? improve(equation)
        : new Link(form, defects, method, improved);
  }

  boolean isEmpty() {
    return links.isEmpty();
  }

  /** Lets the fields show their improved solutions, or else the scheme's. */
  void show(boolean improved) {
    for (int k = 0; k < links.size(); k++) {
      Link link = links.get(k);
      chain
          .get(k)
          .field()
          .show(
              link.form.model,
              improved ? link.improved : link.form.solution,
              improved ? link.form.maps : CellMaps.NONE);
    }
  }

  /** Does some work while the fields are those that the scheme reads. */
  <T> T asInScheme(Supplier<T> work) {
    show(false);
    try {
      return work.get();
    } finally {
      show(true);
    }
  }

  /** Lets each equation's data object to its solution. */
  void audit(Consumer<String> warnings) {
    for (int k = 0; k < links.size(); k++) {
      Link link = links.get(k);
      UpstreamEquation.blame(
          chain.get(k).subject(),
          () -> {
            new DataChecks(link.form.model, List.of(link.form.solution, link.improved)).checkLaws();
            new SourceBalance(link.method.excess(), link.defects.fluxBalance).check(warnings);
            return link;
          });
    }
  }

  /** The share for each quantity of the last equation. */
  List<Share> shares(ReferenceSolution last, Uncertainty uncertainty) {
    int count = links.size();
    ReferenceSolution[] references = new ReferenceSolution[count + 1];
    Uncertainty[] uncertainties = new Uncertainty[count + 1];
    references[count] = last;
    uncertainties[count] = uncertainty;
    int quantities = last.functionals().size();
    for (int k = count - 1; k >= 0; k--) {
      UpstreamEquation equation = chain.get(k);
      Link link = links.get(k);
      List<GoalSupport> supports = new ArrayList<>();
      for (int quantity = 0; quantity < quantities; quantity++) {
        int own = quantity;
        supports.add(
            new CouplingSupport(
                equation.field(),
                link.method.form(),
                equation.readsGradient(),
                equation.readers().stream()
                    .map(reader -> dependent(references[reader], own))
                    .toList()));
      }
      references[k] =
          UpstreamEquation.blame(
              equation.subject(),
              () -> link.method.weigh(supports, link.defects.residual, List.of()));
      uncertainties[k] = new Uncertainty(references[k], enrichment.target());
    }
    solved = List.of(references);
    List<Localisation> localisations =
        IntStream.range(0, count)
            .mapToObj(
                k ->
                    new Localisation(
                        chain.get(k).scheme(),
                        links.get(k).form,
                        links.get(k).defects,
                        true,
                        enrichment.target(),
                        chain.get(k).solver(),
                        this))
            .toList();
    return IntStream.range(0, quantities)
        .mapToObj(quantity -> share(quantity, references, uncertainties, localisations))
        .toList();
  }

  /** For changes of the study whose {@link #shares} were last found. */
  Responses responses(List<Study.Target> targets) {
    return new Responses(chain, solved, targets, this);
  }

  private static Dependent dependent(ReferenceSolution reference, int quantity) {
    return new Dependent(
        reference.form(),
        reference.weights().improved(),
        reference.weights().weights().get(quantity).dual(),
        reference.functionals().get(quantity));
  }

  private Share share(
      int quantity,
      ReferenceSolution[] references,
      Uncertainty[] uncertainties,
      List<Localisation> localisations) {
    Grid grid = references[0].form().model.grid;
    double[] moved = new double[references.length];
    double[] remainder = new double[links.isEmpty() ? 0 : grid.cellCount];
    List<LocalisedError> errors = new ArrayList<>();
    for (int k = 0; k < links.size(); k++) {
      UpstreamEquation equation = chain.get(k);
      GoalFunctional functional = references[k].functionals().get(quantity);
      LocalisedError localised =
          localisations
              .get(k)
              .localise(
                  references[k].supports().get(quantity),
                  functional,
                  references[k].weights().weights().get(quantity),
                  new double[grid.cellCount],
                  uncertainties[k].of(quantity),
                  moved[k]);
      errors.add(localised);
      moved[equation.readers().get(0)] +=
          functional.integrate(links.get(k).improved) - localised.value();
      for (int reader : equation.readers()) {
        Vectors.combine(
            grid.tasks,
            1,
            remainder,
            1,
            new CouplingRemainder(
                    equation,
                    uncertainties[k].primalErrors(),
                    dependent(references[reader], quantity),
                    uncertainties[reader].primalErrors(),
                    uncertainties[reader].of(quantity).dualErrors())
                .perCell());
      }
    }
    return new Share(moved[links.size()], errors, remainder);
  }
}
