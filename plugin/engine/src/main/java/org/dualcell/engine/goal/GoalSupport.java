package org.dualcell.engine.goal;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.dualcell.InputException;
import org.dualcell.Quantity;
import org.dualcell.Study;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.problem.DataChecks;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.quadrature.Datum;
import org.dualcell.engine.scheme.FluxBalance;

/** Where on one level a quantity is measured. Making one checks the quantity against the mesh. */
public abstract sealed class GoalSupport
    permits RegionSupport,
        BoundarySupport,
        PointSupport,
        FluxSupport,
        ExtremumSupport,
        CouplingSupport,
        SumSupport {
  final String subject;

  GoalSupport(String subject) {
    this.subject = subject;
  }

  /**
   * The support of one of a goal's quantities.
   *
   * @throws InputException if the mesh has no such part or point
   */
  public static GoalSupport of(Quantity stated, Study.Target goal, Model model) {
    if (Comb.plain(goal) instanceof Comb comb) {
      return new Stations(comb.profile(), goal.name(), model).support(comb);
    }
    Quantity quantity = stated.plain();
    String subject = "goal." + goal.name();
    if (quantity instanceof Quantity.Integral integral) {
      String part = integral.part();
      return part != null && integral.onBoundary()
          ? new BoundarySupport(integral, part, subject, model)
          : new RegionSupport(integral, subject, model);
    }
    if (quantity instanceof Quantity.Probes probes) {
      return new Sites(probes, goal.name(), model).support();
    }
    if (quantity instanceof Quantity.Extremum extremum) {
      return new ExtremumSupport(extremum, subject, model);
    }
    if (quantity instanceof Quantity.Crossing crossing) {
      return new FluxSupport(crossing, subject, model);
    }
    return quantity instanceof Quantity.Point point
        ? new PointSupport(point, subject, Comb.profileOf(goal).isPresent() ? ".to" : ".at", model)
        : new FluxSupport((Quantity.Flux) quantity, subject, model);
  }

  /**
   * All that one field does to a quantity: by the quantity's own measure, if that is of this field,
   * and through its readers.
   */
  public static GoalSupport of(Optional<GoalSupport> own, List<CouplingSupport> couplings) {
    return own.filter(alone -> couplings.isEmpty()).orElseGet(() -> new SumSupport(own, couplings));
  }

  /**
   * A goal's quantities.
   *
   * @throws InputException if it has none
   */
  public static List<Quantity> quantitiesOf(Study.Target target) {
    if (target.goal().quantities().isEmpty()) {
      throw new InputException(
          "goal." + target.name(),
          "the goal '" + target.name() + "' measures nothing; give it at least one quantity");
    }
    return target.goal().quantities();
  }

  /** What of it is the quantity's own measure. */
  public Optional<GoalSupport> own() {
    return Optional.of(this);
  }

  /** What of it passes through the equations that read the field. */
  public List<CouplingSupport> couplings() {
    return List.of();
  }

  /** The integrand that quadrature must resolve in the cells, if any. */
  public Optional<Datum> inCells() {
    return Optional.empty();
  }

  /** The cells on whose facets the quantity integrates a given flux or transfer itself. */
  public BitSet atGivenFluxes() {
    return new BitSet();
  }

  /** Whether a boundary facet belongs to the part whose flux is the quantity. */
  public IntPredicate fluxPart() {
    return facet -> false;
  }

  /** The integrand that quadrature must resolve on facets, if any. */
  public Optional<Datum> onFacets() {
    return Optional.empty();
  }

  /** Why the quantity may have no definite value, if there is a reason. */
  public Optional<String> warning() {
    return Optional.empty();
  }

  /** The support for an improved solution, if it depends on that. */
  public GoalSupport at(WeakForm form, FeFunction improved) {
    return this;
  }

  /** That of an extreme value, once the support is {@linkplain #at placed}. */
  public Optional<Peak> peak() {
    return Optional.empty();
  }

  /** Whether it takes u at a point. */
  public boolean pointwise() {
    return this instanceof PointSupport || this instanceof ExtremumSupport;
  }

  /** Lets its integrand object, if it has one. */
  public void check(DataChecks objections) {}

  /** The functional, for the form's model and quadrature; the flux balance is of u_T. */
  public abstract GoalFunctional functional(WeakForm form, FluxBalance fluxBalance);

  /**
   * The value to report for u_T: the scheme's, which knows neither curved cells nor improved
   * fields.
   *
   * @param straight the form without those
   * @param integrals those of the form with them
   * @param same whether the two forms are the same
   */
  public double value(WeakForm straight, FluxBalance fluxBalance, double integrals, boolean same) {
    return same ? integrals : functional(straight, fluxBalance).integrate(straight.solution);
  }
}
