package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dualcell.Balance;
import org.dualcell.Coefficient;
import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.Estimate;
import org.dualcell.Field;
import org.dualcell.Goal;
import org.dualcell.Input;
import org.dualcell.MeshFiles;
import org.dualcell.Problem;
import org.dualcell.Quantity;
import org.dualcell.Result;
import org.dualcell.Services;
import org.dualcell.Setting;
import org.dualcell.Snapshot;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Tolerance;
import org.dualcell.cases.CaseFile;
import org.dualcell.cases.formula.Formulas;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Fields that read each other, and concentrations in a carrier, against closed forms. */
class FieldsTest {
  private static final Path CASES = Outcome.ROOT.resolve("testdata/cases");
  private static final String TIGHT = "adapt = {target = 'corrected', relative-tolerance = 1e-3};";

  /** By Kohlrausch's relation T + k T^2 / 2 = U^2 / 8 in the middle, so T is 1 there. */
  private static final String WIRE =
      "parameters = {k = 2, U = 4};"
          + field("V", "diffusion = '1/(1 + k*T)'", "0", "'U'")
          + field("T", "source = '-V_flux_x*V_x - V_flux_y*V_y'", "0", "0");

  private static final String MIDDLE = "goal = {field = 'T', type = 'point', at = [0.5, 0.3]};";

  @TempDir Path folder;

  /** One that has values at the left and the right, and is insulated elsewhere. */
  private static String field(String name, String terms, String left, String right) {
    return "field.%s = {equation = {%s}, boundary = {left.value = %s, right.value = %s, default.flux = 0}};"
        .formatted(name, terms, left, right);
  }

  /** The lines of a case are parted by semicolons. */
  private Path write(String mesh, String lines) throws IOException {
    return Files.writeString(
        folder.resolve("case.toml"),
        "mesh = '" + CASES.resolve(mesh + ".msh") + "'\n" + lines.replace(';', '\n'));
  }

  private Outcome solve(String lines) throws IOException {
    return Outcome.of("solve", write("square", lines), "--out", folder);
  }

  private Figures assertConverges(Outcome outcome, double truth, double knownTo)
      throws IOException {
    assertThat(outcome.status()).as(outcome.err()).isZero();
    Figures figures = Figures.in(folder);
    assertThat(figures.last("corrected"))
        .isCloseTo(truth, within(figures.last("uncertainty") + knownTo));
    return figures;
  }

  static Stream<Arguments> references() throws IOException {
    return ReferenceTest.rows("cases/fields/expected.tsv");
  }

  @ParameterizedTest
  @MethodSource("references")
  void aReferenceLiesWithinTheBar(String name, double truth, double knownTo, double tolerance)
      throws IOException {
    Outcome outcome =
        Outcome.of(
            "solve",
            CASES.resolve("fields/" + name + ".toml"),
            "--set",
            "output.report=false",
            "--out",
            folder);

    assertThat(assertConverges(outcome, truth, knownTo).last("uncertainty"))
        .isLessThanOrEqualTo(tolerance);
  }

  @Test
  void theResultsHaveEachFieldItsShareAndTheSensitivities() throws IOException {
    Outcome outcome = solve(WIRE + MIDDLE + TIGHT + "sensitivity.parameters = 'all'");

    Figures figures = assertConverges(outcome, 1, 0);
    assertThat(figures.last("U")).isCloseTo(1.0 / 3, withinPercentage(0.1));
    assertThat(figures.last("k")).isCloseTo(-1.0 / 6, withinPercentage(0.1));
    assertThat(outcome.out()).contains("comes from the field V", "comes from the field T");
    assertThat(folder.resolve("report.html"))
        .content()
        .contains("The field V", "The field T", "Balance of T");
    assertThat(MeshFiles.read(folder.resolve("solution.vtu")).vertexFields())
        .containsKeys("u", "V", "T", "T.improved");
  }

  @Test
  void theSharesAddUpToTheErrorOfTheValue() throws IOException {
    Estimate goal =
        CaseFile.read(write("square", WIRE + MIDDLE), List.of(), Services.load())
            .study()
            .solve()
            .goal("goal");

    assertThat(goal.fieldShares()).containsOnlyKeys("V", "T");
    assertThat(goal.fieldShares().values().stream().mapToDouble(Double::doubleValue).sum())
        .isCloseTo(1 - goal.value(), withinPercentage(1));
    assertThat(goal.model()).isZero();
  }

  @Test
  void aResumedRunHasEveryField() throws IOException {
    Path file = write("square", WIRE + MIDDLE + TIGHT);
    assertThat(Outcome.of("solve", file, "--set", "adapt.max-levels=1", "--out", folder).status())
        .isEqualTo(3);
    assertThat(MeshFiles.read(folder.resolve("checkpoint.vtu")).vertexFields())
        .containsKeys("u", "field T");

    assertConverges(Outcome.of("solve", "--resume", file, "--out", folder), 1, 0);
  }

