package org.dualcell.engine.adapt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.Run;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.TimedGoal;
import org.dualcell.engine.estimate.Responses;
import org.dualcell.engine.problem.Axis;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.time.GoalParts;

/** Asks a level's {@link Responses} about studies that differ slightly from the run's. */
final class Variants {
  /**
   * A parameter is stepped by this share of itself: the differences' error is its square, and
   * rounding is far below.
   */
  private static final double STEP = 1e-5;

  private final Study study;
  private final Mesh first;
  private final EquationGraph graph;

  /** Takes the first mesh, cut open along any interfaces. */
  Variants(Study study, EquationGraph graph, Mesh first) {
    this.study = study;
    this.first = first;
    this.graph = graph;
  }

  /** As {@link Run#responses}. */
  List<double[]> changes(
      Function<List<Responses.Variant>, List<double[]>> responses, List<Study> variants) {
    return responses.apply(variants.stream().map(this::bind).toList());
  }

  private Responses.Variant bind(Study variant) {
    if (!sameMesh(variant.mesh(), study.mesh())
        || !variant.get(Setting.TIME).equals(study.get(Setting.TIME))
        || !Axis.revolution(variant).equals(Axis.revolution(study))) {
      throw new InputException(
          "sensitivity",
          "a variant has another mesh, axis or period than the run's study, and responses hold only"
              + " for changes of the data; build it on study.mesh(), or solve it by itself");
    }
    if (!kindsOfGoals(variant).equals(kindsOfGoals(study))) {
      throw new InputException(
          "sensitivity",
          "a variant has other goals than the run's study; give it the same kinds, in the same"
              + " order");
    }
    List<EquationGraph.Node> nodes =
        graph
            .restated(variant)
            .orElseThrow(
                () ->
                    new InputException(
                        "sensitivity",
                        "this change parts an upstream case that two equations share; change it for"
                            + " both alike"));
    return new Responses.Variant(
        new Binder(variant, nodes).bind(first, warning -> {}), variant.targets());
  }

  private static boolean sameMesh(Mesh one, Mesh other) {
    return one == other
        || (Arrays.equals(one.coordinates(), other.coordinates())
            && Arrays.equals(one.cells(), other.cells())
            && one.facetCount() == other.facetCount()
            && IntStream.range(0, one.cellCount())
                .allMatch(cell -> one.cellTags(cell).equals(other.cellTags(cell)))
            && IntStream.range(0, one.facetCount())
                .allMatch(facet -> one.facetTags(facet).equals(other.facetTags(facet))));
  }

  private List<List<String>> kindsOfGoals(Study study) {
    return new GoalParts(study.targets())
        .all.stream()
            .map(
                target ->
                    target.goal().quantities().stream()
                        .map(
                            quantity ->
                                quantity.plain().getClass().getName()
                                    + graph.placeOf(quantity, target)
                                    + (target.goal() instanceof TimedGoal timed
                                        ? timed.timing()
                                        : ""))
                        .toList())
            .toList();
  }

  /** As {@link Run#sensitivities}. */
  List<Map<String, Double>> sensitivities(
      Function<List<Responses.Variant>, List<double[]>> responses) {
    List<Study> stepped = new ArrayList<>();
    study
        .parameters()
        .forEach(
            (name, value) -> {
              stepped.add(study.parameter(name, value + step(value)));
              stepped.add(study.parameter(name, value - step(value)));
            });
    List<double[]> changes = changes(responses, stepped);
    return IntStream.range(0, study.targets().size())
        .mapToObj(
            goal -> {
              Map<String, Double> rates = new LinkedHashMap<>();
              study
                  .parameters()
                  .forEach(
                      (name, value) -> {
                        double above = changes.get(2 * rates.size())[goal];
                        double below = changes.get(2 * rates.size() + 1)[goal];
                        // At the end of its range, as a reaction is at 0, a parameter has one side
                        // only.
                        rates.put(
                            name,
                            (Double.isNaN(above)
                                    ? -below
                                    : Double.isNaN(below) ? above : (above - below) / 2)
                                / step(value));
                      });
              return Collections.unmodifiableMap(rates);
            })
        .toList();
  }

  private static double step(double value) {
    return STEP * (value == 0 ? 1 : Math.abs(value));
  }
}
