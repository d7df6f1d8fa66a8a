package org.dualcell.engine.goal;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.dualcell.engine.fem.Basis;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.scheme.FluxBalance;

/**
 * What an upstream field does to a quantity downstream: the linear functional of g0 v + g . grad v,
 * whose factors are the derivatives of the {@link LagrangianDensity} of each equation that reads
 * it. In cells they are projected onto the space's polynomials once, which keeps every moment that
 * a test function can see.
 */
public final class CouplingSupport extends GoalSupport {
  private final int field;
  private final List<Dual> readers;
  private final WeakForm upstream;
  private final Grid grid;
  private final int size;

  /** How many of v and its derivatives are read. */
  private final int arguments;

  /** By cell, argument and basis function. */
  private final double[] factors;

  private final Map<Basis, double[][]> inverseMasses = new ConcurrentHashMap<>();

  /**
   * For the field of an upstream form.
   *
   * @param readsGradient false if only its value is read
   * @param readers the quantity's dual in each equation that depends on it
   */
  public CouplingSupport(int field, WeakForm upstream, boolean readsGradient, List<Dual> readers) {
    super("goal");
    this.field = field;
    this.upstream = upstream;
    this.readers = readers;
    grid = upstream.model.grid;
    size = upstream.space.perCell;
    arguments = readsGradient ? grid.corners : 1;
    factors = new double[grid.cellCount * arguments * size];
    for (Dual reader : readers) {
      Blocks.forEach(
          grid.tasks, grid.cellCount, upstream.block(), (from, to) -> project(reader, from, to));
    }
  }

  private void project(Dual reader, int from, int to) {
    LagrangianDensity density = new LagrangianDensity(reader);
    Element element = density.weight;
    for (int cell = from; cell < to; cell++) {
      if (!LagrangianDensity.coupled(reader, cell)) {
        continue;
      }
      density.load(cell);
      double[][] moments = new double[arguments][size];
      Rule rule = reader.goal().form.quadrature.cell(cell, false);
      for (int point = 0; point < rule.size(); point++) {
        density.moveTo(rule, point);
        for (int argument = 0; argument < arguments; argument++) {
          double rate =
              rule.weights()[point] * density.rate(PointState.slotOfField(field, argument));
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

  /** All facets share the densities, so only one thread may evaluate them. */
  private final class OnFacet extends Linear {
    private final int facet;
    private final List<LagrangianDensity> densities;

    OnFacet(int facet, List<LagrangianDensity> densities) {
      this.facet = facet;
      this.densities = densities;
    }

    @Override
    double factor(Element element, int argument) {
      return densities.stream()
          .mapToDouble(
              density ->
                  density.rateOnFacet(
                      facet, element.lambda, PointState.slotOfField(field, argument)))
          .sum();
    }
  }

  @Override
  public GoalFunctional functional(WeakForm form, FluxBalance fluxBalance) {
    List<LagrangianDensity> densities = readers.stream().map(LagrangianDensity::new).toList();
    List<Patch> patches =
        IntStream.range(0, grid.mesh.facetCount())
            .filter(
                facet ->
                    readers.stream().anyMatch(reader -> LagrangianDensity.coupledOn(reader, facet)))
            // An inner facet's other cell has the other half of an integral over it.
            .mapToObj(
                facet ->
                    Patch.over(
                        grid,
                        facet,
                        readers.get(0).goal().form.quadrature.facet(facet),
                        facet < grid.mesh.boundaryFacetCount() ? 1 : 2,
                        new OnFacet(facet, densities)))
            .toList();
    BitSet coupled = new BitSet();
    IntStream.range(0, grid.cellCount)
        .filter(
            cell -> readers.stream().anyMatch(reader -> LagrangianDensity.coupled(reader, cell)))
        .forEach(coupled::set);
    Density inCells = new InCells();
    return new GoalFunctional(
        form,
        subject,
        new Bulk(coupled::get, cell -> inCells),
        patches,
        GoalFunctional.Through.NOTHING,
        false);
  }

  /** It is a part of another quantity, whose scheme it does not enter. */
  @Override
  public double value(WeakForm straight, FluxBalance fluxBalance, double integrals, boolean same) {
    return integrals;
  }
}
