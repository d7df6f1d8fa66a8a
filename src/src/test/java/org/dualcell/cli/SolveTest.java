package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.dualcell.MeshFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SolveTest {
  private static final double LSHAPE_INTEGRAL = 0.2140758026877;

  @TempDir Path folder;

  private Outcome solve(String... assignments) {
    List<Object> words = new ArrayList<>(List.of("solve", Outcome.LSHAPE, "--out", folder));
    Stream.of(assignments).forEach(assignment -> words.addAll(List.of("--set", assignment)));
    return Outcome.of(words.toArray());
  }

  private List<String> field(String name) throws IOException {
    return Figures.in(folder).all(name);
  }

  private double last(String name) throws IOException {
    return Figures.in(folder).last(name);
  }

  private void assertLastLevelIsSaved(String mesh) throws IOException {
    assertThat(MeshFiles.read(folder.resolve(mesh)).mesh().vertexCount())
        .isEqualTo((int) last("vertices"));
    assertThat(folder.resolve("solution.vtu")).isNotEmptyFile();
  }

  @Test
  void theExampleReachesItsTolerance() throws IOException {
    Outcome outcome = solve("adapt.tolerance=2e-4", "estimator.details=true");
    assertThat(outcome.err()).isEmpty();
    assertThat(outcome.status()).isZero();
    assertThat(outcome.out()).contains("Status: converged", "goal = 0.21", "Files in " + folder);
    assertThat(field("status")).containsExactly("converged");
    assertThat(last("value")).isCloseTo(LSHAPE_INTEGRAL, within(2e-4));
    assertThat(last("corrected")).isCloseTo(LSHAPE_INTEGRAL, within(2e-5));
    assertThat(last("source")).isCloseTo(3, within(1e-9));
    assertThat(field("delta_3")).hasSize(1);
    assertLastLevelIsSaved("mesh.msh");
  }

  @Test
  void goesOnFromItsOwnMesh() throws IOException {
    assertThat(solve("adapt.max-levels=2").status()).isEqualTo(3);
    assertThat(field("status")).containsExactly("limit");
    double reached = last("vertices");
    Path mesh = folder.resolve("mesh.msh");
    byte[] before = Files.readAllBytes(mesh);
    assertThat(solve("adapt.max-levels=2", "mesh=" + mesh).out()).contains("mesh-2.msh");
    assertThat(Double.parseDouble(field("vertices").get(0))).isEqualTo(reached);
    assertThat(mesh).hasBinaryContent(before);
    assertLastLevelIsSaved("mesh-2.msh");
  }

  @Test
  void anInterruptionKeepsTheLastLevel() throws IOException {
    Interruption interruption = new Interruption();
    StringWriter atFirstRow =
        new StringWriter() {
          @Override
          public void flush() {
            interruption.request();
          }
        };
    assertThat(
            Outcome.watched(atFirstRow, interruption, "solve", Outcome.LSHAPE, "--out", folder)
                .status())
        .isEqualTo(3);
    assertThat(field("status")).containsExactly("limit");
    assertLastLevelIsSaved("mesh.msh");
  }

  @Test
  void aLateFaultKeepsTheLastLevel() throws IOException {
    Outcome outcome = solve("equation.diffusion=(x+0.31)^2 + (y-0.23)^2 - 1e-5 + 1e-9*u");
    assertThat(outcome.err()).contains("equation.diffusion");
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(field("status")).containsExactly("failed");
    assertLastLevelIsSaved("mesh.msh");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          equation.diffusion=-1 | equation.diffusion:
          equation.source=sqrt(x) | NaN
          region.rock.source=1 | rock
          boundary.default.flux=0 | boundary
          scheme.upwind=exponental | exponential
          goal={type="point",at=[9,9]} | outside
          """)
  void theSolversRefusalsAreLocated(String assignment, String part) {
    solve(assignment).isRefusal(part);
  }
}
