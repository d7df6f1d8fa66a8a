package org.dualcell.cli.report;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Course;
import org.dualcell.Estimate;
import org.dualcell.Goal;
import org.dualcell.Mesh;
import org.dualcell.Part;
import org.dualcell.Profile;
import org.dualcell.Quantity;
import org.dualcell.Snapshot;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.TimedGoal;
import org.dualcell.Timing;
import org.dualcell.cli.picture.Places;
import org.jspecify.annotations.Nullable;

/**
 * Where a goal is taken.
 *
 * @param goal its number
 * @param field whose u it takes
 * @param points its one, or the two ends of its line
 * @param exact false for the middle of a part, over which it is taken
 * @param values those of its answers that are values of u
 */
record GoalPlace(int goal, String field, List<double[]> points, boolean exact, double[] values) {

  /** More marks would hide the picture. */
  private static final int MOST = 24;

  /** Those of the first goals that have one. */
  static List<GoalPlace> of(Study study, Snapshot level) {
    return IntStream.range(0, study.targets().size())
        .boxed()
        .flatMap(goal -> of(study, level, goal).stream())
        .limit(MOST)
        .toList();
  }

  private static Optional<GoalPlace> of(Study study, Snapshot level, int index) {
    Goal stated = study.targets().get(index).goal();
    Goal goal = stated instanceof TimedGoal timed ? timed.goal() : stated;
    if (!(goal instanceof Quantity || goal instanceof Profile)) {
      return Optional.empty();
    }
    Quantity whole = goal.quantities().get(0);
    Quantity quantity = whole.plain();
    String field =
        whole instanceof Quantity.OfField own ? own.field() : study.problem().name().orElse("u");
    List<Double> at =
        quantity instanceof Quantity.Point point ? point.at() : level.analyses().get(index).place();
    if (at.isEmpty()) {
      return middle(level, field, quantity)
          .map(middle -> new GoalPlace(index, field, List.of(middle), false, new double[0]));
    }
    boolean ofValue =
        !(quantity instanceof Quantity.Point point && point.axis() != Quantity.Point.VALUE)
            && !(stated instanceof TimedGoal timed
                && List.of(Timing.Kind.INTEGRAL, Timing.Kind.REACHES)
                    .contains(timed.timing().kind()));
    return Optional.of(
        new GoalPlace(
            index,
            field,
            (goal instanceof Profile line ? Stream.of(line.before().get(0), at) : Stream.of(at))
                .map(GoalPlace::padded)
                .toList(),
            true,
            ofValue ? answers(level.level().goals().get(index)) : new double[0]));
  }

  static double[] padded(List<Double> point) {
    return Arrays.copyOf(point.stream().mapToDouble(Double::doubleValue).toArray(), 3);
  }

  private static double[] answers(Estimate goal) {
    return Stream.of(
            DoubleStream.of(goal.answer()),
            goal.profile().stream().mapToDouble(entry -> Wording.answer(goal, entry)),
            goal.course().map(Course::series).orElse(List.of()).stream()
                .mapToDouble(
                    entry ->
                        goal.target() == TargetValue.VALUE ? entry.value() : entry.corrected()))
        .flatMapToDouble(values -> values)
        .toArray();
  }

  /** That of the part which a quantity is taken over, unless this is the whole domain. */
  private static Optional<double[]> middle(Snapshot level, String field, Quantity quantity) {
    Mesh mesh = level.mesh();
    if (quantity instanceof Quantity.Integral integral && !integral.onBoundary()) {
      List<Integer> tags = tags(mesh.regions(), integral.part());
      return middle(
          IntStream.range(0, tags.isEmpty() ? 0 : mesh.cellCount())
              .filter(cell -> mesh.cellTags(cell).stream().anyMatch(tags::contains))
              .toArray(),
          cell -> Places.ofCell(mesh, cell),
          mesh::measure);
    }
    String part =
        quantity instanceof Quantity.Flux flux
            ? flux.part()
            : quantity instanceof Quantity.Crossing crossing
                ? crossing.part()
                : quantity instanceof Quantity.Integral integral ? integral.part() : null;
    List<Integer> tags = tags(mesh.boundaries(), part);
    List<String> entries = level.conditions().getOrDefault(field, List.of());
    return middle(
        IntStream.range(0, mesh.facetCount())
            .filter(
                facet ->
                    (facet < entries.size() && entries.get(facet).equals(part))
                        || mesh.facetTags(facet).stream().anyMatch(tags::contains))
            .toArray(),
        facet -> Places.ofFacet(mesh, facet),
        mesh::facetMeasure);
  }

  /** The place of that item which is nearest to the centre of all. */
  private static Optional<double[]> middle(
      int[] items, IntFunction<double[]> places, IntToDoubleFunction measures) {
    double total = Arrays.stream(items).mapToDouble(measures).sum();
    double[] centre = new double[3];
    for (int item : items) {
      double[] place = places.apply(item);
      Arrays.setAll(
          centre, axis -> centre[axis] + place[axis] * measures.applyAsDouble(item) / total);
    }
    return items.length == 0
        ? Optional.empty()
        : Optional.of(
            places.apply(items[Places.nearest(items.length, k -> places.apply(items[k]), centre)]));
  }

  /** Those of the parts that a label names. */
  static List<Integer> tags(List<Part> parts, @Nullable String label) {
    return parts.stream()
        .filter(part -> part.name().equals(label) || Integer.toString(part.tag()).equals(label))
        .map(Part::tag)
        .toList();
  }

  /** Its point, or the middle of its line. */
  double[] middle() {
    double[] last = points.get(points.size() - 1);
    return IntStream.range(0, 3)
        .mapToDouble(axis -> (points.get(0)[axis] + last[axis]) / 2)
        .toArray();
  }
}
