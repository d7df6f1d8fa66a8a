package org.dualcell.engine.goal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.engine.fem.BarycentricPoint;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.galerkin.Nitsche;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.linalg.Operator;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.jspecify.annotations.Nullable;

/**
 * The derivative j'(u) of a quantity: the load of its dual problem, in the weak and in the strong
 * form.
 */
public final class LinearisedGoal {
  public final GoalFunctional functional;
  public final WeakForm form;

  /** Where it is linearised. */
  public final FeFunction u;

  /** Those of the electrodes for u. */
  final double[] potentials;

  private final Grid grid;

  /** By cell, how far the derivative by u reaches; empty if j is linear. */
  private final double[] reaches;

  /** Hears of what a functional takes from single points. */
  @FunctionalInterface
  public interface MassListener {
    /**
     * The factors of the value and of the gradient at a point.
     *
     * @param opposite the corner opposite the facet whose rule has the point; -1 if there is none
     * @param share the point's weight in that rule
     */
    void accept(BarycentricPoint point, int opposite, double share, double source, double[] dipole);
  }

  /** Linearises at a function. */
  public LinearisedGoal(GoalFunctional functional, FeFunction u) {
    this.functional = functional;
    this.u = u;
    form = functional.form;
    grid = form.model.grid;
    potentials = form.potentials(u);
    reaches = new double[functional.linear() ? 0 : grid.cellCount];
    Blocks.forEach(
        grid.tasks,
        reaches.length,
        (from, to) -> {
          PointForm at = form.atPoints(form.space);
          IntStream.range(from, to).forEach(cell -> reaches[cell] = findReach(at, cell));
        });
  }

  private double findReach(PointForm at, int cell) {
    List<Patch> patches = functional.patchesOf(cell);
    Density density = patches.isEmpty() ? functional.inCell(cell) : patches.get(0).density();
    if (density == null) {
      return 0;
    }
    at.load(cell, u);
    return density.reach(at, form.quadrature.rough(cell));
  }

  private double reach(int cell) {
    return reaches.length == 0 ? 0 : reaches[cell];
  }

  /**
   * j'(u; w) for each basis function w of the form's space; if stabilised, for w - delta b.grad w.
   */
  public double[] load(boolean stabilised) {
    double[] load = new double[form.space.size];
    if (functional.bulk != null) {
      grid.assemble((from, to) -> addCells(from, to, stabilised && form.model.convective, load));
    }
    Element element = form.element();
    forEachMass(
        (point, opposite, share, source, dipole) -> {
          element.load(point.cell());
          element.moveTo(point.lambda(), 0);
          element.scatterTested(1, source, dipole, load);
        });
    if (!functional.through.entered().isEmpty()) {
      Nitsche mortar = new Nitsche(form, form.space);
      mortar.sweep(
          u,
          () -> {
            mortar.linearise(true);
            for (int term = Nitsche.ENTERING; term < mortar.terms.length; term++) {
              mortar.addDerivative(functional.counts(mortar, term), term, load);
            }
          });
    }
    List<Operator.RankOne> couplings = couplings();
    for (int electrode = 0; electrode < potentials.length; electrode++) {
      Vectors.combine(
          grid.tasks,
          1,
          load,
          byPotential(electrode) / couplings.get(electrode).pivot(),
          couplings.get(electrode).row());
    }
    return load;
  }

  /** The derivative of j by each basis function of another field, which its integrands read. */
  public double[] loadOn(int field) {
    double[] load = new double[form.space.size];
    GoalPoint at = functional.at(form.element(), potentials);
    for (int cell = 0; functional.bulk != null && cell < grid.cellCount; cell++) {
      Density density = functional.inCell(cell);
      at.element.load(cell, u);
      Rule rule = functional.rule(at.element);
      for (int point = 0; density != null && point < rule.size(); point++) {
        addRates(at, density, field, at.element.simplex.measure * at.moveTo(rule, point), load);
      }
    }
    for (Patch patch : functional.patches) {
      at.element.load(patch.cell(), u);
      for (int point = 0; point < patch.rule().size(); point++) {
        addRates(at, patch.density(), field, at.moveTo(patch, point), load);
      }
    }
    return load;
  }

  private void addRates(GoalPoint at, Density density, int field, double weight, double[] load) {
    double[] bySlope = new double[3];
    Arrays.setAll(
        bySlope,
        axis ->
            axis < grid.dimension ? at.rate(density, PointState.slotOfField(field, 1 + axis)) : 0);
    at.element.scatterTested(
        functional.scale * weight,
        at.rate(density, PointState.slotOfField(field, 0)),
        bySlope,
        load);
  }

