package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.dualcell.Coefficient;
import org.dualcell.Condition;
import org.dualcell.Data;
import org.dualcell.Domain;
import org.dualcell.Equation;
import org.dualcell.Field;
import org.dualcell.Goal;
import org.dualcell.Input;
import org.dualcell.InputException;
import org.dualcell.Integrand;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.Result;
import org.dualcell.Run;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Timing;
import org.dualcell.Tolerance;
import org.dualcell.cases.CaseBundle;
import org.dualcell.cases.CaseFile;
import org.dualcell.cases.CaseSource;
import org.dualcell.cases.InMemory;
import org.dualcell.cases.fit.Fit;
import org.dualcell.cases.fit.FitParameter;
import org.dualcell.cases.fit.FitResult;
import org.dualcell.cases.fit.Observation;
import org.dualcell.results.ResultFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The code of docs/hosts.md, against closed forms. */
class HostTest {
  private static final Tolerance TIGHT = Tolerance.absolute(1e-7);

  private static final Mesh ROD = Domain.of(List.of(), new double[] {0, 1});

  @TempDir Path folder;

  private static double corrected(Study study) {
    Result result = study.with(Setting.TARGET, TargetValue.CORRECTED).solve();
    assertThat(result.status()).as(result.message()).isEqualTo(Result.Status.CONVERGED);
    return result.last().orElseThrow().level().goals().get(0).corrected();
  }

  @Test
  void aCaseComesFromAText() throws IOException {
    CaseFile input =
        CaseSource.text(
                """
                domain = { x = [0, 1], y = [0, 1] }
                equation.source = 1
                adapt = { target = "corrected", tolerance = 1e-8 }
                """)
            .read();
    Result result = input.locating(input.study()::solve);
    List<String> files = ResultFiles.of(input, result).write(folder);
    // The torsion of a square bar, by its Fourier series.
    assertThat(result.goal("goal").corrected()).isCloseTo(0.0351442537, within(1e-8));
    assertThat(files)
        .containsExactly("result.json", "solution.vtu", "improved.vtu", "mesh.msh", "report.html");
    assertThat(Files.readString(folder.resolve("report.html")))
        .contains("0.0351442", "equation.source = 1");
  }

  @Test
  void aCaseComesFromAMapWithItsMeshAndData() {
    Mesh mesh = Domain.of(List.of(), new double[] {0, 2}, new double[] {0, 1});
    InMemory soil = new InMemory.Raster(new Data.Pixels(0, 1, 1, 1, 2), new double[] {1, 3});
    CaseFile input =
        CaseSource.map(Map.of("mesh", mesh, "data", Map.of("k", soil)))
            .set("equation.diffusion", "k")
            .set("boundary.xmin.value", 1)
            .set("boundary.xmax.value", 0)
            .set("boundary.default.flux", 0)
            .set("goal", Map.of("type", "flux", "boundary", "xmin", "tolerance", 1e-8))
            .read();
    assertThat(corrected(input.study())).isCloseTo(0.75, within(1e-8));
    assertThatThrownBy(() -> new CaseBundle(input, List.of())).hasMessageContaining("in memory");
    assertThatThrownBy(CaseSource.map(Map.of("mesh", mesh, "equaton", Map.of()))::read)
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("equaton", "equation");
  }

  @Test
  void aStudyWithoutACaseHasAReportThatClaimsNoTerms() {
    Study study =
        Study.of(ROD, Problem.of(Equation.create().diffusion(5).source(60)))
            .goal("total", Goal.integral(Integrand.solution()), Tolerance.absolute(1e-3));
    ResultFiles files = ResultFiles.of(study, study.solve(), "<b>A rod");
    assertThat(files.report())
        .contains("&lt;b&gt;A rod")
        .doesNotContain("diffusion = ", "value = 0");
    assertThat(files.json()).contains("\"converged\"");
    assertThat(files.solution().orElseThrow().vertexFields()).containsKey("u");
    assertThat(files.improved()).isEmpty();
  }

  @Test
  void aContact() {
    Mesh wall = Domain.of(List.of("brick", "wool"), new double[] {0, 0.2, 0.3});
    Problem problem =
        Problem.of(Equation.create().diffusion(0.8))
            .region("wool", Equation.create().diffusion(0.04))
            .inner("gap", "brick", "wool", Condition.contact(4))
            .boundary("xmin", Condition.value(20))
            .boundary("xmax", Condition.transfer(25, 0));
    Study study = Study.of(wall, problem).goal("loss", Goal.flux("xmin"), TIGHT);
    assertThat(corrected(study)).isCloseTo(20 / (0.25 + 0.25 + 2.5 + 0.04), within(1e-7));
  }

  @Test
  void aTable() {
    Coefficient k = Data.table("k", new double[] {0, 1000}, new double[] {54, 27});
    Problem problem =
        Problem.of(Equation.create().diffusion(k))
            .boundary("xmin", Condition.value(800))
            .boundary("xmax", Condition.value(0));
    Study study = Study.of(ROD, problem).goal("loss", Goal.flux("xmin"), Tolerance.absolute(1e-3));
    assertThat(corrected(study)).isCloseTo(800 * (54 - 0.027 * 400), within(1e-3));
  }

  @Test
  void twoFields() {
    Problem voltage =
        Problem.of(Equation.create())
            .boundary("xmin", Condition.value(0))
            .boundary("xmax", Condition.value(2));
    Coefficient joule =
        Coefficient.reading(List.of(Input.derivative("V", 0)), (in, x, y, z, u) -> in[0] * in[0]);
    Problem both = voltage.named("V").field("T", Problem.of(Equation.create().source(joule)));
    Study study = Study.of(ROD, both).goal("middle", Goal.point(0.5).of("T"), TIGHT);
    assertThat(corrected(study)).isCloseTo(0.5, within(1e-7));
  }

  @Test
  void time() {
    Problem problem =
        Problem.of(Equation.create().storage(1).initial(0))
            .boundary("xmin", Condition.flux(Field.ofTime(t -> Math.sin(t))))
            .boundary("xmax", Condition.flux(0));
    Goal mean = Goal.when(Goal.mean(Integrand.solution()), Timing.series(1, 2, 3));
    Study study = Study.of(ROD, problem).during(0, 3).goal("mean", mean, TIGHT);
    assertThat(corrected(study)).isCloseTo(1 - Math.cos(3), within(1e-7));
  }

  @Test
  void sensitivitiesAndAFit() {
    Problem problem = Problem.of(Equation.create().diffusion(Field.parameter("k")).source(8));
    Study study =
        Study.of(ROD, problem)
            .parameter("k", 2)
            .goal("middle", Goal.point(0.5), TIGHT)
            .with(Setting.TARGET, TargetValue.CORRECTED);
    Run run = study.start();
    run.complete();
    Map<String, Double> derivatives = run.sensitivities().get(0);
    assertThat(derivatives.get("k")).isCloseTo(-0.25, within(1e-6));

    FitResult result =
        Fit.of(study)
            .fitting(FitParameter.named("k").between(0.01, 100).onLogScale())
            .observing(List.of(new Observation("logger", Goal.point(0.5), 0.2, 0.001)))
            .solve();
    assertThat(result.values().get("k")).isCloseTo(5, within(1e-3));
  }
}
