package org.dualcell.engine.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.TargetValue;
import org.dualcell.engine.bound.Contribution;
import org.dualcell.engine.bound.CouplingBound;
import org.dualcell.engine.bound.ErrorBounds;
import org.dualcell.engine.bound.Scrutiny;
import org.dualcell.engine.bound.UncertaintyPart;
import org.dualcell.engine.bound.Verdict;
import org.dualcell.engine.dwr.Adjoint;
import org.dualcell.engine.dwr.Enrichment;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.dwr.ReferenceSolution;
import org.dualcell.engine.goal.CouplingSupport;
import org.dualcell.engine.goal.GoalSupport;
import org.dualcell.engine.law.Roughness;
import org.dualcell.engine.law.SolvedField;

/**
 * The errors that upstream equations bring to a level's quantities. The chain's Jacobian is block
 * triangular, so improved solutions are found in its order, and duals in the reverse one.
 */
final class ChainError {
  private final List<UpstreamEquation> chain;
  private final TargetValue target;
  private final List<ImprovedEquation> equations = new ArrayList<>();
  private final List<SolvedField> fields = new ArrayList<>();

  /**
   * What they bring to one quantity.
   *
   * @param moved what the last equation's estimate holds of it already, since its weak form reads
   *     the improved fields and its scheme does not
   * @param errors each equation's own error
   * @param coupling what linearising in their fields may miss
   */
  record Share(double moved, List<LocalisedError> errors, List<Contribution> coupling) {}

  /**
   * What the duals of the whole chain show.
   *
   * @param shares by quantity
   * @param references by equation, the last one's too
   */
  record Weighed(List<Share> shares, List<ReferenceSolution> references) {}

  /** Improves each upstream solution. */
  ChainError(List<UpstreamEquation> chain, Enrichment enrichment) {
    this.chain = chain;
    target = enrichment.target();
    for (UpstreamEquation equation : chain) {
      ImprovedEquation.Request request =
          new ImprovedEquation.Request(fields(), false, List.of(), null, enrichment, phase -> {});
      ImprovedEquation improved =
          UpstreamEquation.blame(
              equation.subject(),
              () -> ImprovedEquation.of(equation.system(), equation.field().function(), request));
      equations.add(improved);
      fields.add(improved.field(equation.field().flows()));
    }
  }

  /** The improved solutions. */
  List<SolvedField> fields() {
    return List.copyOf(fields);
  }

  /** What is known of each equation's laws. */
  Stream<Roughness> roughness() {
    return fields.stream().map(field -> field.environment().roughness());
  }

  /** The {@link Audit} of all equations. */
  Consumer<Consumer<String>> audit() {
    List<String> subjects = chain.stream().map(UpstreamEquation::subject).toList();
    List<Audit> audits = equations.stream().map(equation -> equation.audit(List.of())).toList();
    return warnings -> {
      for (int k = 0; k < audits.size(); k++) {
        Audit audit = audits.get(k);
        UpstreamEquation.blame(
            subjects.get(k),
            () -> {
              audit.run(warnings);
              return audit;
            });
      }
    };
  }

  /** Solves the upstream duals of the last equation's quantities. */
  Weighed weigh(ReferenceSolution last, ErrorBounds lastBounds, Scrutiny scrutiny) {
    int count = chain.size();
    ReferenceSolution[] references = new ReferenceSolution[count + 1];
    ErrorBounds[] bounds = new ErrorBounds[count + 1];
    references[count] = last;
    bounds[count] = lastBounds;
    int quantities = last.quantities().size();
    for (int k = count - 1; k >= 0; k--) {
      int field = k;
      UpstreamEquation equation = chain.get(k);
      ImprovedEquation improved = equations.get(k);
      List<GoalSupport> supports =
          IntStream.range(0, quantities)
              .<GoalSupport>mapToObj(
                  quantity ->
                      new CouplingSupport(
                          field,
                          improved.solved.form(),
                          equation.readsGradient(),
                          equation.readers().stream()
                              .map(reader -> references[reader].quantities().get(quantity).dual())
                              .toList()))
              .toList();
      references[k] =
          UpstreamEquation.blame(
              equation.subject(),
              () ->
                  Adjoint.weigh(
                      improved.solved, improved.residuals.fluxBalance, supports, List.of()));
      bounds[k] = new ErrorBounds(references[k], scrutiny);
    }
    List<Localisation> localisations =
        equations.stream().map(equation -> new Localisation(equation, true, target)).toList();
    return new Weighed(
        IntStream.range(0, quantities)
            .mapToObj(quantity -> share(quantity, references, bounds, localisations))
            .toList(),
        List.of(references));
  }

  private Share share(
      int quantity,
      ReferenceSolution[] references,
      ErrorBounds[] bounds,
      List<Localisation> localisations) {
    double[] moved = new double[references.length];
    List<Contribution> coupling = new ArrayList<>();
    List<LocalisedError> errors = new ArrayList<>();
    for (int k = 0; k < chain.size(); k++) {
      UpstreamEquation equation = chain.get(k);
      Lagrangian own = references[k].quantities().get(quantity);
      LocalisedError localised =
          localisations
              .get(k)
              .localise(
                  new Localisation.Weighted(
                      own.support(),
                      own.functional(),
                      own.weight(),
                      new double[references[k].form().model.grid.cellCount],
                      moved[k]),
                  own,
                  Verdict.estimated(bounds[k].of(own)),
                  UncertaintyPart.ITERATION);
      errors.add(localised);
      moved[equation.readers().get(0)] +=
          own.functional().integrate(references[k].improved()) - localised.value();
      for (int reader : equation.readers()) {
        coupling.addAll(
            new CouplingBound(k, equation.readsGradient(), bounds[k].errors, bounds[reader].errors)
                .of(references[reader].quantities().get(quantity)));
      }
    }
    return new Share(moved[chain.size()], errors, coupling);
  }
}
