package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Condition;
import org.dualcell.Course;
import org.dualcell.Domain;
import org.dualcell.Equation;
import org.dualcell.Estimate;
import org.dualcell.Field;
import org.dualcell.Goal;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.dualcell.Period;
import org.dualcell.Problem;
import org.dualcell.Result;
import org.dualcell.Services;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Timing;
import org.dualcell.Tolerance;
import org.dualcell.cases.CaseFile;
import org.dualcell.cases.formula.Formulas;
import org.dualcell.spi.MarkingStrategy;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Cases on lines and in time, against closed forms. */
class TimeTest {
  private static final Path CASES = Outcome.ROOT.resolve("testdata/cases/time");
  private static final Set<String> SLOW =
      Set.of(
          "block-quench", "rotating-gaussian", "neumann-freezing", "barenblatt", "theis-recovery");
  private static final String TIGHT = "adapt = {target = 'corrected', relative-tolerance = 1e-3};";

  /** Its solution is a exp(-k t) sin(x). */
  private static final String MODE =
      "domain.x = [0, 'pi']; parameters = {k = 2, a = 3}; time.end = 1;"
          + "equation = {storage = 1, diffusion = 'k', initial = 'a*sin(x)'};";

  private static final String MIDDLE = "goal.type = 'point'; goal.at = ['pi/2'];";
  private static final String LUMP = "domain.x = [0, 1]; boundary.default.flux = 0;";

  @TempDir Path folder;

  /** The lines of a case are parted by semicolons. */
  private Path write(String lines) throws IOException {
    return Files.writeString(folder.resolve("case.toml"), lines.replace(';', '\n'));
  }

  private Outcome solve(String lines) throws IOException {
    return Outcome.of("solve", write(lines), "--out", folder);
  }

  private static Result run(Path file) {
    return run(file, Result.Status.CONVERGED);
  }

  private static Result run(Path file, Result.Status ending) {
    Result result = CaseFile.read(file, List.of(), Services.load()).study().solve();
    assertThat(result.status()).as(result.message()).isEqualTo(ending);
    return result;
  }

  private static void assertHolds(Estimate goal, double truth, double knownTo) {
    assertThat(goal.corrected()).isCloseTo(truth, within(goal.uncertainty() + knownTo));
  }

