package org.dualcell.engine.adapt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.Estimate;
import org.dualcell.Field;
import org.dualcell.Goal;
import org.dualcell.Indicators;
import org.dualcell.Integrand;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.Metric;
import org.dualcell.Problem;
import org.dualcell.Proof;
import org.dualcell.Result;
import org.dualcell.Run;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Tolerance;
import org.dualcell.engine.Boxes;
import org.dualcell.spi.MarkingStrategy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Marks with directions, and estimates on the cells that they make. */
class DirectionsTest {
  private static final Goal TOTAL = Goal.integral(Integrand.solution());

  /** u = exp(-x / thickness), whose integral is the thickness. */
  private static Study skin(Mesh mesh, double thickness, Tolerance tolerance) {
    return Study.of(
            mesh,
            Problem.of(Equation.create().diffusion(thickness * thickness).reaction(1))
                .boundary("left", Condition.value(1))
                .boundary(Problem.DEFAULT, Condition.flux(0)))
        .with(Setting.TARGET, TargetValue.CORRECTED)
        .goal("j", TOTAL, tolerance);
  }

  private static void assertFillsTheBox(Mesh mesh) {
    assertThat(mesh.measure()).isCloseTo(1, within(1e-12));
    // A crack or an overlap would add to the boundary.
    assertThat(IntStream.range(0, mesh.boundaryFacetCount()).mapToDouble(mesh::facetMeasure).sum())
        .isCloseTo(2 * mesh.dimension(), within(1e-12));
  }

  /** So many halvings for each facet at which a coordinate is 0. */
  private static Map<List<Integer>, Integer> sidesAt(Mesh mesh, int axis, int halvings) {
    Map<List<Integer>, Integer> wall = new HashMap<>();
    for (int facet = 0; facet < mesh.boundaryFacetCount(); facet++) {
      int own = facet;
      List<Integer> vertices =
          IntStream.range(0, mesh.dimension()).mapToObj(k -> mesh.facetVertex(own, k)).toList();
      if (vertices.stream().allMatch(vertex -> mesh.coordinate(vertex, axis) == 0)) {
        wall.put(vertices, halvings);
      }
    }
    return wall;
  }

  /** A prism has three cells; the rim of the wall needs some more. */
  @Property(tries = 4, seed = "5")
  void theRingsOfAWallArePrismsCallAfterCall(@ForAll long seed) {
    Run run = skin(Boxes.shaken(3, 6, 0.2, seed), 1, Tolerance.NONE).start();
    for (int call = 0; call < 3; call++) {
      Map<List<Integer>, Integer> wall = sidesAt(run.mesh(), 0, 4);
      int before = run.mesh().cellCount();
      run.refine(Marks.of().withLayers(wall));
      assertFillsTheBox(run.mesh());
      assertThat(run.mesh().cellCount() - before).isLessThan(4 * 5 * wall.size());
    }
  }

  @Property(tries = 6, seed = "7")
  void ringsOfWallsThatMeetLeaveAConformingMesh(@ForAll long seed) {
    Random random = new Random(seed);
    Run run = skin(Boxes.shaken(3, 2, 0.3, seed), 1, Tolerance.NONE).start();
    for (int call = 0; call < 4; call++) {
      Map<List<Integer>, Integer> wall = sidesAt(run.mesh(), call % 2, 1);
      wall.keySet().removeIf(side -> random.nextInt(5) == 0);
      wall.replaceAll((side, halvings) -> 1 + random.nextInt(5));
      run.refine(Marks.of().withLayers(wall));
      assertFillsTheBox(run.mesh());
    }
  }