  /** Their sum is harmonic, and their difference is sinh(2 x) / sinh(2). */
  @Test
  void aHostCouplesTwoFieldsInSpace() {
    Function<String, Problem> exchanging =
        other ->
            Problem.of(Equation.create().reaction(2).source(twice(other)))
                .boundary("zero", (x, y, z) -> x < 1e-9, Condition.value(0));
    Function<Problem, Problem> closed =
        problem -> problem.boundary(Problem.DEFAULT, Condition.flux(0));
    Problem problem =
        closed
            .apply(
                exchanging
                    .apply("b")
                    .boundary("end", (x, y, z) -> x > 1 - 1e-9, Condition.value(1)))
            .named("a")
            .field(
                "b",
                closed.apply(
                    exchanging
                        .apply("a")
                        .boundary("end", (x, y, z) -> x > 1 - 1e-9, Condition.value(0))));

    Estimate goal =
        Study.of(MeshFiles.read(CASES.resolve("cube.msh")).mesh(), problem)
            .with(Setting.TARGET, TargetValue.CORRECTED)
            .goal("j", Goal.flux("end").of("b"), Tolerance.absolute(1e-3))
            .solve()
            .goal("j");

    assertThat(goal.converged()).isTrue();
    assertThat(goal.corrected()).isCloseTo(0.5 - 1 / Math.tanh(2), within(goal.uncertainty()));
  }

  private static Coefficient twice(String name) {
    return new Formulas()
        .define(name, Field.of(new Input.Upstream(name, Quantity.Point.VALUE)))
        .coefficient("2*" + name);
  }

  /** Shockley's short diode, whose neutral side is about 0.85 um long; its densities span 1e12. */
  @Tag("long")
  @Test
  void voltsAndCarriersNeedNoScalingAndNoGuess() throws IOException {
    Outcome outcome =
        solve(
            "import.scale = 2e-6; parameters = {Vt = 0.025852, ni = 1e16, N = 1e22};"
                + field(
                    "psi",
                    "source = '1.5465e-9*(p - n + N*tanh((x - 1e-6)/5e-8))'",
                    "'0.3 - Vt*log(N/ni)'",
                    "'Vt*log(N/ni)'")
                + field("n", "drift = ['psi_x/Vt', 'psi_y/Vt']", "'ni^2/N'", "'N'")
                + field("p", "drift = ['-psi_x/Vt', '-psi_y/Vt']", "'N'", "'ni^2/N'")
                + "goal = {field = 'n', type = 'flux', boundary = 'left'}; adapt = {target ="
                + " 'corrected', relative-tolerance = 0.01}");

    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(Figures.in(folder).last("corrected"))
        .isCloseTo(-1e10 * Math.exp(0.3 / 0.025852) * 2 / 0.85, withinPercentage(3));
  }

  /** Neither field amplifies by itself. The series is that of the sines of the square. */
  @Test
  void aResonanceBetweenTwoFieldsIsBounded() throws IOException {
    double gain = 10.01 * Math.PI * Math.PI;
    double truth = 0;
    for (int i = 1; i < 400; i += 2) {
      for (int j = 1; j < 400; j += 2) {
        double eigenvalue = Math.PI * Math.PI * (i * i + j * j);
        truth +=
            64
                / Math.pow(Math.PI * Math.PI * i * j, 2)
                * eigenvalue
                / (eigenvalue * eigenvalue - gain * gain);
      }
    }
    Path file =
        write(
            "trust/sq",
            "field.a.equation.source = '1 + %s*b'; field.b.equation.source = '%<s*a'; adapt = {target = 'corrected', relative-tolerance = 0.25}"
                .formatted(gain));

    assertThat(
            assertConverges(Outcome.of("solve", file, "--out", folder), truth, 1e-8)
                .all("amplification"))
        .isNotEmpty();
  }

  /** The reactants meet in a sheet, and their difference is linear. */
  @Test
  void aFastReactionKeepsBothSpeciesPositive() throws IOException {
    Result result =
        CaseFile.read(
                write(
                    "square",
                    field("a", "reaction = '1e6*b'", "1", "0")
                        + field("b", "reaction = '1e6*a'", "0", "2")
                        + "goal = {type = 'flux', boundary = 'left'}"),
                List.of(),
                Services.load())
            .study()
            .solve();

    assertThat(result.goal("goal").value()).isCloseTo(3, within(1e-6));
    assertThat(result.last().orElseThrow().fields().values())
        .allSatisfy(
            field ->
                assertThat(Arrays.stream(field.solution().values()).min().orElseThrow())
                    .isGreaterThan(-1e-9));
  }

