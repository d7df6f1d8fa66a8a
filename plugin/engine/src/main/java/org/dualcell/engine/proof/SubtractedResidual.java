package org.dualcell.engine.proof;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.dualcell.engine.equilibration.PointMasses;
import org.dualcell.engine.equilibration.Residual;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.galerkin.FacetForm;
import org.dualcell.engine.galerkin.Nitsche;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.goal.LinearisedGoal;
import org.jspecify.annotations.Nullable;

/**
 * The residual of a finite element function plus a {@link Subtraction}, whose load takes the place
 * of the point masses.
 *
 * @param rest that of the finite element function; null for what the subtraction alone adds
 * @param degree of the rules near its poles
 */
record SubtractedResidual(
    @Nullable Residual rest, Subtraction subtraction, boolean adjoint, int degree)
    implements Residual {
  @Override
  public Densities at(PointForm law) {
    Densities own = rest == null ? null : rest.at(law);
    Subtraction.Jet jet = subtraction.new Jet();
    double[] added = new double[3];
    return new Densities() {
      @Override
      public void load(int cell) {
        if (own != null) {
          own.load(cell);
        }
      }

      @Override
      public double inCell(Rule rule, int point, double[] flux) {
        Arrays.fill(flux, 0);
        double source = own == null ? 0 : own.inCell(rule, point, flux);
        jet.moveTo(law.element);
        source +=
            adjoint
                ? law.tangent.applyAdjoint(jet.value, jet.gradient, added)
                : law.tangent.apply(jet.value, jet.gradient, added);
        for (int axis = 0; axis < 3; axis++) {
          flux[axis] += added[axis] + jet.flux[axis];
        }
        return source + jet.source;
      }

      @Override
      public double onFacet(FacetForm condition, int facet) {
        jet.moveTo(law.element);
        return (own == null ? 0 : own.onFacet(condition, facet))
            - Simplex.dot(jet.flux, 0, condition.normal(), 0)
            - condition.transfer() * jet.value;
      }
    };
  }

  @Override
  public Optional<Rule> rule(int cell, int opposite) {
    return subtraction.rule(cell, opposite, degree);
  }

  /** No cut-off reaches a mortar. */
  @Override
  public Coupling at(Nitsche mortar) {
    return Objects.requireNonNull(rest).at(mortar);
  }

  @Override
  public void forEachMass(LinearisedGoal.MassListener listener) {
    if (rest != null) {
      rest.forEachMass(
          (point, opposite, share, source, dipole) -> {
            if (!PointMasses.singular(opposite, dipole)) {
              listener.accept(point, opposite, share, source, dipole);
            }
          });
    }
  }
}
