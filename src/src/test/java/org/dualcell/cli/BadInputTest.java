package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadInputTest {
  @TempDir Path folder;

  private Outcome solve(String text) throws IOException {
    Files.copy(Outcome.LSHAPE_MESH, folder.resolve("l.msh"));
    Outcome outcome =
        Outcome.of(
            "solve",
            Files.writeString(folder.resolve("case.toml"), text),
            "--out",
            folder.resolve("out"));
    assertThat(folder.resolve("out")).doesNotExist();
    return outcome;
  }

  /** A semicolon stands for a new line. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          [equaton] | 2: equaton | did you mean 'equation'
          [equation];difusion = 1 | 3: equation.difusion | did you mean 'diffusion'
          [equation];source = "sinn(x)" | 3: equation.source | did you mean 'sin'
          [equation];source = 0,5 | 3: | decimal comma
          [equation];source =\u00a01 | 3: | no-break
          [goal];name = "" | 2: goal | needs a name
          [equation];source = 2*x  | 3: | in quotes
          [equation];source = nan | 3: equation.source | finite
          [equation];source = "1/0" | 3: equation.source | division by 0
          [equation];source = [1] | 3: equation.source | single value
          [equation];velocity = [1, 2, 3] | 3: equation.velocity | list of 2
          [equation];diffusion = [1, 2] | 3: equation.diffusion | matrix of 2 rows
          [equation];source = 1;source = 2 | 4: | once
          [parameters];a = "b";b = "a" | parameters. | depends on itself
          [parameters];x = 1 | 3: parameters.x | another name
          [boundary];value = 0 | 3: boundary.value | [boundary.default]
          [boundary.a];value = 0;flux = 1 | 2: boundary.a | not both
          [boundary.a];ambient = 0 | 3: boundary.a.ambient | add transfer
          [boundary.a];value = "u" | 3: boundary.a.value | cannot depend on u
          [boundary.entrée] | 2: | in quotes
          [goal];type = "pont" | 3: goal.type | did you mean 'point'
          [goal];type = "point" | 2: goal | 'at' is missing
          [goal];at = [0, 0] | 3: goal.at | another type
          [[goal]];name = "a";[[goal]];name = "a" | 4: goal.2 | its own name
          [adapt] | 2: adapt | when to stop
          [adapt];tolerance = -1 | 3: adapt.tolerance | positive
          [adapt];max-levels = 2.5 | 3: adapt.max-levels | whole number
          [estimator];details = "yes" | 3: estimator.details | true or false
          [output];mesh-format = "gmesh" | 3: output.mesh-format | did you mean 'gmsh'
          """)
  void faultyCase(String tables, String place, String remedy) throws IOException {
    solve("mesh = 'l.msh'\n" + tables.replace(';', '\n')).isRefusal("case.toml:", place, remedy);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          [equation] | 'mesh' is missing
          mesh = "absent.msh" | no such file
          mesh = "case.toml" | no known mesh format
          mesh = "C:\\Users\\l.msh" | forward slashes
          mesh = "meshes\\new.msh" | forward slashes
          mesh = 'meshes\\l.msh' | forward slashes
          $MeshFormat | looks like a mesh
          """)
  void faultyMesh(String text, String remedy) throws IOException {
    solve(text).isRefusal("case.toml", remedy);
  }

  @ParameterizedTest
  @ValueSource(strings = {"[", "{a="})
  void deepToml(String opening) throws IOException {
    solve("a = " + opening.repeat(50_000)).isRefusal("case.toml:1", "too deep");
  }

  @Test
  void faultyArguments() {
    Outcome.of("solv").isRefusal("did you mean 'solve'");
    Outcome.of("solve").isRefusal("CASE.toml", "dualcell solve --help");
    Outcome.of("solve", folder.resolve("absent.toml")).isRefusal("absent.toml", "no such file");
    Outcome.of("solve", Outcome.LSHAPE, "--threads", 0).isRefusal("--threads");
    Outcome.of("solve", Outcome.LSHAPE, "--set", "adapt").isRefusal("KEY=VALUE");
    Outcome.of("solve", Outcome.LSHAPE, "--set", "mesh.a=1").isRefusal("single value");
    Outcome.of("solve", Outcome.LSHAPE, "--set", "adapt.tolerence=1")
        .isRefusal("--set adapt.tolerence=1", "'tolerance'");
    Outcome.of("solve", Outcome.LSHAPE, "--out", Outcome.LSHAPE_MESH)
        .isRefusal("no writable folder");
  }

  @Test
  void stackTraceNeedsDebug() {
    assertThat(Outcome.of("info", folder.resolve("absent.msh"), "--debug").err()).contains("\tat ");
  }
}
