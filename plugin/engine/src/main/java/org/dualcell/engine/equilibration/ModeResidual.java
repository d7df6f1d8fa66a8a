package org.dualcell.engine.equilibration;

import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.galerkin.FacetForm;
import org.dualcell.engine.galerkin.Nitsche;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.Electrodes;
import org.dualcell.spi.Tasks;

/**
 * That of a function which solves the linearised equation, or its adjoint, for a source alone.
 *
 * @param source a linear function
 * @param sink the uniform one that keeps the mean
 */
public record ModeResidual(
    WeakForm form, FeFunction source, double sink, FeFunction function, boolean adjoint)
    implements Residual {
  @Override
  public Densities at(PointForm law) {
    Element own = form.element();
    Electrodes electrodes = form.model.electrodes();
    double[] potentials = form.potentials(function);
    Vectors.combine(
        Tasks.SERIAL,
        1,
        potentials,
        -1,
        form.potentials(form.model.grid.linear(new double[form.model.grid.vertexCount])));
    return new Densities() {
      @Override
      public void load(int cell) {
        own.load(cell, function);
      }

      @Override
      public double inCell(Rule rule, int point, double[] flux) {
        own.moveTo(rule, point);
        return own.linear(source)
            - sink
            + (adjoint
                ? law.tangent.applyAdjoint(own.value, own.gradient, flux)
                : law.tangent.apply(own.value, own.gradient, flux));
      }

      @Override
      public double onFacet(FacetForm condition, int facet) {
        own.moveTo(law.element.lambda, 0);
        return form.model.boundary(facet).fixed()
            ? 0
            : condition.transfer() * (electrodes.pick(potentials, facet) - own.value);
      }
    };
  }

  @Override
  public Coupling at(Nitsche mortar) {
    return new Coupling() {
      @Override
      public double onSide(int side) {
        double[] traces = mortar.traces(function);
        return (adjoint
                ? mortar.adjoint(traces, 2 * side)
                : Vectors.dot(traces, mortar.slopes[2 * side], 0, traces.length))
            - mortar.sourceDecay(side) * traces[2 * side];
      }

      @Override
      public double defect() {
        return 0;
      }
    };
  }
}