  private void addCells(int from, int to, boolean stabilised, double[] load) {
    PointForm law = form.atPoints(form.space);
    GoalPoint at = functional.at(law.element, potentials);
    double[] local = new double[law.element.size];
    double[] bySlope = new double[3];
    double byValue = 0;
    for (int cell = from; cell < to; cell++) {
      Density density = functional.inCell(cell);
      if (density == null) {
        continue;
      }
      law.load(cell, u);
      Arrays.fill(local, 0);
      Rule rule = functional.rule(law.element);
      boolean constant = density.uniform() && (!stabilised || law.material().constantOperator);
      for (int point = 0; point < rule.size(); point++) {
        double weight = functional.scale * law.element.simplex.measure * at.moveTo(rule, point);
        if (point == 0 || !constant) {
          byValue = at.byValue(density, reach(cell));
          double shift =
              stabilised && byValue != 0 && law.material().convective
                  ? byValue * streamlineTime(law)
                  : 0;
          for (int axis = 0; axis < 3; axis++) {
            bySlope[axis] = at.bySlope(density, axis) - shift * law.tangent.transport[axis];
          }
        }
        law.element.addTested(weight, byValue, bySlope, local);
      }
      form.space.scatter(cell, local, load);
    }
  }

  private static double streamlineTime(PointForm law) {
    law.evaluate(Law.Part.OPERATOR);
    law.lineariseTransport();
    return law.streamlineTime();
  }

  private List<Operator.RankOne> couplings() {
    return form.onFacets(form.space, u, potentials).couplings();
  }

  /** The derivative of j by an electrode's potential. */
  private double byPotential(int electrode) {
    GoalPoint at = functional.at(form.element(), potentials);
    double sum = 0;
    for (Patch patch : functional.patches) {
      at.element.load(patch.cell(), u);
      for (int point = 0;
          form.model.electrodes().of(patch.facet()) == electrode && point < patch.rule().size();
          point++) {
        sum += at.moveTo(patch, point) * at.rate(patch.density(), PointState.POTENTIAL);
      }
    }
    return functional.scale * sum;
  }

  /** A solution of the dual problem, with the uniform sink that keeps its mean. */
  public Dual dual(FeFunction z, double sink) {
    List<Operator.RankOne> couplings = couplings();
    double[] own = new double[potentials.length];
    Arrays.setAll(
        own,
        k ->
            (Vectors.dot(couplings.get(k).column(), z.coefficients(), 0, z.space().size)
                    + byPotential(k))
                / couplings.get(k).pivot());
    return new Dual(this, z, sink, own);
  }

  /** Tells of each point of each patch. */
  public void forEachMass(MassListener listener) {
    GoalPoint at = functional.at(form.element(), potentials);
    for (Patch patch : functional.patches) {
      at.element.load(patch.cell(), u);
      for (int point = 0; point < patch.rule().size(); point++) {
        double weight = functional.scale * at.moveTo(patch, point);
        double[] dipole = new double[3];
        Arrays.setAll(dipole, axis -> weight * at.bySlope(patch.density(), axis));
        listener.accept(
            new BarycentricPoint(patch.cell(), at.element.lambda.clone()),
            patch.opposite(),
            patch.rule().weights()[point],
            weight * at.byValue(patch.density(), reach(patch.cell())),
            dipole);
      }
    }
  }

  /** The strong form at the points of an element that has u. */
  public AtPoints at(Element element) {
    return new AtPoints(functional.at(element, potentials));
  }

  /** The densities of j and their derivatives, wherever an element is; each thread has its own. */
  public final class AtPoints {
    private final GoalPoint at;

    private AtPoints(GoalPoint at) {
      this.at = at;
    }

    /** The state that they read. */
    public PointState state() {
      return at.state;
    }

    /** The density of the cell, with the state at the element's point; null if there is none. */
    private @Nullable Density follow() {
      Density density = functional.inCell(at.element.simplex.cell);
      if (density != null) {
        at.state.moveTo(at.element);
      }
      return density;
    }

    /** The integrand over cells. */
    public double value() {
      Density density = follow();
      return density == null ? 0 : functional.scale * at.value(density);
    }

    /** The same for a state that has been changed since; not checked. */
    public double valueAtState() {
      Density density = functional.inCell(at.element.simplex.cell);
      return density == null ? 0 : functional.scale * density.at(at.element, at.state);
    }

    /** How far its derivative by u reaches in the cell. */
    public double reach() {
      return LinearisedGoal.this.reach(at.element.simplex.cell);
    }

    /** Its derivative by an argument. */
    public double rate(int by) {
      Density density = follow();
      return density == null
          ? 0
          : functional.scale
              * (by == PointState.U ? at.byValue(density, reach()) : at.rate(density, by));
    }

    /** The derivative by an argument of what is integrated over the facet opposite a corner. */
    public double rateOnFacet(int opposite, int by) {
      double sum = 0;
      for (Patch patch : functional.patchesOf(at.element.simplex.cell)) {
        if (patch.opposite() == opposite) {
          at.follow(patch);
          sum +=
              patch.share(at.element.simplex)
                  * Vectors.sum(patch.rule().weights())
                  * (by == PointState.U
                      ? at.byValue(patch.density(), reach())
                      : at.rate(patch.density(), by));
        }
      }
      return functional.scale * sum;
    }
  }
}
