package org.dualcell.engine.time;

import java.util.Arrays;
import java.util.List;
import org.dualcell.Balance;
import org.dualcell.engine.galerkin.CouplingMatrix;
import org.dualcell.engine.galerkin.ElementBalance;
import org.dualcell.engine.linalg.Dense;

/** Integrates the balance of each improved field over the period. */
final class PeriodBalance {

  private final Elements elements;
  private final List<ElementBalance> balances;

  /** If the cells' terms are affine and constant, they are those of the mean: this integrates u. */
  private final boolean averaged;

  private final double[] integral;

  private PeriodBalance(Elements elements) {
    this.elements = elements;
    balances = elements.group.map(field -> new ElementBalance(elements.model(field)));
    averaged = elements.traits().constantStiffness() && !elements.traits().cellsTimed();
    integral = new double[elements.layout().fields * elements.space.size];
  }

  /** By field, those of a march. */
  static List<Balance> of(Elements elements, ElementMarch march) {
    PeriodBalance sum = new PeriodBalance(elements);
    double[] ends = march.timeline.ends();
    for (int slab = ends.length - 1; slab > 0; slab--) {
      sum.add(march.trajectory.get(slab));
    }
    if (sum.averaged) {
      double length = ends[ends.length - 1] - ends[0];
      sum.addCells(
          length,
          elements.at(
              new State(ends[0], Radau.combine(new double[] {1 / length}, List.of(sum.integral)))));
    }
    return sum.balances.stream().map(ElementBalance::total).toList();
  }

  private void add(Slab slab) {
    SlabSystem system = slab.improved();
    List<State> states = slab.states();
    List<double[]> rates = system.rates(states);
    List<double[]> residuals = system.residuals(states, rates);
    for (int stage = 0; stage < states.size(); stage++) {
      double weight = system.length() * system.stepping().radau.weights[stage];
      List<CouplingMatrix.Solved> fields = elements.at(states.get(stage));
      for (int field = 0; field < fields.size(); field++) {
        CouplingMatrix.Solved own = fields.get(field);
        double[] rate = elements.layout().field(rates.get(stage), field);
        balances
            .get(field)
            .addOutsideCells(
                weight, own.form(), own.u(), elements.layout().field(residuals.get(stage), field));
        balances
            .get(field)
            .addStored(weight * Arrays.stream(rate, 0, elements.space.vertices()).sum());
      }
      if (averaged) {
        Dense.subtract(integral, -weight, states.get(stage).u());
      } else {
        addCells(weight, fields);
      }
    }
  }

  private void addCells(double weight, List<CouplingMatrix.Solved> fields) {
    for (int field = 0; field < fields.size(); field++) {
      balances.get(field).addCells(weight, fields.get(field).form(), fields.get(field).u());
    }
  }
}