  static Stream<Arguments> closedForms() throws IOException {
    return Pattern.compile("(?m)^## (.+) = (.+)\\n((?:.+\\n)+)")
        .matcher(Files.readString(Outcome.ROOT.resolve("testdata/closed-forms-in-time.txt")))
        .results()
        .map(found -> Arguments.of(found.group(1), found.group(2), found.group(3)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("closedForms")
  void aClosedFormLiesWithinTheBar(String name, String truth, String tables) throws IOException {
    assertHolds(
        run(write(tables + TIGHT)).goal("goal"), new Formulas().field(truth).at(0, 0, 0), 1e-15);
  }

  static Stream<Arguments> quickReferences() throws IOException {
    return ReferenceTest.rows("cases/time/expected.tsv")
        .filter(row -> !SLOW.contains(row.get()[0].toString()));
  }

  static Stream<Arguments> slowReferences() throws IOException {
    return ReferenceTest.rows("cases/time/expected.tsv")
        .filter(row -> SLOW.contains(row.get()[0].toString()));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("quickReferences")
  void aReferenceLiesWithinTheBar(String name, String truths, double knownTo) {
    Estimate goal = run(CASES.resolve(name + ".toml")).goal("goal");

    double[] values = Stream.of(truths.split(";", -1)).mapToDouble(Double::parseDouble).toArray();
    assertHolds(goal, values[values.length - 1], knownTo);
    for (int k = 0; k < values.length - 1; k++) {
      Course.Entry entry = goal.course().orElseThrow().series().get(k);
      assertThat(entry.corrected()).isCloseTo(values[k], within(entry.uncertainty() + knownTo));
    }
  }

  @Tag("long")
  @ParameterizedTest(name = "{0}")
  @MethodSource("slowReferences")
  void aSlowReferenceLiesWithinTheBar(String name, String truths, double knownTo) {
    aReferenceLiesWithinTheBar(name, truths, knownTo);
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 150})
  void everyEntryOfASeriesHasABar(int entries) throws IOException {
    Outcome outcome =
        solve(MODE + MIDDLE + TIGHT + "goal.time = {from = 0, to = 1, steps = " + entries + "}");

    assertThat(outcome.status()).as(outcome.err()).isZero();
    List<String> lines = Files.readAllLines(folder.resolve("goal.csv"));
    assertThat(lines).hasSize(entries + 1).startsWith("time,value,corrected,uncertainty");
    for (String line : lines.subList(1, lines.size())) {
      double[] row = Stream.of(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray();
      assertThat(row[2]).isCloseTo(3 * Math.exp(-2 * row[0]), within(row[3]));
      assertThat(row[3]).isLessThanOrEqualTo(3e-3);
    }
  }

  /** The flux into a steady wall, whose warm side rises at some time. */
  private static String step(double when, double rise) {
    return "domain.x = [0, 1]; time.end = 1; equation = {storage = 1, initial = 'x'};"
        + "goal.type = 'flux'; goal.boundary = 'xmax'; boundary.xmin.value = 0;"
        + String.format(Locale.ROOT, "boundary.xmax.value = 'if(t < %s, 1, 1 + %s)';", when, rise);
  }

  /** The flux is singular just after the step, but no entry lies on it. */
  @ParameterizedTest
  @CsvSource({"0, 1e-7, 2e-4, 0.2", "0.3, 1e-6, 2e-4, 0.1", "0.32, 0, 1, 1e-3"})
  void aLongSeriesOfAFluxPassesAStep(double when, double first, double rise, double tolerance)
      throws IOException {
    String times = "{from = " + first + ", to = " + (first + 0.9) + ", steps = 18}";
    Result result =
        run(write(step(when, rise) + "goal.time = " + times + "; adapt.tolerance = " + tolerance));

    for (Course.Entry entry : result.goal("goal").course().orElseThrow().series()) {
      double since = entry.time() - when;
      double truth = since < 0 ? 1 : 1 + rise * (1 + 2 * modes(since));
      assertThat(entry.corrected()).isCloseTo(truth, within(entry.uncertainty()));
    }
  }

  @Test
  void aWindowMayBeginJustAfterAStep() throws IOException {
    String peak = "goal.over-time = 'max'; goal.window = [0.300001, 1];";
    Result result = run(write(step(0.3, 2e-4) + peak + "adapt.tolerance = 0.05"));

    assertHolds(result.goal("goal"), 1 + 2e-4 * (1 + 2 * modes(1e-6)), 0);
  }

  /** Inside a first slab, the two polynomials would cross near that time, far from the truth. */
  @Test
  void theLastEntryOfALongSeriesHoldsOnEveryLevel() throws IOException {
    Result result =
        run(
            write(
                "domain.x = [0, 1]; geometry.radial = 'sphere'; time.end = 1;"
                    + "equation = {storage = 1, diffusion = 0.237075, initial = 1};"
                    + "goal = {type = 'flux', boundary = 'xmax', time = {from = 0.038, to ="
                    + " 0.055933, steps = 14}}; boundary.xmax.value = 0; adapt.tolerance = 0.01"));

    double truth = -8 * Math.PI * 0.237075 * modes(0.237075 * 0.055933);
    result.levels().forEach(level -> assertHolds(level.goals().get(0), truth, 1e-12));
  }

  /** The sum of the modes of a unit line that have decayed for a time of at least 1e-7. */
  private static double modes(double time) {
    return IntStream.rangeClosed(1, 10_000)
        .mapToDouble(n -> Math.exp(-Math.pow(n * Math.PI, 2) * time))
        .sum();
  }

  /** Its phase reads both the place and the time, and one first slab could hold six cycles. */
  @ParameterizedTest
  @ValueSource(doubles = {156.55068, 100, 207})
  void aTravellingWaveIsFollowedOnEveryLevel(double angle) throws IOException {
    String wave = "'2 + exp(-x/0.316)*sin(" + angle + "*t - x/0.316)'";
    Result result =
        run(
            write(
                "domain.x = [0, 1]; time.end = 1; goal = {type = 'point', at = [0.3], time = 0.23};"
                    + "equation = {storage = 1, diffusion = '"
                    + angle
                    + "*0.316^2/2', initial = "
                    + wave
                    + "};"
                    + "boundary.default.value = "
                    + wave
                    + ";"
                    + TIGHT));

    double truth = 2 + Math.exp(-0.3 / 0.316) * Math.sin(angle * 0.23 - 0.3 / 0.316);
    result.levels().forEach(level -> assertHolds(level.goals().get(0), truth, 1e-15));
  }

  @Test
  void theValueMeetsItsTolerance() throws IOException {
    Estimate goal = run(write(MODE + MIDDLE + "adapt.tolerance = 1e-5")).goal("goal");

    assertThat(goal.value()).isCloseTo(3 * Math.exp(-2), within(1e-5));
    assertThat(goal.error()).isCloseTo(3 * Math.exp(-2) - goal.value(), withinPercentage(10));
  }

  /** The located terms miss much of what upwinding smears, and no step can lessen that. */
  @Test
  void stepsAreNotSpentOnAnErrorInSpace() throws IOException {
    Estimate goal =
        run(
                write(
                    "domain.x = [0, 1]; time.end = 1; adapt = {tolerance = 1e-3, max-vertices ="
                        + " 400};equation = {storage = 1, diffusion = 1e-5, velocity = [0.5],"
                        + " initial = 'exp(-((x - 0.2)/0.04)^2)'};goal = {type = 'point', at ="
                        + " [0.7], time = {from = 0.8, to = 1, steps = 8}}"),
                Result.Status.LIMIT)
            .goal("goal");

    assertHolds(goal, 1 / Math.sqrt(1 + 4e-5 / 0.04 / 0.04), 1e-10);
    assertThat(Math.abs(goal.course().orElseThrow().temporal())).isBetween(1e-6, 1e-4);
  }

  @Test
  void whatIsUniformHasOnlyATemporalError() throws IOException {
    Estimate goal =
        run(write(
                LUMP + TIGHT + "time.end = 2; equation = {storage = 1, reaction = 1, initial = 1}"))
            .goal("goal");

    assertThat(goal.course().orElseThrow().temporal())
        .isCloseTo(Math.exp(-2) - goal.value(), withinPercentage(5));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"storage = 1", "storage = 1, velocity = [300]", "content = 'u + 3*(u > 0.4)'"})
  void aHardStartStaysWithinItsDataAndKeepsItsBalance(String terms) throws IOException {
    assertThat(
            solve(
                    "domain.x = [0, 1]; time.end = 0.5; boundary = {xmin.value = 1, xmax.flux = 0};"
                        + "equation = {initial = 0, "
                        + terms
                        + "}")
                .status())
        .isZero();

    Figures figures = Figures.in(folder);
    assertThat(figures.last("min")).isZero();
    assertThat(figures.last("max")).isCloseTo(1, within(1e-9));
    assertThat(figures.last("stored")).isGreaterThan(0.5);
    assertThat(figures.last("imbalance")).isCloseTo(0, within(1e-7));
  }

  @Test
  void theFieldsAreSavedAtTheTimesThatWereAskedFor() throws IOException {
    assertThat(solve(MODE + MIDDLE + TIGHT + "time.save = [0.25, 0.6]").status()).isZero();

    assertThat(folder.resolve("solution.pvd"))
        .content()
        .contains(
            "timestep=\"0.25\" file=\"frames/0001.vtu\"",
            "timestep=\"0.6\" file=\"frames/0002.vtu\"");
    MeshFile frame = MeshFiles.read(folder.resolve("frames/0002.vtu"));
    for (int vertex = 0; vertex < frame.mesh().vertexCount(); vertex++) {
      assertThat(Objects.requireNonNull(frame.vertexFields().get("improved")).values()[vertex])
          .isCloseTo(
              3 * Math.exp(-1.2) * Math.sin(frame.mesh().coordinate(vertex, 0)), within(1e-3));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"gmsh-4.1", "gmsh-4.1-binary", "gmsh-2.2", "vtu"})
  void aLineIsReadBackWithItsParts(String format) throws IOException {
    solve("domain = {x = [0, 1, 3], regions = ['a', 'b']}; output.mesh-format = '" + format + "'");

    Mesh mesh =
        MeshFiles.read(folder.resolve(format.equals("vtu") ? "mesh.vtu" : "mesh.msh")).mesh();
    assertThat(mesh.dimension()).isOne();
    assertThat(mesh.measure()).isCloseTo(3, within(1e-14));
    assertThat(mesh.regions()).hasSize(2);
    assertThat(mesh.boundaries()).hasSize(2);
  }

  @Test
  void aThresholdHasSensitivities() throws IOException {
    assertThat(
            solve(MODE + MIDDLE + TIGHT + "goal.reaches = 1; sensitivity.parameters = 'all'")
                .status())
        .isZero();

    assertThat(Figures.in(folder).last("k")).isCloseTo(-Math.log(3) / 4, withinPercentage(0.1));
    assertThat(Figures.in(folder).last("a")).isCloseTo(1.0 / 6, withinPercentage(0.1));
  }

  @Test
  void aSweepFollowsEachRunInTime() throws IOException {
    assertThat(
            Outcome.of("sweep", write(MODE + MIDDLE + TIGHT + "vary.k = [1, 3]"), "--out", folder)
                .status())
        .isZero();

    assertThat(Files.readAllLines(folder.resolve("sweep.csv")).subList(1, 3))
        .map(line -> line.split(",", -1))
        .allSatisfy(
            row ->
                assertThat(Double.parseDouble(row[5]))
                    .isCloseTo(
                        3 * Math.exp(-Double.parseDouble(row[1])),
                        within(Double.parseDouble(row[6]))));
  }

  @Test
  void aResumedRunKeepsItsSteps() throws IOException {
    Path file = write(MODE + MIDDLE + "adapt = {target = 'corrected', tolerance = 1e-10}");
    assertThat(Outcome.of("solve", file, "--set", "adapt.max-levels=2", "--out", folder).status())
        .isEqualTo(3);
    Figures stopped = Figures.in(folder);

    assertThat(Outcome.of("solve", "--resume", file, "--out", folder).status()).isZero();
    Figures figures = Figures.in(folder);
    assertThat(Double.parseDouble(figures.all("uncertainty").get(0)))
        .isLessThan(2 * stopped.last("uncertainty"));
    assertThat(figures.last("corrected")).isCloseTo(3 * Math.exp(-2), within(1e-10));
  }

  /** What has entered by the time 0.3 is the flow, 2, times that. */
  @Test
  void aSteadyUpstreamFlowCarriesASolute() throws IOException {
    Files.writeString(
        folder.resolve("flow.toml"),
        "domain.x = [0, 4]\nboundary = {xmin.value = 8, xmax.value = 0}\n");

    assertHolds(
        run(write(
                "domain.x = [0, 4]; upstream.head.case = 'flow.toml'; time.end = 0.3;"
                    + TIGHT
                    + "equation = {storage = 1, diffusion = 0.05, initial = 0, carrier = 'head'};"
                    + "boundary = {xmin.inflow = 1, xmax.inflow = 0}"))
            .goal("goal"),
        0.6,
        1e-12);
  }

  @Test
  void aValueThatIsNeverReachedHasItsNearestApproach() throws IOException {
    Outcome outcome =
        solve(
            LUMP
                + TIGHT
                + "equation = {storage = 1, initial = 0, source = 'cos(t)'}; time.end = 3;"
                + " goal.reaches = 2");

    assertThat(outcome.status()).isEqualTo(3);
    assertThat(outcome.out()).contains("is not reached");
    Figures figures = Figures.in(folder);
    assertThat(figures.all("reached")).containsOnly("false");
    assertThat(figures.last("time")).isCloseTo(Math.PI / 2, within(0.01));
    assertThat(figures.last("corrected")).isCloseTo(1, within(figures.last("uncertainty")));
  }

  @Test
  void aValueWithinTheBarIsNotSaidToBeMissed() throws IOException {
    Outcome outcome =
        solve(
            LUMP
                + "equation = {storage = 1, initial = 1, reaction = 1}; time.end = 1; goal.reaches"
                + " = 1");
    assertThat(outcome.status()).isEqualTo(3);
    assertThat(outcome.err()).contains("may or may not reach 1");
  }

  /** Neumann's solution: water at its melting point, behind a wall that is 10 degrees colder. */
  @Test
  void freezingGivesUpItsHeatWithinTheBarOnEveryLevel() throws IOException {
    run(
            write(
                "domain.x = [0, 1]; time.end = 86400; boundary = {xmin.value = -10, xmax.flux ="
                    + " 0};equation = {content = '2e6*u + if(u < 0, 0, 3.06e8)', diffusion = 2.2,"
                    + " initial = 0};goal = {type = 'flux', boundary = 'xmin', over-time ="
                    + " 'integral'};adapt = {target = 'corrected', relative-tolerance = 0.05}"))
        .levels()
        .stream()
        .map(level -> level.goals().get(0))
        .filter(Estimate::reliable)
        .forEach(goal -> assertHolds(goal, -3.48414e7, 100));
  }

  @Test
  void aBlowUpIsDated() throws IOException {
    Outcome outcome =
        solve(LUMP + "equation = {storage = 1, initial = 1, source = 'u^2'}; time.end = 2");

    assertThat(outcome.status()).isEqualTo(3);
    assertThat(outcome.err()).containsPattern("blows up at about t = (0\\.99|1\\.00)");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          equation = {storage = 1, initial = 1}; time = {start = 3, end = 2} | time.end | give a later one
          equation = {storage = -1, initial = 1}; time.end = 2 | equation.storage | at least 0
          equation = {storage = '1 - t', initial = 1}; time.end = 2 | equation.storage | by t = 1.
          equation.storage = 1; time.end = 2 | no initial value | give initial
          equation = {reaction = 1, source = 'sin(t)'} | equation.source | add a table [time]
          equation = {storage = 1, initial = 1} | equation.storage | add a table [time]
          equation = {storage = 1, initial = 1}; time.end = 2; parameters.t = 0.2 | parameters.t | another name
          equation = {storage = 1, initial = 'steady'}; time.end = 2 | level of u | give an initial value
          equation = {storage = 1, initial = 'periodic'}; time.end = 2 | level of u | give an initial value
          equation.reaction = 1; time.end = 2 | equation | give the equation a storage
          equation = {storage = 1, initial = 1}; time.end = 2; goal.time = 3 | goal | change time.end
          equation = {storage = 1, initial = 1}; time.end = 2; goal.window = [0, 1] | goal.window | add over-time
          equation = {storage = 1, initial = 1}; time.end = 2; estimator.proof = 'required' | proof | does not yet combine
          """)
  void badInputGetsTheKeyAndTheRemedy(String lines, String key, String remedy) throws IOException {
    solve(LUMP + lines).isRefusal("case.toml", key, remedy);
  }

  /** All that the pulse brings, 0.3 times 1e-3, is stored. */
  @Test
  void aHostFollowsAPulseWithItsOwnMarking() {
    AtomicInteger calls = new AtomicInteger();
    Problem problem =
        Problem.of(Equation.create().storage(2).initial(0))
            .well(Field.ofTime(t -> t > 0.5 && t < 0.501 ? 0.3 : 0), 0.4)
            .boundary(Problem.DEFAULT, Condition.flux(0));
    Result result =
        Study.of(Domain.of(List.of(), new double[] {0, 1}), problem)
            .with(Setting.TIME, Optional.of(Period.of(0, 30).switchingAt(0.5, 0.501)))
            .with(Setting.TARGET, TargetValue.CORRECTED)
            .using(
                MarkingStrategy.class,
                request -> {
                  calls.incrementAndGet();
                  return Marks.of(IntStream.range(0, request.mesh().cellCount()).toArray());
                })
            .goal("late", Goal.point(0.9), Tolerance.relative(1e-4))
            .goal("early", Goal.when(Goal.point(0.42), Timing.at(0.5015)), Tolerance.relative(1e-4))
            .solve();

    assertThat(result.status()).isEqualTo(Result.Status.CONVERGED);
    assertThat(calls).hasPositiveValue();
    assertHolds(result.goal("late"), 1.5e-4, 0);
    assertThat(result.last().orElseThrow().history().orElseThrow().frames()).hasSize(10);
  }

  /** By separation of variables, the core is at 65 degrees after 2,699.94 s. */
  @Test
  void theManualsCanIsPasteurised() {
    assertHolds(run(Outcome.ROOT.resolve("examples/can.toml")).goal("at-65"), 2699.94, 0.01);
  }
}
