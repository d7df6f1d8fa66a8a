package org.dualcell.engine.goal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dualcell.Goal;
import org.dualcell.InputException;
import org.dualcell.Quantity;
import org.dualcell.engine.fem.BarycentricPoint;
import org.dualcell.engine.fem.CellMaps;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.Model;

/** Where some probes lie on one level. */
public final class Sites {

  private final Quantity.Probes probes;
  private final Model model;
  private final String subject;

  /** By probe, the number of its place; those at several times share one. */
  private final int[] numbers;

  private final List<BarycentricPoint.Located> places;

  /**
   * Finds them.
   *
   * @throws InputException if one has no value
   */
  public Sites(Quantity.Probes probes, String goal, Model model) {
    this.probes = probes;
    this.model = model;
    subject = "goal." + goal;
    Map<List<Double>, Integer> distinct = new LinkedHashMap<>();
    numbers =
        probes.probes().stream()
            .mapToInt(probe -> distinct.computeIfAbsent(probe.at(), at -> distinct.size()))
            .toArray();
    try {
      places =
          BarycentricPoint.findAll(model.grid, model.maps, List.copyOf(distinct.keySet()), subject);
    } catch (InputException somewhere) {
      for (int k = 0; k < numbers.length; k++) {
        BarycentricPoint.find(
            model.grid, model.maps, probes.probes().get(k).at(), subject + "." + k);
      }
      throw somewhere;
    }
    for (int k = 0; !model.mortars.isEmpty() && k < numbers.length; k++) {
      PointSupport.requireOneSide(places.get(numbers[k]), model, subject + "." + k);
    }
  }

  /** The probes that a goal is, if it is some. */
  public static Optional<Quantity.Probes> probesOf(Goal goal) {
    return goal instanceof Quantity quantity && quantity.plain() instanceof Quantity.Probes probes
        ? Optional.of(probes)
        : Optional.empty();
  }

  /** The number of a probe's place. */
  public int placeOf(int probe) {
    return numbers[probe];
  }

  /** A function at each place: on the curved cells, or on the straight ones. */
  public double[] atPlaces(FeFunction u, boolean mapped) {
    Element element = new Element(model.grid, u.space(), mapped ? model.maps : CellMaps.NONE);
    double[] values = new double[places.size()];
    for (int k = 0; k < values.length; k++) {
      BarycentricPoint point = (mapped ? places.get(k).curved() : places.get(k).straight()).get(0);
      element.load(point.cell(), u);
      element.moveTo(point.lambda(), 0);
      values[k] = element.value;
    }
    return values;
  }

  /** An improved solution at each probe. */
  public double[] atProbes(FeFunction u) {
    return Vectors.gather(atPlaces(u, true), numbers);
  }

  /** Where their sum is measured, as if all had one time. */
  GoalSupport support() {
    double[] weights = new double[places.size()];
    for (int k = 0; k < numbers.length; k++) {
      weights[numbers[k]] += probes.probes().get(k).weight();
    }
    return new PointSupport(places, weights, Quantity.Point.VALUE, subject, Optional.empty());
  }
}
