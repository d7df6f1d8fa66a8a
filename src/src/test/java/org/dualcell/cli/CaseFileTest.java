package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.Equation.Term;
import org.dualcell.Estimator;
import org.dualcell.Goal;
import org.dualcell.InputException;
import org.dualcell.Problem;
import org.dualcell.Services;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.Tolerance;
import org.dualcell.Volumes;
import org.dualcell.cases.CaseFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CaseFileTest {
  private static final Path CASES =
      Path.of(System.getProperty("dualcell.root"), "testdata", "cases");

  @TempDir Path folder;

  @BeforeEach
  void copyMesh() throws IOException {
    Files.copy(CASES.resolve("square.msh"), folder.resolve("square.msh"));
  }

  private CaseFile read(String tables, String... assignments) throws IOException {
    Path file = Files.writeString(folder.resolve("case.toml"), "mesh = 'square.msh'\n" + tables);
    return CaseFile.read(file, List.of(assignments), Services.load());
  }

  private static List<Double> at(Equation equation, Term term) {
    return equation.get(term).stream().map(coefficient -> coefficient.at(2, 3, 0, 5)).toList();
  }

  @Test
  void mapsTheProblemInFileOrder() throws IOException {
    Problem problem =
        read("""
        [parameters]
        b = "2*a"
        a = 1.5D0 # 1D0
        [equation]
        diffusion = [["x", 1], [1, "y"]]
        velocity = ["b", .5]
        source = "u"
        [region.7]
        reaction = 4
        [simplified.region.clay]
        diffusion = 9
        [boundary.z]
        where = "y > 0.9"
        flux = "u"
        transfer = 2
        ambient = "x"
        [boundary.default]
        value = "y"
        [boundary.a]
        flux = 0
        [[well]]
        at = ["a", 0]
        rate = "-b"
        """)
            .study()
            .problem();
    assertThat(at(problem.equation(), Term.DIFFUSION)).containsExactly(2.0, 1.0, 1.0, 3.0);
    assertThat(at(problem.equation(), Term.VELOCITY)).containsExactly(3.0, 0.5);
    assertThat(at(problem.equation(), Term.SOURCE)).containsExactly(5.0);
    assertThat(problem.regions())
        .extracting(region -> region.part() + region.simplified())
        .containsExactly("7false", "claytrue");
    assertThat(problem.boundaries())
        .extracting(Problem.Boundary::part)
        .containsExactly("z", "default", "a");
    Problem.Boundary lid = problem.boundaries().get(0);
    assertThat(List.of(lid.where().test(0, 1, 0), lid.where().test(0, 0, 0)))
        .containsExactly(true, false);
    Condition.Exchange exchange = (Condition.Exchange) lid.condition();
    assertThat(
            Stream.of(exchange.flux(), exchange.transfer(), exchange.ambient())
                .map(term -> term.at(7, 0, 0, 5)))
        .containsExactly(5.0, 2.0, 7.0);
    assertThat(problem.wells()).containsExactly(new Problem.Well(List.of(1.5, 0.0), -3));
  }

  @Test
  void mapsEverySetting() throws IOException {
    Study study =
        read("""
        scheme = { volumes = "donald", upwind = "step", upwind-width = 3, form = "conservative" }
        solver = { linear = "other", guess = "x" }
        estimator = { method = "recovery-fv", details = true }
        [adapt]
        marking = "maximum"
        refiner = "bisection"
        model = true
        max-levels = "2*3"
        max-vertices = 1e4
        options = { fraction = 0.25 }
        """)
            .study();
    assertThat(
            Stream.of(
                    Setting.VOLUMES,
                    Setting.UPWIND,
                    Setting.UPWIND_WIDTH,
                    Setting.CONSERVATIVE,
                    Setting.LINEAR_SOLVER,
                    Setting.ESTIMATOR,
                    Setting.DETAILS,
                    Setting.MARKING,
                    Setting.REFINER,
                    Setting.SWITCH_MODEL,
                    Setting.MAX_LEVELS,
                    Setting.MAX_VERTICES,
                    Setting.OPTIONS)
                .<Object>map(study::get))
        .containsExactly(
            Volumes.DONALD,
            "step",
            OptionalDouble.of(3),
            true,
            "other",
            Estimator.RECOVERY_FV,
            true,
            "maximum",
            "bisection",
            true,
            6,
            10_000,
            Map.of("fraction", 0.25));
    assertThat(study.get(Setting.GUESS).orElseThrow().at(4, 0, 0)).isEqualTo(4);
    assertThat(study.targets().get(0).tolerance()).isEqualTo(Tolerance.absolute(Double.MIN_NORMAL));
  }

  @Test
  void goalsHaveTheirOwnOrTheCommonTolerance() throws IOException {
    Study study =
        read(
                """
                [[goal]]
                name = "slope"
                type = "point"
                at = [0.5, 0.25]
                derivative = "y"
                [[goal]]
                type = "flux"
                boundary = 3
                relative-tolerance = 0.1
                [adapt]
                tolerance = 1e-3
                """,
                "goal.slope.at.1=0.75",
                "adapt.tolerance=1d-4",
                "goal.2.name=out flow")
            .study();
    assertThat(study.targets())
        .containsExactly(
            new Study.Target("slope", Goal.derivative(1, 0.75, 0.25), Tolerance.absolute(1e-4)),
            new Study.Target("out flow", Goal.flux("3"), Tolerance.relative(0.1)));
    assertThat(read("").study().targets())
        .extracting(target -> List.of(target.name(), target.tolerance()))
        .containsExactly(List.of("goal", Tolerance.NONE));
  }

  @ParameterizedTest
  @CsvSource({"UTF-8, true", "UTF-16LE, true", "UTF-16BE, false", "windows-1252, false"})
  void readsTextAsPeopleSaveIt(String charset, boolean marked) throws IOException {
    String text =
        (marked ? "\ufeff" : "")
            + "mesh\t= 'square.msh'\r\n\r\n[boundary.'entrée 1']\r\nvalue = 1.0D-3\r\n";
    Path file = Files.write(folder.resolve("case.toml"), text.getBytes(Charset.forName(charset)));
    Problem.Boundary read =
        CaseFile.read(file, List.of(), Services.load()).study().problem().boundaries().get(0);
    assertThat(read.part()).isEqualTo("entrée 1");
    assertThat(((Condition.Value) read.condition()).value().at(0, 0, 0)).isEqualTo(1e-3);
  }

  @Test
  void longChainsOfParametersResolve() throws IOException {
    String chain =
        IntStream.range(0, 5000)
            .mapToObj(k -> "p" + k + " = 'p" + (k + 1) + " + 1'\n")
            .collect(Collectors.joining());
    Problem problem =
        read("equation.source = 'p0'\n[parameters]\n" + chain + "p5000 = 0").study().problem();
    assertThat(at(problem.equation(), Term.SOURCE)).containsExactly(5000.0);
  }

  @ParameterizedTest
  @CsvSource({
    "equation.diffusion, case.toml:3: equation.diffusion: why",
    "equation.source, case.toml:2: equation: why",
    "boundary.a.b.value, case.toml:5: boundary.a.b.value: why",
    "goal.second, case.toml:7: goal.2: why",
    "scheme.upwind, case.toml: scheme.upwind: why",
    "'', case.toml: why"
  })
  void locatesTheSolversFaults(String subject, String expected) throws IOException {
    CaseFile file =
        read(
            """
            [equation]
            diffusion = 1
            [boundary.'a.b']
            value = 0
            [[goal]]
            [[goal]]
            name = 'second'
            """);
    assertThatThrownBy(
            () ->
                file.locating(
                    () -> {
                      throw new InputException(subject, "why");
                    }))
        .hasMessageEndingWith(expected);
  }

  @Test
  void readsAllReferenceCases() throws IOException {
    try (Stream<Path> files = Files.list(CASES)) {
      assertThat(files.filter(file -> file.toString().endsWith(".toml")))
          .isNotEmpty()
          .allSatisfy(
              file ->
                  assertThat(
                          CaseFile.read(file, List.of(), Services.load())
                              .study()
                              .targets()
                              .get(0)
                              .tolerance()
                              .absolute())
                      .isPositive());
    }
  }
}
