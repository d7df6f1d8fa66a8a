package org.dualcell.engine.goal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Integrand;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.geometry.Basis;
import org.dualcell.engine.geometry.Cursor;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.physics.CoefficientTerm;
import org.dualcell.engine.physics.UpstreamField;
import org.dualcell.engine.scheme.FluxBalance;
import org.dualcell.spi.Tasks;
import org.jspecify.annotations.Nullable;

/**
 * What an upstream field does to a quantity downstream: the linear functional of g0 v + g . grad v,
 * whose factors are the derivatives of the {@link Dependent}s' Lagrangians. In cells they are
 * projected onto the space's polynomials once, which keeps every moment that a test function can
 * see.
 */
public final class CouplingSupport extends GoalSupport {
  private final UpstreamField field;
  private final List<Dependent> dependents;
  private final WeakForm upstream;
  private final Grid grid;
  private final int size;

  /** The steps of differences by v and by each derivative; 0 for one that is not read. */
  private final double[] steps;

  /** By cell, argument and basis function. */
  private final double[] factors;

  private final Map<Basis, double[][]> inverseMasses = new ConcurrentHashMap<>();
  private final Map<Thread, Evaluator> evaluators = new ConcurrentHashMap<>();

  /**
   * For the field of an upstream form.
   *
   * @param readsGradient false if only its value is read
   */
  public CouplingSupport(
      UpstreamField field, WeakForm upstream, boolean readsGradient, List<Dependent> dependents) {
    super("goal");
    this.field = field;
    this.upstream = upstream;
    this.dependents = dependents;
    grid = upstream.model.grid;
    size = upstream.space.perCell;
    double step = upstream.step;
    steps = new double[readsGradient ? grid.corners : 1];
    Arrays.setAll(steps, argument -> argument == 0 ? step : step / grid.extent());
    factors = new double[grid.cellCount * steps.length * size];
    for (Dependent dependent : dependents) {
      Blocks.forEach(
          grid.tasks, grid.cellCount, upstream.block(), (from, to) -> project(dependent, from, to));
    }
  }

  /** The derivatives of a density by the field's value and gradient. */
  private void differentiate(DoubleSupplier density, double[] derivatives) {
    UpstreamField.Reader reader = field.reader();
    double centre = density.getAsDouble();
    for (int argument = 0; argument < steps.length; argument++) {
      derivatives[argument] = 0;
      for (double step : new double[] {steps[argument], -steps[argument]}) {
        try {
          reader.shift(argument, step);
          derivatives[argument] = (density.getAsDouble() - centre) / step;
          break;
        } catch (InputException outOfRange) {
          // At the edge of a law's range, the other side serves.
        } finally {
          reader.shift(argument, 0);
        }
      }
    }
  }

  private void project(Dependent dependent, int from, int to) {
    Dependent.Density density = dependent.new Density();
    double[] derivatives = new double[steps.length];
    for (int cell = from; cell < to; cell++) {
      if (!dependent.coupled(cell)) {
        continue;
      }
      density.load(cell);
      double[][] moments = new double[steps.length][size];
      Rule rule = dependent.form().quadrature.cell(cell, false);
      for (int point = 0; point < rule.size(); point++) {
        density.moveTo(rule, point);
        differentiate(density::inCell, derivatives);
        for (int k = 0; k < size; k++) {
          double tested = rule.weights()[point] * density.element.basisValue(k);
          for (int argument = 0; argument < steps.length; argument++) {
            moments[argument][k] += tested * derivatives[argument];
          }
        }
      }
      double[][] inverse =
          inverseMasses.computeIfAbsent(
              density.element.basis(), basis -> inverseMass(density.element));
      for (int k = 0; k < steps.length * size; k++) {
        factors[cell * steps.length * size + k] +=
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

  /**
   * The integrand in a cell or on a facet, for one thread. It finds its point by the grid's cursor.
   */
  private final class Evaluator implements Integrand {
    private final Cursor cursor = Objects.requireNonNull(grid.cursor());
    private final Element basis = upstream.element().untracked();
    private final List<Dependent.Density> densities =
        dependents.stream().map(dependent -> dependent.new Density()).toList();
    private final double[] known = new double[4];
    private long moves = -1;
    private int facet = -1;
    private @Nullable Element caller;

    Evaluator on(int item, @Nullable Element element) {
      moves = item == facet ? moves : -1;
      facet = item;
      caller = element;
      return this;
    }

    @Override
    public double at(double x, double y, double z, double u, double ux, double uy, double uz) {
      if (moves != cursor.moves()) {
        if (caller == null) {
          inCell(x, y, z);
        } else {
          onFacet(caller);
        }
        moves = cursor.moves();
      }
      return known[0] * u + known[1] * ux + known[2] * uy + known[3] * uz;
    }

    private void inCell(double x, double y, double z) {
      cursor.lead(basis, upstream.solution, x, y, z);
      double[] jets = basis.jets();
      for (int argument = 0, at = basis.simplex.cell * steps.length * size;
          argument < steps.length;
          argument++) {
        known[argument] = 0;
        for (int k = 0, jet = basis.firstJet(); k < size; k++, jet += Basis.JET) {
          known[argument] += factors[at++] * jets[jet];
        }
      }
    }

    private void onFacet(Element element) {
      Rule point = Rule.single(1, element.lambda);
      double[] derivatives = new double[steps.length];
      Arrays.fill(known, 0);
      for (Dependent.Density density : densities) {
        density.load(element.simplex.cell);
        density.moveTo(point, 0);
        density.takeReaction(grid.mesh.facetCorner(facet));
        differentiate(() -> density.onFacet(facet), derivatives);
        Vectors.combine(Tasks.SERIAL, 1, known, 1, derivatives);
      }
    }

    @Override
    public boolean linear() {
      return true;
    }

    @Override
    public boolean dependsOnGradient() {
      return steps.length > 1;
    }
  }

  private Evaluator evaluator() {
    return evaluators.computeIfAbsent(Thread.currentThread(), thread -> new Evaluator());
  }

  private boolean coupled(int facet) {
    return dependents.stream()
        .anyMatch(
            dependent ->
                dependent
                        .functional()
                        .readsInputs(grid.facetCell(facet), grid.mesh.facetCorner(facet))
                    || (facet < grid.mesh.boundaryFacetCount()
                        && dependent.form().model.wall(facet).laws().stream()
                            .anyMatch(CoefficientTerm::coupled)));
  }

  @Override
  public GoalFunctional functional(WeakForm form, FluxBalance fluxBalance) {
    List<GoalFunctional.Patch> patches =
        IntStream.range(0, grid.mesh.facetCount())
            .filter(this::coupled)
            .mapToObj(
                facet ->
                    new GoalFunctional.Patch(
                        grid.facetCell(facet),
                        grid.mesh.facetCorner(facet),
                        dependents.get(0).form().quadrature.facet(facet),
                        // An inner facet's other cell has the other half of an integral over it.
                        grid.mesh.facetMeasure(facet)
                            * (facet < grid.mesh.boundaryFacetCount() ? 1 : 2),
                        element -> evaluator().on(facet, element)))
            .toList();
    GoalFunctional.Bulk bulk =
        new GoalFunctional.Bulk(
            cell -> dependents.stream().anyMatch(dependent -> dependent.coupled(cell)),
            evaluator(),
            cell -> evaluator().on(-1, null));
    return new GoalFunctional(
        form, subject, bulk, patches, new double[0], OptionalDouble.empty(), false);
  }
}
