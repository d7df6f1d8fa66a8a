package org.dualcell.engine.goal;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.dualcell.Enclosure;
import org.dualcell.InputException;
import org.dualcell.Integrand;
import org.dualcell.Quantity;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.physics.DataChecks;
import org.dualcell.engine.physics.Model;
import org.dualcell.engine.quadrature.Datum;
import org.dualcell.engine.scheme.FluxBalance;

/** Where on one level a quantity is measured. Making one checks the quantity against the mesh. */
public abstract sealed class GoalSupport
    permits RegionSupport,
        BoundarySupport,
        PointSupport,
        FluxSupport,
        ExtremumSupport,
        CouplingSupport {
  final String subject;

  GoalSupport(String subject) {
    this.subject = subject;
  }

  /**
   * The support of a quantity of the goal with this name.
   *
   * @throws InputException if the mesh has no such part or point
   */
  public static GoalSupport of(Quantity quantity, String goal, Model model) {
    String subject = "goal." + goal;
    if (quantity instanceof Quantity.Integral integral) {
      String part = integral.part();
      return part != null && integral.onBoundary()
          ? new BoundarySupport(integral, part, subject, model)
          : new RegionSupport(integral, subject, model);
    }
    if (quantity instanceof Quantity.Extremum extremum) {
      return new ExtremumSupport(extremum, subject, model);
    }
    if (quantity instanceof Quantity.Crossing crossing) {
      return new FluxSupport(crossing, subject, model);
    }
    return quantity instanceof Quantity.Point point
        ? new PointSupport(point, subject, model)
        : new FluxSupport((Quantity.Flux) quantity, subject, model);
  }

  /** The integrand that quadrature must resolve in the cells, if any. */
  public Optional<Datum> inCells() {
    return Optional.empty();
  }

  /** The cells on whose facets the quantity integrates a given flux or transfer itself. */
  public BitSet atGivenFluxes() {
    return new BitSet();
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
  public GoalSupport at(WeakForm form, double[] improved) {
    return this;
  }

  /** Where an extreme value lies, once the support is {@linkplain #at placed}; else empty. */
  public List<Double> place() {
    return List.of();
  }

  /**
   * By how much the quantity may be more extreme elsewhere, which it also adds to the cells that
   * cause it.
   *
   * @param errors by cell, the root mean square error of the improved solution
   */
  public double rivalry(double[] errors, double[] indicators) {
    return 0;
  }

  /** Lets its integrand object, if it has one. */
  public void check(DataChecks objections) {}

  /** The functional, for the form's model and quadrature; the flux balance is of u_T. */
  public abstract GoalFunctional functional(WeakForm form, FluxBalance fluxBalance);

  /**
   * The integrand times a factor on the chosen items, unless it is too simple to need adaptive
   * quadrature.
   */
  static Optional<Datum> datum(
      Integrand integrand, IntFunction<Integrand> supplied, double factor, IntPredicate chosen) {
    if (integrand.linear() && !integrand.dependsOnPosition() && integrand.inputs().isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        new Datum() {
          @Override
          public double at(Element element, int item) {
            double[] slope = element.gradient;
            return chosen.test(item)
                ? factor
                    * supplied
                        .apply(item)
                        .at(
                            element.x,
                            element.y,
                            element.z,
                            element.value,
                            slope[0],
                            slope[1],
                            slope[2])
                : 0;
          }

          @Override
          public double rough(double[][] corners, int item) {
            return chosen.test(item)
                ? factor
                    * supplied.apply(item).enclose(corners).map(Enclosure::rough).orElse(Double.NaN)
                : 0;
          }

          @Override
          public boolean followsSolution() {
            return !integrand.linear();
          }
        });
  }

  /** The integrand, with the promise that it is linear if so. */
  static Integrand declared(boolean linear, Integrand integrand) {
    return new Integrand() {
      @Override
      public double at(double x, double y, double z, double u, double ux, double uy, double uz) {
        return integrand.at(x, y, z, u, ux, uy, uz);
      }

      @Override
      public boolean linear() {
        return linear;
      }
    };
  }
}