  /** A wall brings 20, recharge 40 and a well 100, and another well draws 30. */
  @ParameterizedTest
  @ValueSource(strings = {"voronoi", "donald"})
  void aCarrierKeepsMassAndTheRangeOfWhatEnters(String volumes) throws IOException {
    Path file =
        write(
            "square",
            "scheme.volumes = '"
                + volumes
                + "'; field.head.equation.source = 40;field.head.well = [{at = [0.3, 0.4], rate ="
                + " 100}, {at = [0.7, 0.6], rate = -30}];field.head.boundary = {left.flux = 20,"
                + " right.value = 0, default.flux = 0};field.c.equation = {carrier = 'head', inflow"
                + " = 0.7, diffusion = 0.1}; field.c.boundary.default.inflow = 0.2");

    Snapshot.Unknown c =
        CaseFile.read(file, List.of(), Services.load())
            .study()
            .solve()
            .last()
            .orElseThrow()
            .fields()
            .get("c");

    Balance balance = c.balance();
    assertThat(balance.source()).isCloseTo(0.7 * 140, within(1e-9));
    assertThat(balance.imbalance()).isCloseTo(0, within(1e-8));
    double slack = volumes.equals("voronoi") ? 1e-9 : 0.01;
    assertThat(Arrays.stream(c.solution().values()).boxed())
        .allSatisfy(value -> assertThat(value).isBetween(0.2 - slack, 0.7 + slack));
  }

  @Test
  void aVelocityWithSourcesGetsAWarning() throws IOException {
    Outcome outcome =
        solve("field.head.equation.source = 1; field.c.equation.velocity = 'head_flux'");

    assertThat(outcome.err()).contains("field.c", "carrier = \"head\"");
  }

  /** The bar at a well falls only with the size of its own cell, which is no vertex's. */
  @Test
  void aWellInsideACellIsGradedTowards() throws IOException {
    Outcome outcome =
        solve(
            "field.c.equation = {carrier = 'head', diffusion = '1e-6 + 0.05*hypot(head_flux_x,"
                + " head_flux_y)', source = 3};field.c.boundary.default.inflow = 0; field.head.well"
                + " = {at = [0.43, 0.57], rate = -2};goal = {type = 'point', at = [0.43, 0.57]};"
                + " adapt = {target = 'corrected', relative-tolerance = 0.01, max-levels = 6}");

    assertConverges(outcome, 1.5, 0);
  }

  /** The source is on where sin(pi x) exceeds 0.99, and half of it leaves on the left. */
  @Test
  void theErrorOfAFieldPassesThroughAThreshold() throws IOException {
    Path file =
        write(
            "trust/sq",
            field("a", "source = 'pi^2*sin(pi*x)'", "0", "0")
                + field("b", "source = 'if(a > 0.99, 1, 0)'", "0", "0")
                + "goal = {field = 'b', type = 'flux', boundary = 'left'}; adapt = {target ="
                + " 'corrected', relative-tolerance = 0.05}");

    assertConverges(Outcome.of("solve", file, "--out", folder), -Math.acos(0.99) / Math.PI, 0);
  }

  /** With q = 1 and a diffusion D, c = x + D - D exp((x - 1) / D). */
  @Test
  void aPeriodicFlowBringsItsInflow() throws IOException {
    Outcome outcome =
        solve(
            "field.c.equation = {carrier = 'head', diffusion = 0.1, source = 1};"
                + " field.c.boundary.default.inflow = 0;field.head.equation.mean = 0;"
                + " field.head.boundary = {right = {periodic = 'left', jump = -1}, top.flux = 0,"
                + " bottom.flux = 0};"
                + TIGHT);

    assertConverges(outcome, 0.59 + 0.01 * Math.exp(-10), 0);
  }

  @Test
  void aRunawayEndsWithAMessage() throws IOException {
    Outcome outcome =
        solve(
            field("V", "diffusion = 'exp(T)'", "0", "6")
                + "field.T.equation.source = 'exp(T)*(V_x^2 + V_y^2)'");

    assertThat(outcome.status()).isNotZero();
    assertThat(outcome.err()).contains("no steady state of the fields V, T");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          field.a.equation.source = 'bb'; field.b.equation.source = 'a' | field.a.equation.source | did you mean 'b'
          field.a.equation.source = 1; goal.field = 'c' | goal.field | unknown field 'c'
          field.a.equation.carrier = 'q' | field.a.equation.carrier | 'q'
          field.a.equation.source = 1; equation.source = 1 | equation | field.a.equation
          equation.inflow = 1 | equation.inflow | carrier
          field.a.equation.source = 'b'; field.b = {equation.source = 'a', boundary.default.flux = 0} | field.b.boundary | nothing fixes the level
          field.a = {equation.source = 'b - a', boundary.default.flux = 0}; field.b = {equation.source = 'a - b', boundary.default.flux = 0} | field.a.boundary | common level of the fields a, b
          field.a.equation.diffusion = '1 + b_flux_x^2'; field.b.equation.diffusion = '1 + a_flux_x^2' | field.a.equation | with gradients
          field.a.equation.source = 'b'; field.b.equation.source = 1; estimator.details = true | estimator | several fields
          field.a.equation.source = 'b'; field.b.equation.source = 1; estimator.proof = 'required' | estimator.proof | cannot be proved
          """)
  void aFaultIsRefusedByName(String lines, String key, String cause) throws IOException {
    Outcome outcome = solve(lines);

    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains("case.toml", key, cause);
  }
}
