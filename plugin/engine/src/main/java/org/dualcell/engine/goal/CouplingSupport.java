package org.dualcell.engine.goal;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.dualcell.engine.fem.Basis;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.scheme.FluxBalance;

/**
 * What a field does to a quantity through one equation that reads it: the functional of g0 v + g .
 * grad v for v less the improved field, whose factors are the derivatives of that equation's {@link
 * LagrangianDensity}. In cells they are projected onto the space's polynomials once, which keeps
 * every moment that a test function can see.
 */
public final class CouplingSupport extends GoalSupport {
  /** The place of the equation that reads. */
  public final int place;

  /** What the improved field gains over the scheme's. */
  public final double effect;

  private final int field;
  private final Dual reader;
  private final WeakForm upstream;

  /** The integrals for the improved field. */
  private final double level;

  private final Grid grid;
  private final int size;

  /** How many of v and its derivatives are read. */
  private final int arguments;

  /** By cell, argument and basis function. */
  private final double[] factors;

  private final Map<Basis, double[][]> inverseMasses = new ConcurrentHashMap<>();

  /**
   * For a field, and the equation at a place.
   *
   * @param upstream the field's form
   * @param reader the quantity's dual in the equation
   */
  public CouplingSupport(
      EquationGraph graph,
      int field,
      WeakForm upstream,
      FeFunction improved,
      int place,
      Dual reader) {
    super("goal");
    this.field = field;
    this.upstream = upstream;
    this.place = place;
    this.reader = reader;
    grid = upstream.model.grid;
    size = upstream.space.perCell;
    arguments = graph.readsGradient(field) ? grid.corners : 1;
    factors = new double[grid.cellCount * arguments * size];
    Blocks.forEach(
        grid.tasks, grid.cellCount, upstream.block(), (from, to) -> project(improved, from, to));
    GoalFunctional integrals = functional(upstream, 0);
    level = integrals.integrate(improved);
    effect = level - integrals.integrate(upstream.solution);
  }

  private void project(FeFunction improved, int from, int to) {
    Rule centroid = Rule.single(1, Rule.centroid(grid.dimension, -1));
    LagrangianDensity density = new LagrangianDensity(reader);
    Element element = density.weight;
    for (int cell = from; cell < to; cell++) {
      if (!LagrangianDensity.coupled(reader, cell)) {
        continue;
      }
      density.load(cell);
      // The rate at a threshold is spread over the cells within reach of it.
      density.moveTo(centroid, 0);
      double reach = grid.spread(improved.coefficients(), cell);
      double atThreshold =
          reach > 0 ? density.leap(PointState.slotOfField(field, 0), reach) / (2 * reach) : 0;
      double[][] moments = new double[arguments][size];
      Rule rule = reader.goal().form.quadrature.cell(cell, false);
      for (int point = 0; point < rule.size(); point++) {
        density.moveTo(rule, point);
        for (int argument = 0; argument < arguments; argument++) {
          double rate =
              rule.weights()[point]
                  * (density.rate(PointState.slotOfField(field, argument))
                      + (argument == 0 ? atThreshold : 0));
          for (int k = 0; k < size; k++) {
            moments[argument][k] += rate * element.basisValue(k);
          }
        }
      }
      double[][] inverse =
          inverseMasses.computeIfAbsent(element.basis(), basis -> inverseMass(element));
      for (int k = 0; k < arguments * size; k++) {
        factors[cell * arguments * size + k] +=
            Vectors.dot(inverse[k % size], moments[k / size], 0, size);
      }
    }
  }

  private double[][] inverseMass(Element element) {
    double[][] mass = new double[size][size];
    Rule rule = upstream.quadrature.standard();
    for (int point = 0; point < rule.size(); point++) {
      element.moveTo(rule, point);
      for (int k = 0; k < size * size; k++) {
        mass[k / size][k % size] +=
            rule.weights()[point] * element.basisValue(k / size) * element.basisValue(k % size);
      }
    }
    Dense.invert(mass);
    return mass;
  }

  /** g0 v + g . grad v, given the factor of each argument. */
  private abstract class Linear implements Density {
    abstract double factor(Element element, int argument);

    @Override
    public double at(Element element, PointState state) {
      double sum = 0;
      for (int argument = 0; argument < arguments; argument++) {
        sum +=
            factor(element, argument)
                * (argument == 0 ? state.argument : state.gradient[argument - 1]);
      }
      return sum;
    }

    @Override
    public double rate(Element element, PointState state, int by) {
      return by < arguments ? factor(element, by) : 0;
    }

    @Override
    public boolean affine() {
      return true;
    }

    @Override
    public boolean readsGradient() {
      return arguments > 1;
    }
  }

  private final class InCells extends Linear {
    @Override
    double factor(Element element, int argument) {
      double[] jets = element.jets();
      double sum = 0;
      for (int k = 0,
              at = (element.simplex.cell * arguments + argument) * size,
              jet = element.firstJet();
          k < size;
          k++, jet += Basis.JET) {
        sum += factors[at + k] * jets[jet];
      }
      return sum;
    }
  }

  /** All facets share the density, so only one thread may evaluate them. */
  private final class OnFacet extends Linear {
    private final int facet;
    private final LagrangianDensity density;

    OnFacet(int facet, LagrangianDensity density) {
      this.facet = facet;
      this.density = density;
    }

    @Override
    double factor(Element element, int argument) {
      return density.rateOnFacet(facet, element.lambda, PointState.slotOfField(field, argument));
    }
  }

  @Override
  public GoalFunctional functional(WeakForm form, FluxBalance fluxBalance) {
    return functional(form, -level);
  }

  private GoalFunctional functional(WeakForm form, double constant) {
    LagrangianDensity density = new LagrangianDensity(reader);
    List<Patch> patches =
        IntStream.range(0, grid.mesh.facetCount())
            .filter(facet -> LagrangianDensity.coupledOn(reader, facet))
            // An inner facet's other cell has the other half of an integral over it.
            .mapToObj(
                facet ->
                    Patch.over(
                        grid,
                        facet,
                        reader.goal().form.quadrature.facet(facet),
                        facet < grid.mesh.boundaryFacetCount() ? 1 : 2,
                        new OnFacet(facet, density)))
            .toList();
    BitSet coupled = new BitSet();
    IntStream.range(0, grid.cellCount)
        .filter(cell -> LagrangianDensity.coupled(reader, cell))
        .forEach(coupled::set);
    Density inCells = new InCells();
    return new GoalFunctional(
        form,
        subject,
        new Bulk(coupled::get, cell -> inCells),
        patches,
        new GoalFunctional.Through(new double[0], new BitSet(), constant),
        false);
  }
}