  @Property(tries = 8, seed = "11")
  void anyMetricLeavesAConformingMesh(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 3) int dimension) {
    Random random = new Random(seed);
    Run run = skin(Boxes.shaken(dimension, 2, 0.2, seed), 1, Tolerance.NONE).start();
    double[] normal = random.doubles(dimension, -1, 1).toArray();
    for (int round = 0; round < 5 - dimension; round++) {
      int before = run.mesh().cellCount();
      run.refine(
          Marks.of(Metric.across(run.mesh(), cell -> random.nextDouble(2, 4), cell -> normal)));
      assertFillsTheBox(run.mesh());
      assertThat(run.mesh().cellCount()).isBetween(before + 1, 10 * before);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void ringsAtAWallResolveItsLayerAndAreNotPunished(int dimension) {
    Mesh box = Boxes.regular(dimension, 2);
    Run run = skin(box, 1e-4, Tolerance.NONE).with(Setting.DEGREE, 4).start();
    run.refine(Marks.of().withLayers(sidesAt(run.mesh(), 0, 13)));
    assertFillsTheBox(run.mesh());
    assertThat(run.mesh().cellCount())
        .isLessThanOrEqualTo(box.cellCount() * (2 + 13 * dimension) / 2);

    Estimate goal = run.estimate(run.solve()).level().goals().get(0);
    assertThat(goal.corrected()).isCloseTo(1e-4, within(goal.uncertainty()));
    assertThat(goal.uncertainty()).isLessThan(1e-8);
  }

  /** The flow makes the bar rest on strong residuals. */
  @ParameterizedTest
  @ValueSource(ints = {1, 8, 64, 512})
  void theBarStaysSharpOnAUsersThinCells(int aspect) {
    Mesh box = Boxes.regular(2, 12);
    double[] coordinates = box.coordinates().clone();
    Arrays.setAll(coordinates, k -> coordinates[k] * (k % 2 == 0 ? aspect : 1));
    Field wave = (x, y, z) -> Math.cos(Math.PI * y);
    Estimate goal =
        Study.of(
                Mesh.builder(2, coordinates, box.cells()).build(),
                Problem.of(Equation.create().velocity(1e-3, 0).reaction(1).source(wave))
                    .boundary(Problem.DEFAULT, Condition.flux(0)))
            .with(Setting.TARGET, TargetValue.CORRECTED)
            .goal("j", Goal.integral(Integrand.weighted(wave)), Tolerance.NONE)
            .solve()
            .goal("j");
    double truth = aspect / (2 * (1 + Math.PI * Math.PI));
    assertThat(goal.uncertainty() / Math.abs(goal.corrected() - truth)).isBetween(1.0, 200.0);
  }

  /** The resistances of the west, the contact and the skin lie in series. */
  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4})
  void theBarCoversASkinBehindAContactThatTheCellsMiss(int degree) {
    Problem problem =
        Problem.of(Equation.create())
            .region("east", Equation.create().diffusion(0.1).reaction(1e8))
            .inner(
                "joint",
                "west",
                "east",
                new Condition.Contact(Field.constant(20), Field.constant(0)))
            .boundary("left", Condition.value(1))
            .boundary(Problem.DEFAULT, Condition.flux(0));
    Estimate goal =
        Study.of(Boxes.regular(2, 4), problem)
            .with(Setting.TARGET, TargetValue.CORRECTED)
            .with(Setting.DEGREE, degree)
            .with(Setting.PROOF, Proof.OFF)
            .goal("j", Goal.flux("left"), Tolerance.NONE)
            .goal("probe", Goal.point(0.2, 0.3), Tolerance.NONE)
            .solve()
            .goal("j");
    double flux = 1 / (0.5 + 1 / 20.0 + 1 / Math.sqrt(0.1 * 1e8));
    assertThat(Math.abs(goal.corrected())).isCloseTo(flux, within(goal.uncertainty()));
  }

  @Test
  void aPlugInCanAskForTheErrorsDirections() {
    MarkingStrategy worst =
        request -> {
          Indicators indicators = request.indicators();
          double most = indicators.get(Indicators.Kind.ABSOLUTE, indicators.largest());
          return Marks.of(
              indicators.metric(
                  cell -> indicators.get(Indicators.Kind.ABSOLUTE, cell) > most / 20 ? 4 : 1));
        };
    Result result =
        skin(Boxes.regular(2, 4), 1e-4, Tolerance.relative(1e-3))
            .using(MarkingStrategy.class, worst)
            .with(Setting.MAX_VERTICES, 5000)
            .solve();
    assertThat(result.status()).as(result.message()).isEqualTo(Result.Status.CONVERGED);
    assertThat(result.goal("j").corrected()).isCloseTo(1e-4, within(1e-7));
  }
}
